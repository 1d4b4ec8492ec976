import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { caseOfPreset, presetById, PRESETS } from '#core/project/presets.ts';
import { benchmarkIn } from '#core/results/export/benchmarks.ts';
import { sampleOn } from '#core/language/grid/grid.ts';
import { prepareCase, withSettings } from '#core/project/case.ts';
import { pfhubFiles } from '#native/files/export/pfhub.ts';
import { initialFromFile } from '#native/files/import/initial.ts';
import { framesOf, liquidus, scratchPaths, smallDendrite } from '../../../support/runs.ts';
import { AWKWARD_TITLE } from '../../../support/stored-run.ts';
import { writeRun } from '../../../support/written-run.ts';

const path = scratchPaths(afterAll);
const solve = (settings, name: string) => {
  writeFileSync(path(`${name}.json`), JSON.stringify(settings));
  return liquidus('run', path(`${name}.json`), '--out', path(name), '--backend', 'wasm', '--threads', '1');
};

describe('on a real run', () => {
  const run = path('run');
  beforeAll(() => solve(smallDendrite({ title: AWKWARD_TITLE }), 'run'));

  test('a figure is saved, and drawn again with changes', async () => {
    const panels = ['--field', 'phi', '--chart', 'tipPosition', '--set', 'panels.0.title="{run}"'];
    expect((await liquidus('figure', run, ...panels, '--out', path('saved.json'))).code).toBe(0);
    const again = ['--figure', path('saved.json'), '--width', 'aps-2', '--frame', '0'];
    expect((await liquidus('figure', run, ...again, '--out', path('a.svg'), '--json')).json).toMatchObject({
      format: 'svg',
      width: 178,
    });
    for (const part of ['&lt;b&gt;&amp;&quot;=1+1<', '> = 0<', 'Tip position'])
      expect(readFileSync(path('a.svg'), 'utf8')).toContain(part);
  });

  test.each([
    [['figure', run, '--field', 'psi', '--out', path('b.pdf')], /no field "psi"/],
    [['figure', run, '--out', path('b.eps')], /extension names no format/],
    [['export', run, '--format', 'mat', '--series', '--out', path('b.mat')], /does not apply to mat/],
    [['export', run, '--format', 'csv', '--out', join(run, 'series.csv')], /part of a run/],
  ])('bad input is refused: %#', async (words, message) => {
    expect(await liquidus(...words)).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
    expect(readdirSync(path('.')).filter((name) => name.startsWith('b.'))).toEqual([]);
  });

  test('a run starts from a frame of an earlier one, bit for bit', async () => {
    const { json } = await liquidus('initial', path('run.json'), '--from', run, '--out', path('next.json'), '--json');
    expect(json.fields).toEqual(['composition', 'phi']);
    const next = JSON.parse(readFileSync(path('next.json'), 'utf8'));
    await solve(next, 'second');
    expect((await framesOf(path('second')))[0].bytes).toEqual((await framesOf(run)).at(-1).bytes);
    const frame = readFileSync(join(run, 'frames', readdirSync(join(run, 'frames')).sort().at(-1)));
    expect(initialFromFile(smallDendrite(), 'frame.vti', frame).phi.data).toEqual({
      ...next.initial.phi.data,
      source: 'frame.vti',
    });
  });
});

describe("PFHub's layout", () => {
  /** A run of a preset with a made-up order parameter, and observables that are these numbers times the time. */
  async function madeUp(preset: string, changes: object, times: number[], phi, rates: Record<string, number>) {
    const [folder, settings] = [path(), withSettings(caseOfPreset(presetById(preset)), changes)];
    const { grid } = prepareCase(settings);
    await writeRun(folder, settings, times, (_, box, time) => sampleOn(grid, (x, y) => phi(x, y, time), box));
    const rows = times.map((time, step) => [step, time, ...Object.values(rates).map((rate) => rate * time)]);
    writeFileSync(join(folder, 'series.csv'), `${[['step', 'time', ...Object.keys(rates)], ...rows].join('\n')}\n`);
    return folder;
  }
  async function delivered(...folders: string[]) {
    const { files, gaps } = await pfhubFiles(folders);
    const tables = Object.entries(files).map(([name, bytes]) => [
      name,
      Buffer.from(bytes).toString().trim().split('\n'),
    ]);
    return { gaps, ...Object.fromEntries(tables) };
  }
  const SMALL = { 'domain.cells': [40, 40], 'domain.spacing': 1 };

  test("each preset's title names its problem", () => {
    const presets = PRESETS.filter(({ id }) => id.startsWith('pfhub-'));
    expect(presets.map(({ title }) => `pfhub-${benchmarkIn(title)}`)).toEqual(presets.map(({ id }) => id));
  });

  test('2a has its free energy', async () => {
    const run = await madeUp('pfhub-2a', SMALL, [0, 5], () => 0, { freeEnergy: 2 });
    expect((await delivered(run))['free_energy_2a.csv']).toEqual(['time,free_energy', '0,0', '5,10']);
  });

  test('3a has three histories and the interface in order', async () => {
    const rates = { freeEnergy: 1, solidFraction: 2, tipPosition: 3 };
    const files = await delivered(await madeUp('pfhub-3a', SMALL, [0, 1500], (x, y) => 20 - Math.hypot(x, y), rates));
    expect([files.gaps, files['tip_position.csv']]).toEqual([[], ['time,tip_position', '0,0', '1500,4500']]);
    const points = files['phase_field_1500.csv'].slice(1).map((row) => row.split(',').map(Number));
    for (const [x, y] of points) expect(Math.hypot(x, y)).toBeCloseTo(20, 1);
    const angles = points.map(([x, y]) => Math.atan2(y, x));
    expect([angles[0], angles.at(-1), angles]).toEqual([0, Math.PI / 2, angles.toSorted((a, b) => a - b)]);
  });

  test('7a sorts runs into a study of the grid and one of the step', async () => {
    const runs = [];
    for (const [spacing, step, error] of [
      [0.01, 1e-3, 1],
      [0.005, 2e-3, 2],
      [0.005, 1e-3, 3],
      [0.02, 1e-3, 4],
    ]) {
      const changes = { ...SMALL, 'domain.spacing': spacing, 'time.step': step };
      runs.push(await madeUp('pfhub-7a', changes, [0, 8], () => 0, { error: error / 8 }));
    }
    expect(await delivered(...runs)).toMatchObject({
      'spatial.csv': ['mesh_size,L2_error', '0.02,4', '0.01,1', '0.005,3'],
      'temporal.csv': ['time_step,L2_error', '0.002,2', '0.001,3'],
      gaps: [expect.stringMatching(/^temporal/)],
    });
  });

  test('8a is numbered by its radius, and centred on the origin', async () => {
    const files = await delivered(
      await madeUp('pfhub-8a', SMALL, [0, 1], (x) => x, { solidFraction: 1, freeEnergy: 2 }),
    );
    expect(files['data_3.csv']).toEqual(['time,fraction,energy', '0,0,0', '1,1,2']);
    expect(files['phase_field_3.csv'].slice(0, 3)).toEqual(['x,y,phi', '-19.5,-19.5,0.5', '-18.5,-19.5,1.5']);
  });

  test('8b counts a particle across the periodic wall once', async () => {
    const discs = (x, y, time) => Number([0, 20, 40].some((centre) => Math.hypot(x - centre, y - 20) < time));
    const run = await madeUp('pfhub-8b', SMALL, [0, 4, 12], discs, { solidFraction: 1, freeEnergy: 2 });
    expect((await delivered(run))['data_1.csv']).toEqual([
      'time,fraction,energy,particle_count',
      '0,0,0,0',
      '4,4,8,2',
      '12,12,24,1',
    ]);
  });
});
