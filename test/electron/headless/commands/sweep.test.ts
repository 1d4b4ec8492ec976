import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { decode } from 'fast-png';
import { afterAll, expect, test } from 'vitest';

const CLI = join(import.meta.dirname, '../../../../electron/headless/main.ts');
const SMALL = ['--set', 'domain.cells=[48,48]', '--set', 'time.end=3e-7', '--set', 'output.frames=1', '--threads', '1'];
const scratch = mkdtempSync(join(tmpdir(), 'liquidus-sweep-'));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

function liquidus(command: string, out: string, ...args: string[]) {
  const all = [CLI, command, 'bench-kks-2d', '--json', '--out', join(scratch, out), ...SMALL, ...args];
  const { status, stdout } = spawnSync(process.execPath, all, { encoding: 'utf8' });
  return { status, result: JSON.parse(stdout) };
}

test('a sweep gives what single runs give, and a repeat makes only the runs that are missing', () => {
  const vary = ['--vary', 'parameters.temperature=770,780', '--vary', 'parameters.composition.MG=17 %'];
  const { status, result } = liquidus('sweep', 'grid', ...vary);
  expect(status).toBe(0);
  expect(result.runs.map(({ label }) => label)).toEqual(['770 K, 17 at%', '780 K, 17 at%']);
  const single = liquidus(
    'run',
    'one',
    '--set',
    'parameters.temperature=780',
    '--set',
    'parameters.composition.MG=0.17',
  );
  expect(result.runs[1].observables.tipPosition / single.result.observables.tipPosition).toBeCloseTo(1, 9);
  const [table, sheet] = result.files.map((file) => readFileSync(file));
  expect(table.toString()).toContain('\r\n780,0.17,');
  expect(decode(sheet).width).toBeGreaterThan(500);

  const written = () => statSync(join(result.runs[0].folder, 'run.json')).mtimeMs;
  const before = written();
  rmSync(result.runs[1].folder, { recursive: true });
  writeFileSync(join(scratch, 'grid/sweeps/sweep-7.json'), '{"format": 1, "tit');
  expect(liquidus('sweep', 'grid', ...vary).result).toEqual(result);
  expect(written()).toBe(before);
});

test('the same runs are judged against any tolerance', () => {
  const verdict = (...args: string[]) => liquidus('sweep', 'step', '--convergence', 'step', ...args).result.converged;
  expect(verdict()).toBe(true);
  expect(verdict('--tolerance', '1e-7')).toBe(false);
});

test('a sweep passes on the findings of each run', () => {
  const { result } = liquidus('sweep', 'walls', '--vary', 'time.end=3e-7,3e-6');
  expect(result.runs.map(({ findings }) => findings.some(({ kind }) => kind === 'wall'))).toEqual([false, true]);
  expect(result.hasWarnings).toBe(true);
  expect(readFileSync(result.files[0], 'utf8')).toMatch(
    /,completed,warning: (?!.*wall).*\r\n.*,completed,".*warning: At t = .*upper x wall/,
  );
});

test('a sweep with a run that cannot start is refused before anything is written', () => {
  const { status, result } = liquidus('sweep', 'hot', '--vary', 'parameters.temperature=770,950');
  expect([status, result.error.place]).toEqual([2, 'parameters.temperature']);
  expect(statSync(join(scratch, 'hot'), { throwIfNoEntry: false })).toBeUndefined();
});
