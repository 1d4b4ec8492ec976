import { Matrix, solve } from 'ml-matrix';
import { lineSource, ringSource } from '../needle-kernels.ts';
import type { SteadyDendrite } from '../steady-dendrite.ts';

/*
 * A check of a one-sided needle that shares no integral with its solver. Point sources inside the solid are fitted to
 * give the Gibbs–Thomson value on the outline; the flux that they then give there must be the one that moves it.
 */

export type FluxProblem = Record<'supersaturation' | 'anisotropy' | 'partition' | 'dimensions', number>;

/** A point of the front in Ivantsov radii, the angle of its normal from the axis, and its two curvatures. */
type FrontPoint = Record<'x' | 'y' | 'angle' | 'along' | 'around' | 'spacing', number>;

/** In Ivantsov radii from the axis: how far the field is fitted, and how far its flux is judged. */
const [FITTED, JUDGED] = [7, 2];

/** The derivative of values over their index, to fourth order. `parity` continues them across the axis. */
function derivative(values: number[], parity: number): number[] {
  const at = (node: number): number => (node < 0 ? parity * values[-node] : values[node]);
  return values.map((_, node) => (8 * (at(node + 1) - at(node - 1)) - at(node + 2) + at(node - 2)) / 12);
}

function frontOf({ outline, ivantsovRadius }: SteadyDendrite): FrontPoint[] {
  const [x, y] = [outline.y, outline.x].map((values) => values.map((value) => value / ivantsovRadius));
  const [dx, dy] = [derivative(x, -1), derivative(y, 1)];
  const angles = dx.map((_, node) => Math.atan2(-dy[node], dx[node]));
  return derivative(angles, -1)
    .map((turn, node) => {
      const spacing = Math.hypot(dx[node], dy[node]);
      const along = turn / spacing;
      const around = node === 0 ? along : Math.sin(angles[node]) / x[node];
      return { x: x[node], y: y[node], angle: angles[node], along, around, spacing };
    })
    .filter((point) => point.x < FITTED);
}

/** Herring's relation, from differences of the cubic energy. In 3-D, eighths of a turn average it about the axis. */
function weightedCurvature({ anisotropy, dimensions }: FluxProblem, { angle, along, around }: FrontPoint): number {
  const cubic = (theta: number, phi: number): number => {
    const normal = [Math.cos(theta), Math.sin(theta) * Math.cos(phi), Math.sin(theta) * Math.sin(phi)];
    return 1 - 3 * anisotropy + 4 * anisotropy * normal.reduce((sum, part) => sum + part ** 4, 0);
  };
  const energy = (theta: number): number => (cubic(theta, 0) + cubic(theta, dimensions === 3 ? Math.PI / 4 : 0)) / 2;
  const step = 1e-4;
  const [before, here, after] = [-step, 0, step].map((offset) => energy(angle + offset));
  const stiffness = here + (before - 2 * here + after) / step ** 2;
  if (dimensions === 2) return stiffness * along;
  return (
    stiffness * along + (angle === 0 ? stiffness : here + (after - before) / (2 * step * Math.tan(angle))) * around
  );
}

/** Near the tip: the distance from the axis, and the flux into the liquid over what the front rejects. */
export function fluxBalance(needle: SteadyDendrite, problem: FluxProblem): { x: number[]; y: number[] } {
  const { peclet, ivantsovRadius } = needle;
  const { supersaturation, partition, dimensions } = problem;
  const front = frontOf(needle);
  const sources = front
    .filter((_, node) => node % 2 === 1)
    .map(({ x, y, angle, along, spacing }) => {
      const depth = Math.min(6 * spacing, 0.3 / along, 0.3 * (1 + x));
      return { x: x - depth * Math.sin(angle), y: y - depth * Math.cos(angle) };
    });
  const fields = (x: number, y: number): number[] =>
    sources.map((source) =>
      dimensions === 3
        ? ringSource(peclet, x, source.x, y - source.y).g
        : lineSource(peclet, x, source.x, y - source.y).g + lineSource(peclet, x, -source.x, y - source.y).g,
    );
  const shifts = front.map((point) => -weightedCurvature(problem, point) / ivantsovRadius);
  const strengths = solve(
    new Matrix(front.map(({ x, y }) => fields(x, y))),
    Matrix.columnVector(shifts.map((shift) => supersaturation + shift)),
  ).getColumn(0);
  const near = front.filter(({ x }) => x < JUDGED);
  return {
    x: near.map(({ x }) => x),
    y: near.map(({ x, y, angle }, node) => {
      const [inner, outer] = [-1e-4, 1e-4].map((out) => fields(x + out * Math.sin(angle), y + out * Math.cos(angle)));
      const flux = strengths.reduce((sum, strength, index) => sum + strength * (inner[index] - outer[index]), 0) / 2e-4;
      return flux / (2 * peclet * Math.cos(angle) * (1 + (1 - partition) * shifts[node]));
    }),
  };
}
