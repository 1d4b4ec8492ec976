import { addScaled, dot } from './vectors.ts';

/** A symmetric positive definite matrix, and a symmetric positive definite approximation of its inverse. */
export interface LinearSystem {
  multiply(x: Float64Array, product: Float64Array): void;
  precondition(residual: Float64Array, correction: Float64Array): void;
}

const MAX_ITERATIONS = 2000;
/** A residual this small is solved, whatever it started from. */
const NEGLIGIBLE_SQUARE = 1e-120;

/** Preconditioned conjugate gradients. It starts from zero, so a result depends on no earlier solve. */
export class ConjugateGradient {
  private readonly work: Float64Array[];

  constructor(size: number) {
    this.work = Array.from({ length: 3 }, () => new Float64Array(size));
  }

  /** Lowers the residual by the factor `tolerance`, and returns the number of iterations. NaN spreads to `x`. */
  solve(system: LinearSystem, rightSide: Float64Array, x: Float64Array, tolerance: number): number {
    const [residual, direction, scratch] = this.work;
    residual.set(rightSide);
    direction.fill(0);
    const initial = dot(residual, residual);
    x.fill(Number.isFinite(initial) ? 0 : NaN);
    const target = Math.max(tolerance ** 2 * initial, NEGLIGIBLE_SQUARE);
    let iterations = 0;
    for (let square = initial, before = Infinity; square > target; square = dot(residual, residual)) {
      if (iterations === MAX_ITERATIONS) {
        throw new Error(`Conjugate gradients did not converge in ${MAX_ITERATIONS} iterations. Shorten the time step.`);
      }
      system.precondition(residual, scratch);
      const weight = dot(residual, scratch);
      const kept = weight / before;
      for (let i = 0; i < direction.length; i++) direction[i] = scratch[i] + kept * direction[i];
      system.multiply(direction, scratch);
      const length = weight / dot(direction, scratch);
      addScaled(x, length, direction);
      addScaled(residual, -length, scratch);
      before = weight;
      iterations++;
    }
    return iterations;
  }
}
