import type { PhaseCurve, Point } from './binary-phase.ts';
import { GAS_CONSTANT } from './database.ts';
import { lowerHull } from './hull.ts';

/** A line that touches two curves, or one curve twice. */
export interface Tangent {
  left: Point;
  right: Point;
  mu: number;
}

/** Where the line of slope `mu` through a point meets x = 0: the chemical potential of the solvent. */
export function intercept({ g, x }: Pick<Point, 'g' | 'x'>, mu: number): number {
  return g - mu * x;
}

/**
 * Refines a chord into a common tangent. Both ends slide to the chord's slope and the chord is drawn again, which is
 * Newton's method on the difference of their intercepts. Undefined if the ends meet.
 */
export function commonTangent(from: Point, to: Point): Tangent | undefined {
  const thermal = GAS_CONSTANT * from.curve.energy.temperature;
  let [left, right] = [from, to];
  let mu = (right.g - left.g) / (right.x - left.x);
  for (let iteration = 0; iteration < 60; iteration++) {
    [left, right] = [left.curve.relax(left, mu), right.curve.relax(right, mu)];
    const gap = right.x - left.x;
    if (!(gap > (left.curve === right.curve ? 1e-6 : 1e-13))) return undefined;
    const mismatch = intercept(right, mu) - intercept(left, mu);
    if (Math.abs(mismatch) < 1e-7 * gap + 2e-15 * (Math.abs(left.g) + Math.abs(mu))) return { left, right, mu };
    mu += Math.max(-2 * thermal, Math.min(2 * thermal, mismatch / gap));
  }
  return undefined;
}

/** The stretches over which a curve is convex. A phase with internal freedom gives its envelope alone. */
function convexBranches(curve: PhaseCurve): Point[][] {
  if (curve.phase.freedom !== 1 || curve.phase.isCompound) return [curve.envelope()];
  const branches: Point[][] = [[]];
  curve.points.forEach((point, index, points) => {
    const [before, after] = [points[index - 1], points[index + 1]];
    const convex =
      !before || !after || (point.g - before.g) * (after.x - before.x) < (after.g - before.g) * (point.x - before.x);
    const branch = branches[branches.length - 1];
    if (convex) branch.push(point);
    else if (branch.length > 0) branches.push([]);
  });
  return branches;
}

/** Every common tangent of two curves at which both are locally stable, as [on first, on second], from left to right. */
export function commonTangents(first: PhaseCurve, second: PhaseCurve): [Point, Point][] {
  const found: [Point, Point][] = [];
  const others = convexBranches(second);
  for (const branch of convexBranches(first)) {
    for (const other of others) {
      const hull = lowerHull([...branch, ...other]);
      for (let index = 1; index < hull.length; index++) {
        const tangent = hull[index - 1].curve !== hull[index].curve && commonTangent(hull[index - 1], hull[index]);
        if (!tangent) continue;
        const { left, right } = tangent;
        const [a, b] = left.curve === first ? [left, right] : [right, left];
        if (!found.some(([c, d]) => Math.abs(a.x - c.x) + Math.abs(b.x - d.x) < 1e-7)) found.push([a, b]);
      }
    }
  }
  return found.sort((a, b) => a[0].x - b[0].x || a[1].x - b[1].x);
}
