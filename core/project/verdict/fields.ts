import { type Box, coordinateOf, type Grid, type Samples, triple, type Triple } from '#core/language/grid/grid.ts';
import type { Front } from '../stored-run.ts';

/** A run's fields as they are now. Only planes and small boxes are read. Every rank reads the same, in one order. */
export interface Fields {
  grid: Grid;
  read(field: string, box: Box): Promise<Samples>;
}

/** Positive in the solid. */
export async function readDepth(fields: Fields, { field, level, solid }: Front, box: Box): Promise<Float64Array> {
  const sign = solid === 'above' ? 1 : -1;
  const depths = new Float64Array(await fields.read(field, box));
  for (let index = 0; index < depths.length; index++) depths[index] = sign * (depths[index] - level);
  return depths;
}

/** The centre of the cell that is at `index` among the samples of a box. */
export function pointIn(grid: Grid, { from, to }: Box, index: number): Triple {
  const [width, height] = [to[0] - from[0], to[1] - from[1]];
  const offsets = [index % width, Math.floor(index / width) % height, Math.floor(index / width / height)];
  return triple((axis) => coordinateOf(grid, axis, from[axis] + offsets[axis]));
}

export const dot = (a: Triple, b: Triple): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
