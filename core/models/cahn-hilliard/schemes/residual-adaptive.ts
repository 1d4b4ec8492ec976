/*
 * Bartels and Müller (2010): one Newton step of backward Euler from ρ°, on a mesh that follows the residuals. W is the
 * potential of the coherent stress of ρ°.
 *
 *   M(ρ − ρ°) + τKμ = 0,   Mμ = κKρ + (g, φᵢ),   g = f′(ρ°) + f″(ρ°)(ρ − ρ°) + W
 */
import { vertexMeans } from '#core/numerics/elements/geometry.ts';
import { dot, largestMagnitude } from '#core/numerics/linear/vectors.ts';
import { savedArray } from '#core/numerics/solver-state.ts';
import { stepOrHalve } from '#core/numerics/time/step-control.ts';
import { Elasticity } from '#core/physics/elasticity/finite-elements.ts';
import type { Scheme, SchemeRun } from '#core/simulation/scheme.ts';
import type { Problem } from '../problem.ts';
import { type AdaptivePair, adaptivePairOf, MOST_REFINEMENTS, onCurrentMesh } from './adaptive-mesh.ts';
import { MixedStepper, observablesOn } from './mixed-step.ts';
import { principalEigenvalue } from './principal-eigenvalue.ts';
import { linearised } from './reactions.ts';
import { estimate, residualSquares, type TakenStep } from './residual-estimators.ts';

/** As shares of the largest indicator. The first is the paper's, and the second empirical. */
const MARK = { refineAbove: 0.5, coarsenBelow: 0.1 };

function marks(pair: AdaptivePair, squares: Float64Array): number[] {
  const least = MARK.refineAbove ** 2 * largestMagnitude(squares);
  return pair.refinable((cell) => squares[cell] > least);
}

/** By the jumps of the gradient, which are all that can be estimated before a step. */
function startingMarks(pair: AdaptivePair): number[] {
  const { space, fields } = pair;
  return marks(pair, residualSquares(space, space.atPoints(fields.u).fill(0), 1, fields.u));
}

export function createResidualAdaptive(problem: Problem, run: SchemeRun): Scheme {
  const { mixture, timeStep } = problem;
  const { levels, misfit, stiffness } = problem.settings.method;
  const [c11, c12, c44] = stiffness;
  const { saved } = run;
  const tally = { estimate: 0, newtonIterations: 0, linearIterations: 0, ...saved?.values };
  const pair = adaptivePairOf(problem, run, startingMarks);
  const stepper = onCurrentMesh(pair, (space) => new MixedStepper(space, mixture));
  const solid = onCurrentMesh(pair, (space) => new Elasticity(space, { c11, c12, c44, misfit }));
  /** ηh² of the last step. Coarsening waits for the next one, so that they belong to the mesh that is shown. */
  let squares = saved ? savedArray(saved, 'squares') : new Float64Array(pair.space.geometry.measures.length);

  const elasticState = (): TakenStep['elastic'] =>
    misfit === 0 ? undefined : { solid: solid(), displacement: solid().displacement(pair.fields.u) };
  const loadOf = (elastic: TakenStep['elastic']): Float64Array | undefined =>
    elastic?.solid.potentialLoad(pair.fields.u, elastic.displacement);

  function attempt(length: number): boolean {
    const small = MARK.coarsenBelow ** 2 * largestMagnitude(squares);
    if (levels > 0) pair.coarsen((cell) => squares[cell] < small);
    squares = new Float64Array(0);
    for (let round = 0; ; round++) {
      const [old, elastic] = [pair.fields, elasticState()];
      const next = stepper().step(old, length, linearised(mixture.potential), tally, { extra: loadOf(elastic) });
      if (!next) return false;
      const estimated = estimate(pair.space, mixture, { old, next, length, elastic });
      const cells = levels > 0 && round < MOST_REFINEMENTS ? marks(pair, estimated.squares) : [];
      if (cells.length === 0) {
        pair.fields = { u: next.u, mu: next.mu };
        [squares, tally.estimate] = [estimated.squares, estimated.total];
        return true;
      }
      pair.refine(cells);
    }
  }

  return {
    advance() {
      tally.linearIterations = 0;
      stepOrHalve(timeStep, attempt);
    },
    observe() {
      const { space, fields } = pair;
      const elastic = elasticState();
      const observables = observablesOn(space, mixture, fields.u, {
        eigenvalue: principalEigenvalue(space, mixture, fields.u, elastic?.solid),
        nodes: space.size,
        estimate: tally.estimate,
        linearIterations: tally.linearIterations,
      });
      if (elastic) observables.freeEnergy += dot(fields.u, loadOf(elastic)!) / 2;
      return observables;
    },
    frame() {
      const { space, fields } = pair;
      const load = loadOf(elasticState());
      const stress = load && { elasticPotential: space.solveMass(load) };
      const indicator = vertexMeans(space.mesh, squares.map(Math.sqrt));
      return { mesh: space.mesh, fields: { composition: fields.u, indicator, ...stress } };
    },
    save: () => ({ values: { ...tally }, arrays: { ...pair.save(), squares } }),
  };
}
