/*
 * The solute of a dilute alloy whose solid does not diffuse, as the explicit and the adaptive scheme both have it.
 * `liquid` is c_l/c∞, k is the partition coefficient, and lengths are in W0.
 *
 *   c = c_l [1 + k − (1 − k) φ]/2,    ∂c/∂t = ∇·[ D (1 − φ)/2 ∇c_l + (1 − k)/(2√2) c_l (∂φ/∂t) ∇ψ/|∇ψ| ]
 */
import { formula } from '#core/language/expression/parse.ts';
import { type Expr, variable } from '#core/language/expression/tree.ts';
import { isotropicDiffusion } from '#core/language/stencil/isotropic-diffusion.ts';
import { SLOPE_LENGTH } from './phase-field.ts';

/** c/c_l. */
export const soluteShare = (k: number, phi: Expr): Expr => formula`1 - (1 - ${k}) / 2 * (1 + ${phi})`;

/** ∇·[(1 − φ) ∇c_l]. */
export function liquidDiffusion(dimensions: number, liquid: Expr): Expr {
  return isotropicDiffusion(dimensions, liquid, (across) => across(formula`1 - phi`));
}

/** The anti-trapping current over ∇ψ, for a `change` of φ. `trapping` is its factor, (1 − k)/(2√2). */
export function antiTrappingWeight(trapping: number, change: Expr, phi: Expr, spacingSquared: Expr): Expr {
  // Means over two cells overstate the current at a flat front by this factor, to second order in the spacing.
  // Left in, the excess would make the solid too lean and the tip too slow.
  const excess = formula`1 + ${spacingSquared} * (${phi} * (5 / 24 * ${phi} + 1 / 4) - 1 / 8)`;
  return formula`${trapping} * liquid * ${change} / (${SLOPE_LENGTH} * ${excess})`;
}

/** The divergence of that current, from the field that holds its weight. */
export function antiTrappingGain(dimensions: number, weight: string): Expr {
  return isotropicDiffusion(dimensions, variable('psi'), (across) => across(variable(weight)));
}
