import type { NodalElements } from '../elements/nodal.ts';
import { addProduct, combined, partsOf } from '../linear/sparse.ts';
import { dot, largestMagnitude } from '../linear/vectors.ts';
import { SaddleMultigrid } from './saddle-multigrid.ts';
import { type ConvexEnergy, Tnnmg } from './tnnmg.ts';
import { clampTo } from './wells.ts';

const MOST_STEPS = 200;
const MOST_TRIALS = 30;
/** The linear solves lower their residual by this factor, and by more as Newton's method closes in. */
const ROUGHEST = 0.03;
/** The curvature of a well beyond which a node counts as deep in it. */
const SOFT = 10;
/** A step this much shorter than the last such one needs no line search. */
const CONTRACTION = 0.8;

/** All of ∂J(u) + B w ∋ 0 and B u − C w = g but the right sides. B and C are symmetric, and u and w of order one. */
export interface SaddleOperator extends Omit<ConvexEnergy, 'load'> {
  coupling: Float64Array;
  diffusion: Float64Array;
  /** Times the mass, it is about the least eigenvalue of C that is not zero. */
  anchor: number;
  /** The α of `shifted`. */
  shift?: number;
}

/** `balance` is g. */
export type SaddleProblem = SaddleOperator & Record<'load' | 'balance', Float64Array>;

/**
 * J is often convex but for the constants. Solving for w + αu instead of w moves −2αB − α²C into it, which makes it
 * strictly so if α is small enough, and leaves the solution as it is.
 */
export function shifted(operator: SaddleOperator, alpha: number): SaddleOperator {
  const coupling = combined(1, operator.coupling, alpha, operator.diffusion);
  const matrix = combined(1, operator.matrix, -alpha, combined(1, operator.coupling, 1, coupling));
  return { ...operator, matrix, coupling, shift: alpha };
}

export interface SaddleEffort {
  newtonIterations: number;
  /** Of TNNMG, and of the linear multigrid. */
  cycles: number;
  linearIterations: number;
}

export const noEffort = (): SaddleEffort => ({ newtonIterations: 0, cycles: 0, linearIterations: 0 });

export interface Unknowns {
  u: Float64Array;
  w: Float64Array;
}

/** A point of the dual problem: w, the u that minimises for it, and the gradient H = g + C w − B u. */
interface Iterate extends Unknowns {
  energy: ConvexEnergy;
  slope: Float64Array;
}

/** Gräser's nonsmooth Newton method on the Schur complement. It descends a convex dual, so it converges from any start. */
export class SchurNewton {
  readonly inner: Tnnmg;
  private readonly elements: NodalElements;
  private readonly linear: SaddleMultigrid;

  constructor(elements: NodalElements) {
    this.elements = elements;
    this.inner = new Tnnmg(elements);
    this.linear = new SaddleMultigrid(this.inner.hierarchy);
  }

  /** Stops at a step that moves no unknown by `tolerance`. Undefined if it never comes. */
  solve(problem: SaddleProblem, start: Unknowns, tolerance: number, effort: SaddleEffort): Unknowns | undefined {
    const { shift, load, balance } = problem;
    if (shift === undefined) return this.descend(problem, start, tolerance, effort);
    const from = { u: start.u, w: combined(1, start.w, shift, start.u) };
    const solution = this.descend({ ...problem, load: combined(1, load, -shift, balance) }, from, tolerance, effort);
    return solution && { u: solution.u, w: combined(1, solution.w, -shift, solution.u) };
  }

  /** The inner solves grow stricter as the steps shrink. The factors for that are empirical. */
  private descend(
    problem: SaddleProblem,
    start: Unknowns,
    tolerance: number,
    effort: SaddleEffort,
  ): Unknowns | undefined {
    const { elements } = this;
    const step = new Float64Array(2 * elements.size);
    const [du, dw] = partsOf(step, 2);
    const { bound } = problem.well;
    const moved = (u: Float64Array, length: number): Float64Array => clampTo(bound, combined(1, u, length, du));
    let [size, shortest] = [1, Infinity];
    const iterateAt = (u: Float64Array, w: Float64Array): Iterate =>
      this.iterateAt(problem, u, w, Math.max(0.1 * tolerance, 0.01 * Math.min(size, 0.1)), effort);
    let current = iterateAt(start.u.slice(), start.w);
    for (let count = 0; count < MOST_STEPS; count++) {
      const forcing = Math.min(ROUGHEST, Math.max(size, (0.1 * tolerance) / size));
      const isSingular = this.findStep(problem, current, step, forcing, effort);
      size = largestMagnitude(step);
      if (Number.isNaN(size)) break;
      const from = current;
      if (size <= tolerance) return { u: moved(from.u, 1), w: combined(1, from.w, 1, dw) };
      effort.newtonIterations++;
      const trial = (length: number): number => {
        current = iterateAt(moved(from.u, length), combined(1, from.w, length, dw));
        return dot(current.slope, dw);
      };
      const norm = Math.sqrt(
        elements.squareIn(problem.diffusion, dw) + problem.anchor * elements.lumped(dw, (d) => d * d),
      );
      if (norm > CONTRACTION * shortest || isSingular) lineSearch(trial, dot(from.slope, dw));
      else {
        shortest = norm;
        trial(1);
      }
    }
    return undefined;
  }

  private iterateAt(
    { matrix, load, gradient, well, coupling, diffusion, balance }: SaddleProblem,
    u: Float64Array,
    w: Float64Array,
    tolerance: number,
    effort: SaddleEffort,
  ): Iterate {
    const { pattern } = this.elements;
    const energy = { matrix, load: addProduct(load.slice(), -1, pattern, coupling, w), gradient, well };
    effort.cycles += this.inner.minimise(energy, u, tolerance);
    const slope = addProduct(addProduct(balance.slice(), 1, pattern, diffusion, w), -1, pattern, coupling, u);
    return { u, w, energy, slope };
  }

  /** Returns whether no node was free. Then only a term added to C may fix the level of w. */
  private findStep(
    { coupling, diffusion, anchor }: SaddleProblem,
    { u, energy, slope }: Iterate,
    step: Float64Array,
    tolerance: number,
    effort: SaddleEffort,
  ): boolean {
    const { elements, inner, linear } = this;
    const { free, rightSide: leftOver } = inner.newton;
    inner.linearise(energy, u);
    const [rightSide, scales] = [new Float64Array(step.length), new Float64Array(u.length)];
    for (const node of free.members.subarray(0, free.count)) {
      // A node deep in a logarithmic well hardly moves, and the coarse functions should not ask it to.
      scales[node] = 1 / (1 + energy.well.curvature(u[node]) / SOFT);
      // What TNNMG left over goes into the step, so that it need not solve far beyond the error of w.
      rightSide[node] = scales[node] * leftOver[node];
    }
    rightSide.set(slope, u.length);
    const isSingular = free.count === 0;
    const anchored = isSingular
      ? elements.addDiagonal(diffusion.slice(), (node) => 0.1 * anchor * elements.volumes[node])
      : diffusion;
    linear.prepare(inner.newton, scales, coupling, anchored);
    effort.linearIterations += linear.solve(rightSide, step, tolerance);
    for (let node = 0; node < u.length; node++) step[node] *= scales[node];
    return isSingular;
  }
}

/** Tries lengths until the slope, which starts at `first`, has risen by a fifth but not past zero. */
function lineSearch(slopeAt: (length: number) => number, first: number): void {
  let [low, high, length] = [0, Infinity, 1];
  for (let trial = 0; trial < MOST_TRIALS; trial++) {
    const slope = slopeAt(length);
    if (!(first < 0)) return;
    if (slope > 0) high = length;
    else if (slope < CONTRACTION * first) low = length;
    else return;
    // A full step that is only just too long should lose little.
    const nearRoot = trial === 0 && slope < -first / 4 ? first / (first - 2 * slope) : (low + high) / 2;
    length = high < Infinity ? nearRoot : 2 * length;
  }
}
