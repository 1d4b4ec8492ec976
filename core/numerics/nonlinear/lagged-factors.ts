import { Gmres } from '../linear/gmres.ts';
import { addProduct, type Pattern, rowCount } from '../linear/sparse.ts';
import { SparseLu } from '../linear/sparse-lu.ts';

/** Empirical: when GMRES needs more iterations than this, new factors cost less than going on with the old. */
const MOST_ITERATIONS = 7;

/**
 * Solves Newton's systems by GMRES with the factors of an earlier Jacobian, for as long as they serve. A `Point` is what a
 * Jacobian follows from. A checkpoint keeps that of the factors, so a resumed run repeats an unbroken one.
 */
export class LaggedFactors<Point> {
  factoredAt: Point | undefined;
  private readonly pattern: Pattern;
  private readonly direct: SparseLu;
  private readonly gmres: Gmres;

  constructor(pattern: Pattern) {
    [this.pattern, this.direct, this.gmres] = [pattern, new SparseLu(pattern), new Gmres(rowCount(pattern))];
  }

  factor(point: Point, jacobian: Float64Array): void {
    this.factoredAt = point;
    this.direct.factor([[jacobian]]);
  }

  /** Returns the iterations, which are Infinity if it fails. */
  solve(point: Point, jacobian: Float64Array, rightSide: Float64Array, x: Float64Array, tolerance: number): number {
    const { pattern, direct, gmres } = this;
    const system = {
      multiply: (given: Float64Array, product: Float64Array) =>
        void addProduct(product.fill(0), 1, pattern, jacobian, given),
      precondition: (residual: Float64Array, correction: Float64Array) => void direct.solve(residual, correction),
    };
    const iterations = this.factoredAt ? gmres.solve(system, rightSide, x, tolerance, MOST_ITERATIONS) : Infinity;
    if (iterations < Infinity) return iterations;
    this.factor(point, jacobian);
    return gmres.solve(system, rightSide, x, tolerance);
  }
}
