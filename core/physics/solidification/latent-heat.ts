import { formula } from '#core/language/expression/parse.ts';
import type { Expr } from '#core/language/expression/tree.ts';
import type { Sampler } from '#core/language/grid/grid.ts';

/** Warming below this share of the undercooling is dropped, so that the far field comes to rest and its tiles sleep. */
const TAIL = 1e-8;

/** Spreading the latent heat so cancels the leading error of the Laplacian in the interface, which acts like kinetics. */
export const spreadSource = (source: Expr): Expr => formula`${source} + spacing^2 / 12 * div(grad(${source}))`;

/**
 * A step of ∂u/∂t = D ∇²u + ½ ∂φ/∂t, once φ has been stepped. `warming` is u above the far melt, in units of L/cₚ.
 * Single precision would round the far field's small changes away if the temperature itself were stored.
 */
export function warmingStep(diffusivity: number, undercooling: number): Expr {
  const source = spreadSource(formula`next(phi) - phi`);
  const stepped = formula`warming + (dt * ${diffusivity} * lap(warming) + ${source} / 2)`;
  return formula`if(abs(${stepped}) < ${TAIL * undercooling}, 0, ${stepped})`;
}

/** The warming for a temperature that the case gives. */
export function followWarming(
  field: string,
  given: ReadonlyMap<string, Sampler>,
  undercooling: number,
): Sampler | undefined {
  const temperature = given.get('temperature');
  return field === 'warming' && temperature ? (x, y, z) => temperature(x, y, z) + undercooling : undefined;
}
