// The system hands out new memory page by page, which takes ten times as long as copying a field into it.
import type { Samples } from '#core/language/grid/grid.ts';

/** Enough for the parts of a usual frame. */
const MOST_KEPT = 8;
const spares: ArrayBuffer[] = [];

/** Keeps memory that nothing refers to any more, for `takeSpare`. */
export function keepSpare(buffer: ArrayBuffer): void {
  spares.push(buffer);
  // This frees it now, not at some later garbage collection.
  if (spares.length > MOST_KEPT) spares.shift()!.transfer(0);
}

/** An array with any values in it, so the caller must set them all. */
export function takeSpare(precision: 'f32' | 'f64', length: number): Samples {
  const Type = precision === 'f32' ? Float32Array : Float64Array;
  const index = spares.findLastIndex(({ byteLength }) => byteLength === length * Type.BYTES_PER_ELEMENT);
  return index < 0 ? new Type(length) : new Type(spares.splice(index, 1)[0]);
}
