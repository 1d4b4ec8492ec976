import katex from 'katex';
import { afterAll, describe, expect, test } from 'vitest';
import { caseOfPreset, presetById, PRESETS } from '#core/project/presets.ts';
import { InputError } from '#core/errors.ts';
import { distanceToEllipse } from '#core/models/wheeler/seed.ts';
import { prepareCase, withSettings } from '#core/project/case.ts';
import { preflight } from '#core/project/preflight.ts';
import { ALONE } from '#native/engine/communicator.ts';
import { openSolver } from '#native/run/open-solver.ts';
import type { Solver } from '#core/simulation/solver.ts';
import { executeRun } from '#native/run/driver.ts';
import { readRecord } from '#native/files/storage/record.ts';
import { createRun } from '#native/files/storage/run-folder.ts';
import { rmsDifference } from '#core/simulation/validation/measures.ts';
import { inTurn } from '#core/simulation/validation/runs.ts';
import { endStateOf, withSolver } from '../../support/cases.ts';
import { scratchPaths } from '../../support/runs.ts';

type Changes = Record<string, unknown>;
const scratch = scratchPaths(afterAll);
const ONE_THREAD = { threads: 1 };
const preset = (id: string, changes: Changes = {}) => withSettings(caseOfPreset(presetById(id)), changes);
const findings = (id: string, changes: Changes = {}) =>
  preflight(preset(id, changes), { memoryBytes: 8e9, threads: 2 }).findings.map(
    ({ severity, place }) => `${severity} ${place}`,
  );

const TWO_GRAINS = { 'domain.cells': [24, 20], 'solid.seeds': [{}, { position: [0.25, 0.2], angle: 0.4 }] };
const SMALL_ALLOY = { 'domain.cells': [40, 30], 'solid.seeds': [{ position: [0.1, 0.1] }] };
const IMPLICIT_RUNS: [string, Changes][] = [
  ['nickel-dendrite', { 'domain.cells': [60, 40], 'parameters.noise': 0.05 }],
  ['growing-sphere', {}],
  ['striations', {}],
  ['two-solids', {}],
  ['energy-stable-dendrite', TWO_GRAINS],
  ['energy-stable-dendrite', { ...TWO_GRAINS, 'orientation.stiffness': 0.01 }],
  ['energy-stable-dendrite', { 'domain.cells': [12, 10, 8] }],
  ['frozen-segregation', { ...SMALL_ALLOY, 'solver.scheme': 'nonlinear', 'time.step': 1e-4 }],
  ['recalescence-front', { 'solver.scheme': 'linear' }],
];

async function stateOf(solver: Solver) {
  const fields = await Promise.all(solver.stateFields.map((name) => solver.read(name, solver.owned)));
  return Object.fromEntries(solver.stateFields.map((name, index) => [name, fields[index]]));
}

test.each(IMPLICIT_RUNS)('%s %j resumes bit for bit, and reports what it declares', async (id, changes) => {
  const simulation = prepareCase(preset(id, changes));
  const [unbroken, first] = [await openSolver(simulation), await openSolver(simulation)];
  await unbroken.advance(30);
  await first.advance(13);
  await first.observe();
  const saved = await stateOf(first);
  const { step, time, grid } = first;
  const checkpoint = { step, time, grid, ...(await first.saveState()), read: async (name: string) => saved[name] };
  const resumed = await openSolver(simulation, { checkpoint });
  await resumed.advance(17);
  expect(await stateOf(resumed)).toEqual(await stateOf(unbroken));
  expect((await stateOf(resumed)).phi).not.toEqual(saved.phi);
  const observed = await resumed.observe();
  const declared = simulation.observables.filter(({ rateOf }) => !rateOf).map(({ name }) => name);
  expect(Object.keys(observed).sort()).toEqual(declared.sort());
  expect(Object.values(observed).every(Number.isFinite)).toBe(true);
});

test('an implicit scheme refuses MPI, and says that it ignores a back end', async () => {
  const simulation = prepareCase(preset('striations'));
  await expect(openSolver(simulation, { communicator: { ...ALONE, size: 2 } })).rejects.toThrow(InputError);
  expect((await openSolver(simulation)).device.note).toBeUndefined();
  const { backend, note } = (await openSolver(simulation, { backend: 'webgpu' })).device;
  expect([backend, note]).toEqual(['cpu', expect.stringContaining('webgpu')]);
});

test('a run that blows up reports NaN', async () => {
  const settings = preset('nickel-dendrite', { 'domain.cells': [60, 40], 'time.step': 1e-9 });
  expect((await endStateOf(settings, ONE_THREAD)).observables.tipPosition).toBeNaN();
});

test.each(PRESETS.filter(({ model }) => ['wheeler', 'popov', 'li-orientation', 'guillen'].includes(model)))(
  '$id has no warning, and its equations typeset',
  ({ id }) => {
    expect(findings(id).filter((finding) => !finding.startsWith('note'))).toEqual([]);
    for (const { latex } of prepareCase(preset(id)).equations) expect(katex.renderToString(latex)).toContain('katex');
  },
);

test.each<[string, Changes, string]>([
  ['recalescence-front', { 'time.step': 4e-4 }, 'warning time.step'],
  ['recalescence-front', { 'time.step': 9e-4, 'solver.scheme': 'linear' }, 'error time.step'],
  ['recalescence-front', { 'parameters.temperature': -2 }, 'error parameters.temperature'],
  ['energy-stable-dendrite', { 'time.step': 0.1 }, 'warning time.step'],
  ['spiral-dendrite', { 'orientation.stiffness': 1 }, 'error solver.scheme'],
  ['pinwheel-dendrite', { 'parameters.interfaceWidth': 0.015 }, 'warning parameters.interfaceWidth'],
  ['five-nuclei', { 'domain.cells': [128, 128] }, 'error solid.seeds.0.position'],
  ['nickel-dendrite', { 'domain.spacing': 7.1e-9 }, 'error time.step'],
  ['growing-sphere', { 'solid.semiAxes': [2e-9] }, 'error solid.semiAxes'],
  ['striations', { 'time.step': 0.01 }, 'warning time.step'],
  ['gradient-freezing', { 'time.end': 30 }, 'warning thermal'],
  ['lens-equilibrium', { 'parameters.temperature': 1300 }, 'error parameters.temperature'],
  ['two-solids', { 'thermal.amplitude': 600 }, 'error thermal'],
])('%s with %j gets a %s', (id, changes, finding) => {
  expect(findings(id, changes)).toContain(finding);
});

test('a run warns of a step that is stable but wrong, and only of that', async () => {
  const [short, long] = await inTurn([0.01, 0.1], async (step) => {
    const folder = scratch();
    const changes = { 'domain.cells': [32, 32], time: { end: 10, step }, output: { frames: 1, samples: 10 } };
    await createRun(folder, preset('energy-stable-dendrite', changes), { targetStep: Math.round(10 / step) });
    await executeRun({ folder, device: ONE_THREAD });
    return readRecord(folder);
  });
  expect(short.warning).toBeUndefined();
  expect(long).toMatchObject({ status: 'completed', warning: { place: 'time.step' } });
  expect(long.observables.solidFraction).toBeGreaterThan(2 * short.observables.solidFraction);
});

test('the nonlinear alloy scheme stays bounded at a step 60 times the limit of the linear one', async () => {
  const { phi } = (await endStateOf(preset('recalescence-front', { time: { end: 5, step: 0.05 } }), ONE_THREAD)).fields;
  expect(Math.max(...phi.map(Math.abs))).toBeLessThan(1.1);
  expect(findings('recalescence-front', { 'time.step': 0.05 })).toEqual(['warning time.step', 'note solid.layer']);
});

describe('the explicit scheme', () => {
  const exactU = { 'solver.shift': 1e6, time: { end: 3, step: 0.005 } };
  test.each<[string, Changes, string]>([
    [
      'nickel-dendrite',
      { 'domain.cells': [60, 40], 'domain.walls.y': 'mirror-fixed', time: { end: 2e-9, step: 1e-12 } },
      'implicit',
    ],
    [
      'energy-stable-dendrite',
      {
        ...exactU,
        'domain.cells': [48, 48],
        'parameters.folds': 6,
        'parameters.anisotropy': 0.02,
        'solid.seeds': [{ position: [0.3, 0.3], angle: 0.3 }],
      },
      'quadratized',
    ],
    ['energy-stable-dendrite', { ...exactU, 'domain.cells': [16, 16, 16] }, 'quadratized'],
    ['frozen-segregation', { ...SMALL_ALLOY, time: { end: 5e-4, step: 1e-6 } }, 'linear'],
  ])('agrees with the implicit one at short steps: %s %j', async (id, changes, scheme) => {
    const implicit = await endStateOf(preset(id, { ...changes, 'solver.scheme': scheme }), ONE_THREAD);
    const explicit = await endStateOf(preset(id, { ...changes, 'solver.scheme': 'explicit' }), ONE_THREAD);
    for (const [name, values] of Object.entries(implicit.fields)) {
      const range = Math.max(...values) - Math.min(...values);
      expect(rmsDifference(values, explicit.fields[name]), name).toBeLessThan(0.02 * range);
    }
    for (const [name, value] of Object.entries(explicit.observables)) {
      expect(Math.abs(value / implicit.observables[name] - 1), name).toBeLessThan(0.02);
    }
  });
});

test('arms grow along a fixed orientation', async () => {
  const [angle, side, centre] = [0.3, 72, (36 * Math.PI) / 256];
  const changes = {
    'domain.cells': [side, side],
    'solid.seeds': [{ position: [centre, centre], angle }],
    'orientation.mobility': 0,
    'time.end': 15,
  };
  const { phi } = (await endStateOf(preset('energy-stable-dendrite', changes), ONE_THREAD)).fields;
  const moment = (part: (x: number) => number) =>
    [...phi].reduce((sum, value, cell) => {
      const [x, y] = [(cell % side) + 0.5 - side / 2, Math.floor(cell / side) + 0.5 - side / 2];
      return sum + (1 + value) * (x * x + y * y) * part(4 * Math.atan2(y, x));
    }, 0);
  expect(Math.abs(Math.atan2(moment(Math.sin), moment(Math.cos)) / 4 - angle)).toBeLessThan((2 * Math.PI) / 180);
});

test('a round crystal shrinks by its curvature', async () => {
  const changes = {
    'parameters.coupling': 0,
    'parameters.latentHeat': 0,
    solid: { layer: 0, radius: 0.5, seeds: [{}] },
    domain: { cells: [48, 48], spacing: 0.015 },
    time: { end: 0.02, step: 2e-5 },
    'solver.scheme': 'linear',
  };
  const { tipPosition } = (await endStateOf(preset('recalescence-front', changes), ONE_THREAD)).observables;
  expect(Math.abs((0.25 - tipPosition ** 2) / (2 * 0.02) - 1)).toBeLessThan(0.03);
});

test('a starting temperature in kelvin reaches the solver', async () => {
  const settings = preset('nickel-dendrite', {
    'domain.cells': [60, 40],
    initial: { temperature: { formula: '1600' } },
  });
  const temperature = await withSolver(settings, ONE_THREAD, (solver) => solver.read('temperature', solver.owned));
  expect(temperature[100]).toBeCloseTo(1600, 9);
});

test('the distance to a slender ellipse is the true one', () => {
  const outline = Array.from({ length: 20_001 }, (_, i) => [
    Math.cos((i * Math.PI) / 4e4),
    0.1 * Math.sin((i * Math.PI) / 4e4),
  ]);
  for (const [x, y] of [
    [1.05, 0.005],
    [0.995, 0.002],
    [0.5, 0.02],
    [0.3, 0.4],
    [0.9, 0.005],
  ]) {
    const nearest = Math.min(...outline.map(([px, py]) => Math.hypot(px - x, py - y)));
    expect(Math.abs(distanceToEllipse(1, 0.1, x, y))).toBeCloseTo(nearest, 4);
  }
});
