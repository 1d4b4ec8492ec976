import {
  type Box,
  coordinateOf,
  type Grid,
  type Samples,
  triple,
  type Triple,
  wholeBox,
  withRange,
} from '#core/language/grid/grid.ts';
import type { Physics } from '#core/simulation/simulation.ts';

/** A run's fields as they are now. Only planes and small boxes are read. Every rank reads the same, in one order. */
export interface Fields {
  grid: Grid;
  read(field: string, box: Box): Promise<Samples>;
}

export type Front = NonNullable<Physics['front']>;

/** Positive in the solid. */
export async function readDepth(fields: Fields, { field, level, solid }: Front, box: Box): Promise<Float64Array> {
  const sign = solid === 'above' ? 1 : -1;
  return new Float64Array(await fields.read(field, box)).map((value) => sign * (value - level));
}

export function planeOf(grid: Grid, axis: number, index: number): Box {
  return withRange(wholeBox(grid.cells), axis, index, index + 1);
}

/** The cell that holds a coordinate, or the nearest one. */
export function cellAt({ cells, origin, spacing }: Grid, axis: number, coordinate: number): number {
  if (axis >= cells.length) return 0;
  return Math.max(0, Math.min(cells[axis] - 1, Math.floor((coordinate - origin[axis]) / spacing[axis])));
}

/** The centre of the cell that is at `index` among the samples of a box. */
export function pointIn(grid: Grid, { from, to }: Box, index: number): Triple {
  const [width, height] = [to[0] - from[0], to[1] - from[1]];
  const offsets = [index % width, Math.floor(index / width) % height, Math.floor(index / width / height)];
  return triple((axis) => coordinateOf(grid, axis, from[axis] + offsets[axis]));
}

export const dot = (a: Triple, b: Triple): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
