import { expect, test } from 'vitest';
import { crossingsOf, valueAt } from '#core/numerics/measure/front.ts';

// i + 2j, on 3 × 2 cells.
const RAMP = Float64Array.of(0, 1, 2, 2, 3, 4);

test('a plane is crossed where it has the level, along either axis', () => {
  const places = (axis) => crossingsOf(RAMP, 2.5, [3, 2], axis).map(({ place }) => place);
  expect(places(0)).toEqual([[0.5, 1, 0]]);
  expect(places(1)).toEqual([
    [1, 0.75, 0],
    [2, 0.25, 0],
  ]);
});

test('the end of a row is no neighbour of the start of the next', () => {
  expect(crossingsOf(Float64Array.of(-1, -1, 1, 1), 0, [2, 2])).toEqual([]);
});

test('a value is interpolated to a crossing, and has a stand-in where there is none', () => {
  const square = (cell) => cell ** 2;
  expect(valueAt(crossingsOf(RAMP, 1.25, [3, 2])[0], square)).toBe(1.75);
  expect(valueAt(undefined, square, 7)).toBe(7);
});
