import { writeFileSync } from 'node:fs';
import { cp, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { afterAll, afterEach, beforeAll, expect, test, vi } from 'vitest';
import { executeRun } from '#native/run/driver.ts';
import { readCheckpoint } from '#native/files/storage/checkpoint.ts';
import { remove, writeWhole } from '#native/files/storage/files.ts';
import { readRecord, writeRecord } from '#native/files/storage/record.ts';
import { createRun, readRun, writeRunCase } from '#native/files/storage/run-folder.ts';
import { framesOf, LIQUIDUS, resultsOf, scratchPaths, smallDendrite, startProgram } from '../../../support/runs.ts';

const scratch = scratchPaths(afterAll);
const holder = fileURLToPath(new URL('../../../support/holder.cjs', import.meta.url));
Object.assign(process.env, { HOLDS: scratch('holds'), NODE_OPTIONS: `--require ${JSON.stringify(holder)}` });
await import('../../../support/holder.cjs');
const hold = (pattern) => writeFileSync(process.env.HOLDS, pattern?.source ?? '');
afterEach(() => hold());

const sit = (folder, targetStep, options) => executeRun({ folder, device: { threads: 1 }, targetStep, ...options });
const text = (...parts) => readFile(join(...parts), 'utf8');
const listing = async (folder) => (await readdir(folder, { recursive: true })).sort();
const heldIn = ({ findings }) => findings.filter(({ kind }) => kind === 'held-file').map(({ place }) => place);

const [begun, unbroken] = [scratch(), scratch()];
async function copyOf(original) {
  const folder = scratch();
  await cp(original, folder, { recursive: true });
  return folder;
}
beforeAll(async () => {
  for (const [folder, targetStep] of [
    [begun, 137],
    [unbroken, 600],
  ]) {
    await createRun(folder, smallDendrite(), { targetStep });
    await sit(folder);
  }
});

test('with all its files held, a run steps, keeps checkpoints, resumes and reads whole, and then catches up', async () => {
  const folder = await copyOf(begun);
  hold(/(series\.csv|fields\.pvd|run\.json|state\.json|137\.vti)$/);
  const first = await sit(folder, 333, { checkpointSeconds: 0 });
  const files = ['checkpoint/state.json', 'fields.pvd', 'run.json', 'series.csv'];
  expect([first.status, heldIn(first).sort(), (await readCheckpoint(folder)).step]).toEqual(['completed', files, 333]);
  expect(await text(folder, 'series.csv')).toBe(await text(begun, 'series.csv'));

  // The user opens the newer copy too.
  const copy = (await readdir(folder)).find((name) => name.startsWith('series.newer'));
  hold(new RegExp(`${await text(process.env.HOLDS)}|${copy}`));
  await sit(folder, 600);
  const [held, whole] = [await readRun(folder), await readRun(unbroken)];
  expect([held.record.step, held.series, held.frames]).toEqual([600, whole.series, whole.frames]);
  expect(heldIn(held.record).sort()).toEqual(files);
  await writeRecord(folder, held.record);

  hold();
  expect(heldIn(await readRecord(folder))).toEqual([]);
  expect(await resultsOf(folder)).toEqual(await resultsOf(unbroken));
  expect(await text(folder, 'fields.pvd')).toBe(await text(unbroken, 'fields.pvd'));
  const isLeftOver = (name) => name.endsWith('137.vti');
  expect((await listing(folder)).filter((name) => !isLeftOver(name))).toEqual(await listing(unbroken));
});

test('a frame that is computed again while it is held reads as the new one', async () => {
  const folder = await copyOf(begun);
  await rm(join(folder, 'checkpoint'), { recursive: true });
  await writeFile(
    join(folder, 'frames/step-0000000100.vti'),
    await readFile(join(folder, 'frames/step-0000000000.vti')),
  );
  hold(/100\.vti$/);
  expect(heldIn(await sit(folder, 137))).toEqual(['frames/step-0000000100.vti']);
  expect(await framesOf(folder)).toEqual(await framesOf(begun));
});

test('the command says what is held, and waits for it after a completed run', async () => {
  const folder = await copyOf(begun);
  hold(/(series\.csv|fields\.pvd)$/);
  const resume = ['resume', folder, '--steps', '600', '--threads', '1', '--json'];
  const { child, ended } = startProgram([process.execPath, LIQUIDUS, ...resume]);
  child.stderr.on('data', (words) => /Waiting/.test(words) && hold());
  const { code, json, stderr } = await ended;
  expect([code, json.status]).toEqual([0, 'completed']);
  expect(stderr).toMatch(/Another program is holding series\.csv[^]*The files are up to date/);
  for (const name of ['series.csv', 'fields.pvd']) expect(await text(folder, name)).toBe(await text(unbroken, name));
});

test('saving and deleting wait for a file to be let go', async () => {
  const [folder, file] = [await copyOf(begun), scratch('case.json')];
  await writeFile(file, 'old');
  hold(/(case\.json|series\.csv)$/);
  await Promise.all([writeWhole(file, 'new'), remove(folder), sleep(50).then(() => hold())]);
  expect(await text(file)).toBe('new');
  await expect(readdir(folder)).rejects.toThrow(/ENOENT/);
});

test('if it stays held they say so, and change nothing', async ({ onTestFinished }) => {
  const folder = await copyOf(begun);
  hold(/(case\.json|series\.csv)$/);
  let clock = performance.now();
  onTestFinished(vi.spyOn(performance, 'now').mockImplementation(() => (clock += 2000)).mockRestore);
  for (const change of [
    () => writeRunCase(folder, smallDendrite({ title: 'Other' })),
    () => remove(folder),
    () => createRun(folder, smallDendrite(), { targetStep: 1, overwrite: true }),
  ]) {
    await expect(change()).rejects.toThrow(/Another program is holding it.*Close it/s);
  }
  expect(await listing(folder)).toEqual(await listing(begun));
});
