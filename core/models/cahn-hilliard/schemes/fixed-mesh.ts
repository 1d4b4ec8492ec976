/*
 * Two methods on a fixed mesh, for f and κ in general.
 *
 * Feng and Prohl (2004), Eqs. 65 and 66: backward Euler with a consistent mass, on the stretched grid of Eq. 12.
 *
 *   M(U − U°) + kKW = 0,   MW = κKU + (f′(U), φᵢ)
 *
 * Furihata (2001), Eqs. 7 and 8: the discrete variational derivative. With a lumped mass, D = −M⁻¹K is his second difference.
 *
 *   (U − U°)/Δt = Dμ,   μ = (f(U) − f(U°))/(U − U°) − κD(U + U°)/2
 */
import { Space } from '#core/numerics/elements/space.ts';
import { atVertices } from '#core/numerics/mesh/mesh.ts';
import { Trend } from '#core/numerics/nonlinear/trend.ts';
import { stepOrHalve } from '#core/numerics/time/step-control.ts';
import type { Scheme, SchemeRun } from '#core/simulation/scheme.ts';
import type { Problem } from '../problem.ts';
import { MixedStepper, observablesOn, recordStep, savedPair } from './mixed-step.ts';
import { backwardEuler, differenceQuotient } from './reactions.ts';

/** As a share of an interval: the ends of graded steps that are this near to its own are left out. */
const SLIVER = 1e-9;

/**
 * The ends of the steps within an interval. Up to t̂₀ they are those of Feng and Prohl's stretched grid,
 * t̂₀ m(m + 1)k₀²/2, with k₀ such that the last of them is as long as the interval.
 */
function stepEnds(from: number, length: number, gradedUntil: number): number[] {
  const unit = length ** 2 / (4 * gradedUntil);
  const ends: number[] = [];
  for (
    let m = Math.floor(Math.sqrt(from / unit));
    from < gradedUntil && unit * m * (m + 1) < from + length * (1 - SLIVER);
    m++
  ) {
    if (unit * m * (m + 1) > from + length * SLIVER) ends.push(unit * m * (m + 1) - from);
  }
  return [...ends, length];
}

export function createFixedMesh({ mixture, domain, timeStep, settings }: Problem, run: SchemeRun): Scheme {
  const { simulation, saved } = run;
  const isVariational = settings.method.name === 'discrete-variational';
  const space = new Space(domain!.mesh());
  const start = simulation.initial('composition');
  const stepper = new MixedStepper(space, mixture, isVariational);
  const reaction = (isVariational ? differenceQuotient : backwardEuler)(mixture.potential);
  const tally = { dissipated: 0, stepSize: timeStep, newtonIterations: 0, linearIterations: 0, ...saved?.values };
  const trend = new Trend(saved);
  let solution = saved
    ? savedPair(saved)
    : { u: isVariational ? atVertices(space.mesh, start) : space.project(start), mu: new Float64Array(space.size) };

  function attempt(length: number): boolean {
    const next = stepper.step(solution, length, reaction, tally, { trend });
    if (!next) return false;
    recordStep(trend, length, solution, next);
    solution = { u: next.u, mu: next.mu };
    tally.dissipated += next.dissipated;
    return true;
  }

  return {
    advance(step) {
      tally.newtonIterations = tally.linearIterations = 0;
      const ends = stepEnds(step * timeStep, timeStep, isVariational ? 0 : settings.method.gradedUntil);
      tally.stepSize = Math.max(...ends.map((end, index) => stepOrHalve(end - (ends[index - 1] ?? 0), attempt)));
    },
    observe: () => observablesOn(space, mixture, solution.u, tally, stepper.lumped),
    frame: () => ({ mesh: space.mesh, fields: { composition: solution.u } }),
    save: () => ({ values: { ...tally }, arrays: { ...solution, ...trend.save() } }),
  };
}
