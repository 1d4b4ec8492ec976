import { expect, test } from 'vitest';
import { cellAt, planeOf } from '#core/language/grid/cells.ts';
import type { Grid } from '#core/language/grid/grid.ts';

const grid: Grid = { cells: [4, 3], spacing: [0.5, 1], origin: [1, 0], walls: [] };

test('a coordinate falls in its cell, or in the nearest', () => {
  expect([-9, 1.49, 1.5, 9].map((x) => cellAt(grid, 0, x))).toEqual([0, 0, 1, 3]);
  expect(cellAt(grid, 2, 7)).toBe(0);
});

test('a plane is one cell thick', () => {
  expect(planeOf(grid, 1, 2)).toEqual({ from: [0, 2, 0], to: [4, 3, 1] });
});
