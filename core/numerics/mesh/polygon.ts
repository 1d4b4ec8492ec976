import { normalOf } from './mesh.ts';

/** A corner this near a line, as a share of that line's length, lies on it. Files keep about six digits. */
const ON_LINE = 1e-5;
/** Clipping ears takes time as the square of the corners. */
export const MOST_CORNERS = 10_000;

type Point = [number, number];

const squared = (a: Point, b: Point): number => (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2;
const turn = (a: Point, b: Point, c: Point): number => (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
/** The height of a triangle over its longest side, as a share of that side; negative if it runs clockwise. */
const plumpness = (a: Point, b: Point, c: Point): number =>
  turn(a, b, c) / Math.max(squared(a, b), squared(b, c), squared(c, a));

/** The corners as seen against the polygon's mean normal, so that they run anticlockwise. None if it has no area. */
function flattened(points: ArrayLike<number>, corners: number[]): Point[] | undefined {
  const normal = [0, 0, 0];
  for (let corner = 2; corner < corners.length; corner++) {
    normalOf(points, corners[0], corners[corner - 1], corners[corner]).forEach((part, axis) => (normal[axis] += part));
  }
  const sizes = normal.map(Math.abs);
  const along = sizes.indexOf(Math.max(...sizes));
  if (!(sizes[along] > 0)) return undefined;
  const [u, v] = (normal[along] > 0 ? [1, 2] : [2, 1]).map((step) => (along + step) % 3);
  const length = Math.hypot(...normal);
  return corners.map((vertex) => {
    const offset = normal.map((_, axis) => points[3 * vertex + axis] - points[3 * corners[0] + axis]);
    const height = offset.reduce((sum, part, axis) => sum + part * normal[axis], 0) / length ** 2;
    return [offset[u] - height * normal[u], offset[v] - height * normal[v]];
  });
}

function crossesItself(flat: Point[]): boolean {
  const parts = (a: Point, b: Point, c: Point, d: Point): boolean => {
    const [one, other, margin] = [turn(a, b, c), turn(a, b, d), ON_LINE * squared(a, b)];
    return Math.min(one, other) < -margin && Math.max(one, other) > margin;
  };
  for (let first = 0; first < flat.length - 2; first++) {
    const [a, b] = [flat[first], flat[first + 1]];
    for (let second = first + 2; second < flat.length; second++) {
      const [c, d] = [flat[second], flat[(second + 1) % flat.length]];
      if (parts(a, b, c, d) && parts(c, d, a, b)) return true;
    }
  }
  return false;
}

/** Cuts off the plumpest ear each time. A corner on a straight side stays a vertex, since a neighbour may use it. */
function clippedEars(flat: Point[]): number[] | undefined {
  const count = flat.length;
  const [before, after] = [count - 1, 1].map((step) => flat.map((_, corner) => (corner + step) % count));
  const scoreOf = (tip: number): number => {
    const [a, b, c] = [flat[before[tip]], flat[tip], flat[after[tip]]];
    const [score, margin] = [plumpness(a, b, c), ON_LINE * squared(a, c)];
    if (!(score > 0)) return 0;
    for (let other = after[after[tip]]; other !== before[tip]; other = after[other]) {
      const point = flat[other];
      const isInside = turn(c, a, point) >= -margin && turn(a, b, point) >= 0 && turn(b, c, point) >= 0;
      // A polygon that is slit to reach a hole passes through some places twice.
      if (isInside && [a, b, c].every((corner) => squared(corner, point) > 0)) return 0;
    }
    return score;
  };
  const scores = flat.map((_, tip) => scoreOf(tip));
  const triangles: number[] = [];
  while (triangles.length < 3 * (count - 2)) {
    const tip = scores.reduce((best, score, corner) => (score > scores[best] ? corner : best), 0);
    if (scores[tip] === 0) return undefined;
    const [a, c] = [before[tip], after[tip]];
    triangles.push(a, tip, c);
    [after[a], before[c], scores[tip]] = [c, a, 0];
    if (after[c] !== a) [scores[a], scores[c]] = [scoreOf(a), scoreOf(c)];
  }
  return triangles;
}

const fanOf = (corners: number[]): number[] =>
  corners.slice(2).flatMap((last, at) => [corners[0], corners[at + 1], last]);

/** The vertices of triangles that fill a polygon, concave or not, with all its corners. None if it crosses itself. */
export function triangulated(points: ArrayLike<number>, given: number[]): number[] | undefined {
  if (given.length === 3) return given;
  const corners = given.filter((vertex, at) =>
    [0, 1, 2].some((axis) => points[3 * vertex + axis] !== points[3 * given.at(at - 1)! + axis]),
  );
  // Triangles with a corner twice are dropped later, and reported.
  if (corners.length <= 3) return fanOf(given);
  const flat = flattened(points, corners);
  if (!flat || (flat.length > 4 && crossesItself(flat))) return undefined;
  const fanFits = flat.slice(2).every((last, at) => plumpness(flat[0], flat[at + 1], last) > ON_LINE);
  return fanFits ? fanOf(corners) : clippedEars(flat)?.map((corner) => corners[corner]);
}
