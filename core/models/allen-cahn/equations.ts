/**
 * The anisotropic Allen–Cahn equation of Gräser, Kornhuber and Sack 2013. Their u is the field φ, which is −1 in the grain.
 *
 *   E(u) = ∫ (ε/2) γ(∇u)² + (1/ε) [Φ(u) + (1 − u²)/2] dx
 *   u_t ∈ ∇·(γ∇γ)(∇u) − (∂Φ(u) − u)/ε²,   with (γ∇γ)(∇u)·n = 0 on the walls
 *   Φ(u) = (θ/2) [(1 + u) ln(1 + u) + (1 − u) ln(1 − u)] on [−1, 1], and ∞ outside.  θ = 0 gives the obstacle.
 *
 * As ε → 0, a Wulff shape in the plane keeps its form, and has the size r = √(r₀² − 2t).
 */
import type { NodalElements } from '#core/numerics/elements/nodal.ts';
import type { GradientEnergy } from '#core/numerics/nonsmooth/gradient-energy.ts';
import type { Well } from '#core/numerics/nonsmooth/wells.ts';

/** The terms of E/ε on a mesh: `gradient` is ∫γ(∇u)²/2, and `well` is Φ/ε². */
export interface EnergyTerms {
  elements: NodalElements;
  gradient: GradientEnergy;
  well: Well;
}

export function freeEnergy({ elements, gradient, well }: EnergyTerms, epsilon: number, u: Float64Array): number {
  const convex = gradient.valueAt(u) + elements.lumped(u, (value) => well.value(value));
  const concave = elements.volume - elements.squareIn(elements.mass, u);
  return epsilon * convex + concave / (2 * epsilon);
}

export const grainShare = (u: number): number => (1 - u) / 2;

export const wulffRadius = (r0: number, t: number): number => Math.sqrt(Math.max(0, r0 ** 2 - 2 * t));

/** The implicit step that equals a semi-implicit step τ. */
export const effectiveStep = (tau: number, epsilon: number): number => tau / (1 + tau / epsilon ** 2);
