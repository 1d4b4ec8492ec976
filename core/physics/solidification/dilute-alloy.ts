import { formula } from '#core/language/expression/parse.ts';
import type { Expr } from '#core/language/expression/tree.ts';

/**
 * Means over two cells overstate the anti-trapping current at a flat front by this factor, to second order in the
 * spacing. Left in, the excess would make the solid too lean and the tip too slow.
 */
export function gridExcess(phi: Expr, spacingSquared: Expr): Expr {
  return formula`1 + ${spacingSquared} * (${phi} * (5 / 24 * ${phi} + 1 / 4) - 1 / 8)`;
}
