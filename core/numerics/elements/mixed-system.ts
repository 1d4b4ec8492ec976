import { AggregationMultigrid } from '../linear/aggregation.ts';
import { Gmres } from '../linear/gmres.ts';
import { addProduct, type Blocks, combined, multiplyBlocks, partsOf } from '../linear/sparse.ts';
import { SparseLu } from '../linear/sparse-lu.ts';
import { dot } from '../linear/vectors.ts';
import type { Space } from './space.ts';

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

/**
 * Solves the linear systems of mixed steps, whose unknowns are pairs of a field and its potential: directly on a
 * line, and elsewhere by GMRES in a time that grows as the mesh does.
 */
export class MixedSystem {
  private readonly space: Space;
  private readonly mass: Float64Array;
  private readonly pairs: number;
  private readonly direct: SparseLu | undefined;
  private readonly iterative: { gmres: Gmres; multigrid: AggregationMultigrid } | undefined;

  constructor(space: Space, mass: Float64Array, pairs = 1) {
    this.space = space;
    this.mass = mass;
    this.pairs = pairs;
    if (space.mesh.corners === 2) this.direct = new SparseLu(space.pattern, 2 * pairs);
    else
      this.iterative = {
        gmres: new Gmres(2 * pairs * space.size),
        multigrid: new AggregationMultigrid(space.pattern, mass, space.stiffness),
      };
  }

  /** For matrices like this one, whose curvature is a typical number times M. */
  solverFor(typical: MixedTerms<number>): MixedSolver {
    const { direct, iterative, space } = this;
    if (!iterative) {
      return (blocks, rightSide, x) => {
        direct!.factor(blocks).solve(rightSide, x);
        return 1;
      };
    }
    const precondition = this.preconditioner(iterative.multigrid, typical);
    return (blocks, rightSide, x, tolerance) =>
      iterative.gmres.solve(
        { multiply: (given, product) => multiplyBlocks(space.pattern, blocks, given, product), precondition },
        rightSide,
        x,
        tolerance,
      );
  }

  /**
   * If flow·curvature² ≥ 4κ, the first row plus c times the second holds only z = μ − g·u, so the matrix splits into
   * two of the form aM + bK. A smaller curvature is raised to that bound, which is Axelsson's PRESB.
   */
  private preconditioner(
    multigrid: AggregationMultigrid,
    { flow: flowMatrix, kappa, curvature }: MixedTerms<number>,
  ): (residual: Float64Array, x: Float64Array) => void {
    const { space, mass, pairs } = this;
    // The multiple of K that is nearest to the matrix.
    const flow = dot(flowMatrix, space.stiffness) / dot(space.stiffness, space.stiffness);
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
