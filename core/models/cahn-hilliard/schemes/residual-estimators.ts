/*
 * The estimators of Bartels and Müller (2010), Lemmas 5.3 and 5.4, with all constants 1 and without the terms of coarsening.
 * Their γ is the interface length, and their w is μ over κ/γ. R(r, j) measures a residual r and its jumps j, and g stands for f′.
 *
 *   η₁  = R((ρ − ρ°)/τ, ⟦∂ₙw⟧) + ‖∇(w − w°)‖
 *   η₂₁ = R(w − g/γ, γ⟦∂ₙρ⟧) + γ‖∇(ρ − ρ°)‖,   with the residual of the stress in R
 *   η₂₂ = ‖w − w°‖ + (max|f″| ‖ρ − ρ°‖ + ‖f′(ρ) − g‖)/γ
 *   η²  = η₁²/4 + 2η₂₁²/γ⁴ + 4η₂₂²/γ²
 */
import { cellSlopes, eachFacet } from '#core/numerics/elements/geometry.ts';
import type { Space } from '#core/numerics/elements/space.ts';
import { combined } from '#core/numerics/linear/sparse.ts';
import { addScaled, dot, largestMagnitude, sumOf } from '#core/numerics/linear/vectors.ts';
import type { Elasticity } from '#core/physics/elasticity/finite-elements.ts';
import type { Mixture } from '../equations.ts';
import type { Pair } from './mixed-step.ts';
import { linearised } from './reactions.ts';

/** h²‖r‖² + h‖[∂ₙ(factor·v)]‖² in each triangle, for a residual r at the quadrature points. Walls count as jumps. */
export function residualSquares(space: Space, residual: Float64Array, factor: number, v: Float64Array): Float64Array {
  const { mesh, geometry, edges } = space;
  const squares = space.squaresByCell(residual);
  for (let cell = 0; cell < squares.length; cell++) squares[cell] *= 2 * geometry.measures[cell];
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

/** ηh² in each triangle, from the terms R alone, and η. */
export function estimate(
  space: Space,
  mixture: Mixture,
  { old, next, length, elastic }: TakenStep,
): { squares: Float64Array; total: number } {
  const { potential, kappa, width: gamma, greatestMobility } = mixture;
  const unit = kappa / gamma;
  const [before, now, mu] = [old.u, next.u, next.mu].map((field) => space.atPoints(field));
  const [values, slopes, spare] = [0, 1, 2].map(() => new Float64Array(now.length));
  linearised(potential).evaluate({ now, old: before, values, slopes, spare });
  const pace = 1 / (length * greatestMobility * unit);
  const rate = combined(pace, combined(1, now, -1, before, spare), 0, spare, spare);
  const imbalance = combined(1 / unit, mu, -1 / unit, values, mu);
  if (elastic) addScaled(imbalance, -1 / unit, elastic.solid.potential(old.u, elastic.displacement));
  const transport = residualSquares(space, rate, 1 / unit, next.mu);
  const chemical = residualSquares(space, imbalance, gamma, next.u);
  if (elastic)
    addScaled(chemical, (elastic.solid.misfit / unit) ** 2, elastic.solid.residuals(old.u, elastic.displacement));
  const norm = (matrix: Float64Array, field: Float64Array): number =>
    Math.sqrt(Math.max(0, dot(field, space.times(matrix, field))));
  const [moved, shifted] = [combined(1, next.u, -1, old.u), combined(1 / unit, next.mu, -1 / unit, old.mu)];
  const neglected = sumOf(space.squaresByCell(combined(1, potential.atEach(now, 1, spare), -1, values, spare)));
  const steepest = (largestMagnitude(potential.atEach(now, 2, slopes)) + (elastic?.solid.clamped ?? 0)) / unit;
  const eta1 = Math.sqrt(sumOf(transport)) + norm(space.stiffness, shifted);
  const eta21 = Math.sqrt(sumOf(chemical)) + gamma * norm(space.stiffness, moved);
  const eta22 = norm(space.mass, shifted) + steepest * norm(space.mass, moved) + Math.sqrt(neglected) / unit;
  return {
    squares: combined(1 / 4, transport, 2 / gamma ** 4, chemical),
    total: Math.sqrt(eta1 ** 2 / 4 + (2 * eta21 ** 2) / gamma ** 4 + (4 * eta22 ** 2) / gamma ** 2),
  };
}
