import { expect, test } from 'vitest';
import { savedArray } from '#core/numerics/solver-state.ts';

test('a saved array is given as it is, and one that is missing or single is refused', () => {
  const state = { values: {}, arrays: { u: Float64Array.of(1), v: Float32Array.of(1) } };
  expect(savedArray(state, 'u')).toBe(state.arrays.u);
  for (const name of ['v', 'w']) expect(() => savedArray(state, name)).toThrow(`no array ${name}`);
});
