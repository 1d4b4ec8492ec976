/**
 * Counter-based noise: a value is a hash of seed, step, stream and cell, so it does not depend on threads, ranks or
 * where a run was resumed. The hash is C. Wellons's "lowbias32". Every emitter spells out `cellNoise` in its language.
 */

/** h ^= h >>> shifts[0]; h *= multipliers[0]; h ^= h >>> shifts[1]; h *= multipliers[1]; h ^= h >>> shifts[2]. */
export const HASH = { shifts: [16, 15, 16], multipliers: [0x7feb352d, 0x846ca68b] } as const;

/** The top 24 bits of the hash, times `scale`, plus `offset`, are uniform in (-½, ½) and exact in f32. */
export const NOISE_BITS = { drop: 8, scale: 2 ** -24, offset: 2 ** -25 - 0.5 } as const;

function hash(value: number): number {
  let h = value >>> 0;
  h = Math.imul(h ^ (h >>> HASH.shifts[0]), HASH.multipliers[0]);
  h = Math.imul(h ^ (h >>> HASH.shifts[1]), HASH.multipliers[1]);
  return (h ^ (h >>> HASH.shifts[2])) >>> 0;
}

export function stepKey(seed: number, step: number): number {
  return hash(hash(seed + 0x9e3779b9) + step);
}

export function streamKey(stream: number): number {
  return hash(stream + 1);
}

/** Uniform in (-½, ½). `cell` is the index in the whole grid, with x fastest. */
export function cellNoise(keyOfStep: number, keyOfStream: number, cell: number): number {
  return (hash(hash(cell + keyOfStream) ^ keyOfStep) >>> NOISE_BITS.drop) * NOISE_BITS.scale + NOISE_BITS.offset;
}

/** A repeatable sequence, uniform in (0, 1), for placing things at random. It shares no step with a run's noise. */
export function randomSequence(seed: number, stream = 0): () => number {
  const [ofStep, ofStream] = [stepKey(seed, -1), streamKey(stream)];
  let count = 0;
  return () => cellNoise(ofStep, ofStream, count++) + 0.5;
}
