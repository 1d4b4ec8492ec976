import { addScaled } from '../linear/vectors.ts';

/** Empirical: an iteration that is still going after this many, or has grown by this factor, does better on a shorter step. */
const [MOST_ITERATIONS, DIVERGENT_GROWTH] = [25, 100];

/** What the steps since the last look have cost. */
export interface Effort {
  newtonIterations: number;
  linearIterations: number;
}

/** An iteration that is out of tries ends as `undecided`. */
export type Convergence = 'converged' | 'diverged' | 'undecided';

/** Smooth equations F(x) = 0. Its functions read the iterate from the array that `newton` is given. */
export interface NewtonSystem {
  /** Solves F′(x)·update = −F(x). Returns the linear iterations, which are Infinity if it fails. */
  solve(update: Float64Array, iteration: number): number;
  /** The share of an update to take, if not all of it. */
  damping?(update: Float64Array): number;
  /** Is asked once x has moved. */
  test(update: Float64Array, iteration: number): Convergence;
  mostIterations?: number;
}

/** Newton's method on `x`, in place. Its work is added to `effort`. */
export function newton(x: Float64Array, system: NewtonSystem, effort: Effort): Convergence {
  const update = new Float64Array(x.length);
  for (let iteration = 0; iteration < (system.mostIterations ?? MOST_ITERATIONS); iteration++) {
    const linearIterations = system.solve(update, iteration);
    if (linearIterations === Infinity) return 'diverged';
    effort.newtonIterations++;
    effort.linearIterations += linearIterations;
    addScaled(x, system.damping?.(update) ?? 1, update);
    const convergence = system.test(update, iteration);
    if (convergence !== 'undecided') return convergence;
  }
  return 'undecided';
}

/** The usual test, by the size of the last update. It remembers the smallest, so it serves one solve. */
export function updateBelow(tolerance: number, sizeOf: (update: Float64Array) => number): NewtonSystem['test'] {
  let least = Infinity;
  return (update) => {
    const size = sizeOf(update);
    if (size <= tolerance) return 'converged';
    if (!(size < DIVERGENT_GROWTH * least)) return 'diverged';
    least = Math.min(least, size);
    return 'undecided';
  };
}
