import { existsSync } from 'node:fs';
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { afterAll, expect, test, vi } from 'vitest';
import { readRun } from '#native/files/storage/run-folder.ts';
import { liquidus, LIQUIDUS, scratchPaths, smallDendrite, startProgram } from '../../support/runs.ts';

const scratch = scratchPaths(afterAll);

test('new, check, run and resume keep to the contract', async () => {
  const [file, out] = [scratch('case.json'), scratch()];
  const settings = ['--set', 'domain.cells=[48,40]', '--set', 'parameters.interfaceWidth=5 nm'];
  expect((await liquidus('new', 'bench-kks-2d', '--out', file, ...settings)).code).toBe(0);
  expect((await liquidus('check', file, '--json')).json).toMatchObject({ ok: true, cells: 1920 });

  const first = await liquidus(
    'run',
    file,
    '--out',
    out,
    '--steps',
    '50',
    '--backend',
    'wasm',
    '--threads',
    '1',
    '--json',
  );
  expect(Object.keys(first.json)).toEqual([
    'status',
    'steps',
    'time',
    'cells',
    'backend',
    'solveSeconds',
    'totalSeconds',
    'observables',
    'findings',
  ]);
  expect([first.code, first.json]).toMatchObject([0, { status: 'completed', steps: 50, cells: 1920, backend: 'wasm' }]);
  expect(first.json.totalSeconds).toBeGreaterThan(first.json.solveSeconds);

  const again = await liquidus('run', file, '--out', out, '--json');
  expect([again.code, again.json.error.cause]).toEqual([2, 'The folder already holds a run.']);

  const second = await liquidus('--json', 'resume', out, '--until', '0.16 µs');
  expect(second.json.steps).toBe(150);
  expect(second.json.observables.solidFraction).toBeGreaterThan(first.json.observables.solidFraction);
});

test.each([
  [['run', 'no-such-preset'], /no such file or preset/],
  [['run', 'bench-kks-2d', '--threads', '0'], /from 1 to/],
  [['run', 'bench-kks-2d', '--set', 'parameters.temperature=1000'], /parameters.temperature.*liquidus/],
  [['run', 'bench-kks-3d', '--set', 'domain.cells=[60000,60000,60000]'], /domain.cells.*memory/],
])('%j is bad input, and writes nothing', async (args, message) => {
  const out = scratch();
  const { code, stdout, stderr } = await liquidus(...args, '--out', out);
  expect([code, stdout, existsSync(out)]).toEqual([2, '', false]);
  expect(stderr).toMatch(message);
});

test('Ctrl-C stops a run with a checkpoint', async () => {
  const [file, out] = [scratch(), scratch()];
  await writeFile(file, JSON.stringify(smallDendrite({ 'time.end': 0.1 })));
  const { child, ended } = startProgram([process.execPath, LIQUIDUS, 'run', file, '--out', out, '--json']);
  await vi.waitUntil(() => existsSync(join(out, 'fields.pvd')), { timeout: 60_000 });
  child.kill('SIGINT');
  const { code, json } = await ended;
  expect([code, json.status]).toEqual([1, 'stopped']);
  expect((await readRun(out)).frames.at(-1).step).toBe(json.steps);
  expect(await readFile(join(out, 'checkpoint/state.json'), 'utf8')).toContain(`${json.steps}.vti`);
});

test('validate lists each check with its source', async () => {
  const { code, json } = await liquidus('validate', '--only', 'steady-dendrite/speed-0.55', '--json');
  expect([code, json[0]]).toMatchObject([0, { source: 'Karma and Rappel 1996', expected: 0.017, pass: true }]);
});
