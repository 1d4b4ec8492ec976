import { existsSync } from 'node:fs';
import { cp, mkdir, readFile, rename, symlink, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { afterAll, afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { InputError } from '#core/errors.ts';
import { createServices } from '#electron/services/index.ts';
import { executeRun } from '#native/run/driver.ts';
import { lockHolder } from '#native/files/storage/lock.ts';
import { readRecord } from '#native/files/storage/record.ts';
import { createRun } from '#native/files/storage/run-folder.ts';
import { resultsOf, scratchPaths, smallDendrite, startProgram } from '../../support/runs.ts';

const scratch = scratchPaths(afterAll);
const device = { threads: 1 };
const until = (condition) => vi.waitUntil(condition, { timeout: 60_000, interval: 20 });
const ENDLESS = { 'time.end': 0.1 };

const opened = [];
afterEach(() => Promise.all(opened.splice(0).map((services) => services.close())));

function launch(workspace = scratch()) {
  const services = createServices({ workspace, confined: true });
  opened.push(services);
  const records = {};
  services.subscribe((event) => event.type === 'run' && (records[event.run] = event.record));
  const call = async (method, input = null) => {
    const { ok, value, problem } = await services.call(method, input);
    if (ok) return value;
    throw new InputError(problem.place, problem.cause, problem.remedy);
  };
  const reaches = (run, status) => until(() => records[run]?.status === status && records[run]);
  return { services, workspace, call, records, reaches };
}

async function withCase(app, settings) {
  const { id: project, folder } = await app.call('projects.create', { title: 'Al–Mg / trial' });
  const caseId = await app.call('cases.add', { project, case: settings });
  return { project, folder, caseId, start: () => app.call('runs.start', { project, caseId, device }) };
}

test('runs take turns, can be paused, renamed and deleted, and are there next time', async () => {
  const app = launch();
  const { project, folder, caseId, start } = await withCase(app, smallDendrite(ENDLESS));
  const [first, second, third] = [await start(), await start(), await start()];
  await app.reaches(first, 'running');
  expect(app.records[second].status).toBe('queued');
  await app.call('runs.delete', { project, run: second });
  await app.call('runs.rename', { project, run: first, title: 'Renamed' });
  await app.call('runs.pause', { project, run: first });
  await app.reaches(third, 'running');
  const titles = ['a', 'b', 'c', 'last'];
  for (const title of titles) void app.call('cases.save', { project, id: caseId, case: smallDendrite({ title }) });
  await app.services.close();
  expect(await lockHolder(join(folder, 'runs', third))).toBeUndefined();

  const next = launch(app.workspace);
  expect(await next.call('projects.list')).toMatchObject([{ id: 'al-mg-trial', title: 'Al–Mg / trial' }]);
  expect(await next.call('projects.open', { project })).toMatchObject({
    cases: [{ id: caseId, case: { title: 'last' } }],
    runs: [
      { id: first, record: { status: 'paused', title: 'Renamed' } },
      { id: third, record: { status: 'paused' } },
    ],
    problems: [],
  });
  const view = await next.call('runs.frame', { project, run: first, index: 0, fields: ['phi'], maxSamples: 1000 });
  expect([view.grid.cells, view.stored.cells, view.fields.phi.length]).toEqual([[35, 26], [70, 52], 910]);
});

test('a killed compute process ends only its run, which resumes to the unbroken result', async () => {
  const app = launch();
  const settings = smallDendrite({ 'time.end': 0.1, 'output.frames': 100_000, 'output.samples': 100_000 });
  const { project, folder, start } = await withCase(app, settings);
  const run = await start();
  const place = join(folder, 'runs', run);
  await until(async () => (await app.call('runs.read', { project, run })).frames.length > 0);
  process.kill((await lockHolder(place)).pid, 'SIGKILL');
  expect((await app.reaches(run, 'interrupted')).failure.cause).toMatch(/ended by SIGKILL/);
  const { frames } = await app.call('runs.read', { project, run });

  await app.call('runs.resume', { project, run, device, until: frames.at(-1).time + 1e-6 });
  const { step } = await app.reaches(run, 'completed');
  const unbroken = scratch();
  await createRun(unbroken, settings, { targetStep: step });
  await executeRun({ folder: unbroken, device });
  expect(await resultsOf(place)).toEqual(await resultsOf(unbroken));
});

test('a pause does not wait for a compute process that cannot answer and has nothing to lose', async () => {
  const app = launch();
  const { project, folder, start } = await withCase(app, smallDendrite(ENDLESS));
  // A module that never ends stands for a long start.
  vi.stubEnv(
    'NODE_OPTIONS',
    '--import=data:text/javascript,Atomics.wait(new%20Int32Array(new%20SharedArrayBuffer(4)),0,0)',
  );
  onTestFinished(() => vi.unstubAllEnvs());
  const run = await start();
  await app.call('runs.pause', { project, run });
  const stored = await readRecord(join(folder, 'runs', run));
  expect([stored.status, stored.failure, app.records[run].status]).toEqual(['paused', undefined, 'paused']);
});

test('previews larger than a pipe keep coming, and the end is still reported', async () => {
  const app = launch();
  const { project, start } = await withCase(app, smallDendrite({ ...ENDLESS, 'domain.cells': [512, 512] }));
  const steps = [];
  app.services.subscribe((event) => event.type === 'preview' && steps.push(event.frame.step));
  const run = await start();
  await until(() => steps.length >= 3);
  await app.call('runs.stop', { project, run });
  expect(app.records[run]).toMatchObject({ status: 'stopped' });
  expect(app.records[run].step).toBeGreaterThanOrEqual(steps[2]);
});

test('a compute process does not outlive a killed app', async () => {
  const folder = scratch();
  await createRun(folder, smallDendrite(ENDLESS), { targetStep: 1e8 });
  const module = import.meta.resolve('#native/run/process.ts');
  const job = JSON.stringify({ folder, device, previews: true });
  const { child } = startProgram([
    process.execPath,
    '-e',
    `import('${module}').then((m) => m.startCompute('run', ${job}))`,
  ]);
  await until(() => existsSync(join(folder, 'fields.pvd')));
  child.kill('SIGKILL');
  await until(async () => !(await lockHolder(folder)));
  expect((await readRecord(folder)).status).toBe('interrupted');
  expect(existsSync(join(folder, 'checkpoint/state.json'))).toBe(true);
});

test('a project that is open twice, moved or partly damaged gets a clear message', async () => {
  const app = launch();
  const { project, folder, caseId } = await withCase(app, smallDendrite());
  await expect(launch(app.workspace).call('projects.open', { project })).rejects.toThrow(/Another Liquidus/);

  const text = await readFile(join(folder, 'cases', `${caseId}.json`), 'utf8');
  await writeFile(join(folder, 'cases/cut.json'), text.slice(0, 200));
  await writeFile(join(folder, 'cases/newer.json'), text.replace('"format": 1', '"format": 7'));
  const { cases, problems } = await app.call('projects.open', { project });
  expect(cases.map(({ id }) => id)).toEqual([caseId]);
  expect(problems.map(({ cause }) => cause).sort()).toEqual([
    expect.stringMatching(/newer/),
    expect.stringMatching(/JSON/),
  ]);

  await rename(folder, `${folder}-moved`);
  await expect(app.call('cases.save', { project, id: caseId, case: smallDendrite() })).rejects.toThrow(/moved/);
  expect(existsSync(folder)).toBe(false);
  expect((await app.call('projects.open', { project: `${project}-moved` })).cases).toHaveLength(1);
});

test('bad inputs are refused, and no path or link leaves the workspace', async () => {
  const [app, other] = [launch(), launch()];
  const { project, folder, start, caseId } = await withCase(app, smallDendrite({ 'parameters.temperature': 1000 }));
  const outside = (await withCase(other, smallDendrite())).folder;
  await createRun(join(outside, 'runs/run-1'), smallDendrite(), { targetStep: 1 });
  await expect(start()).rejects.toThrow(/liquidus/);
  await expect(app.call('constructor')).rejects.toThrow(/unknown/);
  await expect(app.call('runs.start', { project, caseId, device: { threads: -1 } })).rejects.toThrow(/device.threads/);
  await expect(app.call('cases.add', { project, case: { format: 1, model: 'x' } })).rejects.toThrow(/no model/);
  for (const id of ['..', '../x', outside, 'a\\b', '']) {
    await expect(app.call('projects.open', { project: id })).rejects.toThrow(/plain name/);
    await expect(app.call('cases.delete', { project, id })).rejects.toThrow(/plain name/);
  }

  await symlink(outside, join(app.workspace, 'linked'));
  await symlink(join(outside, 'runs'), join(folder, 'runs'));
  await symlink(join(outside, 'cases', `${caseId}.json`), join(folder, 'cases/linked.json'));
  for (const [method, input] of [
    ['projects.open', { project: 'linked' }],
    ['runs.read', { project, run: 'run-1' }],
    ['runs.delete', { project, run: 'run-1' }],
    ['runs.start', { project, caseId: 'linked', device }],
    ['cases.save', { project, id: 'linked', case: smallDendrite() }],
  ]) {
    await expect(app.call(method, input)).rejects.toThrow(/leads out of/);
  }
  expect(await app.call('projects.list')).toHaveLength(1);
});

test('a project for a cluster, and a bare run folder, open when they come back', async () => {
  const app = launch();
  const { project, caseId } = await withCase(app, smallDendrite({ title: 'Away' }));
  const files = unzipSync(await app.call('cluster.export', { project, caseId, job: {} }));
  await mkdir(join(app.workspace, 'away/cases'), { recursive: true });
  for (const [path, bytes] of Object.entries(files)) await writeFile(join(app.workspace, path), bytes);
  const folder = join(app.workspace, 'away/runs/run-1');
  await createRun(folder, smallDendrite(), { targetStep: 10 });
  await executeRun({ folder, device });
  await cp(folder, join(app.workspace, 'bare'), { recursive: true });
  for (const id of ['away', 'bare']) {
    const { runs } = await app.call('projects.open', { project: id });
    expect((await app.call('runs.read', { project: id, run: runs[0].id })).frames).toHaveLength(2);
  }
  await expect(app.call('cluster.export', { project, caseId, job: { nodes: 50 } })).rejects.toThrow(/ranks at most/);
});

test('a validation case runs in a compute process, is remembered, and can be cancelled', async () => {
  const app = launch();
  const job = { id: 'steady-dendrite', device };
  const cancelled = app.call('validation.run', job);
  await app.call('validation.cancel');
  expect(await cancelled).toBeNull();
  const results = await app.call('validation.run', job);
  expect(results[0]).toMatchObject({ expected: 0.017, pass: true });
  expect((await app.call('validation.list')).find(({ id }) => id === job.id).results).toEqual(results);
});

describe('the identity of a run', () => {
  const TINY = { 'domain.cells': [32, 32], 'time.end': 2e-8, 'output.frames': 1 };
  const figureOf = (title, run, panel = {}) => ({ format: 1, title, run, panels: [{ kind: 'chart', ...panel }] });

  test('is not given again once it is deleted, so a figure keeps its subject', async () => {
    const app = launch();
    const { project, caseId, start } = await withCase(app, smallDendrite(TINY));
    const run = await start();
    await app.call('runs.delete', { project, run });
    await app.call('cases.delete', { project, id: caseId });
    await app.services.close();

    const next = launch(app.workspace);
    const newCase = await next.call('cases.add', { project, case: smallDendrite(TINY) });
    expect([newCase, await next.call('runs.start', { project, caseId: newCase, device })]).toEqual(['case-2', 'run-2']);
  });

  test('is not one that a project from before the ledger holds, or still names', async () => {
    const workspace = scratch();
    const files = {
      'project.json': { format: 1, title: 'Old', created: '' },
      'cases/case-1.json': smallDendrite(TINY),
      'figures/figure-1.json': figureOf('Dangling', 'run-1', { y: [{ run: 'run-7' }, { run: 'sweep-3-run-1' }] }),
      'figures/figure-4.json': figureOf('Last', 'run-1'),
      'runs/run-1/run.json': { caseId: 'case-5' },
    };
    for (const [name, content] of Object.entries(files)) {
      await mkdir(join(workspace, 'old', name, '..'), { recursive: true });
      await writeFile(join(workspace, 'old', name), JSON.stringify(content));
    }
    const { call, services } = launch(workspace);
    const project = 'old';
    await call('figures.delete', { project, id: 'figure-4' });
    expect(await call('figures.add', { project, figure: figureOf('New', 'run-1') })).toBe('figure-5');
    expect(await call('runs.start', { project, caseId: 'case-1', device })).toBe('run-8');
    expect(await call('cases.add', { project, case: smallDendrite(TINY) })).toBe('case-6');
    expect(await services.projects.newId(project, 'sweep')).toBe('sweep-4');
  });

  test('leads to the figures and sweeps that depend on it', async () => {
    const app = launch();
    const { project, caseId } = await withCase(app, smallDendrite(TINY));
    const design = { kind: 'parameters', axes: [{ path: 'seed', values: [1, 2] }] };
    const sweep = await app.call('sweeps.start', { project, caseId, design, device });
    const run = `${sweep}-run-2`;
    const figures = [figureOf('Whole', run), figureOf('Other', 'run-9'), figureOf('Curve', 'run-9', { y: [{ run }] })];
    for (const figure of figures) await app.call('figures.add', { project, figure });
    expect(await app.call('runs.dependents', { project, runs: [run] })).toMatchObject({
      figures: [{ title: 'Whole' }, { title: 'Curve' }],
      sweeps: [{ id: sweep }],
    });
    expect(await app.call('runs.dependents', { project, runs: ['run-5'] })).toEqual({ figures: [], sweeps: [] });
  });
});
