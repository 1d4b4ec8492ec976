/*
 * A step of mixed linear elements from u° to u, with mass matrix M, stiffness K, and K_M weighted by the mobility:
 *
 *   M(u − u°) + Δt K_M μ = 0
 *   Mμ = κK(θu + (1 − θ)u°) + (g(u, u°), φᵢ)
 *
 * A method chooses θ and g, which stands for f′, by its `Reaction`.
 */
import { lumpedVolumes } from '#core/numerics/elements/geometry.ts';
import { mixedBlocks, type MixedSolver, MixedSystem, restoreMass } from '#core/numerics/elements/mixed-system.ts';
import type { Space } from '#core/numerics/elements/space.ts';
import { addProduct, combined, diagonalMatrix, partsOf, stacked } from '#core/numerics/linear/sparse.ts';
import { addScaled, dot, largestMagnitude, sumOf } from '#core/numerics/linear/vectors.ts';
import { type Effort, newton, updateBelow } from '#core/numerics/nonlinear/newton.ts';
import { savedArray, type SolverState } from '#core/numerics/solver-state.ts';
import { type Mixture, mobilityAt } from '../equations.ts';
import type { Reaction } from './reactions.ts';

/** Of the last update, as a share of the gap. What is left after it is far smaller. */
export const NEWTON_TOLERANCE = 1e-7;
const LINEAR_TOLERANCE = { inNewton: 1e-3, alone: 1e-8 };
/** As a share of the greatest. It keeps the matrix regular where a phase is pure. */
const LEAST_MOBILITY = 1e-6;

export interface Pair {
  u: Float64Array;
  mu: Float64Array;
}

export const savedPair = (saved: SolverState): Pair => ({ u: savedArray(saved, 'u'), mu: savedArray(saved, 'mu') });

/** What every method on a mesh reports, around its `own` observables. `lumped` has the weights of a lumped mass. */
export function observablesOn(
  space: Space,
  { potential, kappa }: Mixture,
  u: Float64Array,
  own: Record<string, number>,
  lumped?: Float64Array,
): Record<string, number> {
  const densities = (lumped ? u : space.atPoints(u)).map((value) => potential.at(value));
  const bulk = lumped ? dot(lumped, densities) : space.integral(densities);
  return {
    freeEnergy: bulk + (kappa * dot(u, space.times(space.stiffness, u))) / 2,
    ...own,
    nodes: space.size,
    meanComposition: lumped ? dot(lumped, u) / sumOf(lumped) : space.meanOf(u),
  };
}

/** The chemical potential that belongs to a field. */
export function potentialOn(space: Space, { potential, kappa }: Mixture, u: Float64Array): Float64Array {
  const load = space.load(space.atPoints(u).map((value) => potential.at(value, 1)));
  return space.solveMass(addProduct(load, kappa, space.pattern, space.stiffness, u));
}

/** Steps of the Cahn–Hilliard equation by mixed linear elements on one mesh. */
export class MixedStepper {
  readonly space: Space;
  /** The weights of the vertices, if the mass is lumped. */
  readonly lumped: Float64Array | undefined;
  private readonly mixture: Mixture;
  private readonly mass: Float64Array;
  private readonly system: MixedSystem;

  constructor(space: Space, mixture: Mixture, isLumped = false) {
    this.space = space;
    this.mixture = mixture;
    this.lumped = isLumped ? lumpedVolumes(space.mesh, space.geometry) : undefined;
    this.mass = this.lumped ? diagonalMatrix(space.pattern, this.lumped) : space.mass;
    this.system = new MixedSystem(space, this.mass);
  }

  /** Undefined if Newton's method fails. `extra` is a fixed load in the equation of the potential. */
  step(
    old: Pair,
    length: number,
    reaction: Reaction,
    effort: Effort,
    extra?: Float64Array,
  ): (Pair & { dissipated: number }) | undefined {
    const { space, mass, lumped, mixture } = this;
    const { pattern, stiffness } = space;
    const { implicitness, isLinear } = reaction;
    const state = stacked(old.u, old.mu);
    const [u, mu] = partsOf(state, 2);
    const before = lumped ? old.u : space.atPoints(old.u);
    const weighted = (value: number, vertex: number): number => value * lumped![vertex];
    let flow = this.flowAt(old.u, length);
    const kappa = implicitness * mixture.kappa;
    let solver: MixedSolver | undefined;
    const solve = (update: Float64Array, iteration: number): number => {
      // For second order the mobility is taken midway, as the first iterate foretells it.
      if (iteration === 1 && implicitness < 1 && mixture.mobility.ends)
        flow = this.flowAt(combined(0.5, u, 0.5, old.u), length);
      const now = lumped ? u : space.atPoints(u);
      const [values, slopes] = [new Float64Array(now.length), new Float64Array(now.length)];
      let stiffening = 0;
      for (let point = 0; point < now.length; point++) {
        values[point] = reaction.value(now[point], before[point]);
        slopes[point] = reaction.slope(now[point], before[point]);
        stiffening += Math.max(0, slopes[point]) / now.length;
      }
      const bulk = lumped ? values.map(weighted) : space.load(values);
      const curvature = lumped ? diagonalMatrix(pattern, slopes.map(weighted)) : space.massWith(slopes);
      addProduct(bulk, mixture.kappa, pattern, stiffness, combined(implicitness, u, 1 - implicitness, old.u));
      if (extra) addScaled(bulk, 1, extra);
      const gain = addProduct(space.times(mass, combined(1, old.u, -1, u)), -1, pattern, flow, mu);
      const rightSide = stacked(gain, addProduct(bulk, -1, pattern, mass, mu));
      const blocks = mixedBlocks({ mass, stiffness }, { flow, kappa, curvature });
      solver ??= this.system.solverFor({ flow, kappa, curvature: stiffening });
      return solver(blocks, rightSide, update, isLinear ? LINEAR_TOLERANCE.alone : LINEAR_TOLERANCE.inNewton);
    };
    // A linear step is done after any finite update.
    const tolerance = isLinear ? Number.MAX_VALUE : NEWTON_TOLERANCE * mixture.span;
    const test = updateBelow(tolerance, (update) => largestMagnitude(update.subarray(0, u.length)));
    const convergence = newton(state, { solve, test }, effort);
    if (convergence !== 'converged') return undefined;
    restoreMass(u, old.u, lumped ?? space.volumes);
    return { u, mu, dissipated: dot(mu, space.times(flow, mu)) };
  }

  /** The step's length times ∫ M ∇φᵢ·∇φⱼ. */
  private flowAt(u: Float64Array, length: number): Float64Array {
    const { space } = this;
    const { mobility, greatestMobility } = this.mixture;
    if (!mobility.ends) return combined(length * mobility.scale, space.stiffness);
    const least = LEAST_MOBILITY * greatestMobility;
    return space.stiffnessWith(space.atPoints(u).map((value) => length * Math.max(least, mobilityAt(mobility, value))));
  }
}
