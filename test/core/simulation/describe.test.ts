import { expect, test } from 'vitest';
import type { Grid } from '#core/language/grid/grid.ts';
import { gridCost, gridRefinements, meshCost } from '#core/simulation/describe.ts';

const WALLS = ['mirror', 'mirror'] as const;
const grid: Grid = { cells: [8, 4], spacing: [0.5, 0.5], origin: [0, 0], walls: [WALLS, WALLS] };

test('the cost of a grid program goes with the size of its numbers', () => {
  const program = { reals: 3, secondsPerByte: 0.5 };
  expect(gridCost({ precision: 'f32' }, program)).toEqual({ bytesPerCell: 12, secondsPerUpdate: 2 });
  expect(gridCost({ precision: 'f64' }, program)).toEqual({ bytesPerCell: 24, secondsPerUpdate: 4 });
});

test('the cost of a mesh is spread over the cells that show it', () => {
  expect(meshCost(grid, 8, { bytes: 100, seconds: 2 })).toEqual({
    bytesPerCell: 25,
    secondsPerUpdate: 0.5,
    serial: true,
  });
});

test('refinements keep the box, and offer a thinner interface only where the model says how', () => {
  const finer = { 'domain.cells': [16, 8], 'domain.spacing': 0.25, 'time.step': 'auto' };
  const scales = { grid, timeStep: 1 };
  expect(gridRefinements(scales).map(({ settings }) => settings)).toEqual([finer, { 'time.step': 0.5 }]);
  const [thinner] = gridRefinements(scales, { thinner: { width: 1 } });
  expect([thinner.id, thinner.settings]).toEqual(['interface', { ...finer, width: 1 }]);
});
