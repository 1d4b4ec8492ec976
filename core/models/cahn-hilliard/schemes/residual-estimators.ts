import type { Mixture } from '../equations.ts';
import type { Elasticity } from '#core/physics/elasticity/finite-elements.ts';
import { cellSlopes, eachFacet } from '#core/numerics/elements/geometry.ts';
import type { Space } from '#core/numerics/elements/space.ts';
import { combined } from '#core/numerics/linear/sparse.ts';
import { dot, largestMagnitude } from '#core/numerics/linear/vectors.ts';
import { sumOf } from './adaptive-mesh.ts';
import type { Pair } from './mixed-step.ts';
import { linearised } from './reactions.ts';

/** h²‖r‖² + h‖[∂ₙ(factor·v)]‖² in each triangle, for a residual r at the quadrature points. Walls count as jumps. */
export function residualSquares(space: Space, residual: Float64Array, factor: number, v: Float64Array): Float64Array {
  const { mesh, geometry, edges } = space;
  const squares = space
    .integralsByCell(residual.map((value) => value * value))
    .map((sum, cell) => 2 * geometry.measures[cell] * sum);
  const [gx, gy] = [0, 1].map((axis) => cellSlopes(mesh, geometry, v, axis));
  eachFacet(mesh, geometry, edges, (first, second, length, nx, ny) => {
    const jump = gx[first] * nx + gy[first] * ny - (second < 0 ? 0 : gx[second] * nx + gy[second] * ny);
    squares[first] += (factor * length * jump) ** 2 / 2;
    squares[second < 0 ? first : second] += (factor * length * jump) ** 2 / 2;
  });
  return squares;
}

export interface TakenStep {
  old: Pair;
  next: Pair;
  length: number;
  elastic?: { solid: Elasticity; displacement: Float64Array[] };
}

/**
 * Bartels and Müller's estimators, with all constants 1: ηh² in each triangle, and η, which adds the errors of time
 * and of linearisation. Their γ is the interface length, and their potential is μ over κ/γ.
 */
export function estimate(
  space: Space,
  mixture: Mixture,
  { old, next, length, elastic }: TakenStep,
): { squares: Float64Array; total: number } {
  const { potential, kappa, width: gamma, greatestMobility } = mixture;
  const unit = kappa / gamma;
  const [before, now, mu] = [old.u, next.u, next.mu].map((field) => space.atPoints(field));
  const reaction = linearised(potential);
  const stress = elastic?.solid.potential(old.u, elastic.displacement);
  const rate = now.map((value, point) => (value - before[point]) / (length * greatestMobility * unit));
  const imbalance = mu.map(
    (value, point) => (value - reaction.value(now[point], before[point]) - (stress?.[point] ?? 0)) / unit,
  );
  const transport = residualSquares(space, rate, 1 / unit, next.mu);
  let chemical = residualSquares(space, imbalance, gamma, next.u);
  if (elastic)
    chemical = combined(
      1,
      chemical,
      (elastic.solid.misfit / unit) ** 2,
      elastic.solid.residuals(old.u, elastic.displacement),
    );
  const norm = (matrix: Float64Array, field: Float64Array): number =>
    Math.sqrt(Math.max(0, dot(field, space.times(matrix, field))));
  const [moved, shifted] = [combined(1, next.u, -1, old.u), combined(1 / unit, next.mu, -1 / unit, old.mu)];
  const neglected = now.map(
    (value, point) => ((potential.at(value, 1) - reaction.value(value, before[point])) / unit) ** 2,
  );
  const steepest =
    (largestMagnitude(now.map((value) => potential.at(value, 2))) + (elastic?.solid.clamped ?? 0)) / unit;
  const first = Math.sqrt(sumOf(transport)) + norm(space.stiffness, shifted);
  const second = Math.sqrt(sumOf(chemical)) + gamma * norm(space.stiffness, moved);
  const third = norm(space.mass, shifted) + steepest * norm(space.mass, moved) + Math.sqrt(space.integral(neglected));
  return {
    squares: combined(1 / 4, transport, 2 / gamma ** 4, chemical),
    total: Math.sqrt(first ** 2 / 4 + (2 * second ** 2) / gamma ** 4 + (4 * third ** 2) / gamma ** 2),
  };
}
