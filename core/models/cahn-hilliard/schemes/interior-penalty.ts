/*
 * Wells and Garikipati (2007), Eqs. 21 and 22: the θ-scheme for the fourth-order equation itself, on quadratic triangles.
 *
 *   (w, c − c°)/Δt + a(w, c*) = 0,   c* = θc + (1 − θ)c°
 */
import { restoreMass } from '#core/numerics/elements/mixed-system.ts';
import { Space } from '#core/numerics/elements/space.ts';
import { Gmres } from '#core/numerics/linear/gmres.ts';
import { combined, multiplyBlocks } from '#core/numerics/linear/sparse.ts';
import { SparseLu } from '#core/numerics/linear/sparse-lu.ts';
import { largestMagnitude } from '#core/numerics/linear/vectors.ts';
import { subdivided } from '#core/numerics/mesh/mesh.ts';
import { type Effort, newton, updateBelow } from '#core/numerics/nonlinear/newton.ts';
import { savedArray } from '#core/numerics/solver-state.ts';
import { stepOrHalve } from '#core/numerics/time/step-control.ts';
import type { Scheme, SchemeRun } from '#core/simulation/scheme.ts';
import type { Problem } from '../problem.ts';
import { InteriorPenaltyForm } from './interior-penalty-form.ts';
import { NEWTON_TOLERANCE, observablesOn } from './mixed-step.ts';

const LINEAR_TOLERANCE = 1e-5;
/** Crank–Nicolson hardly damps noise at the scale of the mesh, so the first steps are backward Euler. */
const DAMPING_STEPS = 2;

export function createInteriorPenalty({ domain, mixture, timeStep, settings }: Problem, run: SchemeRun): Scheme {
  const { simulation, saved } = run;
  const space = new Space(domain!.mesh(), 2);
  const form = new InteriorPenaltyForm(space, mixture, settings.method.penalty);
  const [direct, gmres] = [new SparseLu(form.pattern), new Gmres(space.size)];
  const shown = subdivided(space.mesh, space.edges);
  const tally = { stepSize: timeStep, newtonIterations: 0, ...saved?.values };
  let solution = saved ? savedArray(saved, 'u') : space.project(simulation.initial('composition'));

  function attempt(length: number, theta: number, effort: Effort): boolean {
    const [old, c] = [solution, solution.slice()];
    const solve = (update: Float64Array, iteration: number): number => {
      const { form: outflow, jacobian } = form.at(combined(theta, c, 1 - theta, old));
      const blocks = [[combined(1, form.mass, theta * length, jacobian)]];
      // The first Jacobian of a step is a good preconditioner for the others.
      if (iteration === 0) direct.factor(blocks);
      const system = {
        multiply: (x: Float64Array, product: Float64Array) => multiplyBlocks(form.pattern, blocks, x, product),
        precondition: (residual: Float64Array, x: Float64Array) => void direct.solve(residual, x),
      };
      const rightSide = combined(1, space.times(space.mass, combined(1, old, -1, c)), -length, outflow);
      return gmres.solve(system, rightSide, update, LINEAR_TOLERANCE);
    };
    const test = updateBelow(NEWTON_TOLERANCE * mixture.span, largestMagnitude);
    const convergence = newton(c, { solve, test }, effort);
    if (convergence !== 'converged') return false;
    restoreMass(c, old, space.volumes);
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
    save: () => ({ values: { ...tally }, arrays: { u: solution } }),
  };
}
