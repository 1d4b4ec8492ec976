import { spawnSync } from 'node:child_process';
import { mkdtemp, readFile, rm, truncate } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { caseOfPreset, presetById } from '#core/project/presets.ts';
import { sampleOn } from '#core/language/grid/grid.ts';
import { prepareCase, withSettings } from '#core/project/case.ts';
import { csvText } from '#core/language/text/csv.ts';
import { createServices } from '#electron/services/index.ts';
import { OWN_RUN } from '#electron/services/project-store.ts';
import { writeRun } from '../../support/written-run.ts';

const SPEED = 0.05;
const radiusAt = (time) => 50e-9 + SPEED * time;
let workspace, folder, services;

beforeAll(async () => {
  workspace = await mkdtemp(join(tmpdir(), 'liquidus-measuring-'));
  folder = join(workspace, 'disc');
  const settings = withSettings(caseOfPreset(presetById('bench-kks-2d')), { 'domain.cells': [96, 64] });
  const { grid } = prepareCase(settings);
  await writeRun(folder, settings, [0, 1e-6, 2e-6, 3e-6], (_, box, time) =>
    sampleOn(grid, (x, y) => 0.5 + 0.5 * Math.tanh((radiusAt(time) - Math.hypot(x, y)) / 7e-9), box),
  );
  await truncate(join(folder, 'frames', 'step-0000000003.vti'), 900);
  services = createServices({ workspace, confined: true });
});
afterAll(async () => {
  await services.close();
  await rm(workspace, { recursive: true });
});

function liquidus(...args) {
  const { status, stdout } = spawnSync(process.execPath, [
    'electron/headless/main.ts',
    'measure',
    folder,
    ...args,
    '--json',
  ]);
  return { status, ...JSON.parse(stdout) };
}

test('the command gives readings in SI, and writes its table', async () => {
  const out = join(workspace, 'tip.csv');
  const { status, readings, units, table } = liquidus(
    'tip',
    '--frame',
    '1',
    '--history',
    '--set',
    'direction=30 deg',
    '--out',
    out,
  );
  expect([status, units.speed, table.time]).toEqual([0, 'm/s', [0, 1e-6]]);
  expect(readings.speed / SPEED).toBeCloseTo(1, 3);
  expect(readings.localRadius / radiusAt(1e-6)).toBeCloseTo(1, 2);
  expect(await readFile(out, 'utf8')).toMatch(/^Time \(s\),Tip speed \(m\/s\),.*\r\n0,0\.0(49|50)/);
});

test('the command refuses an option that is out of range', () => {
  expect(liquidus('histogram', '--set', 'bins=0')).toMatchObject({ status: 2, error: { place: 'bins' } });
});

test('the service can be cancelled, names a damaged frame, and goes on measuring', async () => {
  const request = { project: 'disc', run: OWN_RUN, ticket: 'a', measurement: 'interface', frame: 2, options: {} };
  const cancelled = services.call('analysis.measure', request);
  await services.call('analysis.cancel', { ticket: 'a' });
  expect(await cancelled).toEqual({ ok: true, value: null });
  expect((await services.call('analysis.measure', { ...request, frame: 3 })).problem.cause).toContain('damaged');
  const { value } = await services.call('analysis.measure', request);
  expect(value.readings[0].value / ((Math.PI / 2) * radiusAt(2e-6))).toBeCloseTo(1, 3);
});

test('text that a spreadsheet would run stays text, and numbers stay numbers', () => {
  expect(csvText([['=1+1', '@a\nb', '<b>&"=1+1', -1.5, null]])).toBe(`"'=1+1","'@a\nb","<b>&""=1+1",-1.5,\r\n`);
});
