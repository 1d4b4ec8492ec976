import { expect, test } from 'vitest';
import { boxEdgeEnds, circlePoints } from '#core/results/view/shapes.ts';

test('a circle of four sides is a closed diamond', () => {
  const expected = [3, 5, 1, 7, -1, 5, 1, 3, 3, 5];
  expect(circlePoints(1, 5, 2, 4)).toEqual(expected.map((value) => expect.closeTo(value, 14)));
});

test('a box has four distinct edges along each axis', () => {
  const ends = boxEdgeEnds((axis, side) => 10 + side * (axis + 1));
  const edges = Array.from({ length: ends.length / 6 }, (_, edge) => ends.slice(6 * edge, 6 * edge + 6));
  const lengths = edges.map(([x, y, z, u, v, w]) => Math.hypot(u - x, v - y, w - z));
  expect(lengths.toSorted()).toEqual([1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3]);
  expect(new Set(edges.map(String)).size).toBe(12);
});
