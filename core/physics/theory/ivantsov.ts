import { erfcx, scaledE1 } from '#core/numerics/functions/special.ts';
import { findRoot } from '#core/numerics/nonlinear/roots.ts';

/** The supersaturation at which a parabola (2-D) or a paraboloid (3-D) grows with the Péclet number VR/2D. */
export function ivantsovSupersaturation(peclet: number, dimensions: number): number {
  if (peclet === 0) return 0;
  return dimensions === 3 ? peclet * scaledE1(peclet) : Math.sqrt(Math.PI * peclet) * erfcx(Math.sqrt(peclet));
}

/** The inverse of `ivantsovSupersaturation`. NaN outside 0 < Ω < 1, where there is no such needle. */
export function ivantsovPeclet(supersaturation: number, dimensions: number): number {
  if (!(supersaturation > 0 && supersaturation < 1)) return NaN;
  const misfit = (logPeclet: number): number =>
    Math.log(ivantsovSupersaturation(Math.exp(logPeclet), dimensions) / supersaturation);
  return Math.exp(findRoot(misfit, -200, 40));
}

/** A in x = 2A√(Dt), the flat front that grows into a supersaturated melt: √π A exp(A²) erfc(A) = Ω. */
export function planarGrowthConstant(supersaturation: number): number {
  return Math.sqrt(ivantsovPeclet(supersaturation, 2));
}
