import { createHash } from 'node:crypto';
import { appendFile, mkdir, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '#core/errors.ts';
import { explained } from '#native/files/storage/failure.ts';
import { namesIn } from '#native/files/storage/files.ts';

const ROLL = /^\.tasks-[0-9a-f]{16}$/;
/** The tasks of a step start together, so this is how long one waits for the others. */
const MUSTER = { looks: 15, milliseconds: 200 };
const WATCH_MILLISECONDS = 2000;

/**
 * Tasks that srun starts with no PMI cannot talk, and may well have a folder each. So each signs a roll in its folder,
 * and all refuse if another has signed for the same command. The signal aborts if one signs after the run has begun.
 */
export async function refuseTwins(folder: string, tasks: number): Promise<AbortSignal> {
  const { SLURM_JOB_ID, SLURM_RESTART_COUNT, SLURM_STEP_ID, SLURM_PROCID: task = '' } = process.env;
  const command = JSON.stringify([SLURM_JOB_ID, SLURM_RESTART_COUNT, SLURM_STEP_ID, process.argv.slice(2)]);
  // The roll outlasts the run, for a task that starts later still.
  const name = `.tasks-${createHash('sha256').update(command).digest('hex').slice(0, 16)}`;
  const path = join(folder, name);
  try {
    await mkdir(folder, { recursive: true });
    // An exclusive create goes to an NFS server, past what the client has cached.
    await appendFile(path, `${task}\n`, { flag: 'ax' }).catch(() => appendFile(path, `${task}\n`));
  } catch (error) {
    throw explained(error, folder);
  }

  const twins = new AbortController();
  const look = async (): Promise<void> => {
    const signed = (await readFile(path, 'utf8').catch(() => '')).split('\n').slice(0, -1);
    if (signed.every((other) => other === task)) return;
    const cause = `srun started ${tasks} tasks with no MPI between them, and several would each run the whole case in this folder.`;
    const remedy =
      'Add --mpi=pmix or --mpi=pmi2 to srun ("srun --mpi=list" shows which there are), or use mpirun. For separate runs, give each task its own folder.';
    twins.abort(new InputError(folder, cause, remedy));
  };
  for (let looks = 0; looks < MUSTER.looks; looks++) {
    await sleep(MUSTER.milliseconds);
    await look();
    twins.signal.throwIfAborted();
  }
  for (const old of await namesIn(folder))
    if (ROLL.test(old) && old !== name) await rm(join(folder, old), { force: true });
  setInterval(look, WATCH_MILLISECONDS).unref();
  return twins.signal;
}
