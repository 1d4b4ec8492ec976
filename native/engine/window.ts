import {
  type Box,
  copyOverlap,
  type Samples,
  sizeOf,
  slicesOf,
  volumeOf,
  withRange,
} from '#core/language/grid/grid.ts';
import type { GridDevice } from './device.ts';

/** Host copies go in pieces of this many cells, so that they add only a constant to a run's memory. */
export const PIECE_CELLS = 1 << 21;

export function allocateLike(precision: 'f32' | 'f64', length: number): Samples {
  return precision === 'f32' ? new Float32Array(length) : new Float64Array(length);
}

export function shiftedInX(box: Box, cells: number): Box {
  return withRange(box, 0, box.from[0] + cells, box.to[0] + cells);
}

/** The columns that have left a moving window, in cells of the laboratory frame. */
export class Trail {
  private readonly pieces: { field: number; box: Box; values: Samples }[] = [];

  keep(field: number, box: Box, values: Samples): void {
    this.pieces.push({ field, box, values });
  }

  copyInto(field: number, target: Samples, targetBox: Box): void {
    for (const piece of this.pieces) if (piece.field === field) copyOverlap(piece.values, piece.box, target, targetBox);
  }
}

/** Moves one field of a slab towards -x and fills the columns that enter with `fresh`. */
export async function shiftField(
  device: GridDevice,
  field: number,
  slab: Box,
  cells: number,
  fresh: number,
): Promise<void> {
  const isLine = volumeOf(slab) === sizeOf(slab)[0];
  for (const piece of isLine ? [slab] : slicesOf(slab, PIECE_CELLS)) {
    const before = await device.read(field, piece);
    const after = allocateLike(device.info.precision, before.length).fill(fresh);
    copyOverlap(before, shiftedInX(piece, -cells), after, piece);
    await device.write(field, piece, after);
  }
}
