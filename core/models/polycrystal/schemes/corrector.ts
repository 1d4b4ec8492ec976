import { Gmres } from '#core/numerics/linear/gmres.ts';
import { addProduct, type Pattern, rowCount } from '#core/numerics/linear/sparse.ts';
import { addScaled, dot } from '#core/numerics/linear/vectors.ts';
import type { Law, WeakForm } from './weak-form.ts';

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

export interface Correction {
  /** Absent if the step is rejected. */
  solution?: Float64Array;
  /** The next step, or the next try, as a multiple of this one. */
  factor: number;
  newtonIterations: number;
  linearIterations: number;
}

/** Where the equations of one field are stored. `fixed` is a linear term that the law leaves out. */
export interface Layout {
  pattern: Pattern;
  slots: Int32Array;
  fixed?: Float64Array;
}

/** Gives an approximate inverse of a Jacobian. */
export type Preconditioner = (jacobian: Float64Array) => { solve(rightSide: Float64Array, x: Float64Array): unknown };

const sizeOf = (vector: Float64Array): number => Math.sqrt(dot(vector, vector) / vector.length);

/** Newton's method from the old value, watched by Deuflhard's test of contraction. */
export class Corrector {
  private readonly form: WeakForm;
  private readonly layout: Layout;
  private readonly jacobian: Float64Array;
  private readonly gmres: Gmres;

  constructor(form: WeakForm, layout: Layout) {
    this.form = form;
    this.layout = layout;
    this.jacobian = new Float64Array(layout.pattern.columns.length);
    this.gmres = new Gmres(rowCount(layout.pattern));
  }

  correct(law: Law, old: Float64Array, tolerance: number, preconditioner: Preconditioner): Correction {
    const { form, jacobian, gmres } = this;
    const { pattern, slots, fixed } = this.layout;
    const [u, update] = [old.slice(), new Float64Array(old.length)];
    const effort = { newtonIterations: 0, linearIterations: 0 };
    let factors: ReturnType<Preconditioner>;
    const system = {
      multiply: (x: Float64Array, product: Float64Array) => void addProduct(product.fill(0), 1, pattern, jacobian, x),
      precondition: (residual: Float64Array, x: Float64Array) => void factors.solve(residual, x),
    };
    const residualAt = (): Float64Array =>
      fixed ? addProduct(form.residual(law, u), 1, pattern, fixed, u) : form.residual(law, u);
    const solveFor = (residual: Float64Array, accuracy: number): number => {
      const iterations = gmres.solve(system, residual, update, accuracy);
      if (iterations === Infinity) return NaN;
      effort.linearIterations += iterations;
      return sizeOf(update);
    };
    let [residual, reach] = [residualAt(), Infinity];
    while (effort.newtonIterations++ < MOST_ITERATIONS) {
      if (fixed) jacobian.set(fixed);
      else jacobian.fill(0);
      form.addJacobian(jacobian, slots);
      factors = preconditioner(jacobian);
      const size = solveFor(residual, NEWTON_ACCURACY);
      addScaled(u, -1, update);
      residual = residualAt();
      const contraction = size < NEGLIGIBLE ? 0 : solveFor(residual, MONITOR_ACCURACY) / size;
      if (!(contraction < 0.5))
        return { ...effort, factor: reductionFor(Number.isFinite(contraction) ? contraction : DIVERGED) };
      if (effort.newtonIterations === 1 && contraction > 0) reach = ((Math.SQRT2 - 1) * size) / (2 * contraction);
      if (size < tolerance * Math.max(SMALLEST_FIELD, sizeOf(u)))
        return { ...effort, solution: u, factor: reach / sizeOf(u.map((value, node) => value - old[node])) };
    }
    return { ...effort, factor: 0 };
  }
}
