// The compute process: `main.ts OWNER_PID KIND JOB_JSON`. It does one job and ends.
import { Worker } from 'node:worker_threads';
import type { RunUpdate } from '#core/api/runs.ts';
import { InputError } from '#core/errors.ts';
import { failJob, joinJob, LONE_JOB } from '#native/devices/mpi/job.ts';
import { asProblem, explained } from '#native/files/storage/failure.ts';
import { scriptPath } from '#native/scripts.ts';
import { openSolver } from './open-solver.ts';
import { type ComputeMessage, type JobInput, type JobKind, type JobResult, onMessages } from './protocol.ts';
import type { RunControl } from './run-loop.ts';

/** How long a run may take over its checkpoint once its owner has gone. */
const GRACE_SECONDS: Record<JobKind, number> = { run: 30, validate: 0 };

const [owner, kind, input] = process.argv.slice(2) as [string, JobKind, string];
const workerData = { owner: Number(owner), graceSeconds: GRACE_SECONDS[kind] };
const messenger = new Worker(scriptPath('messenger'), { workerData, execArgv: [] });
const unsent: (() => void)[] = [];
messenger.on('message', () => unsent.shift()?.());

function send(message: ComputeMessage): Promise<void> {
  messenger.postMessage(message);
  return new Promise((resolve) => unsent.push(resolve));
}

/** While the owner is slow to read, progress and previews are dropped: the next ones replace them. */
const waiting = new Set<RunUpdate['type']>();
function report(update: RunUpdate): void {
  if (waiting.has(update.type)) return;
  if (update.type === 'run' || update.type === 'preview') waiting.add(update.type);
  void send({ update }).then(() => waiting.delete(update.type));
}

/** Until its first steps are done, a run has nothing to lose. */
let wasExpendable = true;
function reportExpendable(isExpendable: boolean): void {
  if (isExpendable !== wasExpendable) void send({ isExpendable });
  wasExpendable = isExpendable;
}

const control: RunControl = {};
const asked = JSON.parse(input);
// A lone compute process may inherit the variables of a launcher that started its owner.
const job = kind === 'run' && asked.device.ranks > 1 ? await joinJob(asked.folder) : LONE_JOB;
const { communicator } = job;
if (communicator.rank === 0) {
  onMessages<RunControl>(process.stdin, (change) => Object.assign(control, change));
  process.stdin.on('end', () => (control.end ??= 'interrupted'));
}

const JOBS: { [Kind in JobKind]: (job: JobInput<Kind>) => Promise<JobResult<Kind>> } = {
  async run(options) {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => (control.end ??= 'paused'));
    const { executeRun } = await import('./driver.ts');
    // Ranks would each judge their steps by their own clock. Without previews, nobody is watching.
    const onExpendable = communicator.size === 1 && options.previews ? reportExpendable : undefined;
    const record = await executeRun({ ...options, communicator, control, onUpdate: report, onExpendable });
    return { record, peakBytes: process.resourceUsage().maxRSS * 1024 };
  },
  async validate({ id, device }) {
    const { createLab, runValidationCase, validationCases } = await import('#core/project/validation.ts');
    const entry = (await validationCases()).find((known) => known.id === id);
    if (!entry) throw new InputError(id, 'There is no such validation case.', 'Choose one from the list.');
    return runValidationCase(entry, createLab(openSolver, device));
  },
};

try {
  const result = await JOBS[kind](asked);
  if (communicator.rank === 0) await send({ result });
  job.leave();
} catch (error) {
  const isInput = explained(error) instanceof InputError;
  await failJob(asProblem(error), 1, (problem) => send({ problem, isInput }));
}
process.exit();
