import { triple, type Triple } from '#core/language/grid/grid.ts';
import type { Anisotropy } from '#core/numerics/functions/anisotropy.ts';
import { findMinimum } from '#core/numerics/nonlinear/roots.ts';

const ANGLES = 720;
/** In 3-D, directions are searched in this many planes through z. */
const MERIDIANS = 24;

/** A plane through the origin, by two perpendicular unit vectors. */
export type Plane = readonly [Triple, Triple];
export const PLANES = {
  xy: [
    [1, 0, 0],
    [0, 1, 0],
  ],
  xz: [
    [1, 0, 0],
    [0, 0, 1],
  ],
} as const satisfies Record<string, Plane>;

/** γ along a direction in a plane, and its derivative by the angle. */
interface Direction {
  angle: number;
  gamma: number;
  slope: number;
  /** γ + γ″. Where it is negative the direction is missing from the crystal. */
  stiffness: number;
}

function directionAt(anisotropy: Anisotropy, [u, v]: Plane, angle: number): Direction {
  const [c, s] = [Math.cos(angle), Math.sin(angle)];
  const normal = triple((axis) => c * u[axis] + s * v[axis]);
  const [x, y, z] = triple((axis) => c * v[axis] - s * u[axis]);
  const gamma = anisotropy.at(...normal);
  const sums = new Float64Array(2);
  anisotropy.addAlong(...normal, x, y, z, 1, sums);
  const [slope, across] = [sums[0] / gamma, sums[1]];
  return { angle, gamma, slope, stiffness: (across - slope ** 2) / gamma };
}

const directionsIn = (anisotropy: Anisotropy, plane: Plane, count = ANGLES): Direction[] =>
  Array.from({ length: count }, (_, index) => directionAt(anisotropy, plane, (2 * Math.PI * index) / count));

export interface OutlinePoint {
  /** γ(n) n. */
  polar: [number, number];
  /** On the curve γ = 1. */
  frank: [number, number];
  /** Cahn and Hoffman's ∇γ. In 3-D it traces the crystal's shadow on the plane. */
  wulff: [number, number];
  isConvex: boolean;
}

export function outlinesOf(anisotropy: Anisotropy, plane: Plane): OutlinePoint[] {
  return directionsIn(anisotropy, plane).map(({ angle, gamma, slope, stiffness }) => {
    const [c, s] = [Math.cos(angle), Math.sin(angle)];
    return {
      polar: [gamma * c, gamma * s],
      frank: [c / gamma, s / gamma],
      wulff: [gamma * c - slope * s, gamma * s + slope * c],
      isConvex: stiffness > -1e-9,
    };
  });
}

export interface Extremes {
  /** Of γ over unit vectors. */
  least: number;
  greatest: number;
  /** The eigenvalues of the Hessian of γ²/2: μ/2 and L/2 of Gräser, Kornhuber and Sack. γ is convex if the first is positive. */
  softest: number;
  stiffest: number;
}

function eigenvaluesOf({ jet: [, , , xx, xy, xz, yy, yz, zz], dimensions }: Anisotropy): number[] {
  if (dimensions < 3) return [-1, 1].map((sign) => (xx + yy) / 2 + sign * Math.hypot((xx - yy) / 2, xy));
  const mean = (xx + yy + zz) / 3;
  const [a, b, c] = [xx - mean, yy - mean, zz - mean];
  const radius = Math.sqrt((a * a + b * b + c * c + 2 * (xy * xy + xz * xz + yz * yz)) / 6);
  const determinant = a * (b * c - yz * yz) - xy * (xy * c - yz * xz) + xz * (xy * yz - b * xz);
  const third = Math.acos(Math.max(-1, Math.min(1, determinant / (2 * radius ** 3) || 0))) / 3;
  return [third + (2 * Math.PI) / 3, third].map((angle) => mean + 2 * radius * Math.cos(angle));
}

function planesOf({ dimensions }: Anisotropy): Plane[] {
  const meridians = Array.from({ length: dimensions < 3 ? 0 : MERIDIANS }, (_, index): Plane => {
    const angle = (Math.PI * index) / MERIDIANS;
    return [[Math.cos(angle), Math.sin(angle), 0], PLANES.xz[1]];
  });
  return [PLANES.xy, ...meridians];
}

/** The least value of a function of the angle: the best of even samples, then polished. */
function leastOver(count: number, f: (angle: number) => number): number {
  const step = (2 * Math.PI) / count;
  const samples = Array.from({ length: count }, (_, index) => f(index * step));
  const best = samples.indexOf(Math.min(...samples));
  return Math.min(samples[best], f(findMinimum(f, (best - 1) * step, (best + 1) * step, 1e-5)));
}

/** Exact in the plane. In 3-D they are sought along great circles through z, and the equator. */
export function extremesOf(anisotropy: Anisotropy): Extremes {
  const count = anisotropy.dimensions < 3 ? ANGLES : ANGLES / 10;
  const least = (measure: (gamma: number) => number): number => {
    const inPlane = ([u, v]: Plane): number =>
      leastOver(count, (angle) =>
        measure(anisotropy.at(...triple((k) => Math.cos(angle) * u[k] + Math.sin(angle) * v[k]))),
      );
    return Math.min(...planesOf(anisotropy).map(inPlane));
  };
  return {
    least: least((gamma) => gamma),
    greatest: -least((gamma) => -gamma),
    softest: least(() => eigenvaluesOf(anisotropy)[0]),
    stiffest: -least(() => -eigenvaluesOf(anisotropy)[1]),
  };
}

/** The area of the Wulff shape of a convex γ in the plane. */
export function wulffArea(anisotropy: Anisotropy): number {
  const directions = directionsIn(anisotropy, PLANES.xy, 8 * ANGLES);
  return (Math.PI * directions.reduce((sum, { gamma, slope }) => sum + gamma ** 2 - slope ** 2, 0)) / directions.length;
}

/** γ*(x) for a convex γ: the factor by which the Wulff shape must grow to reach x. It is √(2 max(x·p − γ(p)²/2)). */
export function wulffDistance(anisotropy: Anisotropy, x: number, y: number, z: number): number {
  const { jet, dimensions } = anisotropy;
  const gain = (p: number[]): number => x * p[0] + y * p[1] + z * p[2] - anisotropy.at(p[0], p[1], p[2]) ** 2 / 2;
  const shrink = (x * x + y * y + z * z) / anisotropy.at(x, y, z) ** 2 || 0;
  let p = [x * shrink, y * shrink, z * shrink];
  let best = gain(p);
  for (let round = 0; round < 50; round++) {
    const [rx, ry, rz] = [x - jet[0], y - jet[1], dimensions < 3 ? 0 : z - jet[2]];
    const [xx, xy, yy] = [jet[3], jet[4], jet[6]];
    const [xz, yz, zz] = dimensions < 3 ? [0, 0, 1] : [jet[5], jet[7], jet[8]];
    const [a, b, c] = [yy * zz - yz * yz, xz * yz - xy * zz, xy * yz - xz * yy];
    const [d, e, f] = [xx * zz - xz * xz, xy * xz - xx * yz, xx * yy - xy * xy];
    const determinant = xx * a + xy * b + xz * c;
    const step = [a * rx + b * ry + c * rz, b * rx + d * ry + e * rz, c * rx + e * ry + f * rz];
    if (!((rx * step[0] + ry * step[1] + rz * step[2]) / determinant > 1e-10 * best)) break;
    const [from, before] = [p, best];
    for (let length = 1 / determinant, halvings = 0; halvings < 30; length /= 2, halvings++) {
      p = from.map((part, axis) => part + length * step[axis]);
      best = gain(p);
      if (best > before) break;
    }
  }
  return Math.sqrt(2 * best);
}
