import { setImmediate as nextTurn } from 'node:timers/promises';
import type { RunUpdate } from '#core/api/runs.ts';
import { volumeOf } from '#core/language/grid/grid.ts';
import type { RunRecord } from '#core/project/run.ts';
import type { Simulation } from '#core/simulation/simulation.ts';
import type { Solver } from '#core/simulation/solver.ts';
import { gatherNumbers } from '#native/engine/collectives.ts';
import type { Communicator } from '#native/engine/communicator.ts';
import { type Breakdown, findBreakdown } from './breakdown.ts';
import { RunFindings } from './findings.ts';
import type { History } from './history.ts';
import { takePreview } from './preview.ts';
import type { Recorder } from './recorder.ts';
import type { Schedules } from './schedule.ts';

const ENDINGS = ['paused', 'stopped', 'interrupted'] as const;
export type Ending = (typeof ENDINGS)[number];

/** What the owner of a run may change while it goes. */
export interface RunControl {
  end?: Ending;
  title?: string;
}

/** Stepping is cut into turns this long, between which the process listens and reports. */
const TURN_SECONDS = 0.1;
const REPORT_SECONDS = 0.2;
/** Previews and checkpoints each take at most this share of the time. */
const OVERHEAD = 0.05;
/** Nothing is heard during a step, so after one this slow the run makes ready to be paused by a kill. */
const SLOW_SECONDS = 0.5;
/** For the cost of a checkpoint, until one has been timed. */
const SECONDS_TO_SAVE_A_VALUE = 2e-8;

export interface RunParts {
  simulation: Simulation;
  communicator: Communicator;
  schedules: Schedules;
  record: RunRecord;
  history: History;
  recorder: Recorder;
  control: RunControl;
  checkpointSeconds: number;
  previews: boolean;
  report(update: RunUpdate): void;
  onExpendable?: (isExpendable: boolean) => void;
}

export type Outcome = { status: Ending | 'completed' } | { breakdown: Breakdown };

const now = (): number => performance.now() / 1000;

/** One stretch of stepping on one solver, from its start or checkpoint until something ends it. */
export class RunLoop {
  /** The last step at which the fields were seen to be finite. */
  soundStep: number;
  /** Seconds of stepping since the last checkpoint. */
  unsavedSeconds = 0;
  private readonly parts: RunParts;
  private readonly solver: Solver;
  private readonly isFresh: boolean;
  private savedStep: number;
  private stepsPerTurn = 1;
  private secondsPerStep?: number;
  private turnSeconds = 0;
  /** From the start of a checkpoint until it is on the disk. */
  private secondsToSave: number;
  private readonly due: { report: number; preview: number; checkpoint: number };

  constructor(parts: RunParts, solver: Solver, isFresh: boolean) {
    this.parts = parts;
    this.solver = solver;
    this.isFresh = isFresh;
    this.soundStep = solver.step;
    this.savedStep = isFresh ? -1 : solver.step;
    this.secondsToSave = SECONDS_TO_SAVE_A_VALUE * solver.stateFields.length * volumeOf(solver.owned);
    this.due = { report: 0, preview: 0, checkpoint: now() + parts.checkpointSeconds };
  }

  async run(): Promise<Outcome> {
    const { record, schedules, recorder, onExpendable } = this.parts;
    const findings = new RunFindings(this.parts, this.solver);
    for (let isNew = this.isFresh; ; isNew = true) {
      const started = now();
      const { step, time } = this.solver;
      Object.assign(record, { step, time, title: this.parts.control.title ?? record.title });
      const plan = this.agree();
      const status = step >= record.targetStep ? 'completed' : plan.ending;
      // A resumed run has what was due at its checkpoint already.
      const isDue = (kind: keyof Schedules): boolean => (schedules[kind].includes(step) ? isNew : status !== undefined);
      const isSlow =
        onExpendable !== undefined && this.turnSeconds > Math.max(SLOW_SECONDS, this.secondsToSave / OVERHEAD);
      const checkpoint = step !== this.savedStep && (plan.checkpoint || isSlow || status !== undefined);
      const isJudged = schedules.samples.includes(step) || status !== undefined;
      if (isJudged || isDue('frames') || checkpoint) {
        const breakdown = await this.observe();
        if (breakdown) return { breakdown };
      }
      if (isJudged) await findings.update(status !== undefined);
      if (plan.preview && !status) await this.preview();
      if (isDue('samples')) recorder.sample({ step, time, ...record.observables });
      recorder.willFlush = step === 0 || isSlow || status !== undefined;
      if (isDue('frames')) await recorder.frame(this.solver);
      if (checkpoint) await this.checkpoint(isSlow);
      // One step can take seconds, and the start should be on show meanwhile.
      if (step === 0) await recorder.flush();
      else recorder.settle(plan.piecesWritten);
      record.timings.output += now() - started;
      if (status) return { status };
      this.reportProgress();
      if (isSlow) onExpendable(true);
      const stop = Math.min(record.targetStep, schedules.samples.after(step), schedules.frames.after(step));
      await this.advance(Math.min(plan.steps, stop - step));
      onExpendable?.(false);
      await nextTurn();
    }
  }

  /** Ranks have clocks and signals of their own, and must still do the same things in the same order. */
  private agree(): { steps: number; preview: boolean; checkpoint: boolean; ending?: Ending; piecesWritten: number } {
    const { communicator, control, recorder, previews } = this.parts;
    const shares = gatherNumbers(communicator, [
      this.stepsPerTurn,
      Number(previews && now() >= this.due.preview),
      Number(now() >= this.due.checkpoint),
      control.end ? ENDINGS.indexOf(control.end) : -1,
      recorder.piecesWritten,
    ]);
    const [steps, preview, checkpoint] = shares[0];
    return {
      steps,
      preview: preview > 0,
      checkpoint: checkpoint > 0,
      ending: ENDINGS[Math.max(...shares.map((share) => share[3]))],
      piecesWritten: Math.min(...shares.map((share) => share[4])),
    };
  }

  private async advance(steps: number): Promise<void> {
    const { solver } = this;
    const { timings } = this.parts.record;
    const [started, before] = [now(), { ...solver.timings }];
    await solver.advance(steps);
    const seconds = now() - started;
    timings.solve += seconds;
    this.turnSeconds = seconds;
    this.unsavedSeconds += seconds;
    if (!solver.timings) timings.kernels += seconds;
    for (const part of ['kernels', 'copies', 'communication'] as const) {
      timings[part] += (solver.timings?.[part] ?? 0) - (before[part] ?? 0);
    }
    // A turn that a sample cut short says little about the pace.
    const weight = this.secondsPerStep ? Math.min(1, 0.3 * (steps / this.stepsPerTurn)) : 1;
    this.secondsPerStep = (1 - weight) * (this.secondsPerStep ?? 0) + (weight * seconds) / steps;
    const fitting = Math.floor(TURN_SECONDS / this.secondsPerStep);
    this.stepsPerTurn = Math.max(1, Math.min(fitting, 4 * steps + this.stepsPerTurn));
  }

  private async observe(): Promise<Breakdown | undefined> {
    const { simulation, communicator, record, history } = this.parts;
    const observed = await this.solver.observe();
    const breakdown = await findBreakdown(this.solver, observed, simulation, communicator);
    if (breakdown) return breakdown;
    this.soundStep = this.solver.step;
    record.observables = history.withRates(this.solver.step, this.solver.time, observed);
    return undefined;
  }

  private async preview(): Promise<void> {
    const { simulation, communicator, report } = this.parts;
    const started = now();
    // A surface is shown from its mesh, which comes with every preview.
    const names = simulation.mesh?.kind === 'surface' ? [] : simulation.fields.map(({ name }) => name);
    report({ type: 'preview', frame: await takePreview(this.solver, names, communicator) });
    this.due.preview = now() + Math.max(REPORT_SECONDS, Math.min(2, (now() - started) / OVERHEAD));
  }

  private async checkpoint(isAwaited: boolean): Promise<void> {
    const { recorder, checkpointSeconds } = this.parts;
    const started = now();
    await recorder.checkpoint(this.solver);
    this.savedStep = this.solver.step;
    this.unsavedSeconds = 0;
    this.due.checkpoint = now() + Math.max(checkpointSeconds, (now() - started) / OVERHEAD);
    if (!isAwaited) return;
    await recorder.flush();
    this.secondsToSave = now() - started;
  }

  private reportProgress(): void {
    if (now() < this.due.report) return;
    const { record, report } = this.parts;
    this.due.report = now() + REPORT_SECONDS;
    const secondsLeft = this.secondsPerStep && (record.targetStep - record.step) * this.secondsPerStep;
    report({ type: 'run', record: structuredClone(record), secondsLeft });
  }
}
