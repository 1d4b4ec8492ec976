import type { Command } from 'commander';
import { describeProblem } from '#core/errors.ts';
import { cellCount } from '#core/language/grid/grid.ts';
import { formatQuantity, parseQuantity } from '#core/language/parameters/units.ts';
import { formatDuration } from '#core/language/text/duration.ts';
import { MAX_STEPS } from '#core/project/preflight.ts';
import type { RunRecord } from '#core/project/run.ts';
import { countFindings, findingsOfRun } from '#core/project/verdict/finding.ts';
import type { DeviceChoice } from '#core/simulation/device.ts';
import type { Simulation } from '#core/simulation/simulation.ts';
import type { Job } from '#native/devices/mpi/communicator.ts';
import { CHECKPOINT_SECONDS, executeRun } from '#native/run/driver.ts';
import type { RunControl } from '#native/run/run-loop.ts';
import { stepAtTime } from '#native/run/schedule.ts';
import { describeFinding, numberFrom, printAside, printResult, table, withDeviceOptions } from './command.ts';
import { openProgress } from './progress.ts';

export interface SteppingOptions extends DeviceChoice {
  steps?: number;
  until?: string;
  checkpointEvery: number;
  maxSeconds?: number;
}

/** The options that `run` and `resume` share. */
export function withSteppingOptions(command: Command): Command {
  return withDeviceOptions(command)
    .option('--steps <n>', 'end at this step, counted from the start', numberFrom(0, MAX_STEPS, 'whole number'))
    .option('--until <time>', 'end at this simulated time, such as 2e-5 or "20 µs"')
    .option('--checkpoint-every <seconds>', 'wall-clock time between checkpoints', numberFrom(0), CHECKPOINT_SECONDS)
    .option('--max-seconds <seconds>', 'pause with a checkpoint after this much wall-clock time', numberFrom(0, 2e6));
}

/** With both `--steps` and `--until`, whichever comes first. */
export function targetOf({ steps, until }: SteppingOptions, { units, timeStep }: Simulation): number | undefined {
  if (until === undefined) return steps;
  const time = parseQuantity(until, { unit: units.time }, '--until');
  return Math.min(steps ?? Infinity, stepAtTime(time, timeStep, '--until'));
}

function printSummary(command: Command, folder: string, record: RunRecord, simulation: Simulation): void {
  const findings = findingsOfRun(record);
  const { status, step: steps, time, device, timings, observables, failure, warning } = record;
  const cells = cellCount(simulation.grid.cells);
  // Node counts from the start of this process.
  const totalSeconds = performance.now() / 1000;
  const summary = {
    status,
    steps,
    time,
    cells,
    backend: device?.backend,
    solveSeconds: timings.solve,
    totalSeconds,
    observables,
    failure,
    warning,
    findings,
  };
  const workers =
    device &&
    `${device.ranks > 1 ? `${device.ranks} ranks of ` : ''}${device.threads} thread${device.threads > 1 ? 's' : ''}`;
  const rows = [
    ['Status', `${status} at step ${steps}, t = ${formatQuantity(time, simulation.units.time)}`],
    ['Device', device ? `${device.backend}: ${device.name}, ${device.precision}, ${workers}` : ''],
    ['Solving', formatDuration(timings.solve)],
    ['This command', formatDuration(totalSeconds)],
    ...simulation.observables.map(({ name, label, unit }) => [label, formatQuantity(observables[name], unit, 6)]),
    ['Findings', countFindings(findings) || 'none'],
    ['Folder', folder],
  ];
  printResult(command, summary, table(rows));
  if (device?.note) printAside(`note: ${device.note}`);
  // `run` has printed those of pre-flight already.
  const unsaid = findings.filter(({ kind }) => kind !== 'pre-flight' || command.name() !== 'run');
  for (const finding of unsaid) printAside(describeFinding(finding));
  if (failure) printAside(`error: ${describeProblem(failure)}`);
  else if (status !== 'completed') printAside(`Go on with: liquidus resume ${JSON.stringify(folder)}`);
}

/** Steps the run in a folder, in this process, with a progress bar. The first Ctrl-C stops it with a checkpoint. */
export async function runInForeground(
  command: Command,
  folder: string,
  simulation: Simulation,
  job: Job,
): Promise<void> {
  const options = command.opts<SteppingOptions>();
  const { backend, threads, adapter, maxSeconds } = options;
  const { communicator, contested } = job;
  const control: RunControl = {};
  let stoppedAt = Infinity;
  const stop = (): void => {
    // npm and the launcher pass on a signal that the terminal has sent already, and that is no second Ctrl-C.
    if (Date.now() - stoppedAt > 1000) process.exit(1);
    stoppedAt = Math.min(stoppedAt, Date.now());
    control.end = 'stopped';
  };
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGUSR2']) process.on(signal, stop);
  contested?.throwIfAborted();
  contested?.addEventListener('abort', () => (control.end = 'stopped'));
  if (maxSeconds !== undefined) setTimeout(() => (control.end ??= 'paused'), maxSeconds * 1000).unref();

  const progress = communicator.rank === 0 ? openProgress() : undefined;
  const record = await executeRun({
    folder,
    device: { backend, threads, adapter },
    targetStep: targetOf(options, simulation),
    checkpointSeconds: options.checkpointEvery,
    communicator,
    control,
    onUpdate(update) {
      if (update.type !== 'run') return;
      const { step, targetStep } = update.record;
      const left = update.secondsLeft === undefined ? '' : `, ${formatDuration(update.secondsLeft)} left`;
      progress?.show(step / targetStep, `step ${step} of ${targetStep}${left}`);
    },
  }).finally(() => progress?.close());
  if (record.status === 'stopped') contested?.throwIfAborted();
  if (communicator.rank === 0) {
    printSummary(command, folder, record, simulation);
    const isAsAsked = record.status === 'completed' || record.status === 'paused';
    process.exitCode = isAsAsked ? 0 : 1;
  }
  job.leave();
}
