import { describe, expect, test } from 'vitest';
import { sampleOn, wholeBox } from '#core/language/grid/grid.ts';
import { prepareCase, twinCase } from '#core/project/case.ts';
import { preflight } from '#core/project/preflight.ts';
import { Plane } from '#core/models/level-set/schemes/plane.ts';
import { redistance } from '#core/models/level-set/schemes/redistance.ts';
import { openSolver } from '#native/run/open-solver.ts';
import { endStateOf, presetWith, seriesOf } from '../../support/cases.ts';

const WASM = { backend: 'wasm', threads: 1 } as const;
const SHORT = { 'domain.cells': [64, 64], 'time.end': 6, 'time.step': 1 };
const errorsOf = (settings) =>
  preflight(settings, { memoryBytes: 16e9, threads: 1 }).findings.filter(({ severity }) => severity === 'error');

test.each([
  ['level-set-dendrite', { 'domain.cells': [40, 40] }, 150],
  ['adaptive-lewis-40', SHORT, 3],
])('%s goes on from a checkpoint to the last bit', async (preset, changes, steps) => {
  const simulation = prepareCase(presetWith(preset, changes));
  const solver = await openSolver(simulation, WASM);
  await solver.advance(steps);
  const { step, time, grid, owned } = solver;
  const fields = {};
  for (const name of solver.stateFields) fields[name] = await solver.read(name, owned);
  const checkpoint = { ...(await solver.saveState()), step, time, grid, read: async (name) => fields[name] };
  const resumed = await openSolver(simulation, { ...WASM, checkpoint });
  for (const each of [solver, resumed]) await each.advance(steps);
  expect(await resumed.observe()).toEqual(await solver.observe());
  expect(await resumed.read('temperature', owned)).toEqual(await solver.read('temperature', owned));
});

describe('the level set', () => {
  test('is reset to the distance from a circle to a thousandth of a cell', () => {
    const { grid } = prepareCase(presetWith('level-set-dendrite', { domain: { cells: [24, 24], spacing: 1 } }));
    const exact = sampleOn(grid, (x, y) => 9.3 - Math.hypot(x, y));
    const phi = sampleOn(grid, (x, y) => 9.3 ** 2 - x * x - y * y);
    redistance(new Plane(grid.cells), phi, 1);
    const misses = exact.map((distance, cell) => (Math.abs(distance) < 4 ? Math.abs(phi[cell] - distance) : 0));
    expect(Math.max(...misses)).toBeLessThan(1e-3);
  });

  test('a seed below the critical radius melts away, and the run goes on', async () => {
    const changes = {
      'parameters.undercooling': 0.05,
      domain: { cells: [24, 24], spacing: 2 },
      'solid.radius': 7,
      'time.end': 600,
    };
    const series = await seriesOf(presetWith('level-set-dendrite', changes), WASM, 1);
    expect(series.solidFraction[1]).toBe(0);
    expect(Object.values(series).flat().every(Number.isFinite)).toBe(true);
  });

  test('a case that has no twin says why', () => {
    const settings = presetWith('thermal-dendrite', { 'parameters.kineticCoefficient': 1 });
    expect(() => twinCase(settings, prepareCase(settings).twin)).toThrow(/no attachment kinetics/);
  });
});

describe('the adaptive scheme', () => {
  test.each([
    ['isothermal-dilute-dendrite', { 'domain.cells': [64, 64], 'time.end': 3000 }],
    [
      'thermal-dendrite',
      {
        parameters: { interfaceWidth: 3, kineticCoefficient: 2, kineticAnisotropy: 0.1 },
        domain: { cells: [96, 64], walls: { x: 'periodic', y: 'periodic' } },
        solid: { angle: 0.3, seeds: [{ position: [100, 10] }] },
        'time.end': 800,
      },
    ],
  ])('follows the explicit one for a variant of %s', async (preset, changes) => {
    const explicit = await endStateOf(presetWith(preset, changes), WASM);
    const adaptive = await endStateOf(presetWith(preset, { ...changes, 'solver.scheme': 'adaptive' }), WASM);
    for (const name of ['tipPosition', 'solidFraction']) {
      expect(Math.abs(adaptive.observables[name] / explicit.observables[name] - 1)).toBeLessThan(0.01);
    }
    const misses = explicit.fields.phi.map((value, cell) => Math.abs(value - adaptive.fields.phi[cell]));
    expect(Math.max(...misses)).toBeLessThan(0.15);
  });

  test('finds a small seed in a huge box, and stores its frames at a coarser level', async () => {
    const huge = {
      ...SHORT,
      'domain.cells': [2048, 2048],
      'solver.frameCells': 256,
      'solid.seeds': [{ position: [700, 900] }],
    };
    const solver = await openSolver(prepareCase(presetWith('adaptive-lewis-40', huge)), WASM);
    const { solidFraction, meshCells } = await solver.observe();
    // A tanh profile adds π³/6 to the area of a disc.
    expect(solidFraction * 1600 ** 2).toBeCloseTo(Math.PI * 4.41942 ** 2 + Math.PI ** 3 / 6, 1);
    expect(meshCells).toBeLessThan(10_000);
    expect(solver.grid.cells).toEqual([256, 256]);
    const level = await solver.read('level', wholeBox([256, 256]));
    expect(level[144 * 256 + 112]).toBe(8);
    expect(level[0]).toBeLessThan(3);
  });

  test.each([
    [{ 'domain.cells': [100, 100] }, 'domain.cells', /104 × 104/],
    [{ 'domain.cells': [64, 64, 64] }, 'solver.scheme', /two dimensions/],
    [{ 'parameters.noise': 0.1 }, 'parameters.noise', /zero/],
    [{ 'window.moving': true }, 'window.moving', /explicit/],
    [{ 'domain.cells': [4096, 4096], 'solver.refinement': 0 }, 'solver.refinement', /threshold/],
  ])('refuses %j with a remedy', (changes, place, remedy) => {
    expect(errorsOf(presetWith('adaptive-lewis-40', changes))).toMatchObject([
      { place, remedy: expect.stringMatching(remedy) },
    ]);
  });
});
