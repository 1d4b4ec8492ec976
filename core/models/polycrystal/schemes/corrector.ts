/*
 * Newton's method from the old value, under Deuflhard's test as Hoppe and Winkle (2019) use it. After a correction Δx, the
 * same Jacobian and the new residual give the simplified correction Δx̄, and the contraction Λ = ‖Δx̄‖/‖Δx‖.
 *
 *   Λ ≥ ½       the step is rejected, and   τ ← τ (√2 − 1)/(√(4Λ + 1) − 1)
 *   converged   τ ← τ (√2 − 1)‖Δx₀‖/(2Λ₀‖x − x°‖),   from the first iteration
 */
import { Gmres } from '#core/numerics/linear/gmres.ts';
import { addProduct, combined, type Pattern, rowCount } from '#core/numerics/linear/sparse.ts';
import { dot } from '#core/numerics/linear/vectors.ts';
import { type Convergence, type Effort, newton } from '#core/numerics/nonlinear/newton.ts';
import type { Law, WeakForm } from './weak-form.ts';

/** The paper's. */
const MOST_ITERATIONS = 50;
const NEWTON_ACCURACY = 1e-2;
/** Only the length of the simplified correction is used. */
const MONITOR_ACCURACY = 0.1;
/** Stands for the contraction when a linear solve fails. */
const DIVERGED = 2;
/** As a root mean square: a correction this small is round-off, and a field this small counts as this large. */
const [NEGLIGIBLE, SMALLEST_FIELD] = [1e-11, 1e-2];

/** By which a step is shortened after Newton's method has contracted by no better than ½. */
export const reductionFor = (contraction: number): number => (Math.SQRT2 - 1) / (Math.sqrt(4 * contraction + 1) - 1);

interface Correction {
  /** Absent if the step is rejected. */
  solution?: Float64Array;
  /** The next step, or the next try, as a multiple of this one. */
  factor: number;
}

/** Where the equations of one field are stored. `fixed` is a linear term that the law leaves out. */
export interface Layout {
  pattern: Pattern;
  slots: Int32Array;
  fixed?: Float64Array;
}

/** Gives an approximate inverse of a Jacobian. */
type Preconditioner = (jacobian: Float64Array) => { solve(rightSide: Float64Array, x: Float64Array): unknown };

const sizeOf = (vector: Float64Array): number => Math.sqrt(dot(vector, vector) / vector.length);

/** Solves the step of one field, and adds its work to `effort`. */
type Corrector = (law: Law, old: Float64Array, preconditioner: Preconditioner, effort: Effort) => Correction;

export function correctorOf(form: WeakForm, { pattern, slots, fixed }: Layout, tolerance: number): Corrector {
  const jacobian = new Float64Array(pattern.columns.length);
  const gmres = new Gmres(rowCount(pattern));
  return (law, old, preconditioner, effort) => {
    const u = old.slice();
    let factors: ReturnType<Preconditioner>;
    const system = {
      multiply: (x: Float64Array, product: Float64Array) => void addProduct(product.fill(0), 1, pattern, jacobian, x),
      precondition: (residual: Float64Array, x: Float64Array) => void factors.solve(residual, x),
    };
    const negativeResidual = (): Float64Array =>
      combined(-1, fixed ? addProduct(form.residual(law, u), 1, pattern, fixed, u) : form.residual(law, u));
    let [rightSide, size, contraction, reach] = [negativeResidual(), 0, 0, Infinity];
    // A failed solve has no size, and is left to the test, which cuts the step by its own rule.
    const correction = (update: Float64Array, accuracy: number): { size: number; iterations: number } => {
      const iterations = gmres.solve(system, rightSide, update, accuracy);
      return iterations === Infinity ? { size: NaN, iterations: 0 } : { size: sizeOf(update), iterations };
    };
    const solve = (update: Float64Array): number => {
      if (fixed) jacobian.set(fixed);
      else jacobian.fill(0);
      form.addJacobian(jacobian, slots);
      factors = preconditioner(jacobian);
      const ordinary = correction(update, NEWTON_ACCURACY);
      size = ordinary.size;
      return ordinary.iterations;
    };
    const test = (update: Float64Array, iteration: number): Convergence => {
      rightSide = negativeResidual();
      const simplified = size < NEGLIGIBLE ? undefined : correction(update, MONITOR_ACCURACY);
      effort.linearIterations += simplified?.iterations ?? 0;
      contraction = simplified ? simplified.size / size : 0;
      if (!(contraction < 0.5)) return 'diverged';
      if (iteration === 0 && contraction > 0) reach = ((Math.SQRT2 - 1) * size) / (2 * contraction);
      return size < tolerance * Math.max(SMALLEST_FIELD, sizeOf(u)) ? 'converged' : 'undecided';
    };
    const convergence = newton(u, { solve, test, mostIterations: MOST_ITERATIONS }, effort);
    if (convergence === 'converged') return { solution: u, factor: reach / sizeOf(combined(1, u, -1, old)) };
    if (convergence === 'undecided') return { factor: 0 };
    return { factor: reductionFor(Number.isFinite(contraction) ? contraction : DIVERGED) };
  };
}
