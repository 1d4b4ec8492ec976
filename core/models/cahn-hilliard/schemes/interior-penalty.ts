import { type Mesh, type MeshFields, subdivided } from '#core/numerics/mesh/mesh.ts';
import type { SolverState } from '#core/numerics/solver-state.ts';
import type { Scheme, SchemeRun } from '#core/simulation/scheme.ts';
import type { Problem } from '../numerics.ts';
import { newton, withRetry } from '#core/numerics/nonlinear/newton.ts';
import { Space } from '#core/numerics/elements/space.ts';
import { Gmres } from '#core/numerics/linear/gmres.ts';
import { SparseLu } from '#core/numerics/linear/sparse-lu.ts';
import { combined, multiplyBlocks } from '#core/numerics/linear/sparse.ts';
import { addScaled, largestMagnitude } from '#core/numerics/linear/vectors.ts';
import { energyOn } from './mixed-step.ts';
import { restoreMass } from '#core/numerics/elements/mixed-system.ts';
import { PenaltyForm } from './interior-penalty-form.ts';

const NEWTON_TOLERANCE = 1e-7;
/** Crank–Nicolson hardly damps noise at the scale of the mesh, so the first steps are backward Euler. */
const DAMPING_STEPS = 2;

/** Wells and Garikipati's θ-scheme: the fourth-order equation itself, on quadratic triangles. */
class Penalty implements Scheme {
  private readonly problem: Problem;
  private readonly space: Space;
  private readonly form: PenaltyForm;
  private readonly direct: SparseLu;
  private readonly gmres: Gmres;
  /** With a vertex for each unknown. */
  private readonly shown: Mesh;
  private readonly tally: { stepSize: number; newtonIterations: number };
  private u: Float64Array;

  constructor(problem: Problem, { simulation, saved }: SchemeRun) {
    const space = (this.space = new Space(problem.domain!.mesh(), 2));
    this.problem = problem;
    this.form = new PenaltyForm(space, problem.mixture, problem.settings.method.penalty);
    this.direct = new SparseLu(this.form.pattern);
    this.gmres = new Gmres(space.size);
    this.shown = subdivided(space.mesh, space.edges);
    this.tally = { stepSize: problem.timeStep, newtonIterations: 0, ...saved?.values };
    this.u = (saved?.arrays.u as Float64Array | undefined) ?? space.project(simulation.initial('composition'));
  }

  advance(step: number): void {
    const theta = step < DAMPING_STEPS ? 1 : this.problem.settings.method.implicitness;
    this.tally.newtonIterations = 0;
    this.tally.stepSize = withRetry((length) => this.attempt(length, theta), this.problem.timeStep);
  }

  observe(): Record<string, number> {
    const { space, u } = this;
    return {
      freeEnergy: energyOn(space, this.problem.mixture, u),
      ...this.tally,
      nodes: space.size,
      meanComposition: space.meanOf(u),
    };
  }

  frame(): MeshFields {
    return { mesh: this.shown, fields: { composition: this.u } };
  }

  save(): SolverState {
    return { values: { ...this.tally }, arrays: { u: this.u } };
  }

  private attempt(length: number, theta: number): boolean {
    const { space, form, direct, u: old } = this;
    const [u, update] = [old.slice(), new Float64Array(old.length)];
    const converged = newton((iteration) => {
      const { form: outflow, jacobian } = form.at(combined(theta, u, 1 - theta, old));
      const blocks = [[combined(1, form.mass, theta * length, jacobian)]];
      // The first Jacobian of a step is a good preconditioner for the others.
      if (iteration === 0) direct.factor(blocks);
      const system = {
        multiply: (x: Float64Array, product: Float64Array) => multiplyBlocks(form.pattern, blocks, x, product),
        precondition: (residual: Float64Array, x: Float64Array) => void direct.solve(residual, x),
      };
      const rightSide = combined(1, space.times(space.mass, combined(1, old, -1, u)), -length, outflow);
      if (this.gmres.solve(system, rightSide, update, 1e-5) === Infinity) return NaN;
      this.tally.newtonIterations++;
      addScaled(u, 1, update);
      return largestMagnitude(update);
    }, NEWTON_TOLERANCE * this.problem.mixture.span);
    if (!converged) return false;
    restoreMass(u, old, space.volumes);
    this.u = u;
    return true;
  }
}

export function createPenalty(problem: Problem, run: SchemeRun): Scheme {
  return new Penalty(problem, run);
}
