import { formula } from '../expression/parse.ts';
import { type Expr, total } from '../expression/tree.ts';
import { LAPLACIAN_WEIGHTS } from './operators.ts';

/** The coefficient on a link between two cells, given a way to take the mean of a formula over them. */
export type LinkCoefficient = (across: (value: Expr) => Expr) => Expr;

/** A formula's value in the cell at the other end of a link. */
export type There = (value: Expr) => Expr;

/** As `LAPLACIAN_WEIGHTS`, but in 3-D with no corners: as isotropic, on 18 links instead of 26. */
export const EDGE_WEIGHTS = LAPLACIAN_WEIGHTS.with(2, [1 / 3, 1 / 6]);

/** Σ w·exchange/Δx² over the neighbours of a cell. `weights` are those of faces, edges and corners. */
export function overLinks(weights: readonly number[], dimensions: number, exchange: (there: There) => Expr): Expr {
  const steps = (axis: number): number[] => (axis < dimensions ? [-1, 0, 1] : [0]);
  const offsets = steps(2).flatMap((k) => steps(1).flatMap((j) => steps(0).map((i) => [i, j, k])));
  return total(
    weights.map((weight, shell) => {
      const members = offsets.filter((offset) => offset.filter(Boolean).length === shell + 1);
      const exchanges = members.map(([i, j, k]) => exchange((value) => formula`at(${value}, ${i}, ${j}, ${k})`));
      return formula`${weight} / spacing^2 * ${total(exchanges)}`;
    }),
  );
}

/**
 * ∇·(q ∇u) from exchanges with all the neighbours of a cell. It conserves as `div` does, and its leading error is
 * isotropic as that of `lap` is. With faces alone, the grid would compete with a crystal anisotropy of 1 or 2 %.
 */
export function isotropicDiffusion(dimensions: number, potential: Expr, coefficient: LinkCoefficient): Expr {
  return overLinks(LAPLACIAN_WEIGHTS[dimensions - 1], dimensions, (there) => {
    const link = coefficient((value) => formula`(${value} + ${there(value)}) / 2`);
    return formula`${link} * (${there(potential)} - ${potential})`;
  });
}
