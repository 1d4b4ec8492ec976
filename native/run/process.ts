import { type ChildProcess, spawn } from 'node:child_process';
import type { RunUpdate } from '#core/api/runs.ts';
import { InputError } from '#core/errors.ts';
import { launchCommand } from '#native/devices/mpi/launcher.ts';
import { Failure } from '#native/files/storage/failure.ts';
import { nodePath, scriptPath } from '#native/scripts.ts';
import {
  type ComputeMessage,
  type JobInput,
  type JobKind,
  type JobResult,
  type LastMessage,
  lineOf,
  onMessages,
} from './protocol.ts';
import type { RunControl } from './run-loop.ts';

const LAST_WORDS = 4000;

/** The process went away without an answer. */
export class ProcessDied extends Failure {}

export interface ComputeProcess<Result> {
  /** Settles when the process has ended. */
  result: Promise<Result>;
  send(change: RunControl): void;
  /** Whether a kill would now cost a run no more than the step under way. */
  isExpendable(): boolean;
  kill(): void;
}

function death(code: number | null, signal: string | null, errors: string): ProcessDied {
  const how = signal ? `was ended by ${signal}` : `ended with code ${code}`;
  const hint = signal === 'SIGKILL' ? ' The system does that when memory runs out.' : '';
  const words = errors.replace(/-{4,}/g, '').replace(/\s+/g, ' ').trim().slice(0, 400);
  const cause = `The compute process ${how}.${hint}${words && ` It said: ${words}`}`;
  return new ProcessDied({ place: '', cause, remedy: 'What it had stored is kept. Resume it or start it again.' });
}

/** Runs a job in a process of its own, or in `device.ranks` of them, so that a crash ends only that job. */
export function startCompute<Kind extends JobKind>(
  kind: Kind,
  job: JobInput<Kind>,
  onUpdate?: (update: RunUpdate) => void,
): ComputeProcess<JobResult<Kind>> {
  const ranks = kind === 'run' ? (job.device.ranks ?? 1) : 1;
  let isExpendable = ranks === 1 && 'previews' in job && job.previews;
  const program = [nodePath(), scriptPath('compute'), String(process.pid), kind, JSON.stringify(job)];
  const started = launchCommand(ranks, program).then(([command, ...args]) => {
    const child = spawn(command, args, { windowsHide: true });
    child.stdin.on('error', () => {});
    return { child, answer: answerOf(child) };
  });

  function answerOf(child: ChildProcess): Promise<JobResult<Kind>> {
    let last: LastMessage | undefined;
    let errors = '';
    child.stderr!.on('data', (text) => (errors = (errors + text).slice(-LAST_WORDS)));
    onMessages<ComputeMessage>(child.stdout!, (message) => {
      if ('update' in message) onUpdate?.(message.update);
      else if ('isExpendable' in message) isExpendable = message.isExpendable;
      else last ??= message;
    });
    return new Promise((resolve, reject) => {
      child.on('error', (error) => reject(death(null, null, error.message)));
      child.on('close', (code, signal) => {
        if (!last) return reject(death(code, signal, errors));
        if ('result' in last) return resolve(last.result as JobResult<Kind>);
        const { place, cause, remedy } = last.problem;
        reject(last.isInput ? new InputError(place, cause, remedy) : new Failure(last.problem));
      });
    });
  }

  const withChild = (use: (child: ChildProcess) => unknown): void =>
    void started.then(
      ({ child }) => use(child),
      () => {},
    );
  return {
    result: started.then(({ answer }) => answer),
    send: (change) => withChild((child) => child.stdin!.write(lineOf(change))),
    isExpendable: () => isExpendable,
    // mpirun must live long enough to end its ranks.
    kill: () => withChild((child) => child.kill(ranks > 1 ? 'SIGTERM' : 'SIGKILL')),
  };
}
