/** Points by their barycentric coordinates, with weights that sum to 1. */
export interface Rule {
  weights: number[];
  points: number[][];
}

const GAUSS = Math.sqrt(0.15);
const turned = (a: number): number[][] =>
  [0, 1, 2].map((corner) => [0, 1, 2].map((k) => (k === corner ? 1 - 2 * a : a)));

/** By the corners of a cell: Gauss's three points, of degree 5, and Dunavant's six, of degree 4. */
export const RULES: Record<number, Rule> = {
  2: { weights: [5 / 18, 8 / 18, 5 / 18], points: [-GAUSS, 0, GAUSS].map((s) => [0.5 - s, 0.5 + s]) },
  3: {
    weights: [0.22338158967801147, 0.10995174365532187].flatMap((weight) => [weight, weight, weight]),
    points: [...turned(0.4459484909159649), ...turned(0.09157621350977074)],
  },
};

/** The corners between which each midpoint lies. On a triangle, midpoint k is opposite corner k. */
export function midpointsOf(corners: number): number[][] {
  return corners === 2 ? [[0, 1]] : [0, 1, 2].map((k) => [(k + 1) % 3, (k + 2) % 3]);
}

/** The Lagrange functions of a cell at a point: those of the corners, then at degree 2 those of the midpoints. */
export function shapesAt(degree: number, point: readonly number[]): number[] {
  if (degree === 1) return [...point];
  return [...point.map((l) => l * (2 * l - 1)), ...midpointsOf(point.length).map(([a, b]) => 4 * point[a] * point[b])];
}

/** For each of those functions, its derivatives by the barycentric coordinates. */
export function slopesAt(degree: number, point: readonly number[]): number[][] {
  const ofCorners = point.map((l, corner) => point.map((_, k) => (k !== corner ? 0 : degree === 1 ? 1 : 4 * l - 1)));
  if (degree === 1) return ofCorners;
  return [
    ...ofCorners,
    ...midpointsOf(point.length).map(([a, b]) =>
      point.map((_, k) => (k === a ? 4 * point[b] : k === b ? 4 * point[a] : 0)),
    ),
  ];
}
