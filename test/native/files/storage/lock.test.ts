import { spawn } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { chmod, mkdir, realpath, rm, utimes, writeFile } from 'node:fs/promises';
import { hostname, uptime } from 'node:os';
import { delimiter, join } from 'node:path';
import { afterAll, afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { createServices } from '#electron/services/index.ts';
import { openSolver } from '#native/run/open-solver.ts';
import { executeRun } from '#native/run/driver.ts';
import { lockFolder, lockHolder } from '#native/files/storage/lock.ts';
import { createRun, readRun } from '#native/files/storage/run-folder.ts';
import { scratchPaths, smallDendrite } from '../../../support/runs.ts';

const scratch = scratchPaths(afterAll);
const { platform } = process;
const pretend = (value) => Object.defineProperty(process, 'platform', { value });
afterEach(() => (pretend(platform), vi.restoreAllMocks(), vi.unstubAllEnvs()));

/** Longer than a lock may be silent, and within the time since the machine started. */
const SILENCE = 130_000;
const canAsk = platform !== 'win32' && uptime() * 1000 > 2 * SILENCE;

async function isHeldBy(holder, heartbeat) {
  const folder = scratch();
  await mkdir(folder);
  const path = join(folder, '.lock');
  await writeFile(path, JSON.stringify({ host: hostname(), folder: await realpath(folder), ...holder }));
  await utimes(path, new Date(heartbeat), new Date(heartbeat));
  return (await lockHolder(folder)) !== undefined;
}

test.runIf(canAsk)(
  'a silent lock is void if its number was reused, and holds if its process is suspended',
  async () => {
    const child = spawn('sleep', ['600']);
    onTestFinished(() => child.kill('SIGKILL'));
    child.kill('SIGSTOP');
    const [{ pid }, born] = [child, Date.now()];
    pretend('darwin');
    expect(await isHeldBy({ pid }, born - SILENCE)).toBe(false);
    vi.spyOn(Date, 'now').mockReturnValue(born + SILENCE);
    expect(await isHeldBy({ pid }, born)).toBe(true);
    expect(await isHeldBy({ pid, claimed: born }, born)).toBe(true);
    expect(await isHeldBy({ pid, claimed: born - 60_000 }, born)).toBe(false);
  },
);

test.runIf(canAsk)('on Windows PowerShell is asked, and with no answer the lock holds', async () => {
  const [tools, heartbeat] = [scratch(), Date.now() - SILENCE];
  await mkdir(tools);
  await writeFile(join(tools, 'powershell.exe'), '#!/bin/sh\nprintf "%s\\r\\n" "$ANSWER"');
  await chmod(join(tools, 'powershell.exe'), 0o755);
  vi.stubEnv('PATH', tools + delimiter + process.env.PATH);
  pretend('win32');
  const at = (time) => new Date(time).toISOString().slice(0, 19);
  for (const [answer, holds] of [
    [at(heartbeat + 60_000), false],
    [at(heartbeat - 60_000), true],
    ['', true],
  ]) {
    vi.stubEnv('ANSWER', answer);
    expect(await isHeldBy({ pid: process.pid }, heartbeat)).toBe(holds);
  }
});

test.runIf(platform === 'linux')('on Linux a lock outlasts any silence, but not a restart', async () => {
  const folder = scratch();
  await mkdir(folder);
  onTestFinished(await lockFolder(folder));
  const { pid, started, boot } = await lockHolder(folder);
  expect(await isHeldBy({ pid, started, boot }, 0)).toBe(true);
  expect(await isHeldBy({ pid, started, boot: 'earlier' }, Date.now())).toBe(false);
  expect(await isHeldBy({ pid }, Date.now() - SILENCE)).toBe(false);
});

test('a run whose folder another machine took over writes no more, and leaves that lock alone', async () => {
  const folder = scratch();
  await createRun(folder, smallDendrite(), { targetStep: 600 });
  const other = JSON.stringify({ pid: 1, host: 'another machine', folder });
  const takenOver = async (...args) => {
    const solver = await openSolver(...args);
    const advance = solver.advance.bind(solver);
    solver.advance = (steps) => (solver.step === 0 && writeFileSync(join(folder, '.lock'), other), advance(steps));
    return solver;
  };
  await expect(executeRun({ folder, device: { threads: 1 }, openSolver: takenOver })).rejects.toThrow(/took it over/);
  const { record, series, frames } = await readRun(folder);
  expect([record.status, series.step, frames.length]).toEqual(['running', [0], 1]);
  expect(readFileSync(join(folder, '.lock'), 'utf8')).toBe(other);
});

test('an app whose project another machine took over saves nothing until that one has left', async () => {
  const services = createServices({ workspace: scratch(), confined: false });
  onTestFinished(services.close);
  const { id: project, folder } = (await services.call('projects.create', { title: 'A' })).value;
  const add = () => services.call('cases.add', { project, case: smallDendrite() });
  await add();
  await writeFile(join(folder, '.project-lock'), JSON.stringify({ pid: 1, host: 'another machine', folder }));
  expect((await add()).problem?.cause).toMatch(/Another Liquidus/);
  await rm(join(folder, '.project-lock'));
  expect((await add()).ok).toBe(true);
});
