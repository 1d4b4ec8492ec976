/*
 * ∇·J for η = 1 + γ cos 4θ in the plane, by the chain rule. It needs no fluxes on faces, and the arms lie along the axes.
 *
 *   ∇·J = η²∇²φ + ηη′[2 cos 2θ φ_xy − sin 2θ (φ_xx − φ_yy)] + ½(η′² + ηη″)[∇²φ − cos 2θ (φ_xx − φ_yy) − 2 sin 2θ φ_xy]
 *
 * with η′ = −8γ sin 2θ cos 2θ and η″ = −16γ cos 4θ. It is here as a formula for kernels, and on numbers for loops
 * in TypeScript, where a formula would be interpreted.
 */
import { formula } from '#core/language/expression/parse.ts';
import type { Expr } from '#core/language/expression/tree.ts';
import { NORMAL_GUARD } from './cubic-formulas.ts';

export function expandedDivergence(phi: Expr, gamma: number): Expr {
  const inverse = formula`1 / (${NORMAL_GUARD} + dx(${phi})^2 + dy(${phi})^2)`;
  const cos2 = formula`(dx(${phi})^2 - dy(${phi})^2) * ${inverse}`;
  const sin2 = formula`2 * dx(${phi}) * dy(${phi}) * ${inverse}`;
  const cos4 = formula`${cos2}^2 - ${sin2}^2`;
  const eta = formula`1 + ${gamma} * ${cos4}`;
  const etaSlope = formula`-8 * ${gamma} * ${sin2} * ${cos2}`;
  const laplacian = formula`dxx(${phi}) + dyy(${phi})`;
  const skew = formula`dxx(${phi}) - dyy(${phi})`;
  return formula`${eta}^2 * ${laplacian}
    + ${eta} * ${etaSlope} * (2 * ${cos2} * dxy(${phi}) - ${sin2} * ${skew})
    + 0.5 * (${etaSlope}^2 - 16 * ${gamma} * ${eta} * ${cos4}) * (${laplacian} - ${cos2} * ${skew} - 2 * ${sin2} * dxy(${phi}))`;
}

/** From the derivatives of φ. Of (x, y) only the direction counts. */
export function expandedDivergenceAt(x: number, y: number, xx: number, yy: number, xy: number, gamma: number): number {
  const inverse = 1 / (NORMAL_GUARD + x * x + y * y);
  const cos2 = (x * x - y * y) * inverse;
  const sin2 = 2 * x * y * inverse;
  const cos4 = cos2 * cos2 - sin2 * sin2;
  const eta = 1 + gamma * cos4;
  const etaSlope = -8 * gamma * sin2 * cos2;
  const laplacian = xx + yy;
  const skew = xx - yy;
  return (
    eta * eta * laplacian +
    eta * etaSlope * (2 * cos2 * xy - sin2 * skew) +
    0.5 * (etaSlope * etaSlope - 16 * gamma * eta * cos4) * (laplacian - cos2 * skew - 2 * sin2 * xy)
  );
}
