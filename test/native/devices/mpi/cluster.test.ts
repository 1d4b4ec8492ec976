import { execFileSync } from 'node:child_process';
import { appendFile, mkdir, readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { serialize } from 'node:v8';
import { afterAll, afterEach, describe, expect, test, vi } from 'vitest';
import { prepareCase } from '#core/project/case.ts';
import { readSlurmJob, slurmScript } from '#core/project/slurm.ts';
import { ALONE } from '#native/engine/communicator.ts';
import { openSolver } from '#native/run/open-solver.ts';
import { shareOfCores } from '#native/devices/mpi/cores.ts';
import { launchOf } from '#native/devices/mpi/launch.ts';
import { refuseTwins } from '#native/devices/mpi/lone-tasks.ts';
import { appointDeputy, runProgram } from '#native/devices/programs/programs.ts';
import { awaitPieceFolders } from '#native/devices/mpi/shared-folder.ts';
import { gatherValues } from '#native/devices/mpi/values.ts';
import { thisMachine } from '#native/run/machine.ts';
import { scratchPaths, smallDendrite } from '../../../support/runs.ts';

const clock = vi.hoisted(() => ({ milliseconds: 0 }));
vi.mock('node:timers/promises', () => ({ setTimeout: async (wait) => void (clock.milliseconds += wait) }));

const scratch = scratchPaths(afterAll);
afterEach(() => vi.unstubAllEnvs());

test.each([
  ['a batch script', { SLURM_NTASKS: '8', SLURM_PROCID: '0' }, 1, undefined],
  ['srun --mpi=none', { SLURM_STEP_NUM_TASKS: '4' }, 4, undefined],
  ['srun --mpi=pmi2', { SLURM_STEP_NUM_TASKS: '4', PMI_SIZE: '4' }, 4, 'mpich'],
  ['srun --mpi=pmix', { SLURM_STEP_NUM_TASKS: '4', PMIX_RANK: '0' }, 4, 'openmpi'],
  ['srun --mpi=cray_shasta', { SLURM_STEP_NUM_TASKS: '4', PALS_RANKID: '0' }, 4, 'cray'],
  ["Cray's mpiexec, with one rank on a node", { PALS_RANKID: '0', PALS_LOCAL_SIZE: '1' }, undefined, 'cray'],
  ["Cray's mpiexec, with several", { PALS_RANKID: '0', PALS_LOCAL_SIZE: '4', PMIX_RANK: '0' }, 4, 'cray'],
  ['mpirun -n 1 in a step', { SLURM_STEP_NUM_TASKS: '4', OMPI_COMM_WORLD_SIZE: '1', PMIX_RANK: '0' }, 1, 'openmpi'],
])('the variables of %s are understood', (_, env, size, first) => {
  const launch = launchOf(env);
  expect([launch.size, launch.families[0]]).toEqual([size, first]);
});

test('ranks divide only the cores that they have in common', () => {
  const on = (first, count) => ({ processors: Array.from({ length: count }, (_, index) => first + index), count });
  const shares = (...all) => all.map((own) => shareOfCores(own, all));
  expect(shares(on(0, 8), on(8, 8))).toEqual([8, 8]);
  expect(shares(on(0, 6), on(0, 6), on(0, 6))).toEqual([2, 2, 2]);
  expect(shares(on(0, 8), on(8, 8), on(0, 8))).toEqual([4, 8, 4]);
  expect(shares(on(0, 1), on(0, 1))).toEqual([1, 1]);
  const underQuota = { ...on(0, 64), count: 8 };
  expect(shares(underQuota, underQuota)).toEqual([4, 4]);
  expect(shares({ count: 8 }, { count: 8 })).toEqual([4, 4]);
  expect(thisMachine({ ...ALONE, size: 4, local: { rank: 0, size: 2, cores: 8 } }).threads).toBe(32);
});

test('a bound rank uses all its cores, however many ranks its machine has', async () => {
  const communicator = { ...ALONE, local: { rank: 0, size: 1024, cores: 2 } };
  const simulation = prepareCase(smallDendrite({ 'domain.cells': [256, 256] }));
  const solver = await openSolver(simulation, { backend: 'wasm', communicator });
  await solver.dispose();
  expect(solver.device.threads).toBe(2);
});

test('a task that signs late stops the one that has begun, and a later step starts afresh', async () => {
  const folder = scratch();
  vi.stubEnv('SLURM_PROCID', '0');
  const contested = await refuseTwins(folder, 2);
  const [roll] = await readdir(folder);
  await appendFile(join(folder, roll), '1\n');
  await vi.waitFor(() => expect(contested.reason.remedy).toContain('--mpi=pmix'), 20_000);
  await expect(refuseTwins(folder, 2)).rejects.toThrow(/2 tasks with no MPI/);
  vi.stubEnv('SLURM_STEP_ID', 'next');
  expect((await refuseTwins(folder, 2)).aborted).toBe(false);
  expect(await readdir(folder)).toHaveLength(1);
});

test('ranks wait over a minute for a folder, and then name the one that cannot see it', async () => {
  async function hiddenFor(seconds) {
    const folder = scratch();
    for (const name of ['frames', 'checkpoint']) await mkdir(join(folder, name), { recursive: true });
    const until = clock.milliseconds + 1000 * seconds;
    const other = () => serialize(clock.milliseconds < until ? { host: 'node7', cause: 'Absent.' } : undefined);
    await awaitPieceFolders({ ...ALONE, size: 2, allGather: (own) => [own, other()] }, folder);
    return readdir(join(folder, 'frames'));
  }
  expect(await hiddenFor(65)).toEqual([]);
  await expect(hiddenFor(Infinity)).rejects.toThrow(/rank 1 on node7 still cannot .* all the machines share/);
});

test('values pass between ranks exactly', () => {
  const value = { mean: NaN, memory: Float64Array.of(-0, 0.1), tiles: Uint8Array.of(1, 2, 3) };
  expect(gatherValues({ rank: 0, size: 2, allGather: (own) => [own, own] }, value)[1]).toEqual(value);
});

test.skipIf(process.platform === 'win32')('a deputy starts programs, and reports their failures', async () => {
  await appointDeputy();
  const shell = (script, options) => runProgram('sh', ['-c', script], options);
  const { stdout } = await shell('cat; echo " $WORD $PPID"', { input: 'in', env: { ...process.env, WORD: 'env' } });
  const [input, word, parent] = stdout.trim().split(' ');
  expect([input, word, Number(parent) === process.pid]).toEqual(['in', 'env', false]);
  await expect(shell('echo why >&2; exit 3')).rejects.toMatchObject({ code: 3, stderr: 'why\n' });
  await expect(runProgram('no-such-program', [])).rejects.toMatchObject({ code: 'ENOENT' });
  await expect(shell(`kill -9 ${parent}`)).rejects.toThrow(/has ended/);
  await expect(shell('true')).rejects.toThrow(/has ended/);
});

describe('the Slurm script', () => {
  const [OPEN_MPI, HYDRA, CRAY] = ['mpirun (Open MPI) 4.1.4', 'HYDRA build details:', 'mpiexec version 1.7.1'];
  const SRUN = 'srun -n 4 --cpus-per-task=8';

  function submit(job, version, plugins = '', before = '') {
    const standIns = `
      mpirun() { if [ "$1" = --version ]; then echo "${version}"; else echo mpirun "$@"; fi; }
      srun() { if [ "$1" = --mpi=list ]; then echo "${plugins}" >&2; else echo srun "$@"; fi; }`;
    const script = slurmScript('A', readSlurmJob({ nodes: 2, hours: 1, ...job }));
    const env = { SLURM_SUBMIT_DIR: scratch(''), SLURM_NTASKS: '4', SLURM_CPUS_PER_TASK: '8', PATH: process.env.PATH };
    const options = { env, cwd: scratch(''), encoding: 'utf8' };
    return execFileSync('bash', ['--norc', '-c', [standIns, before, script].join('\n')], options);
  }

  test('starts a run, resumes it, and keeps a title as text', () => {
    const script = slurmScript('A\n$(touch x) é', readSlurmJob({ nodes: 2, partition: 'long' }));
    expect(script).toContain('#SBATCH --job-name=A-touch-x-e\n#SBATCH --nodes=2\n');
    expect(submit({}, OPEN_MPI)).toBe(
      'mpirun -n 4 --bind-to none liquidus run cases/case-1.json --out runs/run-1 --threads 8 --max-seconds 3420\n',
    );
    const begun = 'mkdir -p runs/run-1; touch runs/run-1/run.json';
    expect(submit({}, OPEN_MPI, '', begun)).toContain('liquidus resume runs/run-1 --threads');
    expect(() => readSlurmJob({ account: 'a\nreboot' })).toThrow(/not a name/);
  });

  test.each([
    [false, HYDRA, 'pmi2', 'mpirun -n 4'],
    [false, CRAY, 'cray_shasta', SRUN],
    [true, CRAY, 'cray_shasta', `${SRUN} --gpus-per-task=1`],
    [true, OPEN_MPI, 'pmi2 pmix_v4', `${SRUN} --gpus-per-task=1 --mpi=pmix`],
    [true, HYDRA, 'pmi2 pmix_v4', `${SRUN} --gpus-per-task=1 --mpi=pmi2`],
    [true, OPEN_MPI, 'pmi2', 'mpirun -n 4 --bind-to none'],
  ])('with GPUs %s, "%s" and the plug-ins %s, launches by %s', (gpus, version, plugins, launch) => {
    expect(submit({ gpus }, version, plugins).split(' liquidus ')[0]).toBe(launch);
  });

  test('uses srun where there is no mpirun', () => {
    expect(submit({}, '', '', 'mpirun() { return 127; }').split(' liquidus ')[0]).toBe(SRUN);
  });
});
