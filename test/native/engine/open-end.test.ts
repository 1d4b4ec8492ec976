import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { withSettings } from '#core/project/case.ts';
import { preflight } from '#core/project/preflight.ts';
import { FarField } from '#native/engine/far-field.ts';
import { executeRun } from '#native/run/driver.ts';
import { createRun } from '#native/files/storage/run-folder.ts';
import { AVAILABLE } from '../../support/backends.ts';
import { endStateOf, presetWith } from '../../support/cases.ts';
import { framesOf, scratchPaths, smallDendrite } from '../../support/runs.ts';

const scratch = scratchPaths(afterAll);

/** A thermal dendrite with 16 cells behind its tip, whatever the length of the box. */
async function tipIn(length, across, openEnd, settings) {
  const dendrite = presetWith('thermal-dendrite', {
    'parameters.undercooling': 0.45,
    'domain.cells': [length, ...across],
    window: { moving: true, holdAt: 16 / length, openEnd },
    'time.end': 20_000,
    ...settings,
  });
  return (await endStateOf(dendrite, { threads: 1 })).observables.tipPosition;
}

// The first three boxes are wider than long, so the mean across them is not enough.
test.each([
  ['mirror walls', [80], {}],
  ['periodic walls', [80], { 'domain.walls.y': 'periodic', 'solid.seeds': [{ position: [0, 130] }] }],
  ['fixed walls ahead and aside', [48], { 'domain.walls.x': 'mirror-fixed', 'domain.walls.y': 'mirror-fixed' }],
  ['3-D', [16, 20], {}],
])('%s: a short open window has the tip of a long box, and a closed one has not', async (_, across, settings) => {
  const long = await tipIn(128, across, false, settings);
  expect(Math.abs((await tipIn(40, across, true, settings)) / long - 1)).toBeLessThan(0.01);
  expect(Math.abs((await tipIn(40, across, false, settings)) / long - 1)).toBeGreaterThan(0.03);
});

test('the far field gives back to the window all that it took', () => {
  const far = new FarField(12, 0);
  let balance = 0;
  for (let step = 0; step < 500; step++) balance += far.step(1, 0.3);
  // A wall held at 1 lets 2√(Dt/π) into a half space.
  expect(balance / (2 * Math.sqrt((12 * 500) / Math.PI))).toBeCloseTo(1, 1);
  for (let shift = 0; shift < 400; shift++) balance -= far.shift(11).reduce((sum, value) => sum + value);
  expect(Math.abs(balance)).toBeLessThan(1e-9);
});

const SHORT = {
  'domain.cells': [36, 52],
  'thermal.movingWindow': true,
  'thermal.holdAt': 0.2,
  'thermal.openEnd': true,
};

async function runTo(targetStep, device = { threads: 1 }, settings = SHORT) {
  const folder = scratch();
  await createRun(folder, smallDendrite(settings), { targetStep });
  await executeRun({ folder, device });
  return folder;
}

test('neither a pause nor threads change a bit', async () => {
  const paused = await runTo(237, { threads: 2 });
  await executeRun({ folder: paused, device: { threads: 1 }, targetStep: 600 });
  const whole = await framesOf(await runTo(600));
  expect((await framesOf(paused)).at(-1)).toEqual(whole.at(-1));
  const closed = await framesOf(await runTo(600, undefined, { ...SHORT, 'thermal.openEnd': false }));
  expect(closed.at(-1)).not.toEqual(whole.at(-1));
});

test('a run whose end was opened after it began is refused', async () => {
  const folder = await runTo(100, undefined, { ...SHORT, 'thermal.openEnd': false });
  const file = join(folder, 'case.json');
  await writeFile(file, (await readFile(file, 'utf8')).replace('"openEnd": false', '"openEnd": true'));
  await expect(executeRun({ folder, device: { threads: 1 }, targetStep: 200 })).rejects.toThrow(/open end/);
});

test.skipIf(!AVAILABLE.webgpu)('webgpu agrees with wasm', async () => {
  const on = async (backend) => (await endStateOf(smallDendrite(SHORT), { backend, threads: 1 })).fields.composition;
  const [gpu, cpu] = [await on('webgpu'), await on('wasm')];
  expect(Math.max(...gpu.map((value, cell) => Math.abs(value - cpu[cell])))).toBeLessThan(1e-5);
});

test.each([
  ['al-mg-directional', 'thermal', {}],
  ['thermal-dendrite', 'window', { 'window.moving': true }],
  ['rapid-dendrite-array', 'front', {}],
])('%s is offered the open end, and then the room that it needs', (preset, section, changes) => {
  const aboutEnd = (settings) =>
    preflight(settings, { memoryBytes: 16e9, threads: 2 }).findings.filter(({ cause }) => /(far|open) end/.test(cause));
  const cramped = { 'domain.cells': [100, 64], [`${section}.holdAt`]: 0.9, [`${section}.openEnd`]: false };
  let settings = presetWith(preset, { ...changes, ...cramped });
  for (const place of [`${section}.openEnd`, 'domain.cells']) {
    expect(aboutEnd(settings)).toMatchObject([{ place }]);
    settings = withSettings(settings, aboutEnd(settings)[0].settings);
  }
  expect(aboutEnd(settings)).toEqual([]);
});
