import { distanceOn } from '#core/language/grid/distance.ts';
import { cellCount, coordinateOf, type Grid, triple, type Triple } from '#core/language/grid/grid.ts';

/** A place where a field passes a level, between a cell and the next along an axis. */
export interface Crossing {
  cell: number;
  /** From 0 at that cell to 1 at the next. */
  share: number;
}

/** `place` is counted in cells, as their centres are. */
type GridCrossing = Crossing & { place: Triple };

/** In the order of storage, for a field that fills a box of these cells. None lies across a wall. */
export function crossingsOf(field: Float64Array, level: number, cells: readonly number[], axis = 0): GridCrossing[] {
  const strides = triple((a) => cellCount(cells.slice(0, a)));
  const stride = strides[axis];
  const crossings: GridCrossing[] = [];
  const add = (cell: number, share: number): void => {
    const index = triple((a) => Math.floor(cell / strides[a]) % (cells[a] ?? 1));
    if (index[axis] + 1 < cells[axis])
      crossings.push({ cell, share, place: triple((a) => index[a] + (a === axis ? share : 0)) });
  };
  for (let cell = 0; cell + stride < field.length; cell++) {
    const here = field[cell];
    const next = field[cell + stride];
    if (here < level !== next < level) add(cell, (level - here) / (next - here));
  }
  return crossings;
}

/** A value at a crossing along x, by linear interpolation. */
export function valueAt(crossing: Crossing | undefined, value: (cell: number) => number, otherwise = 0): number {
  return crossing ? (1 - crossing.share) * value(crossing.cell) + crossing.share * value(crossing.cell + 1) : otherwise;
}

/** How far along x the solid reaches, where it lies below `level`. */
export function reachAlongX(field: Float64Array, level: number, grid: Grid): number {
  const [nx] = grid.cells;
  const reach = crossingsOf(field, level, grid.cells)
    .filter(({ cell }) => field[cell] < level)
    .reduce((most, { place }) => Math.max(most, coordinateOf(grid, 0, place[0])), 0);
  // Solid on a periodic wall has come in from behind.
  if (grid.walls[0][0] === 'periodic' && reach > 0) return reach;
  for (let last = nx - 1; last < field.length; last += nx) if (field[last] < level) return nx * grid.spacing[0];
  return reach;
}

/** How far from a centre the zero of a field reaches, in any direction: for arms that curve. */
export function radialReach(field: Float64Array, grid: Grid, centre: Triple): number {
  const distance = distanceOn(grid);
  return crossingsOf(field, 0, grid.cells)
    .map(({ place }) => distance(centre, ...triple((axis) => coordinateOf(grid, axis, place[axis]))))
    .reduce((most, reach) => Math.max(most, reach), 0);
}
