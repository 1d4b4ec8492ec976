import { coordinateOf, type Grid, triple, type Triple } from '#core/language/grid/grid.ts';

/** A place where a field passes a level, between a cell and the next along x. */
export interface Crossing {
  cell: number;
  /** From 0 at that cell to 1 at the next. */
  share: number;
  point: Triple;
}

export function crossingsOf(field: Float64Array, level: number, grid: Grid): Crossing[] {
  const [nx, ny = 1] = grid.cells;
  const crossings: Crossing[] = [];
  for (let cell = 0; cell + 1 < field.length; cell++) {
    if (field[cell] < level === field[cell + 1] < level || (cell + 1) % nx === 0) continue;
    const share = (level - field[cell]) / (field[cell + 1] - field[cell]);
    const index = [(cell % nx) + share, Math.floor(cell / nx) % ny, Math.floor(cell / (nx * ny))];
    crossings.push({ cell, share, point: triple((axis) => coordinateOf(grid, axis, index[axis])) });
  }
  return crossings;
}

export function interpolate({ cell, share }: Crossing, valueAt: (cell: number) => number): number {
  return (1 - share) * valueAt(cell) + share * valueAt(cell + 1);
}

/** How far along x the solid reaches, where it lies below `level`. */
export function solidReach(field: Float64Array, level: number, grid: Grid): number {
  const [nx] = grid.cells;
  const reach = crossingsOf(field, level, grid)
    .filter(({ cell }) => field[cell] < level)
    .reduce((most, { point }) => Math.max(most, point[0]), 0);
  // Solid on a periodic wall has come in from behind.
  if (grid.walls[0][0] === 'periodic' && reach > 0) return reach;
  for (let last = nx - 1; last < field.length; last += nx) if (field[last] < level) return nx * grid.spacing[0];
  return reach;
}
