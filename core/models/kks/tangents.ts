import { findRoot } from '#core/numerics/nonlinear/roots.ts';
import { equilibriumAt, type Melt } from './equilibrium.ts';

/** The solid is followed until its curvature has fallen to this share of the value on the tie line. */
const LEAST_CURVATURE = 0.2;

/** Parallel tangents at one temperature, on the convex branch of the solid that holds the tie line. */
export interface Tangents {
  /** The liquid compositions that the branch reaches, of those asked for. */
  range: [number, number];
  /** Whether it ends because the solid stops being convex. */
  nonConvex: boolean;
  /** The solid with the liquid's chemical potential, and the driving force in J/mol. */
  at(liquid: number): { solid: number; drive: number };
}

/** `anchor` is a temperature with a tie line, for those that have none. */
export function tangentsAt(melt: Melt, temperature: number, anchor: number, wanted: readonly number[]): Tangents {
  const [solid, liquid] = [melt.alloy.curve('solid', temperature), melt.alloy.curve('liquid', temperature)];
  const start = equilibriumAt(melt, Math.min(temperature, anchor))!;
  const withSolid = (x: number, partner: number): ReturnType<Tangents['at']> => {
    const { g, mu } = liquid.at(x);
    return { solid: partner, drive: g - solid.at(partner).g - mu * (x - partner) };
  };
  if (melt.alloy.solidIsCompound)
    return { range: [wanted[0], wanted[1]], nonConvex: false, at: (x) => withSolid(x, start.solid) };
  const least = LEAST_CURVATURE * solid.at(start.solid).curvature;
  let nonConvex = false;
  // The branch is walked in the logarithm of the distance to the ends, so that a nearly pure solid is no trouble.
  const [floor, ceiling] = solid.range;
  const solidAt = (logit: number): number => floor + (ceiling - floor) / (1 + Math.exp(-logit));
  const potential = (logit: number): number => solid.at(solidAt(logit)).mu;
  const ends = [-1, 1].map((direction, side) => {
    const goal = liquid.at(wanted[side]).mu;
    let logit = Math.log((start.solid - floor) / (ceiling - start.solid));
    while (direction * (goal - potential(logit)) > 0 && Math.abs(logit) < 30) {
      const next = logit + 0.05 * direction;
      // An ideal solution's curvature falls away from a pure element too, and that is no loss of convexity.
      const ideal = (start.solid * (1 - start.solid)) / (solidAt(next) * (1 - solidAt(next)));
      if (solid.at(solidAt(next)).curvature < least * Math.min(1, ideal)) {
        nonConvex = true;
        break;
      }
      logit = next;
    }
    return logit;
  });
  const range = ends.map((logit, side) => {
    const reached = findRoot((x) => liquid.at(x).mu - potential(logit), wanted[0], wanted[1], 1e-10);
    return Number.isNaN(reached) ? wanted[side] : reached;
  }) as [number, number];
  return {
    range,
    nonConvex,
    at(x) {
      const { mu } = liquid.at(x);
      const partner = solidAt(findRoot((logit) => potential(logit) - mu, ends[0] - 0.05, ends[1] + 0.05, 1e-11));
      return withSolid(x, partner);
    },
  };
}
