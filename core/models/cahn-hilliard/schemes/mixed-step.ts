/*
 * A step of mixed linear elements from u° to u, with mass matrix M, stiffness K, and K_M weighted by the mobility:
 *
 *   M(u − u°) + Δt K_M μ = 0
 *   Mμ = κK(θu + (1 − θ)u°) + (g(u, u°), φᵢ)
 *
 * A method chooses θ and g, which stands for f′, by its `Reaction`.
 */
import { lumpedVolumes } from '#core/numerics/elements/geometry.ts';
import { type MixedSolver, MixedSystem, restoreMass } from '#core/numerics/elements/mixed-system.ts';
import type { Space } from '#core/numerics/elements/space.ts';
import { addProduct, combined, diagonalMatrix, partsOf, stacked } from '#core/numerics/linear/sparse.ts';
import { addScaled, dot, largestMagnitude, sumOf } from '#core/numerics/linear/vectors.ts';
import { type Effort, newton, updateBelow } from '#core/numerics/nonlinear/newton.ts';
import type { Trend } from '#core/numerics/nonlinear/trend.ts';
import { savedArray, type SolverState } from '#core/numerics/solver-state.ts';
import { type Mixture, mobilityAt } from '../equations.ts';
import type { PointValues, Reaction } from './reactions.ts';

/** Of the last update, as a share of the gap. What is left after it is far smaller. */
export const NEWTON_TOLERANCE = 1e-7;
const LINEAR_TOLERANCE = { inNewton: 1e-3, alone: 1e-8 };
/** As a share of the greatest. It keeps the matrix regular where a phase is pure. */
const LEAST_MOBILITY = 1e-6;

export interface Pair {
  u: Float64Array;
  mu: Float64Array;
}

interface StepOptions {
  /** A fixed load in the equation of the potential. */
  extra?: Float64Array;
  /** Of the steps that led to the old fields, as `recordStep` keeps it. */
  trend?: Trend;
}

type Stepped = Pair & { dissipated: number };

/** Whether θΔt is so short that no mode runs away. A longer step can have several solutions, and a guess would choose among them. */
export const isShortStep = ({ growthTime }: Mixture, implicitLength: number): boolean => implicitLength < growthTime;

export function recordStep(trend: Trend, length: number, old: Pair, next: Pair): void {
  trend.record(length, stacked(old.u, old.mu), stacked(next.u, next.mu));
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
  const densities = potential.atEach(lumped ? u : space.atPoints(u));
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
  const load = space.load(potential.atEach(space.atPoints(u), 1));
  return space.solveMass(addProduct(load, kappa, space.pattern, space.stiffness, u));
}

function meanPositivePart(values: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i] + Math.abs(values[i]);
  return sum / (2 * values.length);
}

/** Steps of the Cahn–Hilliard equation by mixed linear elements on one mesh. */
export class MixedStepper {
  readonly space: Space;
  /** The weights of the vertices, if the mass is lumped. */
  readonly lumped: Float64Array | undefined;
  private readonly mixture: Mixture;
  private readonly mass: Float64Array;
  private readonly system: MixedSystem;
  private readonly points: PointValues;
  /** −κK − curvature, the block of Newton's matrix that changes with the iterate. */
  private readonly response: Float64Array;
  /** Room for the flow at a constant mobility. */
  private readonly evenFlow: Float64Array;

  constructor(space: Space, mixture: Mixture, isLumped = false) {
    this.space = space;
    this.mixture = mixture;
    this.lumped = isLumped ? lumpedVolumes(space.mesh, space.geometry) : undefined;
    this.mass = this.lumped ? diagonalMatrix(space.pattern, this.lumped) : space.mass;
    this.system = new MixedSystem(space, this.mass);
    const blank = (): Float64Array => new Float64Array(isLumped ? space.size : space.pointCount);
    this.points = { now: blank(), old: blank(), values: blank(), slopes: blank(), spare: blank() };
    [this.response, this.evenFlow] = [0, 1].map(() => new Float64Array(space.stiffness.length));
  }

  /** Undefined if Newton's method fails. */
  step(
    old: Pair,
    length: number,
    reaction: Reaction,
    effort: Effort,
    { extra, trend }: StepOptions = {},
  ): Stepped | undefined {
    const start = stacked(old.u, old.mu);
    const from = (state: Float64Array): Stepped | undefined =>
      this.iterate(state, old, length, reaction, effort, extra);
    const mayGuess = isShortStep(this.mixture, reaction.implicitness * length) && !this.takesMobilityMidway(reaction);
    const guess = mayGuess ? trend?.after(length, start) : undefined;
    return (guess && from(guess)) ?? from(start);
  }

  /** For second order the mobility is taken midway, as the first iterate from the old fields foretells it. */
  private takesMobilityMidway({ implicitness }: Reaction): boolean {
    return implicitness < 1 && Boolean(this.mixture.mobility.ends);
  }

  /** Newton's method on `state`, in place. */
  private iterate(
    state: Float64Array,
    old: Pair,
    length: number,
    reaction: Reaction,
    effort: Effort,
    extra?: Float64Array,
  ): Stepped | undefined {
    const { space, mass, lumped, mixture, points, response } = this;
    const { pattern, stiffness } = space;
    const { implicitness, isLinear } = reaction;
    const [u, mu] = partsOf(state, 2);
    this.sample(old.u, points.old);
    const weighted = (value: number, vertex: number): number => value * lumped![vertex];
    let flow = this.flowAt(old.u, length);
    const kappa = implicitness * mixture.kappa;
    let solver: MixedSolver | undefined;
    const solve = (update: Float64Array, iteration: number): number => {
      if (iteration === 1 && this.takesMobilityMidway(reaction))
        flow = this.flowAt(combined(0.5, u, 0.5, old.u), length);
      this.sample(u, points.now);
      reaction.evaluate(points);
      const { values, slopes } = points;
      const bulk = lumped ? values.map(weighted) : space.load(values);
      const curvature = lumped ? diagonalMatrix(pattern, slopes.map(weighted)) : space.massWith(slopes, response);
      addProduct(bulk, mixture.kappa, pattern, stiffness, combined(implicitness, u, 1 - implicitness, old.u));
      if (extra) addScaled(bulk, 1, extra);
      const gain = addProduct(space.times(mass, combined(1, old.u, -1, u)), -1, pattern, flow, mu);
      const rightSide = stacked(gain, addProduct(bulk, -1, pattern, mass, mu));
      const blocks = [
        [mass, flow],
        [combined(-kappa, stiffness, -1, curvature, response), mass],
      ];
      solver ??= this.system.solverFor({ flow, kappa, curvature: meanPositivePart(slopes) });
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

  private sample(u: Float64Array, result: Float64Array): void {
    if (this.lumped) result.set(u);
    else this.space.atPoints(u, result);
  }

  /** The step's length times ∫ M ∇φᵢ·∇φⱼ. */
  private flowAt(u: Float64Array, length: number): Float64Array {
    const { space } = this;
    const { mobility, greatestMobility } = this.mixture;
    if (!mobility.ends) return combined(length * mobility.scale, space.stiffness, 0, space.stiffness, this.evenFlow);
    const least = LEAST_MOBILITY * greatestMobility;
    return space.stiffnessWith(space.atPoints(u).map((value) => length * Math.max(least, mobilityAt(mobility, value))));
  }
}
