import type { MeshFields } from '#core/numerics/mesh/mesh.ts';
import type { SolverState } from '#core/numerics/solver-state.ts';
import type { Scheme, SchemeRun } from '#core/simulation/scheme.ts';
import type { Problem } from '../numerics.ts';
import type { AdaptiveFields } from '#core/numerics/elements/adaptive.ts';
import { vertexMeans } from '#core/numerics/elements/geometry.ts';
import { stepFailure } from '#core/numerics/nonlinear/newton.ts';
import { recoveryErrors } from '#core/numerics/elements/recovery.ts';
import { combined } from '#core/numerics/linear/sparse.ts';
import { dot } from '#core/numerics/linear/vectors.ts';
import { Adapting, MOST_REFINEMENTS, sumOf } from './adaptive-mesh.ts';
import { energyOn, type Pair } from './mixed-step.ts';
import { backwardEuler, differenceQuotient } from './reactions.ts';

/** Crank–Nicolson does not damp the ripple that a rough start or a change of mesh leaves; this short backward Euler step does. */
const SMOOTHING_SHARE = 0.02;
/** Triangles are merged below this share of the error that each may have. */
const COARSEN_BELOW = 0.2;
const LEAST_STEP = 1e-8;

/** Tian et al.'s scheme: the change in a step controls its length, and cluster recovery controls the mesh. */
class Recovery implements Scheme {
  private readonly problem: Problem;
  private readonly adapting: Adapting;
  private readonly tally: { stepSize: number; nextStep: number; newtonIterations: number; linearIterations: number };

  constructor(problem: Problem, run: SchemeRun) {
    const first = Math.min(problem.timeStep, problem.mixture.growthTime / 4);
    this.problem = problem;
    this.tally = { stepSize: first, nextStep: first, newtonIterations: 0, linearIterations: 0, ...run.saved?.values };
    this.adapting = new Adapting(problem, run, (carried) => this.marks(carried, carried.fields.u));
  }

  advance(step: number): void {
    const {
      tally,
      problem: { timeStep, tolerance, mixture },
    } = this;
    let isRough = step === 0;
    for (let left = timeStep; left > 0;) {
      const count = Math.ceil(left / tally.nextStep - 1e-9);
      const length = left / count;
      const next = this.solveOnFitMesh(length, isRough);
      const change = next ? this.changeTo(next.u) / (tolerance * mixture.span) : Infinity;
      // A rough start changes by much in any step, however short.
      if (!next || (change > 1 && length > SMOOTHING_SHARE * mixture.growthTime)) {
        tally.nextStep = length / 2;
        if (tally.nextStep < LEAST_STEP * mixture.growthTime) throw stepFailure();
        isRough = true;
        continue;
      }
      this.adapting.carried.fields = { u: next.u, mu: next.mu };
      isRough = this.coarsen();
      tally.stepSize = length;
      if (change < 0.5) tally.nextStep = Math.min(timeStep, 1.5 * Math.max(length, tally.nextStep));
      left = count === 1 ? 0 : left - length;
    }
  }

  observe(): Record<string, number> {
    const { space, carried } = this.adapting;
    const { stepSize, newtonIterations, linearIterations } = this.tally;
    const { u } = carried.fields;
    return {
      freeEnergy: energyOn(space, this.problem.mixture, u),
      stepSize,
      nodes: space.size,
      ...(this.problem.domain!.kind === 'plane' && { estimate: Math.sqrt(sumOf(recoveryErrors(space, u))) }),
      newtonIterations,
      linearIterations,
      meanComposition: space.meanOf(u),
    };
  }

  frame(): MeshFields {
    const { space, carried } = this.adapting;
    const indicator = this.isAdaptive
      ? { indicator: vertexMeans(space.mesh, recoveryErrors(space, carried.fields.u).map(Math.sqrt)) }
      : undefined;
    return { mesh: space.mesh, fields: { composition: carried.fields.u, ...indicator } };
  }

  save(): SolverState {
    return { values: { ...this.tally }, arrays: this.adapting.carried.save() };
  }

  private get isAdaptive(): boolean {
    return this.problem.settings.method.levels > 0;
  }

  private solveOnFitMesh(length: number, isRough: boolean): Pair | undefined {
    const { adapting, tally } = this;
    const { potential } = this.problem.mixture;
    for (let round = 0; ; round++) {
      tally.newtonIterations = tally.linearIterations = 0;
      const smoothing = isRough ? SMOOTHING_SHARE * length : 0;
      const from =
        smoothing > 0
          ? adapting.stepper.step(adapting.carried.fields, smoothing, backwardEuler(potential), tally)
          : adapting.carried.fields;
      const next = from && adapting.stepper.step(from, length - smoothing, differenceQuotient(potential), tally);
      const cells = next && this.isAdaptive ? this.marks(adapting.carried, next.u) : [];
      if (cells.length === 0 || round === MOST_REFINEMENTS) return next;
      adapting.carried.refine(cells);
    }
  }

  private changeTo(u: Float64Array): number {
    const { space, carried } = this.adapting;
    const change = combined(1, u, -1, carried.fields.u);
    return Math.sqrt(dot(change, space.times(space.mass, change)) / sumOf(space.volumes));
  }

  /** The square of the error that the whole mesh may have. */
  private allowance({ space }: AdaptiveFields<keyof Pair>, u: Float64Array): number {
    return this.problem.settings.method.meshTolerance ** 2 * dot(u, space.times(space.stiffness, u));
  }

  /** If the error is too large: the triangles that have more than their even share of what is allowed. */
  private marks(carried: AdaptiveFields<keyof Pair>, u: Float64Array): number[] {
    const errors = recoveryErrors(carried.space, u);
    const allowed = this.allowance(carried, u);
    const cells = sumOf(errors) > allowed ? carried.refinable((cell) => errors[cell] > allowed / errors.length) : [];
    // A step is not repeated for triangles that hold next to none of the error.
    return cells.reduce((sum, cell) => sum + errors[cell], 0) > 0.01 * allowed ? cells : [];
  }

  private coarsen(): boolean {
    if (!this.isAdaptive) return false;
    const { carried } = this.adapting;
    const errors = recoveryErrors(carried.space, carried.fields.u);
    const share = this.allowance(carried, carried.fields.u) / errors.length;
    return carried.coarsen((cell) => errors[cell] < COARSEN_BELOW ** 2 * share);
  }
}

export function createRecovery(problem: Problem, run: SchemeRun): Scheme {
  return new Recovery(problem, run);
}
