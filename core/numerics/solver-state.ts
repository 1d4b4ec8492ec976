import type { Samples } from '#core/language/grid/grid.ts';
import type { Json } from '#core/language/parameters/spec.ts';

/** What a solver needs, besides its fields, to go on exactly where it was. The same on every rank. */
export interface SolverState {
  values: Record<string, Json>;
  arrays: Record<string, Uint8Array | Samples>;
}

export function savedArray({ arrays }: SolverState, name: string): Float64Array {
  const array = arrays[name];
  if (array instanceof Float64Array) return array;
  throw new Error(`The checkpoint holds no array ${name} in double precision.`);
}
