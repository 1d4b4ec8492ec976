import { writeFile } from 'node:fs/promises';
import { afterAll, describe, expect, test } from 'vitest';
import { prepareCase } from '#core/project/case.ts';
import { faultsOfPreset } from '#core/project/presets.ts';
import { stepsTo } from '#core/simulation/sections.ts';
import { findLauncher } from '#native/devices/mpi/launcher.ts';
import { executeRun } from '#native/run/driver.ts';
import { readRecord, writeRecord } from '#native/files/storage/record.ts';
import { createRun } from '#native/files/storage/run-folder.ts';
import { AVAILABLE } from '../../support/backends.ts';
import { caseOf, presetWith } from '../../support/cases.ts';
import { LIQUIDUS, liquidus, scratchPaths, startProgram } from '../../support/runs.ts';

const scratch = scratchPaths(afterAll);
const launcher = await findLauncher();
const device = { backend: 'wasm', threads: 1 };
const PERIODIC = { x: 'periodic', y: 'periodic' };

const alloy = (changes) => presetWith('bench-kks-2d', { 'domain.cells': [64, 64], 'time.end': 3e-6, ...changes });
const melt = (changes) =>
  caseOf(
    'karma-rappel',
    { parameters: { interfaceWidth: 5.4 }, domain: { cells: [96, 96] }, time: { end: 15_000 } },
    changes,
  );

async function ran(settings, options = {}) {
  const folder = scratch();
  const { endTime, timeStep } = prepareCase(settings);
  await createRun(
    folder,
    { ...settings, output: { frames: 1, samples: 50 } },
    { targetStep: stepsTo(endTime, timeStep) },
  );
  return { folder, ...(await executeRun({ folder, device, ...options })) };
}
// The benchmark's interface is wide, which most of these tests are not about.
const ownOf = ({ findings }) => findings.filter(({ kind }) => kind !== 'pre-flight' && kind !== 'fast-tip');
const kindsOf = async (settings) => ownOf(await ran(settings)).map(({ severity, kind }) => `${severity} ${kind}`);

describe('walls', () => {
  test('the warning comes before the wall has slowed the tip by 2 %, and not in a box that is large enough', async () => {
    const [wall] = ownOf(await ran(alloy()));
    expect(wall).toMatchObject({ kind: 'wall', severity: 'warning', place: 'domain.cells' });
    expect(wall.cause).toMatch(/^At t = [\d.]+ µs: .*layer of solute has reached the upper x wall/);
    const small = await ran(alloy({ 'time.end': wall.time }));
    const large = await ran(alloy({ 'time.end': wall.time, 'domain.cells': [112, 112] }));
    expect(ownOf(large)).toEqual([]);
    expect(Math.abs(small.observables.tipSpeed / large.observables.tipSpeed - 1)).toBeLessThan(0.02);
  });

  test.each([
    ['a fixed wall', { 'domain.walls': { x: 'mirror-fixed', y: 'mirror-fixed' } }, /upper x wall/],
    ['a periodic image', { 'domain.walls': PERIODIC }, /periodic image/],
    ['a side wall abreast of the tip', { 'domain.cells': [160, 24] }, /upper y wall/],
    ['the wall of a turned arm', { 'solid.seeds.0.angle': -0.3, 'domain.cells': [128, 64] }, /upper y wall/],
  ])('%s is felt', async (_, changes, cause) => {
    expect(ownOf(await ran(alloy(changes))).find(({ kind }) => kind === 'wall').cause).toMatch(cause);
  });

  test.each([
    ['a seed on periodic walls', { 'domain.walls': PERIODIC, 'domain.cells': [128, 128], 'time.end': 6e-7 }, []],
    ['grains that impinge', { 'solid.seeds': [{ position: [0, 0] }, { position: [2.5e-7, 2.5e-7] }] }, []],
    ['the side walls of a front', { 'solid.seeds': [], 'solid.layer': 4e-8, 'domain.cells': [160, 8] }, []],
    [
      'an arm that is not measured',
      { 'domain.cells': [160, 128], 'solid.seeds.0.position': [8e-8, 0] },
      ['note side-wall'],
    ],
  ])('%s: no warning', async (_, changes, kinds) => {
    expect(await kindsOf(alloy(changes))).toEqual(kinds);
  });

  test.each([
    ['karma-rappel', melt({ 'domain.cells': [40, 40] })],
    ['thermosolutal', presetWith('isothermal-dilute-dendrite', { 'domain.cells': [48, 48], 'time.end': 4000 })],
    ['level-set', presetWith('level-set-dendrite', { 'domain.cells': [32, 32], 'time.end': 600 })],
    ['wheeler', presetWith('nickel-dendrite', { 'domain.cells': [48, 48], 'time.end': 5e-8 })],
    [
      'li-orientation',
      presetWith('spiral-dendrite', { 'domain.cells': [40, 40], 'solid.seeds.0.position': [0, 0], 'time.end': 60 }),
    ],
  ])('%s feels its walls too', async (_, settings) => {
    expect(await kindsOf(settings)).toContain('warning wall');
  });
});

describe('a moving window', () => {
  const front = (cells, changes) =>
    alloy({
      'domain.cells': cells,
      'solid.seeds': [],
      'solid.layer': 4e-8,
      'thermal.movingWindow': true,
      'thermal.gradient': 1e7,
      'thermal.pullingSpeed': 0.02,
      'parameters.temperature': 790,
      'time.end': 1e-5,
      ...changes,
    });

  test('is too short with a wall at its end, but not if it is long or open', async () => {
    expect(ownOf(await ran(front([64])))).toMatchObject([{ kind: 'short-window', place: 'thermal.openEnd' }]);
    expect(await kindsOf(front([400]))).toEqual([]);
    expect(await kindsOf(front([64], { 'thermal.openEnd': true }))).toEqual([]);
  });

  test('is too short, though open, while the layer is uneven across its end', async () => {
    const dendrite = { 'thermal.movingWindow': true, 'thermal.openEnd': true, 'domain.cells': [64, 96] };
    const [found] = ownOf(await ran(alloy({ ...dendrite, 'thermal.holdAt': 0.75 })));
    expect(found).toMatchObject({
      kind: 'short-window',
      place: 'domain.cells',
      cause: expect.stringMatching(/uneven/),
    });
    expect(await kindsOf(alloy({ ...dendrite, 'thermal.holdAt': 0.25 }))).toEqual([]);
  });

  test('loses a front that melts back', async () => {
    // The window jumps to a thick layer, which is far above the liquidus at its face.
    const hot = { 'solid.layer': 6e-7, 'parameters.temperature': 900, 'thermal.gradient': 1e8, 'thermal.holdAt': 0.1 };
    expect(await kindsOf(front([200], { ...hot, 'thermal.pullingSpeed': 1e-3 }))).toContain('warning left-window');
  });
});

describe('the front', () => {
  test.each([
    ['as published', {}, []],
    ['with twice the width', { 'parameters.interfaceWidth': 10.8, 'time.end': 40_000 }, ['fast-tip', 'sharp-tip']],
    ['on coarse cells', { 'domain.spacing': 7, 'time.end': 25_000 }, ['pre-flight', 'sharp-tip']],
  ])('of the thermal dendrite is judged %s', async (_, changes, kinds) => {
    const { findings } = await ran(melt({ 'domain.cells': [128, 128], ...changes }));
    expect(findings.map(({ kind }) => kind).sort()).toEqual(kinds);
  });

  test('is pinned by cells that are too wide', async () => {
    const disc = (cells) =>
      presetWith('shrinking-wulff-shape', {
        'domain.cells': [cells, cells],
        'domain.spacing': 2 / cells,
        'time.end': 0.03,
        'parameters.width': 0.04,
      });
    expect(await kindsOf(disc(17))).toEqual(['warning pinned']);
    expect(await kindsOf(disc(49))).toEqual([]);
  });

  test('melts away from a seed that is too small', async () => {
    const found = (
      await ran(
        melt({ 'parameters.undercooling': 0.05, 'solid.radius': 12, 'domain.cells': [32, 32], 'time.end': 5000 }),
      )
    ).findings;
    expect(found).toMatchObject([{ kind: 'pre-flight', place: 'solid.radius' }, { kind: 'melted' }]);
  });

  test.each([
    ['cooled', { 'thermal.coolingRate': 2e7 }, { 'thermal.coolingRate': 2e6 }],
    ['in a gradient', { 'thermal.gradient': 1e8, 'thermal.pullingSpeed': 0.2 }, { 'thermal.gradient': 1e7 }],
  ])('leaves liquid below the eutectic when %s', async (_, cold, mild) => {
    const found = async (changes) =>
      ownOf(await ran(presetWith('al-si-dendrite', { 'domain.cells': [256], ...changes }))).filter(
        ({ kind }) => kind === 'other-phase',
      );
    // Al–Si has its eutectic at 850 K.
    const start = {
      'parameters.temperature': 870,
      'parameters.composition': { SI: 0.07 },
      'time.end': 3e-6,
      'parameters.interfaceWidth': 5e-9,
    };
    expect((await found({ ...start, ...cold }))[0].cause).toMatch(/liquid at 850(\.\d)? K, below which DIAMOND/);
    expect(await found({ ...start, ...mild })).toEqual([]);
  });
});

test('a total that drifts and an energy that rises are found, and neither with sound equations', async () => {
  const own = (field, time = {}) =>
    caseOf('equations', {
      equations: {
        freeEnergy: 'u^2 * (1 - u)^2 + norm(grad(u))^2',
        fields: [{ name: 'u', initial: '0.5 + 0.1 * noise()', ...field }],
      },
      domain: { cells: [32] },
      time: { end: 10, ...time },
    });
  expect(await kindsOf(own({ conserved: true }))).toEqual([]);
  expect(await kindsOf(own({ conserved: true, rate: '0.001' }))).toEqual(['warning drift:mean_u']);
  expect(await kindsOf(own({}))).toEqual([]);
  expect(await kindsOf(own({}, { step: 0.27 }))).toEqual(['warning energy-rises']);
});

test('a preset may end with a warning only if that is its lesson', () => {
  const [wall, note] = [
    { kind: 'wall', severity: 'warning', cause: 'It hit.' },
    { kind: 'side-wall', severity: 'note' },
  ];
  expect(faultsOfPreset({}, [wall, note])).toEqual(['It warns (wall): It hit.']);
  expect(faultsOfPreset({ lessons: ['wall'] }, [wall, note])).toEqual([]);
  expect(faultsOfPreset({ lessons: ['wall'] }, [note])).toEqual(['Its lesson "wall" is not among its warnings.']);
});

describe('the findings of a run', () => {
  const settings = alloy({ 'domain.cells': [40, 40], 'time.end': 1.2e-6, 'domain.spacing': 5.5e-9 });

  test('are the same however it is cut up, and come back for a record that has none', async () => {
    const whole = await ran(settings);
    expect(whole.findings.map(({ kind }) => kind)).toEqual(['pre-flight', 'pre-flight', 'wall']);
    const { step } = whole.findings[2];
    const { folder, findings } = await ran(settings, { targetStep: step - 1 });
    // A pause has a look of its own, which the resume takes back.
    expect(findings[2].step).toBe(step - 1);
    for (const targetStep of [step, step + 3, whole.step]) await executeRun({ folder, device, targetStep });
    expect((await readRecord(folder)).findings).toEqual(whole.findings);

    const old = await ran(settings, { targetStep: 10 });
    await writeRecord(old.folder, { ...(await readRecord(old.folder)), findings: undefined });
    const { json, stderr } = await liquidus('resume', old.folder, '--threads', '1', '--backend', 'wasm', '--json');
    expect(json.findings).toEqual(whole.findings);
    expect(stderr).toMatch(/warning: .*growth is no longer free/);
  });

  const whenOf = ({ findings }) => findings.map(({ kind, step }) => [kind, step]);

  test.for(['native', 'webgpu'])('are the same on %s', async (backend, { skip }) => {
    skip(!AVAILABLE[backend]);
    expect(whenOf(await ran(settings, { device: { backend, threads: 1 } }))).toEqual(whenOf(await ran(settings)));
  });

  test.skipIf(!launcher)('are the same on two ranks', async () => {
    const file = scratch();
    await writeFile(file, JSON.stringify({ ...settings, output: { frames: 1, samples: 50 } }));
    const run = ['run', file, '--out', scratch(), '--backend', 'wasm', '--threads', '1', '--json'];
    const { json } = await startProgram([...launcher.command, '-n', '2', process.execPath, LIQUIDUS, ...run]).ended;
    expect(json.findings).toEqual((await ran(settings)).findings);
  });
});
