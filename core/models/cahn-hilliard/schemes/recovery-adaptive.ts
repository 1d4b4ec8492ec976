/*
 * Tian, Chen, Meng and Jia (2022), Eqs. 2.5 and 2.6: Crank–Nicolson from the old field b, on a mesh that follows the
 * superconvergent cluster recovery G of the gradient.
 *
 *   M(u − b) + Δt Kμ = 0,   Mμ = κK(u + b)/2 + ((f(u) − f(b))/(u − b), φᵢ)
 *   η_K = ‖Gu − ∇u‖ in a triangle steers the mesh, and η_t = ‖u − b‖ the step
 *
 * The paper gives no loop, so the shares and factors here are empirical.
 */
import { vertexMeans } from '#core/numerics/elements/geometry.ts';
import { recoveryErrors } from '#core/numerics/elements/recovery.ts';
import { combined } from '#core/numerics/linear/sparse.ts';
import { dot, sumOf } from '#core/numerics/linear/vectors.ts';
import { Trend } from '#core/numerics/nonlinear/trend.ts';
import { controlledSteps, newtonFailure, type Verdict } from '#core/numerics/time/step-control.ts';
import type { Scheme, SchemeRun } from '#core/simulation/scheme.ts';
import type { Problem } from '../problem.ts';
import { type AdaptivePair, adaptivePairOf, MOST_REFINEMENTS, onCurrentMesh } from './adaptive-mesh.ts';
import { MixedStepper, observablesOn, type Pair, recordStep } from './mixed-step.ts';
import { backwardEuler, differenceQuotient } from './reactions.ts';

/** Crank–Nicolson does not damp the ripple that a rough start or a change of mesh leaves; this short backward Euler step does. */
const SMOOTHING_SHARE = 0.02;
/** Triangles are merged below this share of the error that each may have. */
const COARSEN_BELOW = 0.2;
/** A step is not repeated for triangles that hold less than this share of the squared error that is allowed. */
const WORTH_REFINING = 0.01;
/** A step grows by this factor when it changes the field by less than this share of the tolerance. */
const GROWTH = { factor: 1.5, below: 0.5 };
/** As shares of the unmixing time. */
const [FIRST_STEP, LEAST_STEP] = [0.25, 1e-8];

/** The square of the error that the whole mesh may have. */
function allowance({ space }: AdaptivePair, u: Float64Array, meshTolerance: number): number {
  return meshTolerance ** 2 * dot(u, space.times(space.stiffness, u));
}

/** If the error is too large: the triangles that have more than their even share of what is allowed. */
function marks(pair: AdaptivePair, u: Float64Array, meshTolerance: number): number[] {
  const errors = recoveryErrors(pair.space, u);
  const allowed = allowance(pair, u, meshTolerance);
  const cells = sumOf(errors) > allowed ? pair.refinable((cell) => errors[cell] > allowed / errors.length) : [];
  return cells.reduce((sum, cell) => sum + errors[cell], 0) > WORTH_REFINING * allowed ? cells : [];
}

/** Returns whether the mesh changed. */
function coarsen(pair: AdaptivePair, meshTolerance: number): boolean {
  const errors = recoveryErrors(pair.space, pair.fields.u);
  const share = allowance(pair, pair.fields.u, meshTolerance) / errors.length;
  return pair.coarsen((cell) => errors[cell] < COARSEN_BELOW ** 2 * share);
}

/** η_t, as a root mean square. */
function changeTo({ space, fields }: AdaptivePair, u: Float64Array): number {
  const change = combined(1, u, -1, fields.u);
  return Math.sqrt(dot(change, space.times(space.mass, change)) / sumOf(space.volumes));
}

export function createRecoveryAdaptive(problem: Problem, run: SchemeRun): Scheme {
  const { timeStep, tolerance, mixture, domain } = problem;
  const { potential, span, growthTime } = mixture;
  const { levels, meshTolerance } = problem.settings.method;
  const first = Math.min(timeStep, FIRST_STEP * growthTime);
  const tally = { stepSize: first, nextStep: first, newtonIterations: 0, linearIterations: 0, ...run.saved?.values };
  const pair = adaptivePairOf(problem, run, (start) => marks(start, start.fields.u, meshTolerance));
  const stepper = onCurrentMesh(pair, (space) => new MixedStepper(space, mixture));
  const firstSpace = pair.space;
  const trend = onCurrentMesh(pair, (space) => new Trend(space === firstSpace ? run.saved : undefined));
  let isRough = false;

  function solveOnFitMesh(length: number): Pair | undefined {
    for (let round = 0; ; round++) {
      tally.newtonIterations = tally.linearIterations = 0;
      const smoothing = isRough ? SMOOTHING_SHARE * length : 0;
      const from = isRough ? stepper().step(pair.fields, smoothing, backwardEuler(potential), tally) : pair.fields;
      const next =
        from && stepper().step(from, length - smoothing, differenceQuotient(potential), tally, { trend: trend() });
      const cells = next && levels > 0 ? marks(pair, next.u, meshTolerance) : [];
      if (cells.length === 0 || round === MOST_REFINEMENTS) return next;
      pair.refine(cells);
    }
  }

  function attempt(length: number, proposal: number): Verdict {
    const next = solveOnFitMesh(length);
    const change = next ? changeTo(pair, next.u) / (tolerance * span) : Infinity;
    // A rough start changes by much in any step, however short.
    if (!next || (change > 1 && length > SMOOTHING_SHARE * growthTime)) {
      isRough = true;
      return { accepted: false, proposal: length / 2 };
    }
    recordStep(trend(), length, pair.fields, next);
    pair.fields = { u: next.u, mu: next.mu };
    isRough = levels > 0 ? coarsen(pair, meshTolerance) : false;
    tally.stepSize = length;
    const grown = Math.min(timeStep, GROWTH.factor * Math.max(length, proposal));
    return { accepted: true, proposal: change < GROWTH.below ? grown : proposal };
  }

  const failure = ({ accepted, proposal }: Verdict): Error | undefined =>
    !accepted && proposal < LEAST_STEP * growthTime ? newtonFailure() : undefined;

  return {
    advance(step) {
      isRough = step === 0;
      tally.nextStep = controlledSteps(timeStep, tally.nextStep, { attempt, failure }).proposal;
    },
    observe() {
      const { space, fields } = pair;
      const { stepSize, newtonIterations, linearIterations } = tally;
      const estimate = domain!.kind === 'plane' && { estimate: Math.sqrt(sumOf(recoveryErrors(space, fields.u))) };
      const own = { stepSize, nodes: space.size, ...estimate, newtonIterations, linearIterations };
      return observablesOn(space, mixture, fields.u, own);
    },
    frame() {
      const { space, fields } = pair;
      const errors = levels > 0 && {
        indicator: vertexMeans(space.mesh, recoveryErrors(space, fields.u).map(Math.sqrt)),
      };
      return { mesh: space.mesh, fields: { composition: fields.u, ...errors } };
    },
    save: () => ({ values: { ...tally }, arrays: { ...pair.save(), ...trend().save() } }),
  };
}
