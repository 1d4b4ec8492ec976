import { InputError } from '#core/errors.ts';
import type { NodalElements } from '../elements/nodal.ts';
import { rowTimes } from '../linear/sparse.ts';
import type { GradientEnergy } from './gradient-energy.ts';
import { Hierarchy } from './hierarchy.ts';
import { NodeSet } from './node-set.ts';
import { TruncatedMultigrid, type TruncatedSystem } from './truncated-multigrid.ts';
import type { Well } from './wells.ts';

/** In units of the correction. Empirical. */
const LONGEST_STEP = 4;
const MOST_TRIALS = 20;
export const MOST_CYCLES = 2000;

export function notConverged(): InputError {
  const remedy = 'Shorten the time step, give the interface more cells, or raise the tolerance.';
  return new InputError('time.step', 'The solver does not converge in this step.', remedy);
}

/** J(u) = uᵀAu/2 − load·u + G(u) + Σ mᵢ φ(uᵢ). */
export interface ConvexEnergy {
  matrix: Float64Array;
  load: Float64Array;
  gradient?: GradientEnergy;
  well: Well;
}

/**
 * Truncated nonsmooth Newton multigrid, after Gräser and Kornhuber. A node that lies on a bound like all its
 * neighbours, and is pressed against it, sleeps until one of them moves. So the work follows the interface.
 */
export class Tnnmg {
  /** After `linearise`: the free nodes, and the Hessian and −∇J on them. */
  readonly newton: TruncatedSystem;
  readonly hierarchy: Hierarchy;
  private readonly multigrid: TruncatedMultigrid;
  private readonly elements: NodalElements;
  private readonly awake: NodeSet;
  /** Zero but during a line search. */
  private readonly direction: Float64Array;

  constructor(elements: NodalElements) {
    this.elements = elements;
    this.hierarchy = new Hierarchy(elements.pattern, elements.mesh.parents);
    this.multigrid = new TruncatedMultigrid(this.hierarchy);
    this.newton = this.multigrid.finest;
    this.awake = new NodeSet(elements.size);
    this.direction = new Float64Array(elements.size);
  }

  /** Improves `u`, which must lie within the bounds, until a cycle moves no node by `tolerance`. Returns the cycles. */
  minimise(energy: ConvexEnergy, u: Float64Array, tolerance: number, mostCycles = MOST_CYCLES): number {
    // With the anisotropy a sweep costs as much as the rest of a cycle, and more of them gain little.
    const sweeps = energy.gradient ? 1 : 3;
    this.wake(energy, u);
    for (let cycle = 1; cycle < mostCycles; cycle++) {
      let moved = 0;
      for (let sweep = 0; sweep < sweeps; sweep++) moved += this.sweep(energy, u, (cycle + sweep) % 2);
      this.linearise(energy, u);
      moved += this.correct(energy, u, this.multigrid.cycle());
      if (!(moved > tolerance)) return cycle;
    }
    return mostCycles;
  }

  linearise({ matrix, load, gradient, well }: ConvexEnergy, u: Float64Array): void {
    const { pattern, volumes, diagonal } = this.elements;
    const { starts, columns } = pattern;
    const { free, matrix: hessian, rightSide } = this.newton;
    const { awake } = this;
    free.clear();
    for (let index = 0; index < awake.count; index++) {
      if (well.curvature(u[awake.members[index]]) < Infinity) free.add(awake.members[index]);
    }
    for (let index = 0; index < free.count; index++) {
      const node = free.members[index];
      for (let slot = starts[node], end = starts[node + 1]; slot < end; slot++)
        hessian[slot] = free.has[columns[slot]] * matrix[slot];
      hessian[diagonal[node]] += volumes[node] * well.curvature(u[node]);
      rightSide[node] = load[node] - rowTimes(pattern, matrix, node, u) - volumes[node] * well.slope(u[node]);
    }
    gradient?.addDerivatives(u, free, rightSide, hessian);
  }

  private wake({ matrix, load, well }: ConvexEnergy, u: Float64Array): void {
    const { starts, columns } = this.elements.pattern;
    const { volumes } = this.elements;
    const atBound = well.slope(1);
    this.awake.clear();
    for (let node = 0; node < u.length; node++) {
      const own = u[node];
      let [slot, sum] = [starts[node], 0];
      const end = starts[node + 1];
      if (Math.abs(own) === well.bound) while (slot < end && u[columns[slot]] === own) sum += matrix[slot++];
      if (slot < end || sum - own * load[node] + volumes[node] * atBound > 0) this.awake.add(node);
    }
  }

  /** Nonlinear Gauss–Seidel. Returns the largest move. */
  private sweep({ matrix, load, gradient, well }: ConvexEnergy, u: Float64Array, isForward: number): number {
    const { pattern, volumes, diagonal } = this.elements;
    const { awake } = this;
    const first = awake.count;
    let moved = 0;
    // Nodes that wake meanwhile are visited last, so that a front can cross many in one sweep.
    for (let index = 0; index < awake.count; index++) {
      const node = awake.members[isForward || index >= first ? index : first - 1 - index];
      const old = u[node];
      const stiffness = matrix[diagonal[node]];
      const slope = rowTimes(pattern, matrix, node, u) - load[node];
      const next = gradient
        ? gradient.alongNode(node, u).settle(old, slope, stiffness, well, volumes[node])
        : well.settle(stiffness, stiffness * old - slope, volumes[node]);
      if (next === old) continue;
      if (Math.abs(old) === well.bound) awake.addRow(pattern.starts, pattern.columns, node);
      moved = Math.max(moved, Math.abs(next - old));
      u[node] = next;
    }
    return moved;
  }

  /** Clips a correction to the bounds and goes along it as far as J falls. Returns its largest entry. */
  private correct(energy: ConvexEnergy, u: Float64Array, correction: Float64Array): number {
    const { direction } = this;
    const { members, count } = this.newton.free;
    const { bound } = energy.well;
    let [largest, longest, slope] = [0, LONGEST_STEP, 0];
    for (let index = 0; index < count; index++) {
      const node = members[index];
      const room = Math.sign(correction[node]) * bound - u[node];
      const move = Math.abs(correction[node]) > Math.abs(room) ? room : correction[node];
      direction[node] = move;
      if (move !== 0) longest = Math.min(longest, room / move);
      largest = Math.max(largest, Math.abs(move));
      slope -= move * this.newton.rightSide[node];
    }
    const length = slope < 0 ? stepLength(this.slopeAlong(energy, u), slope, longest) : 0;
    for (let index = 0; index < count; index++) {
      const node = members[index];
      const next = u[node] + length * direction[node];
      // Rounding must not leave a node a hair's breadth from the bound that it was sent to.
      u[node] = Math.abs(next) > bound - 4e-16 ? Math.sign(next) * bound : next;
      direction[node] = 0;
    }
    return Math.max(1, length) * largest;
  }

  /** Slopes keep their digits near the minimum, where differences of J do not. */
  private slopeAlong({ matrix, load, gradient, well }: ConvexEnergy, u: Float64Array): (length: number) => number {
    const { direction } = this;
    const { pattern, volumes } = this.elements;
    const { members, count } = this.newton.free;
    let [linear, quadratic] = [0, 0];
    for (let index = 0; index < count; index++) {
      const node = members[index];
      linear += direction[node] * (rowTimes(pattern, matrix, node, u) - load[node]);
      quadratic += direction[node] * rowTimes(pattern, matrix, node, direction);
    }
    const line = gradient?.along(direction, u);
    return (length) => {
      line?.at(length);
      let slope = linear + length * quadratic + (line?.sums[0] ?? 0);
      for (let index = 0; index < count; index++) {
        const node = members[index];
        slope += volumes[node] * direction[node] * well.slope(u[node] + length * direction[node]);
      }
      return slope;
    };
  }
}

/**
 * A length near the minimum of a convex function, and hardly past it, by guarded secants. `first` is the slope at zero.
 * The factors are empirical: they change the number of cycles, and not what these converge to.
 */
function stepLength(slopeAt: (length: number) => number, first: number, longest: number): number {
  let [low, lowSlope, length] = [0, first, 1];
  let high: { length: number; slope: number } | undefined;
  for (let trial = 0; trial < MOST_TRIALS; trial++) {
    const slope = slopeAt(length);
    if (slope > -1e-3 * first) high = { length, slope };
    else if (slope > 0.2 * first || length === longest) return length;
    else [low, lowSlope] = [length, slope];
    const share = high && Math.max(0.2, Math.min(0.98 * (lowSlope / (lowSlope - high.slope)), 0.95));
    length = high
      ? low + share! * (high.length - low)
      : Math.min(longest, (length * first) / Math.min(first - slope, first / 9));
  }
  return low;
}
