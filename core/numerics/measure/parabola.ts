import { meanOf } from './fit.ts';

/** Where an arm starts, and the unit vector along which it grows. */
export interface TipFrame {
  centre: readonly number[];
  axis: readonly number[];
}

/** An offset as [ahead, aside]: along an arm with this unit vector, and to its left. */
export function inArmFrame(axis: readonly number[], x: number, y: number): [number, number] {
  return [x * axis[0] + y * axis[1], y * axis[0] - x * axis[1]];
}

/**
 * ρ of y² = −2ρ(x − x₀), fitted by least squares to the points of one arm with x between two limits. Points are
 * [x, y] in the arm's frame. Undefined if they are too few, or do not narrow towards the tip.
 */
export function fitTipParabola(points: readonly [number, number][], from: number, to: number): number | undefined {
  const used = points.filter(([x, y]) => x >= from && x <= to && Math.abs(y) < x);
  if (used.length < 3) return undefined;
  const middle = meanOf(used.map(([x]) => x));
  const slope = meanOf(used.map(([x, y]) => (x - middle) * y * y)) / meanOf(used.map(([x]) => (x - middle) ** 2));
  return slope < 0 && Number.isFinite(slope) ? -slope / 2 : undefined;
}
