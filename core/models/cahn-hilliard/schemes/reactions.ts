import type { Potential } from '#core/physics/potentials/potential.ts';

/** What stands for f′ in a step from `old` to `u`, and its derivative by `u`. */
export interface Reaction {
  value(u: number, old: number): number;
  slope(u: number, old: number): number;
  /** The share of the gradient term that is taken at the new time. */
  implicitness: number;
  isLinear?: boolean;
}

export const backwardEuler = (f: Potential): Reaction => ({
  value: (u) => f.at(u, 1),
  slope: (u) => f.at(u, 2),
  implicitness: 1,
});

/** One Newton step of backward Euler. */
export const linearised = (f: Potential): Reaction => ({
  value: (u, old) => f.at(old, 1) + f.at(old, 2) * (u - old),
  slope: (_, old) => f.at(old, 2),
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
  value(u, old) {
    const change = u - old;
    if (!f.isQuartic && Math.abs(change) > SMALL_CHANGE) return (f.at(u) - f.at(old)) / change;
    return (f.at(old + NEAR * change, 1) + f.at(old + FAR * change, 1)) / 2;
  },
  slope: (u, old) => (NEAR * f.at(old + NEAR * (u - old), 2) + FAR * f.at(old + FAR * (u - old), 2)) / 2,
  implicitness: 0.5,
});
