import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { findLauncher } from '#native/devices/mpi/launcher.ts';
import { executeRun } from '#native/run/driver.ts';
import { startCompute } from '#native/run/process.ts';
import { readRecord } from '#native/files/storage/record.ts';
import { createRun, readFrame, readRun } from '#native/files/storage/run-folder.ts';
import { AVAILABLE } from '../../../support/backends.ts';
import { framesOf, LIQUIDUS, resultsOf, scratchPaths, smallDendrite, startProgram } from '../../../support/runs.ts';
import { HAS_VTK, readWithVtk } from '../../../support/vtk.ts';

const scratch = scratchPaths(afterAll);
const usual = await findLauncher();
const mpich = await findLauncher('mpirun.mpich');

const under = (launcher, ranks, ...args) =>
  startProgram([
    ...launcher.command,
    '-n',
    String(ranks),
    process.execPath,
    LIQUIDUS,
    ...args,
    '--threads',
    '1',
    '--json',
  ]).ended;

async function created(settings, targetStep) {
  const folder = scratch();
  await createRun(folder, settings, { targetStep });
  return folder;
}

async function onOneRank(settings, targetStep, backend = 'auto') {
  const folder = await created(settings, targetStep);
  await executeRun({ folder, device: { backend, threads: 1 } });
  return folder;
}

describe.skipIf(!usual)('ranks', () => {
  const moving = smallDendrite({
    'domain.walls.y': 'periodic',
    'solid.seeds': [{ position: [6e-8, 2e-8], angle: 0.3 }],
    'thermal.movingWindow': true,
    'thermal.holdAt': 0.3,
    'thermal.keepTrail': true,
  });

  test('2, then 3, then 1 give the bits of 1, with a periodic wall, noise and a moving window', async () => {
    const [file, folder] = [scratch(), scratch()];
    await writeFile(file, JSON.stringify(moving));
    const first = await under(usual, 2, 'run', file, '--out', folder, '--steps', '237');
    expect([first.code, first.json.steps]).toEqual([0, 237]);
    expect((await under(mpich ?? usual, 3, 'resume', folder, '--steps', '455')).code).toBe(0);
    expect((await readRecord(folder)).device.ranks).toBe(3);
    await executeRun({ folder, device: { threads: 1 } });

    const alone = await onOneRank(moving, 600);
    const expected = await framesOf(alone);
    expect(expected[4].grid.cells[0]).toBeGreaterThan(expected[0].grid.cells[0]);
    expect(await framesOf(folder)).toEqual(expected);
    const [shared, whole] = [(await readRun(folder)).series, (await readRun(alone)).series];
    whole.solidFraction.forEach((value, row) => expect(shared.solidFraction[row]).toBeCloseTo(value, 7));
  });

  test('2 give the bits of 1 with an open far end, in 3-D', async () => {
    const window = { 'thermal.movingWindow': true, 'thermal.holdAt': 0.1, 'thermal.openEnd': true };
    const settings = smallDendrite({ 'domain.cells': [32, 20, 36], ...window });
    const folder = await created(settings, 300);
    expect((await under(usual, 2, 'resume', folder)).code).toBe(0);
    expect(await framesOf(folder)).toEqual(await framesOf(await onOneRank(settings, 300)));
  });

  test('the app starts local ranks in 3-D, gets their preview, and VTK reads their pieces', async (context) => {
    const settings = smallDendrite({ 'domain.cells': [24, 20, 22], 'domain.walls.z': 'periodic' });
    const folder = await created(settings, 60);
    const updates = [];
    const job = { folder, device: { ranks: 3, threads: 1 }, previews: true };
    expect((await startCompute('run', job, (update) => updates.push(update)).result).record.device.ranks).toBe(3);
    expect(await framesOf(folder)).toEqual(await framesOf(await onOneRank(settings, 60)));
    const phi = async (index) => (await readFrame(folder, { index, fields: ['phi'] })).fields.phi;
    expect(updates[0].frame.fields.phi).toEqual(await phi(0));
    context.skip(!HAS_VTK);
    expect(readWithVtk(join(folder, 'frames/step-0000000060.pvti'))[0].fields.phi).toEqual([...(await phi(1))]);
  });

  test.skipIf(!AVAILABLE.webgpu)('two on webgpu agree with one', async () => {
    const settings = smallDendrite({ 'domain.walls.y': 'periodic' });
    const folder = await created(settings, 60);
    expect((await under(usual, 2, 'resume', folder, '--backend', 'webgpu')).json.backend).toBe('webgpu');
    expect(await framesOf(folder)).toEqual(await framesOf(await onOneRank(settings, 60, 'webgpu')));
  });

  // What Liquidus takes for srun is a real mpirun, and the MPI that it would try first is a file that cannot be loaded.
  test.skipIf(!mpich || !AVAILABLE.native || !usual?.name.startsWith('Open MPI') || process.platform !== 'linux')(
    'under either PMI they take the MPI that there is, never fork, and outwait a hidden folder',
    async () => {
      const [file, folder, settings] = [scratch('given.json'), scratch('hidden'), smallDendrite()];
      await writeFile(file, JSON.stringify(settings));
      async function onCluster(launcher, variables, absent, ...args) {
        const libraries = scratch();
        await mkdir(libraries);
        await writeFile(join(libraries, absent), '');
        const standIn = {
          variables: { SLURM_STEP_NUM_TASKS: '2', ...variables },
          hidden: folder,
          unreadable: ['given.json', '/case.json', '/run.json', '/state.json'],
          clock: scratch(),
        };
        const preload = new URL('../../../support/cluster-node.js', import.meta.url).href;
        const env = {
          ...process.env,
          LD_LIBRARY_PATH: libraries,
          NODE_OPTIONS: `--import ${preload}`,
          STAND_IN: JSON.stringify(standIn),
        };
        const program = [process.execPath, LIQUIDUS, ...args, '--threads', '1'];
        const ended = await startProgram([...launcher.command, '-n', '2', ...program], { env }).ended;
        expect(ended.code, ended.stderr).toBe(0);
        expect((await readRecord(folder)).device).toMatchObject({
          ranks: 2,
          backend: 'native',
        });
      }
      await onCluster(usual, { PMI_SIZE: '2' }, 'libmpich.so.12', 'run', file, '--out', folder, '--steps', '30');
      await onCluster(mpich, { PMIX_RANK: '0' }, 'libmpi.so.40', 'resume', folder, '--steps', '60');
      expect(await framesOf(folder)).toEqual(await framesOf(await onOneRank(settings, 60)));
    },
  );

  test('ranks that name a folder each are separate runs', async () => {
    const folders = [await created(smallDendrite(), 10), await created(smallDendrite(), 20)];
    const [first, second] = folders.map((folder) => [
      '-n',
      '1',
      process.execPath,
      LIQUIDUS,
      'resume',
      folder,
      '--threads',
      '1',
    ]);
    expect((await startProgram([...usual.command, ...first, ':', ...second]).ended).code).toBe(0);
    expect(await Promise.all(folders.map(readRecord))).toMatchObject(
      [10, 20].map((step) => ({ step, device: { ranks: 1 } })),
    );
  });

  test('a failing rank ends the job, and says which it is and why', async () => {
    const folder = await created(smallDendrite({ 'time.end': 0.1 }), 1e8);
    await mkdir(join(folder, 'frames/step-0000000000_2of2.vti'), { recursive: true });
    const { code, stderr } = await under(usual, 2, 'resume', folder);
    expect(code).not.toBe(0);
    expect(stderr).toMatch(/2of2.vti: Rank 1 of 2, on .*, failed and ends the job. This is a folder/);
    expect(await readRecord(folder)).toMatchObject({
      status: 'failed',
      failure: { cause: expect.stringContaining('folder') },
    });
  });
});

test('tasks of srun with no PMI refuse one folder and leave it alone, and run in folders of their own', async () => {
  const [shared, own] = [await onOneRank(smallDendrite(), 20), await created(smallDendrite(), 10)];
  const stored = async () => [await resultsOf(shared), await readFile(join(shared, 'run.json'), 'utf8')];
  const before = await stored();
  const task = (number, ...args) =>
    startProgram([process.execPath, LIQUIDUS, ...args, '--threads', '1', '--json'], {
      env: { ...process.env, SLURM_STEP_ID: '0', SLURM_STEP_NUM_TASKS: '3', SLURM_PROCID: String(number) },
    }).ended;
  const again = ['run', join(shared, 'case.json'), '--out', shared, '--steps', '5', '--overwrite'];
  const [apart, ...twins] = await Promise.all([task(0, 'resume', own), task(1, ...again), task(2, ...again)]);
  for (const { code, stderr } of twins) {
    expect([code, stderr]).toEqual([2, expect.stringMatching(/3 tasks with no MPI .* --mpi=pmix/)]);
  }
  expect(await stored()).toEqual(before);
  expect(apart.json).toMatchObject({ status: 'completed', steps: 10 });
});
