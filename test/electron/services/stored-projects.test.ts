import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import { afterAll, describe, expect, test, vi } from 'vitest';
import { createServices } from '#electron/services/index.ts';
import { scratchPaths } from '../../support/runs.ts';

const scratch = scratchPaths(afterAll);

// The app wrote these archives, and they are never rewritten: a new format adds one of its own.
describe.each(['project-format-1', 'project-format-1-isotropic'])('%s', (project) => {
  const files = unzipSync(readFileSync(new URL(`../../fixtures/${project}.zip`, import.meta.url)));
  const stored = (path) => JSON.parse(strFromU8(files[path]));
  const idsUnder = (pattern) => Object.keys(files).flatMap((path) => pattern.exec(path)?.[1] ?? []);
  const workspace = scratch();
  for (const [path, bytes] of Object.entries(files)) {
    mkdirSync(dirname(join(workspace, project, path)), { recursive: true });
    writeFileSync(join(workspace, project, path), bytes);
  }

  const services = createServices({ workspace, confined: true });
  afterAll(() => services.close());
  async function call(method, input = {}) {
    const { value, problem } = await services.call(method, { project, ...input });
    expect(problem).toBeUndefined();
    return value;
  }

  test('every case opens with the settings that it was saved with', async () => {
    const { cases, problems } = await call('projects.open');
    expect(problems).toEqual([]);
    expect(cases.map(({ id }) => id).sort()).toEqual(idsUnder(/^cases\/(.+)\.json$/).sort());
    for (const { id, case: settings } of cases) expect(settings).toMatchObject(stored(`cases/${id}.json`));
  });

  test('the figure is drawn and the sweep is read', async () => {
    const { figures } = await call('figures.list');
    expect((await call('figures.preview', { figure: figures[0].figure, pixels: 400 })).problems).toEqual([]);
    expect(await call('sweeps.list')).toMatchObject({ sweeps: [{ id: 'sweep-1' }], problems: [] });
  });

  test.each(idsUnder(/^runs\/(run-\d+)\/run\.json$/))('%s shows its frames and goes on', async (run) => {
    const { record, frames, series, case: settings } = await call('runs.read', { run });
    expect([frames.length, series.time.length]).toEqual([3, 5]);
    const field = settings.model === 'kks' ? 'phi' : 'composition';
    for (const { index } of frames) {
      const { fields } = await call('runs.frame', { run, index, fields: [field] });
      expect(new Set(fields[field]).size).toBeGreaterThan(10);
    }

    await call('runs.resume', { run, device: { threads: 1 }, until: 2 * record.time });
    const isDone = ({ status, step }) => status === 'completed' && step > record.step;
    await vi.waitUntil(async () => isDone((await call('runs.read', { run })).record), { timeout: 60_000 });
    const longer = await call('runs.read', { run });
    expect(longer.series.time.slice(0, 5)).toEqual(series.time);
    expect(longer.record.time / record.time).toBeCloseTo(2, 1);
  });
});
