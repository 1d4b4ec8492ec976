import type { MeshFields } from '#core/numerics/mesh/mesh.ts';
import type { SolverState } from '#core/numerics/solver-state.ts';
import type { Scheme, SchemeRun } from '#core/simulation/scheme.ts';
import type { Problem } from '../numerics.ts';
import type { AdaptiveFields } from '#core/numerics/elements/adaptive.ts';
import { Elasticity } from '#core/physics/elasticity/finite-elements.ts';
import { vertexMeans } from '#core/numerics/elements/geometry.ts';
import { withRetry } from '#core/numerics/nonlinear/newton.ts';
import type { Space } from '#core/numerics/elements/space.ts';
import { dot, largestMagnitude } from '#core/numerics/linear/vectors.ts';
import { Adapting, MOST_REFINEMENTS } from './adaptive-mesh.ts';
import { estimate, residualSquares, type TakenStep } from './residual-estimators.ts';
import { energyOn, type Pair } from './mixed-step.ts';
import { linearised } from './reactions.ts';
import { principalEigenvalue } from './principal-eigenvalue.ts';

/** As shares of the largest indicator. */
const MARK = { refineAbove: 0.5, coarsenBelow: 0.1 };

function marks(carried: AdaptiveFields<keyof Pair>, squares: Float64Array): number[] {
  const least = MARK.refineAbove ** 2 * largestMagnitude(squares);
  return carried.refinable((cell) => squares[cell] > least);
}

/** The jumps of the gradient, which are all that can be estimated before a step. */
const startingSquares = (space: Space, u: Float64Array): Float64Array =>
  residualSquares(space, space.atPoints(u).fill(0), 1, u);

/** Bartels and Müller's scheme: linearised backward Euler with coherent stress, on a mesh that follows residuals. */
class Residual implements Scheme {
  private readonly problem: Problem;
  private readonly adapting: Adapting;
  private readonly tally: { estimate: number; newtonIterations: number; linearIterations: number };
  /** ηh² of the last step. Coarsening waits for the next one, so that they belong to the mesh that is shown. */
  private squares: Float64Array;
  private body: { space: Space; solid: Elasticity } | undefined;

  constructor(problem: Problem, run: SchemeRun) {
    const { squares, ...arrays } = run.saved?.arrays ?? {};
    const saved = run.saved && { ...run.saved, arrays };
    this.problem = problem;
    this.tally = { estimate: 0, newtonIterations: 0, linearIterations: 0, ...saved?.values };
    this.adapting = new Adapting(problem, { ...run, saved }, (carried) =>
      marks(carried, startingSquares(carried.space, carried.fields.u)),
    );
    this.squares =
      (squares as Float64Array | undefined) ?? new Float64Array(this.adapting.space.geometry.measures.length);
  }

  advance(): void {
    this.tally.linearIterations = 0;
    withRetry((length) => this.attempt(length), this.problem.timeStep);
  }

  observe(): Record<string, number> {
    const { space, carried } = this.adapting;
    const { mixture } = this.problem;
    const { u } = carried.fields;
    const elastic = this.elasticState();
    const strain = elastic ? dot(u, elastic.solid.potentialLoad(u, elastic.displacement)) / 2 : 0;
    return {
      freeEnergy: energyOn(space, mixture, u) + strain,
      eigenvalue: principalEigenvalue(space, mixture, u, elastic?.solid),
      nodes: space.size,
      estimate: this.tally.estimate,
      linearIterations: this.tally.linearIterations,
      meanComposition: space.meanOf(u),
    };
  }

  frame(): MeshFields {
    const { space, carried } = this.adapting;
    const { u } = carried.fields;
    const elastic = this.elasticState();
    const stress = elastic && {
      elasticPotential: space.solveMass(elastic.solid.potentialLoad(u, elastic.displacement)),
    };
    return {
      mesh: space.mesh,
      fields: { composition: u, indicator: vertexMeans(space.mesh, this.squares.map(Math.sqrt)), ...stress },
    };
  }

  save(): SolverState {
    return { values: { ...this.tally }, arrays: { ...this.adapting.carried.save(), squares: this.squares } };
  }

  private elasticState(): TakenStep['elastic'] {
    const { space, carried } = this.adapting;
    const {
      misfit,
      stiffness: [c11, c12, c44],
    } = this.problem.settings.method;
    if (misfit === 0) return undefined;
    if (this.body?.space !== space) this.body = { space, solid: new Elasticity(space, { c11, c12, c44, misfit }) };
    return { solid: this.body.solid, displacement: this.body.solid.displacement(carried.fields.u) };
  }

  private attempt(length: number): boolean {
    const {
      adapting,
      tally,
      problem: { mixture, settings },
    } = this;
    const { carried } = adapting;
    const isAdaptive = settings.method.levels > 0;
    const small = MARK.coarsenBelow ** 2 * largestMagnitude(this.squares);
    if (isAdaptive) carried.coarsen((cell) => this.squares[cell] < small);
    this.squares = new Float64Array(0);
    for (let round = 0; ; round++) {
      const [old, elastic] = [carried.fields, this.elasticState()];
      const next = adapting.stepper.step(
        old,
        length,
        linearised(mixture.potential),
        tally,
        elastic?.solid.potentialLoad(old.u, elastic.displacement),
      );
      if (!next) return false;
      const { squares, total } = estimate(adapting.space, mixture, { old, next, length, elastic });
      const cells = isAdaptive && round < MOST_REFINEMENTS ? marks(carried, squares) : [];
      if (cells.length > 0) {
        carried.refine(cells);
        continue;
      }
      carried.fields = { u: next.u, mu: next.mu };
      [this.squares, tally.estimate] = [squares, total];
      return true;
    }
  }
}

export function createResidual(problem: Problem, run: SchemeRun): Scheme {
  return new Residual(problem, run);
}
