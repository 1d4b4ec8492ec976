import { formula } from '#core/language/expression/parse.ts';
import type { Expr } from '#core/language/expression/tree.ts';
import type { Sampler } from '#core/language/grid/grid.ts';

/** Warming below this share of the undercooling is dropped, so that the far field comes to rest and its tiles sleep. */
const TAIL = 1e-8;

/**
 * The next value of `warming`, the temperature above that of the far melt in units of L/cₚ, once φ has been stepped.
 * Single precision would round the far field's small changes away if the temperature itself were stored.
 */
export function warmingStep(diffusivity: number, undercooling: number): Expr {
  const frozen = formula`next(phi) - phi`;
  // Spreading the source cancels the leading error of the Laplacian in the interface, which acts like kinetics.
  const source = formula`${frozen} + spacing^2 / 12 * div(grad(${frozen}))`;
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
