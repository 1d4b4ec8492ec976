import { AggregationMultigrid } from '../linear/aggregation.ts';
import type { LinearSystem } from '../linear/conjugate-gradient.ts';
import { Gmres } from '../linear/gmres.ts';
import { PairedLu } from '../linear/paired-lu.ts';
import { addProduct, type Blocks, combined, multiplyBlocks, pairAt, partsOf, slotOf } from '../linear/sparse.ts';
import { SparseLu } from '../linear/sparse-lu.ts';
import { addScaled, dot } from '../linear/vectors.ts';
import type { Space } from './space.ts';

/**
 * Incomplete factors serve while √(κ·flow)·K outweighs M by no more than this on the diagonal. Empirical: they stay faster
 * than multigrid up to 100 at least, but beyond this they leave a larger error at the same tolerance.
 */
const MOST_STIFFNESS = 50;
/** Incomplete factors give way to multigrid if they need more iterations than this for each digit. */
const MOST_PER_DIGIT = 12;
/**
 * GMRES measures the residual through the preconditioner, which hides most of it if the factors are nearly singular. So their
 * answer stands only if the plain residual is within this factor of the tolerance too.
 */
const RESIDUAL_SLACK = 50;

type Preconditioner = LinearSystem['precondition'];

/** The terms of a step of a field u and its potential μ, whose matrix is [[M, flow], [−κK − curvature, M]]. */
interface MixedTerms<Curvature> {
  /** The step's length times ∫ mobility ∇φᵢ·∇φⱼ. */
  flow: Float64Array;
  kappa: number;
  curvature: Curvature;
}

export function mixedBlocks(
  { mass, stiffness }: Pick<Space, 'mass' | 'stiffness'>,
  { flow, kappa, curvature }: MixedTerms<Float64Array>,
): Float64Array[][] {
  return [
    [mass, flow],
    [combined(-kappa, stiffness, -1, curvature), mass],
  ];
}

/** Returns its iterations, which are Infinity if it fails. */
export type MixedSolver = (blocks: Blocks, rightSide: Float64Array, x: Float64Array, tolerance: number) => number;

/** ‖b − Ax‖/‖b‖, and 0 for a system that is solved exactly. */
function residualShare(multiply: LinearSystem['multiply'], rightSide: Float64Array, x: Float64Array): number {
  const residual = new Float64Array(x.length);
  multiply(x, residual);
  addScaled(residual, -1, rightSide);
  const square = dot(residual, residual);
  return square === 0 ? 0 : Math.sqrt(square / dot(rightSide, rightSide));
}

/**
 * Solves the linear systems of mixed steps, whose unknowns are pairs of a field and its potential: directly on a
 * line, and elsewhere by GMRES in a time that grows as the mesh does. A step that reaches a few cells is preconditioned
 * by incomplete factors, and a longer one by multigrid.
 */
export class MixedSystem {
  private readonly space: Space;
  private readonly mass: Float64Array;
  private readonly pairs: number;
  private readonly solver: SparseLu | Gmres;
  /** The mean over the nodes of K's diagonal over M's. */
  private readonly fineness: number;
  private readonly incomplete: PairedLu[] = [];
  private multigrid: AggregationMultigrid | undefined;

  constructor(space: Space, mass: Float64Array, pairs = 1) {
    const { pattern, size, stiffness } = space;
    this.space = space;
    this.mass = mass;
    this.pairs = pairs;
    this.solver = space.mesh.corners === 2 ? new SparseLu(pattern, 2 * pairs) : new Gmres(2 * pairs * size);
    this.fineness = 0;
    for (let node = 0; node < size; node++) {
      const own = slotOf(pattern, node, node);
      this.fineness += stiffness[own] / mass[own] / size;
    }
  }

  /** For matrices like this one, whose curvature is a typical number times M. It serves until the next is asked for. */
  solverFor({ flow: flowMatrix, kappa, curvature }: MixedTerms<number>): MixedSolver {
    const { solver, space } = this;
    if (solver instanceof SparseLu) {
      return (blocks, rightSide, x) => {
        solver.factor(blocks).solve(rightSide, x);
        return 1;
      };
    }
    // The multiple of K that is nearest to the matrix.
    const flow = dot(flowMatrix, space.stiffness) / dot(space.stiffness, space.stiffness);
    let isShort = Math.sqrt(kappa * flow) * this.fineness <= MOST_STIFFNESS;
    let [factors, cycles]: (Preconditioner | undefined)[] = [];
    return (blocks, rightSide, x, tolerance) => {
      const multiply: LinearSystem['multiply'] = (given, product) =>
        multiplyBlocks(space.pattern, blocks, given, product);
      let spent = 0;
      factors = isShort ? (factors ?? this.incompleteFactors(blocks)) : undefined;
      if (factors) {
        spent = Math.ceil(-MOST_PER_DIGIT * Math.log10(tolerance));
        const iterations = solver.solve({ multiply, precondition: factors }, rightSide, x, tolerance, spent);
        if (iterations < Infinity && residualShare(multiply, rightSide, x) <= RESIDUAL_SLACK * tolerance)
          return iterations;
        spent = Math.min(spent, iterations);
      }
      isShort = false;
      cycles ??= this.multigridCycles(flow, kappa, curvature);
      return spent + solver.solve({ multiply, precondition: cycles }, rightSide, x, tolerance);
    };
  }

  /** Of each pair by itself. Undefined if they break down. */
  private incompleteFactors(blocks: Blocks): Preconditioner | undefined {
    const { incomplete, pairs, space } = this;
    while (incomplete.length < pairs) incomplete.push(new PairedLu(space.pattern));
    if (!incomplete.every((factors, pair) => factors.factor(pairAt(blocks, 2 * pair)!))) return undefined;
    return (residual, x) => {
      const [given, results] = [partsOf(residual, pairs), partsOf(x, pairs)];
      incomplete.forEach((factors, pair) => factors.solve(given[pair], results[pair]));
    };
  }

  /**
   * If flow·curvature² ≥ 4κ, the first row plus c times the second holds only z = μ − g·u, so the matrix splits into
   * two of the form aM + bK. A smaller curvature is raised to that bound, which is Axelsson's PRESB.
   */
  private multigridCycles(flow: number, kappa: number, curvature: number): Preconditioner {
    const { space, mass, pairs } = this;
    const multigrid = (this.multigrid ??= new AggregationMultigrid(space.pattern, mass, space.stiffness));
    const half = Math.max((flow * curvature) / 2, Math.sqrt(kappa * flow));
    const c = (half + Math.sqrt(Math.max(0, half ** 2 - kappa * flow))) / kappa;
    const g = (c * kappa) / flow;
    const [solveForZ, solveForU] = [multigrid.cycleFor(c, flow), multigrid.cycleFor(1, flow * g)];
    const side = new Float64Array(space.size);
    return (residual, x) => {
      const [given, results] = [partsOf(residual, 2 * pairs), partsOf(x, 2 * pairs)];
      for (let part = 0; part < given.length; part += 2) {
        const [r1, r2, u, mu] = [given[part], given[part + 1], results[part], results[part + 1]];
        for (let i = 0; i < side.length; i++) side[i] = r1[i] + c * r2[i];
        solveForZ(side, mu);
        for (let i = 0; i < side.length; i++) side[i] = -c * r2[i];
        solveForU(addProduct(side, c, space.pattern, mass, mu), u);
        for (let i = 0; i < side.length; i++) mu[i] += g * u[i];
      }
    };
  }
}

/** An inexact solve leaves a trace of mass, which this takes out again. */
export function restoreMass(u: Float64Array, before: Float64Array, volumes: Float64Array): void {
  let [gained, volume] = [0, 0];
  for (let i = 0; i < u.length; i++) {
    gained += volumes[i] * (u[i] - before[i]);
    volume += volumes[i];
  }
  for (let i = 0; i < u.length; i++) u[i] -= gained / volume;
}
