import { InputError } from '#core/errors.ts';

/** In steps: an interval that is longer than a whole number of them by round-off alone gets no further one. */
const SLACK = 1e-9;
const MOST_HALVINGS = 10;

export interface Verdict {
  accepted: boolean;
  /** The length wished for the next step, or for the next try at this one. */
  proposal: number;
}

/** A method's own rule for its steps. */
export interface StepRule {
  /** Tries a step, and moves the state on if it accepts it. `length` is the proposal, cut to fit the interval. */
  attempt(length: number, proposal: number): Verdict;
  /** Is asked after each attempt for the error with which to give up, if any. */
  failure(verdict: Verdict, rejectedInARow: number): Error | undefined;
  slack?: number;
}

/** Takes as many steps as the rule needs to end exactly at the end of an interval. Returns their counts and the last proposal. */
export function controlledSteps(
  interval: number,
  proposal: number,
  rule: StepRule,
): { proposal: number; accepted: number; rejected: number } {
  const record = { proposal, accepted: 0, rejected: 0 };
  for (let left = interval, rejectedInARow = 0; left > 0;) {
    // Equal steps leave no sliver at the end.
    const length = left / Math.ceil(left / record.proposal - (rule.slack ?? SLACK));
    const verdict = rule.attempt(length, record.proposal);
    rejectedInARow = verdict.accepted ? 0 : rejectedInARow + 1;
    const failure = rule.failure(verdict, rejectedInARow);
    if (failure) throw failure;
    record.proposal = verdict.proposal;
    record[verdict.accepted ? 'accepted' : 'rejected']++;
    if (verdict.accepted) left -= length;
  }
  return record;
}

export function newtonFailure(): InputError {
  const remedy = 'Shorten the time step or use a finer mesh, and check that the initial state is in range.';
  return new InputError('time.step', 'Newton’s method does not converge, even on a much shorter step.', remedy);
}

/**
 * For methods with a fixed step, which propose none: takes it, or if that fails two of half the length, and so on.
 * Returns the shortest that it took.
 */
export function stepOrHalve(length: number, attempt: (length: number) => boolean, halvings = 0): number {
  const accepted = attempt(length);
  if (accepted) return length;
  if (halvings === MOST_HALVINGS) throw newtonFailure();
  return Math.min(stepOrHalve(length / 2, attempt, halvings + 1), stepOrHalve(length / 2, attempt, halvings + 1));
}
