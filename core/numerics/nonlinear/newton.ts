import { InputError } from '#core/errors.ts';

const MOST_ITERATIONS = 25;
const MOST_HALVINGS = 10;

/** What the steps since the last look have cost. */
export interface Effort {
  newtonIterations: number;
  linearIterations: number;
}

/** `iterate` makes one update and returns its size. Returns whether they came below the tolerance. */
export function newton(iterate: (iteration: number) => number, tolerance: number): boolean {
  let least = Infinity;
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const size = iterate(iteration);
    if (size <= tolerance) return true;
    if (!(size < 100 * least)) return false;
    least = Math.min(least, size);
  }
  return false;
}

export function stepFailure(): InputError {
  const remedy = 'Shorten the time step or use a finer mesh, and check that the initial state is in range.';
  return new InputError('time.step', 'Newton’s method does not converge, even on a much shorter step.', remedy);
}

/** Takes a step, or if it fails two of half the length, and so on. Returns the shortest that it took. */
export function withRetry(attempt: (length: number) => boolean, length: number, halvings = 0): number {
  if (attempt(length)) return length;
  if (halvings === MOST_HALVINGS) throw stepFailure();
  return Math.min(withRetry(attempt, length / 2, halvings + 1), withRetry(attempt, length / 2, halvings + 1));
}
