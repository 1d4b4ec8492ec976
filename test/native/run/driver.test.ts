import { cpSync } from 'node:fs';
import { readdir, readFile, rm, truncate, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { readCase } from '#core/project/case.ts';
import { DeviceLostError } from '#native/engine/device.ts';
import { openSolver } from '#native/run/open-solver.ts';
import { executeRun } from '#native/run/driver.ts';
import { readCheckpoint } from '#native/files/storage/checkpoint.ts';
import { readRecord } from '#native/files/storage/record.ts';
import { createRun, readFrame, readRun } from '#native/files/storage/run-folder.ts';
import { resultsOf, scratchPaths, smallDendrite } from '../../support/runs.ts';

const scratch = scratchPaths(afterAll);
const device = { threads: 1 };

async function begin(targetStep, options = {}, settings = smallDendrite()) {
  const folder = scratch();
  await createRun(folder, settings, { targetStep });
  return { folder, record: await executeRun({ folder, device, ...options }) };
}

/** The real solver, with `before` called ahead of each of one of its methods' calls. */
const watching = (method, before) => async (simulation, options) => {
  const solver = await openSolver(simulation, options);
  const original = solver[method].bind(solver);
  solver[method] = async (...args) => (before(solver, ...args), original(...args));
  return solver;
};

let unbroken, expected;
const updates = [];
beforeAll(async () => {
  unbroken = await begin(600, { previews: true, onUpdate: (update) => updates.push(update) });
  expected = await resultsOf(unbroken.folder);
});

test('a run stores what its case asks for, and reports each sample and frame once', async () => {
  const { record, frames, series } = await readRun(unbroken.folder);
  const reported = (type) => updates.filter((update) => update.type === type);
  expect(record).toMatchObject({ status: 'completed', step: 600, frames: 7, seed: 1 });
  expect(frames.map(({ step }) => step)).toEqual([0, 100, 200, 300, 400, 500, 600]);
  expect(Object.keys(series).slice(0, 2)).toEqual(['step', 'time']);
  expect(series.tipSpeed[5]).toBe((series.tipPosition[5] - series.tipPosition[4]) / (series.time[5] - series.time[4]));
  expect(reported('frame').map(({ frame }) => frame)).toEqual(frames);
  expect(reported('samples').flatMap(({ rows }) => rows.map(({ step }) => step))).toEqual(series.step);
  const first = await readFrame(unbroken.folder, { index: 0, fields: ['phi'] });
  expect(updates[0].frame.fields.phi).toEqual(first.fields.phi);
});

test('a run that is cut short, paused and resumed equals the unbroken one, bit for bit', async () => {
  const { folder } = await begin(137);
  expect((await readRun(folder)).frames.at(-1).step).toBe(137);
  await executeRun({ folder, device, targetStep: 300 });
  const control = {};
  const pausing = watching('advance', ({ step }) => step >= 400 && (control.end = 'paused'));
  expect(await executeRun({ folder, device, control, openSolver: pausing })).toMatchObject({ status: 'paused' });
  expect(await executeRun({ folder, device })).toMatchObject({
    status: 'completed',
    observables: unbroken.record.observables,
  });
  expect(await resultsOf(folder)).toEqual(expected);
  for (const name of ['frames', 'checkpoint']) {
    expect(await readdir(join(folder, name))).toEqual(await readdir(join(unbroken.folder, name)));
  }

  await expect(executeRun({ folder, device, targetStep: 10 })).rejects.toThrow(/at step 600 already/);
  expect((await readRecord(folder)).status).toBe('completed');
  await executeRun({ folder, device, targetStep: 800 });
  expect((await readRun(folder)).frames.slice(-3).map(({ step }) => step)).toEqual([600, 700, 800]);
});

test('during a slow step the disk holds all that came before it, and a copy resumes to the unbroken result', async () => {
  const [folder, copy] = [scratch(), scratch()];
  await createRun(folder, smallDendrite(), { targetStep: 600 });
  const clock = performance.now.bind(performance);
  let [ahead, isExpendable, slowStep] = [0, false, undefined];
  const mock = vi.spyOn(performance, 'now').mockImplementation(() => clock() + ahead);
  onTestFinished(() => mock.mockRestore());
  const expendableAt = [];
  const slowOnce = watching('advance', ({ step }, count) => {
    if (isExpendable) expendableAt.push(step);
    if (step === slowStep) cpSync(folder, copy, { recursive: true });
    if (step >= 590 && !slowStep) [ahead, slowStep] = [20_000, step + count];
  });
  await executeRun({ folder, device, targetStep: 590 });
  await executeRun({
    folder,
    device,
    targetStep: 600,
    openSolver: slowOnce,
    onExpendable: (is) => (isExpendable = is),
  });
  expect(expendableAt).toEqual([591]);
  expect([(await readRecord(copy)).step, (await readCheckpoint(copy)).step]).toEqual([591, 591]);
  await executeRun({ folder: copy, device });
  expect(await resultsOf(copy)).toEqual(expected);
});

test('a lost device resumes from the checkpoint, also in the middle of a frame', async () => {
  const { folder } = await begin(137);
  const losses = [300, 500];
  const starts = new Set();
  const losing = watching('read', ({ step }, field) => {
    if (step === losses[0] && field !== 'phi') throw new DeviceLostError(`at ${losses.shift()}`);
  });
  const openSolver = (simulation, options) => (starts.add(options.checkpoint), losing(simulation, options));
  await executeRun({ folder, device, openSolver });
  expect([...starts].map(({ step }) => step)).toEqual([137, 137, 137]);
  expect(await resultsOf(folder)).toEqual(expected);
});

test('a device that is lost again and again fails the run, which keeps its frames', async () => {
  const { folder } = await begin(100);
  const openSolver = watching('advance', ({ step }) => {
    if (step >= 200) throw new DeviceLostError();
  });
  await expect(executeRun({ folder, device, openSolver })).rejects.toThrow(/GPU was lost at step 200/);
  expect(await readRecord(folder)).toMatchObject({ status: 'failed', frames: 3 });
});

test('a run that turns non-finite says where and when, and keeps its last good frame', async () => {
  // The logarithm has no value in one cell from t = 5.6 on, which step 46, from t = 5.625, meets.
  const rate = 'lap(u) + 1e-6 * log(1 - 2 * (t > 5.6) * ((x - 20.5)^2 + (y - 9.5)^2 < 0.1))';
  const settings = readCase({
    format: 1,
    model: 'equations',
    equations: { fields: [{ name: 'u', rate, initial: '1' }] },
    domain: { cells: [32, 32], spacing: 1 },
    time: { end: 10, step: 0.125 },
    output: { frames: 2, samples: 2 },
  });
  const { folder, record } = await begin(80, {}, settings);
  expect(record.status).toBe('failed');
  expect(record.failure.cause).toMatch(/field u .* step 46 \(t = 5.75\), in cell \(20, 9\) at x = 20.5, y = 9.5\.$/);
  const { frames, record: stored } = await readRun(folder);
  expect([frames.map(({ step }) => step), stored.failure]).toEqual([[0, 40], record.failure]);
  expect((await readFrame(folder, { index: 1, fields: ['u'] })).fields.u.every(Number.isFinite)).toBe(true);
});

test('a truncated checkpoint or a newer format is explained and spoils nothing', async () => {
  const { folder } = await begin(137);
  await truncate(join(folder, 'checkpoint/step-0000000137.vti'), 3000);
  await expect(executeRun({ folder, device })).rejects.toThrow(/cut short.*compute again from the start/);
  expect((await readRun(folder)).frames).toHaveLength(3);
  await rm(join(folder, 'checkpoint'), { recursive: true });
  await executeRun({ folder, device });
  expect(await resultsOf(folder)).toEqual(expected);

  const path = join(folder, 'run.json');
  await writeFile(path, (await readFile(path, 'utf8')).replace('"format": 1', '"format": 2'));
  await expect(executeRun({ folder, device })).rejects.toThrow(/newer Liquidus/);
});
