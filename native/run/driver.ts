import { mkdir } from 'node:fs/promises';
import type { RunUpdate } from '#core/api/runs.ts';
import { InputError } from '#core/errors.ts';
import type { Case } from '#core/project/case.ts';
import type { RunRecord } from '#core/project/run.ts';
import type { DeviceChoice } from '#core/simulation/device.ts';
import { stepsTo } from '#core/simulation/sections.ts';
import type { Solver } from '#core/simulation/solver.ts';
import { awaitPieceFolders, sharedCheckpoint } from '#native/devices/mpi/shared-folder.ts';
import { fromFirstRank } from '#native/devices/mpi/values.ts';
import { gatherNumbers } from '#native/engine/collectives.ts';
import { ALONE, type Communicator } from '#native/engine/communicator.ts';
import { DeviceLostError } from '#native/engine/device.ts';
import { CHECKPOINT_FOLDER, readCheckpoint } from '#native/files/storage/checkpoint.ts';
import { asProblem, Failure } from '#native/files/storage/failure.ts';
import { inside, removePartials } from '#native/files/storage/files.ts';
import { FRAMES_FOLDER } from '#native/files/storage/frame-list.ts';
import { lockFolder } from '#native/files/storage/lock.ts';
import { readRecord, writeRecord } from '#native/files/storage/record.ts';
import { readRunCase } from '#native/files/storage/run-folder.ts';
import { VERSION } from '#native/version.ts';
import { type Breakdown, describeBreakdown, findBreakdown } from './breakdown.ts';
import { History } from './history.ts';
import { lookAhead } from './look-ahead.ts';
import { clearedToRun, thisMachine } from './machine.ts';
import { openSolver } from './open-solver.ts';
import { Recorder } from './recorder.ts';
import { type Outcome, type RunControl, RunLoop, type RunParts } from './run-loop.ts';
import { Schedule } from './schedule.ts';

export const CHECKPOINT_SECONDS = 30;
/** Losses of the device in a row, with no checkpoint between them, after which the run fails. */
const DEVICE_LOSSES = 3;
/** Finding the first bad step means computing again from the checkpoint, which is done only if it is this quick. */
const REPLAY = { seconds: 40, looks: 500 };
/** How often the fields are judged, up to the case's end. */
const LOOKS = 25;

export interface RunOptions {
  folder: string;
  device: DeviceChoice;
  /** By default the run's own target, or the case's end once that is reached. */
  targetStep?: number;
  communicator?: Communicator;
  control?: RunControl;
  checkpointSeconds?: number;
  previews?: boolean;
  /** Called on the first rank only. */
  onUpdate?: (update: RunUpdate) => void;
  /** Hears whether a kill would now lose only the step under way. A run that has it keeps checkpoints between slow steps. */
  onExpendable?: (isExpendable: boolean) => void;
  openSolver?: typeof openSolver;
}

type Open = () => Promise<{ solver: Solver; isFresh: boolean }>;

/** By the time a sample shows it, a breakdown has often spread. This goes back and finds where it began. */
async function traceBack(found: Breakdown, loop: RunLoop, open: Open, parts: RunParts): Promise<Breakdown> {
  const [[seconds]] = gatherNumbers(parts.communicator, [loop.unsavedSeconds]);
  const gap = found.step - loop.soundStep;
  if (gap <= 1 || seconds > REPLAY.seconds) return found;
  const { solver } = await open();
  try {
    await solver.advance(loop.soundStep - solver.step);
    while (solver.step < found.step) {
      await solver.advance(Math.min(Math.ceil(gap / REPLAY.looks), found.step - solver.step));
      const first = await findBreakdown(solver, await solver.observe(), parts.simulation, parts.communicator);
      if (first) return first;
    }
    return found;
  } finally {
    await solver.dispose();
  }
}

async function stepToEnd(parts: RunParts, open: Open): Promise<Outcome> {
  const { record, recorder, communicator } = parts;
  const losses = new Map<number, number>();
  for (;;) {
    const { solver, isFresh } = await open();
    const from = solver.step;
    Object.assign(record, { status: 'running', version: VERSION, device: solver.device, failure: undefined });
    const loop = new RunLoop(parts, solver, isFresh);
    try {
      const outcome = await loop.run().finally(() => solver.dispose().catch(() => {}));
      await recorder.flush();
      if ('status' in outcome) return outcome;
      Object.assign(record, { step: loop.soundStep, time: loop.soundStep * parts.simulation.timeStep });
      return { breakdown: await traceBack(outcome.breakdown, loop, open, parts) };
    } catch (error) {
      if (!(error instanceof DeviceLostError)) throw error;
      losses.set(from, (losses.get(from) ?? 0) + 1);
      // The other ranks wait in an exchange, and cannot be called back.
      if (communicator.size > 1 || losses.get(from) === DEVICE_LOSSES) {
        const remedy = 'Resume the run, on another back end if it happens again.';
        throw new Failure({ place: solver.device.name, cause: `The GPU was lost at step ${record.step}.`, remedy });
      }
      await recorder.flush();
    }
  }
}

async function prepareFolders(folder: string): Promise<void> {
  await removePartials(folder);
  for (const name of [FRAMES_FOLDER, CHECKPOINT_FOLDER]) {
    const path = await inside(folder, name);
    await mkdir(path, { recursive: true });
    await removePartials(path);
  }
}

async function drive(
  options: RunOptions,
  communicator: Communicator,
  record: RunRecord,
  settings: Case,
): Promise<void> {
  const { folder, device, control = {}, checkpointSeconds = CHECKPOINT_SECONDS, previews = false } = options;
  const { onExpendable } = options;
  lookAhead(settings, device);
  const { simulation } = clearedToRun(settings, thisMachine(communicator));
  const caseSteps = stepsTo(simulation.endTime, simulation.timeStep);
  const saved = await fromFirstRank(communicator, async () => (await readCheckpoint(folder))?.step);
  const isReached = record.status === 'completed' || (saved ?? 0) >= record.targetStep;
  const target = options.targetStep ?? (isReached ? Math.max(record.targetStep, caseSteps) : record.targetStep);
  if (target < (saved ?? 0)) {
    const remedy = 'Steps and times count from the start of the run: ask for a later one.';
    throw new InputError(folder, `The run is at step ${saved} already, past step ${target}.`, remedy);
  }
  if (record.status === 'completed' && target === saved) return;

  const { samples, frames } = settings.output;
  const schedules = {
    samples: new Schedule(caseSteps, samples),
    frames: new Schedule(caseSteps, frames),
    looks: new Schedule(caseSteps, LOOKS),
  };
  const history = new History(simulation.observables);
  if (communicator.rank === 0) await prepareFolders(folder).then(() => history.load(folder, schedules));
  await awaitPieceFolders(communicator, folder);
  record.targetStep = target;
  const report = (communicator.rank === 0 && options.onUpdate) || (() => {});
  const recorder = new Recorder({ folder, simulation, communicator, record, history, report });
  const parts = { simulation, communicator, schedules, record, history, recorder, report };
  const open: Open = async () => {
    const checkpoint = await sharedCheckpoint(communicator, folder);
    const solver = await (options.openSolver ?? openSolver)(simulation, { ...device, communicator, checkpoint });
    return { solver, isFresh: !checkpoint };
  };
  try {
    const outcome = await stepToEnd({ ...parts, control, checkpointSeconds, previews, onExpendable }, open);
    if ('status' in outcome) record.status = outcome.status;
    else Object.assign(record, { status: 'failed', failure: describeBreakdown(outcome.breakdown, simulation) });
    if (record.status === 'completed') history.dropAfter(record.step);
    record.title = control.title ?? record.title;
    await recorder.flush();
    await recorder.tidy();
  } catch (error) {
    if (record.status === 'running') await recorder.salvage();
    throw error;
  } finally {
    await recorder.close();
  }
}

/**
 * Starts or resumes the run in a folder, and returns its record when it ends. A run that turns non-finite comes back
 * as failed; any other fault is noted in the record and thrown. Under MPI every rank calls this.
 */
export async function executeRun(options: RunOptions): Promise<RunRecord> {
  const { folder, communicator = ALONE } = options;
  let record = await fromFirstRank(communicator, () => readRecord(folder));
  const unlock = communicator.rank === 0 ? await lockFolder(folder) : undefined;
  try {
    record = await fromFirstRank(communicator, () => readRecord(folder));
    // The lock is ours, so whatever was running has gone.
    if (record.status === 'running') record.status = 'interrupted';
    await drive(options, communicator, record, await fromFirstRank(communicator, () => readRunCase(folder)));
    return record;
  } catch (error) {
    // A resume that could not begin leaves the run as it was.
    if (record.status === 'running' || record.status === 'queued') {
      await writeRecord(folder, { ...record, status: 'failed', failure: asProblem(error) }).catch(() => {});
    }
    throw error;
  } finally {
    unlock?.();
  }
}
