import type { Samples } from '#core/language/grid/grid.ts';

/** Numbers with the last entry of `shape` varying fastest. No entries make a scalar. */
export interface NumericArray {
  shape: readonly number[];
  values: Samples | Int32Array;
}

export interface Variables {
  [name: string]: NumericArray | string | Group;
}

export interface Group {
  members: Variables;
}

export const scalar = (value: number): NumericArray => ({ shape: [], values: Float64Array.of(value) });
export const column = (values: ArrayLike<number>): NumericArray => ({
  shape: [values.length],
  values: Float64Array.from(values),
});

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}
