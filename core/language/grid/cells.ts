import { type Box, type Grid, wholeBox, withRange } from './grid.ts';

/** The cell that holds a coordinate, or the nearest one. Zero along an unused axis. */
export function cellAt({ cells, origin, spacing }: Grid, axis: number, coordinate: number): number {
  if (axis >= cells.length) return 0;
  return Math.max(0, Math.min(cells[axis] - 1, Math.floor((coordinate - origin[axis]) / spacing[axis])));
}

/** One plane of cells across an axis. */
export function planeOf(grid: Grid, axis: number, index: number): Box {
  return withRange(wholeBox(grid.cells), axis, index, index + 1);
}
