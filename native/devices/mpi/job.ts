import { hostname } from 'node:os';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Problem } from '#core/errors.ts';
import { ALONE } from '#native/engine/communicator.ts';
import type { Job } from './communicator.ts';
import { launchOf } from './launch.ts';
import { gatherValues } from './values.ts';

export const LONE_JOB: Job = { communicator: ALONE, leave() {}, abort: (code) => void (process.exitCode = code) };
let joined: Promise<Job> | undefined;

/** Joins the processes that were started together with this one to work in `folder`. */
export function joinJob(folder: string): Promise<Job> {
  return (joined ??= join(folder));
}

async function join(folder: string): Promise<Job> {
  const launch = launchOf();
  if (launch.size === 1) return LONE_JOB;
  if (launch.families.length === 0) {
    return { ...LONE_JOB, contested: await (await import('./lone-tasks.ts')).refuseTwins(folder, launch.size!) };
  }
  const job = await (await import('./communicator.ts')).connect(launch);
  // Tasks with a folder each are separate runs. One folder may have another full path on each machine.
  const folders = gatherValues(job.communicator, [folder, resolve(folder)]);
  if ([0, 1].some((form) => new Set(folders.map((forms) => forms[form])).size < folders.length)) return job;
  job.leave();
  return LONE_JOB;
}

/** Says what went wrong, once for a fault that all ranks share, and ends the job so that none waits for ever. */
export async function failJob(problem: Problem, code: number, announce: (problem: Problem) => unknown): Promise<void> {
  const job = (await joined?.catch(() => undefined)) ?? LONE_JOB;
  const { rank, size } = job.communicator;
  if (rank > 0) await sleep(1500);
  const where = `Rank ${rank} of ${size}, on ${hostname()}, failed and ends the job. `;
  await announce(rank > 0 ? { ...problem, cause: where + problem.cause } : problem);
  // The launcher needs a moment to pass the words on.
  if (size > 1) await sleep(200);
  job.abort(code);
}
