import { expect, test } from 'vitest';
import { sampleOn } from '#core/language/grid/grid.ts';
import { rotationOf } from '#core/physics/anisotropy/crystal.ts';
import { leadingArm } from '#core/physics/solidification/tip.ts';
import { radiusAt } from '#core/project/verdict/apex.ts';
import { caseOf, presetWith, withSolver } from '../../../support/cases.ts';

const ONE = { backend: 'wasm', threads: 1 };
const DEGREE = Math.PI / 180;
const PERIODIC = { x: 'periodic', y: 'periodic' };
/** Lays the first axis of the crystal along the body diagonal. */
const DIAGONAL = [45 * DEGREE, -Math.atan(Math.SQRT1_2), 0];

const startingTip = (settings) => withSolver(settings, ONE, async (solver) => (await solver.observe()).tipPosition);

test.each([
  [[0], [1, 0, 0]],
  [[30 * DEGREE], [Math.sqrt(0.75), 0.5, 0]],
  [[-30 * DEGREE], [0.5, Math.sqrt(0.75), 0]],
  [[45 * DEGREE], [Math.SQRT1_2, Math.SQRT1_2, 0]],
  [DIAGONAL, [1, 1, 1].map(() => Math.sqrt(1 / 3))],
])('a seed in a mirror corner, turned by %j, is measured along the arm that points into the box', (angles, arm) => {
  const cells = angles.length === 1 ? [40, 40] : [40, 40, 40];
  const grid = { cells, spacing: [1, 1, 1], origin: [0, 0, 0], walls: cells.map(() => ['mirror', 'mirror']) };
  const found = leadingArm(grid, { centre: [0, 0, 0], rotation: rotationOf(cells.length, angles) });
  arm.forEach((component, axis) => expect(found[axis]).toBeCloseTo(component, 9));
});

// A round seed reaches as far as its radius, whichever way it is measured.
test.each([
  ['at 22.5°', { 'solid.seeds.0.angle': 22.5 * DEGREE }],
  ['at 45°', { 'solid.seeds.0.angle': 45 * DEGREE }],
  ['between periodic walls', { 'domain.walls': PERIODIC }],
  ['at 45° between periodic walls', { 'domain.walls': PERIODIC, 'solid.seeds.0.angle': 45 * DEGREE }],
  [
    'along the body diagonal',
    { 'domain.cells': [16, 16, 16], 'solid.seeds.0.angle': DIAGONAL[0], 'solid.seeds.0.tilt': DIAGONAL[1] },
  ],
])('the tip of a corner seed %s is found to a twentieth of a cell', async (_, changes) => {
  const [spacing, radius] = [4e-9, 2.53e-8];
  const sizes = { 'domain.cells': [32, 32], 'domain.spacing': spacing, 'solid.radius': radius };
  const tip = await startingTip(presetWith('bench-kks-2d', { ...sizes, ...changes }));
  expect(Math.abs(tip - radius) / spacing).toBeLessThan(0.05);
});

test.each([
  ['karma-rappel', 'explicit', 40, { parameters: { interfaceWidth: 5 } }],
  ['karma-rappel', 'adaptive', 40, { parameters: { interfaceWidth: 5 } }],
  ['li-orientation', 'explicit', 0.2, {}],
  ['li-orientation', 'quadratized', 0.2, {}],
])('%s (%s) does not take a periodic image for the tip', async (model, scheme, radius, sections) => {
  const changes = { 'domain.cells': [64, 64], 'domain.walls': PERIODIC, 'solver.scheme': scheme };
  const tip = await startingTip(
    caseOf(model, { ...sections, solid: { radius, seeds: [{ position: [0, 0] }] } }, changes),
  );
  expect(tip / radius).toBeCloseTo(1, 1);
});

test.each([
  [
    [24, 24],
    [1, 0, 0],
  ],
  [
    [24, 24],
    [0.6, 0.8, 0],
  ],
  [
    [16, 16, 16],
    [1, 0, 0],
  ],
  [[16, 16, 16], [1, 1, 1].map(() => Math.sqrt(1 / 3))],
])('on %j cells, the radius of a tip along %j is found to a fifth', async (cells, along) => {
  const grid = { cells, spacing: [1, 1, 1], origin: [0, 0, 0], walls: cells.map(() => ['mirror', 'mirror']) };
  for (const [radius, centre] of [
    [3, 6.2],
    [3, 6.7],
    [6, 3.4],
  ]) {
    const distance = (...point) => Math.hypot(...point.map((x, axis) => x - centre * along[axis]));
    const phi = (x, y, z) => Math.tanh((0.8 * (radius - distance(x, y, z))) / Math.SQRT2);
    const fields = { grid, read: async (_, box) => sampleOn(grid, phi, box) };
    const apex = along.map((part) => part * (centre + radius));
    const found = await radiusAt(fields, { field: 'phi', level: 0, solid: 'above' }, apex, along);
    expect(Math.abs(found / radius - 1)).toBeLessThan(0.2);
  }
});
