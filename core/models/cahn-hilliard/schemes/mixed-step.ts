import { type Mixture, mobilityAt } from '../equations.ts';
import { lumpedVolumes } from '#core/numerics/elements/geometry.ts';
import { type Effort, newton } from '#core/numerics/nonlinear/newton.ts';
import type { Space } from '#core/numerics/elements/space.ts';
import { addProduct, combined, diagonalMatrix, partsOf, stacked } from '#core/numerics/linear/sparse.ts';
import { addScaled, dot, largestMagnitude } from '#core/numerics/linear/vectors.ts';
import { MixedSystem, restoreMass } from '#core/numerics/elements/mixed-system.ts';
import type { Reaction } from './reactions.ts';

/** Of the last update, as a share of the gap. What is left after it is far smaller. */
const NEWTON_TOLERANCE = 1e-7;
const LINEAR_TOLERANCE = { inNewton: 1e-3, alone: 1e-8 };

export interface Pair {
  u: Float64Array;
  mu: Float64Array;
}

/** The discrete free energy. */
export function energyOn(space: Space, { potential, kappa }: Mixture, u: Float64Array, lumped?: Float64Array): number {
  const densities = (lumped ? u : space.atPoints(u)).map((value) => potential.at(value));
  return (
    (lumped ? dot(lumped, densities) : space.integral(densities)) +
    (kappa * dot(u, space.times(space.stiffness, u))) / 2
  );
}

/** The chemical potential that belongs to a field. `extra` is a further load. */
export function potentialOn(
  space: Space,
  { potential, kappa }: Mixture,
  u: Float64Array,
  extra?: Float64Array,
): Float64Array {
  const load = space.load(space.atPoints(u).map((value) => potential.at(value, 1)));
  if (extra) addScaled(load, 1, extra);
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
    const update = new Float64Array(state.length);
    const before = lumped ? old.u : space.atPoints(old.u);
    let flow = this.flowAt(old.u, length);
    let solve: ReturnType<MixedSystem['solverFor']> | undefined;
    const converged = newton((iteration) => {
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
      const bulk = lumped ? values.map((value, vertex) => value * lumped[vertex]) : space.load(values);
      const curvature = lumped
        ? diagonalMatrix(
            pattern,
            slopes.map((slope, vertex) => slope * lumped[vertex]),
          )
        : space.massWith(slopes);
      addProduct(bulk, mixture.kappa, pattern, stiffness, combined(implicitness, u, 1 - implicitness, old.u));
      if (extra) addScaled(bulk, 1, extra);
      const gain = addProduct(space.times(mass, combined(1, old.u, -1, u)), -1, pattern, flow, mu);
      const blocks = [
        [mass, flow],
        [combined(-implicitness * mixture.kappa, stiffness, -1, curvature), mass],
      ];
      const typicalFlow = dot(flow, stiffness) / dot(stiffness, stiffness);
      solve ??= this.system.solverFor({
        flow: typicalFlow,
        kappa: implicitness * mixture.kappa,
        curvature: stiffening,
      });
      const rightSide = stacked(gain, addProduct(bulk, -1, pattern, mass, mu));
      const iterations = solve(
        blocks,
        rightSide,
        update,
        isLinear ? LINEAR_TOLERANCE.alone : LINEAR_TOLERANCE.inNewton,
      );
      if (iterations === Infinity) return NaN;
      effort.newtonIterations++;
      effort.linearIterations += iterations;
      addScaled(state, 1, update);
      return (isLinear ? 0 : 1) * largestMagnitude(update.subarray(0, u.length));
    }, NEWTON_TOLERANCE * mixture.span);
    if (!converged) return undefined;
    restoreMass(u, old.u, lumped ?? space.volumes);
    return { u, mu, dissipated: dot(mu, space.times(flow, mu)) };
  }

  /** The step's length times ∫ M ∇φᵢ·∇φⱼ. */
  private flowAt(u: Float64Array, length: number): Float64Array {
    const {
      space,
      mixture: { mobility, greatestMobility },
    } = this;
    if (!mobility.ends) return combined(length * mobility.scale, space.stiffness);
    // A floor keeps the matrix regular where a phase is pure.
    return space.stiffnessWith(
      space.atPoints(u).map((value) => length * Math.max(1e-6 * greatestMobility, mobilityAt(mobility, value))),
    );
  }
}
