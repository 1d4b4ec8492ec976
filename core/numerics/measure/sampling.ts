import { type Grid, type Sampler, type Samples, triple } from '#core/language/grid/grid.ts';

export interface Field {
  grid: Grid;
  values: Samples;
}

/** The cell of the domain that stands for any cell number: wrapped, reflected, or the one beside a fixed wall. */
export function foldedCell({ cells, walls }: Grid, axis: number, cell: number): number {
  const count = cells[axis] ?? 1;
  if (cell >= 0 && cell < count) return cell;
  if (count === 1) return 0;
  const wall = walls[axis][cell < 0 ? 0 : 1];
  if (wall === 'periodic') return ((cell % count) + count) % count;
  const image = wall === 'mirror' ? (cell < 0 ? -1 - cell : 2 * count - 1 - cell) : cell;
  return Math.min(count - 1, Math.max(0, image));
}

/** Linear interpolation between cell centres, continued through the walls as the solver continues the field. */
export function samplerOf({ grid, values }: Field): Sampler {
  const strides = triple((axis) => grid.cells.slice(0, axis).reduce((product, count) => product * count, 1));
  function along(axis: number, point: readonly number[], offset: number): number {
    if (axis < 0) return values[offset];
    const position = (point[axis] - grid.origin[axis]) / grid.spacing[axis] - 0.5;
    const cell = Math.floor(position);
    const lower = along(axis - 1, point, offset + strides[axis] * foldedCell(grid, axis, cell));
    const upper = along(axis - 1, point, offset + strides[axis] * foldedCell(grid, axis, cell + 1));
    return lower + (position - cell) * (upper - lower);
  }
  return (...point) => along(grid.cells.length - 1, point, 0);
}

/** Lagrange's weights for the four samples around a position, which is counted in cells. */
function cubicWeights(position: number): number[] {
  const t = position - Math.floor(position);
  const [a, b, c] = [t + 1, t - 1, t - 2];
  return [(-t * b * c) / 6, (a * b * c) / 2, (-a * t * c) / 2, (a * t * b) / 6];
}

/** Cubic interpolation on a 2-D grid, for curvatures, to which linear interpolation adds an error of their own order. */
export function cubicAt({ grid, values }: Field, x: number, y: number): number {
  const [i, j] = [x, y].map((along, axis) => (along - grid.origin[axis]) / grid.spacing[axis] - 0.5);
  const cell = (axis: number, position: number, node: number): number =>
    foldedCell(grid, axis, Math.floor(position) - 1 + node);
  const inRow = (start: number): number =>
    cubicWeights(i).reduce((sum, weight, node) => sum + weight * values[start + cell(0, i, node)], 0);
  return cubicWeights(j).reduce((sum, weight, node) => sum + weight * inRow(grid.cells[0] * cell(1, j, node)), 0);
}

export function sideOf({ cells, spacing }: Grid, axis: number): number {
  return cells[axis] * spacing[axis];
}

export function cellVolume({ spacing }: Grid): number {
  return spacing.reduce((product, edge) => product * edge, 1);
}

/** For each row of cells along x, the x at which its solid ends; -Infinity for a row with none. */
export function frontHeights({ grid, values }: Field): Float64Array {
  const [width] = grid.cells;
  return Float64Array.from({ length: values.length / width }, (_, row) => {
    const line = values.subarray(row * width, (row + 1) * width);
    let last = width - 1;
    while (last >= 0 && !(line[last] > 0)) last--;
    if (last < 0) return -Infinity;
    const beyond = last === width - 1 ? 0.5 : line[last] / (line[last] - line[last + 1]);
    return grid.origin[0] + (last + 0.5 + beyond) * grid.spacing[0];
  });
}
