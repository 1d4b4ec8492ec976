import { GAS_CONSTANT } from './database.ts';
import type { Energy, PhaseModel } from './phase-model.ts';
import { leastAtoms } from './samples.ts';

/** A state of a binary phase: site fractions, the solute's mole fraction, and J per mole of atoms. */
export interface State {
  y: Float64Array;
  x: number;
  g: number;
}

export interface CurvePoint {
  g: number;
  /** dG/dx. */
  mu: number;
  /** d²G/dx². */
  curvature: number;
}

const SMALLEST_FRACTION = 1e-100;
/** On the relative change of each fraction. */
const TOLERANCE = 1e-10;
const MAX_ITERATIONS = 80;

/** Factorises in place, into the lower triangle. False if the matrix is not positive definite. */
function cholesky(matrix: Float64Array, size: number): boolean {
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      let sum = matrix[i * size + j];
      for (let k = 0; k < j; k++) sum -= matrix[i * size + k] * matrix[j * size + k];
      if (i === j && !(sum > 0)) return false;
      matrix[i * size + j] = i === j ? Math.sqrt(sum) : sum / matrix[j * size + j];
    }
  }
  return true;
}

function solve(factor: Float64Array, right: readonly number[]): number[] {
  const size = right.length;
  const result = right.slice();
  for (let i = 0; i < size; i++) {
    for (let k = 0; k < i; k++) result[i] -= factor[i * size + k] * result[k];
    result[i] /= factor[i * size + i];
  }
  for (let i = size - 1; i >= 0; i--) {
    for (let k = i + 1; k < size; k++) result[i] -= factor[k * size + i] * result[k];
    result[i] /= factor[i * size + i];
  }
  return result;
}

function dot(a: readonly number[], b: readonly number[]): number {
  let sum = 0;
  for (let index = 0; index < a.length; index++) sum += a[index] * b[index];
  return sum;
}

/**
 * Newton's method on the site fractions of a binary phase, for the nearest minimum of the energy per atom. The largest
 * fraction of each sublattice follows from the others, and steps multiply, so that fractions of 1e-30 are resolved.
 */
export class Minimiser {
  private readonly model: PhaseModel;
  private readonly leastAtoms: number;
  private readonly factor: Float64Array;

  constructor(model: PhaseModel) {
    this.model = model;
    this.leastAtoms = leastAtoms(model);
    this.factor = new Float64Array(model.sites.length ** 2);
  }

  /** Where the energy has the slope `mu`: a minimum of g − mu·x. */
  atSlope(energy: Energy, start: Float64Array, mu: number, tolerance = TOLERANCE): State {
    return this.descend(energy, this.normalised(start.map((y) => y || 1e-9)), mu, tolerance);
  }

  /** A minimum at the composition x, which must lie strictly inside the phase's range. */
  atComposition(energy: Energy, start: Float64Array, x: number): State & CurvePoint {
    const y = this.tilted(this.normalised(start.map((fraction) => fraction || 1e-3)), x);
    return this.descend(energy, y, 0, TOLERANCE, x);
  }

  private normalised(y: Float64Array): Float64Array {
    for (const group of this.model.sublattices) {
      let sum = 0;
      for (const index of group) sum += y[index];
      for (const index of group) y[index] = Math.max(y[index] / sum, SMALLEST_FRACTION);
    }
    return y;
  }

  /** Moves the fractions to the composition x by weighting each with exp(t · its excess of solute). */
  private tilted(start: Float64Array, x: number): Float64Array {
    const { sites, sublattices } = this.model;
    const excess = sites.map(({ amounts, atoms }) => amounts[1] - x * atoms);
    let y = start;
    let [low, high, tilt] = [-Infinity, Infinity, 0];
    for (let round = 0; round < 200; round++) {
      let [surplus, deficit, slope] = [0, 0, 0];
      for (const group of sublattices) {
        let mean = 0;
        for (const index of group) mean += y[index] * excess[index];
        for (const index of group) {
          slope += (y[index] * (excess[index] - mean) ** 2) / sites[index].multiplicity;
          if (excess[index] > 0) surplus += y[index] * excess[index];
          else deficit -= y[index] * excess[index];
        }
      }
      const error = surplus - deficit;
      if (Math.abs(error) <= 4e-15 * surplus) break;
      if (error > 0) high = tilt;
      else low = tilt;
      const next = tilt - Math.max(-4, Math.min(4, error / slope));
      tilt = next > low && next < high ? next : (low + high) / 2;
      if (!Number.isFinite(tilt)) break;
      y = this.normalised(start.map((own, i) => own * Math.exp((tilt * excess[i]) / sites[i].multiplicity)));
    }
    return y;
  }

  /** The step, and the slope and curvature of G(x) that the local quadratic model implies. */
  private newton(energy: Energy, y: Float64Array, mu: number, fixed: boolean): CurvePoint & { step: Float64Array } {
    const { model, factor } = this;
    const { sites } = model;
    const { value, gradient, hessian, size: n } = energy.jet(y);
    const [atoms, x] = [model.atoms(y), model.moleFraction(y, 1)];
    const g = value / atoms;
    const [free, partner, residual, excess]: number[][] = [[], [], [], []];
    for (const group of model.sublattices) {
      let major = group[0];
      for (const index of group) if (y[index] > y[major]) major = index;
      for (const index of group) {
        if (index === major) continue;
        const gain = sites[index].atoms - sites[major].atoms;
        const solute = sites[index].amounts[1] - sites[major].amounts[1] - x * gain;
        free.push(index);
        partner.push(major);
        excess.push(solute);
        residual.push(gradient[index] - gradient[major] - g * gain - mu * solute);
      }
    }
    const size = free.length;
    const thermal = GAS_CONSTANT * energy.temperature;
    // At fixed x only the directions along the constraint need be convex, so the one across it is stiffened.
    const stiffening = fixed ? (1000 * thermal) / atoms : 0;
    for (let shift = 0; shift < 1e12; shift = shift * 4 + 0.02) {
      for (let a = 0; a < size; a++) {
        for (let b = 0; b <= a; b++) {
          const [i, j, p, q] = [free[a] * n, free[b], partner[a] * n, partner[b]];
          const reduced = hessian[i + j] - hessian[i + q] - hessian[p + j] + hessian[p + q];
          factor[a * size + b] = reduced + stiffening * excess[a] * excess[b];
        }
        factor[a * size + a] += (shift * thermal * sites[free[a]].multiplicity) / y[free[a]];
      }
      if (cholesky(factor, size)) break;
    }
    const downhill = solve(factor, residual);
    const across = fixed ? solve(factor, excess) : downhill;
    const compliance = dot(excess, across);
    const multiplier = fixed ? dot(excess, downhill) / compliance : 0;
    const step = new Float64Array(n);
    for (let a = 0; a < size; a++) {
      const change = multiplier * across[a] - downhill[a];
      step[free[a]] = change;
      step[partner[a]] -= change;
    }
    return { g, mu: mu + multiplier, curvature: atoms * (1 / compliance - stiffening), step };
  }

  private descend(
    energy: Energy,
    start: Float64Array,
    mu: number,
    tolerance: number,
    fixedX?: number,
  ): State & CurvePoint {
    const { model } = this;
    let y = start;
    for (let iteration = 0; ; iteration++) {
      const { step, g, mu: slope, curvature } = this.newton(energy, y, mu, fixedX !== undefined);
      const state = { y, x: model.moleFraction(y, 1), g, mu: slope, curvature };
      let largest = 0;
      for (let i = 0; i < y.length; i++) {
        if (y[i] > SMALLEST_FRACTION || step[i] > 0) largest = Math.max(largest, Math.abs(step[i] / y[i]));
      }
      if (!(largest > tolerance) || iteration === MAX_ITERATIONS) return state;
      const next = this.search(energy, state, step, fixedX);
      if (!next) return state;
      y = next;
    }
  }

  /** Shortens the step until the energy does not rise. It is capped, so that it stays in its own valley. */
  private search(energy: Energy, from: State & CurvePoint, step: Float64Array, x?: number): Float64Array | undefined {
    const { model } = this;
    let length = 1;
    for (const change of step) length = Math.min(length, 0.1 / Math.abs(change));
    for (let attempt = 0; attempt < 25; attempt++, length /= 2) {
      const moved = from.y.map((y, i) =>
        Math.min(y * Math.exp(Math.max(-30, (length * step[i]) / y)), y + 0.1 * length),
      );
      const y = x === undefined ? this.normalised(moved) : this.tilted(this.normalised(moved), x);
      const atoms = model.atoms(y);
      const rise = energy.value(y) / atoms - from.g - from.mu * (model.moleFraction(y, 1) - from.x);
      if (atoms > this.leastAtoms && rise <= 1e-9 + 1e-14 * Math.abs(from.g)) return y;
    }
    return undefined;
  }
}
