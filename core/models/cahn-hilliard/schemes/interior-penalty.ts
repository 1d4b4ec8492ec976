/*
 * Wells and Garikipati (2007), Eqs. 21 and 22: the θ-scheme for the fourth-order equation itself, on quadratic triangles.
 *
 *   (w, c − c°)/Δt + a(w, c*) = 0,   c* = θc + (1 − θ)c°
 */
import { restoreMass } from '#core/numerics/elements/mixed-system.ts';
import { Space } from '#core/numerics/elements/space.ts';
import { combined } from '#core/numerics/linear/sparse.ts';
import { largestMagnitude } from '#core/numerics/linear/vectors.ts';
import { subdivided } from '#core/numerics/mesh/mesh.ts';
import { LaggedFactors } from '#core/numerics/nonlinear/lagged-factors.ts';
import { type Effort, newton, updateBelow } from '#core/numerics/nonlinear/newton.ts';
import { Trend } from '#core/numerics/nonlinear/trend.ts';
import { savedArray } from '#core/numerics/solver-state.ts';
import { stepOrHalve } from '#core/numerics/time/step-control.ts';
import type { Scheme, SchemeRun } from '#core/simulation/scheme.ts';
import type { Problem } from '../problem.ts';
import { InteriorPenaltyForm } from './interior-penalty-form.ts';
import { isShortStep, NEWTON_TOLERANCE, observablesOn } from './mixed-step.ts';

const LINEAR_TOLERANCE = 1e-5;
/** Crank–Nicolson hardly damps noise at the scale of the mesh, so the first steps are backward Euler. */
const DAMPING_STEPS = 2;

/** The Jacobian of a step follows from c* and θΔt. */
interface Linearisation {
  blend: Float64Array;
  weight: number;
}

export function createInteriorPenalty({ domain, mixture, timeStep, settings }: Problem, run: SchemeRun): Scheme {
  const { simulation, saved } = run;
  const space = new Space(domain!.mesh(), 2);
  const form = new InteriorPenaltyForm(space, mixture, settings.method.penalty);
  const [factors, trend] = [new LaggedFactors<Linearisation>(form.pattern), new Trend(saved)];
  const shown = subdivided(space.mesh, space.edges);
  const tally = { stepSize: timeStep, newtonIterations: 0, ...saved?.values };
  let solution = saved ? savedArray(saved, 'u') : space.project(simulation.initial('composition'));

  function linearised({ blend, weight }: Linearisation): { outflow: Float64Array; matrix: Float64Array } {
    const { form: outflow, jacobian } = form.at(blend);
    return { outflow, matrix: combined(1, form.mass, weight, jacobian, jacobian) };
  }

  if (saved?.arrays.factoredBlend) {
    const point = { blend: savedArray(saved, 'factoredBlend'), weight: savedArray(saved, 'factoredWeight')[0] };
    factors.factor(point, linearised(point).matrix);
  }

  /** Newton's method on `c`, in place. Returns whether it converged. */
  function iterate(c: Float64Array, length: number, theta: number, effort: Effort): boolean {
    const solve = (update: Float64Array): number => {
      const point = { blend: combined(theta, c, 1 - theta, solution), weight: theta * length };
      const { outflow, matrix } = linearised(point);
      if (point.weight !== factors.factoredAt?.weight) factors.factor(point, matrix);
      const rightSide = combined(1, space.times(space.mass, combined(1, solution, -1, c)), -length, outflow);
      return factors.solve(point, matrix, rightSide, update, LINEAR_TOLERANCE);
    };
    const test = updateBelow(NEWTON_TOLERANCE * mixture.span, largestMagnitude);
    return newton(c, { solve, test }, effort) === 'converged';
  }

  function attempt(length: number, theta: number, effort: Effort): boolean {
    const guess = isShortStep(mixture, theta * length) ? trend.after(length, solution) : undefined;
    const c = [guess, solution.slice()].find((start) => start && iterate(start, length, theta, effort));
    if (!c) return false;
    restoreMass(c, solution, space.volumes);
    trend.record(length, solution, c);
    solution = c;
    return true;
  }

  return {
    advance(step) {
      const theta = step < DAMPING_STEPS ? 1 : settings.method.implicitness;
      const effort = { newtonIterations: 0, linearIterations: 0 };
      tally.stepSize = stepOrHalve(timeStep, (length) => attempt(length, theta, effort));
      tally.newtonIterations = effort.newtonIterations;
    },
    observe: () => observablesOn(space, mixture, solution, tally),
    frame: () => ({ mesh: shown, fields: { composition: solution } }),
    save() {
      const point = factors.factoredAt;
      const factored = point && { factoredBlend: point.blend, factoredWeight: Float64Array.of(point.weight) };
      return { values: { ...tally }, arrays: { u: solution, ...trend.save(), ...factored } };
    },
  };
}
