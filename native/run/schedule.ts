import { InputError } from '#core/errors.ts';
import { MAX_STEPS } from '#core/project/preflight.ts';
import { stepsTo } from '#core/simulation/sections.ts';

/** The step at which a run is asked to end. */
export function stepAtTime(time: number, timeStep: number, place: string): number {
  if (time < 0) throw new InputError(place, 'The time is negative.', 'Give a time from the start of the run.');
  const step = time === 0 ? 0 : stepsTo(time, timeStep);
  if (step <= MAX_STEPS) return step;
  throw new InputError(
    place,
    `That takes more than the limit of ${MAX_STEPS} steps.`,
    'Give an earlier time; check its unit.',
  );
}

/**
 * Steps spread evenly from 0 to the case's end, and on at the same pace beyond it. They do not depend on where a
 * run pauses or resumes, so a resumed run records what an unbroken one does.
 */
export class Schedule {
  private readonly caseSteps: number;
  private readonly count: number;

  constructor(caseSteps: number, count: number) {
    this.caseSteps = caseSteps;
    this.count = Math.min(count, caseSteps);
  }

  after(step: number): number {
    let index = Math.max(0, Math.floor((step * this.count) / this.caseSteps));
    while (this.stepAt(index) <= step) index++;
    return this.stepAt(index);
  }

  includes(step: number): boolean {
    return this.after(step - 1) === step;
  }

  /** Whether a step of this schedule is its first at or after some step of another. */
  isFirstSince(other: Schedule, step: number): boolean {
    const index = Math.round((step * this.count) / this.caseSteps);
    return step > 0 && other.after(this.stepAt(index - 1)) <= step;
  }

  private stepAt(index: number): number {
    return Math.round((index * this.caseSteps) / this.count);
  }
}

export interface Schedules {
  samples: Schedule;
  frames: Schedule;
  /** The fields are judged at the first sample from each of these steps on. */
  looks: Schedule;
}
