import { combined } from '#core/numerics/linear/sparse.ts';
import type { Potential } from '#core/physics/potentials/potential.ts';

/** Values at the points where a nonlinear term is taken. `spare` is room to work in. */
export type PointValues = Record<'now' | 'old' | 'values' | 'slopes' | 'spare', Float64Array>;

/** What stands for f′ in a step from `old` to `now`. */
export interface Reaction {
  /** Fills `values` with it, and `slopes` with its derivative by `now`. */
  evaluate(points: PointValues): void;
  /** The share of the gradient term that is taken at the new time. */
  implicitness: number;
  isLinear?: boolean;
}

export const backwardEuler = (f: Potential): Reaction => ({
  evaluate({ now, values, slopes }) {
    f.atEach(now, 1, values);
    f.atEach(now, 2, slopes);
  },
  implicitness: 1,
});

/** One Newton step of backward Euler. */
export const linearised = (f: Potential): Reaction => ({
  evaluate({ now, old, values, slopes }) {
    f.atEach(old, 1, values);
    f.atEach(old, 2, slopes);
    for (let i = 0; i < now.length; i++) values[i] += slopes[i] * (now[i] - old[i]);
  },
  implicitness: 1,
  isLinear: true,
});

/** Of Gauss's rule with two points on [0, 1], whose weights are ½. */
export const GAUSS_POINTS = [0.5 - Math.sqrt(1 / 12), 0.5 + Math.sqrt(1 / 12)];
const [NEAR, FAR] = GAUSS_POINTS;
/** Below this change the quotient loses more to rounding than Gauss's rule does to truncation. */
const SMALL_CHANGE = 1e-3;

/** (f(u) − f(old))/(u − old), which makes the balance of energy exact. It is the mean of f′ between the two. */
export const differenceQuotient = (f: Potential): Reaction => ({
  evaluate({ now, old, values, slopes, spare }) {
    combined(NEAR, now, FAR, old, slopes);
    f.atEach(slopes, 1, values);
    f.atEach(slopes, 2, slopes);
    combined(0.5, values, 0.5, f.atEach(combined(FAR, now, NEAR, old, spare), 1, spare), values);
    combined(NEAR / 2, slopes, FAR / 2, f.atEach(combined(FAR, now, NEAR, old, spare), 2, spare), slopes);
    if (f.isQuartic) return;
    for (let i = 0; i < now.length; i++) {
      const change = now[i] - old[i];
      if (Math.abs(change) > SMALL_CHANGE) values[i] = (f.at(now[i]) - f.at(old[i])) / change;
    }
  },
  implicitness: 0.5,
});
