import { atVertices, type MeshFields } from '#core/numerics/mesh/mesh.ts';
import type { SolverState } from '#core/numerics/solver-state.ts';
import type { Scheme, SchemeRun } from '#core/simulation/scheme.ts';
import type { Problem } from '../numerics.ts';
import { withRetry } from '#core/numerics/nonlinear/newton.ts';
import { Space } from '#core/numerics/elements/space.ts';
import { dot } from '#core/numerics/linear/vectors.ts';
import { energyOn, MixedStepper, type Pair } from './mixed-step.ts';
import { backwardEuler, differenceQuotient, type Reaction } from './reactions.ts';

/**
 * The ends of the steps within an interval. Up to t̂₀ they are those of Feng and Prohl's stretched grid,
 * t̂₀ m(m + 1)k₀²/2, with k₀ such that the last of them is as long as the interval.
 */
function stepEnds(from: number, length: number, gradedUntil: number): number[] {
  const unit = length ** 2 / (4 * gradedUntil);
  const ends: number[] = [];
  for (
    let m = Math.floor(Math.sqrt(from / unit));
    from < gradedUntil && unit * m * (m + 1) < from + length * (1 - 1e-9);
    m++
  ) {
    if (unit * m * (m + 1) > from + length * 1e-9) ends.push(unit * m * (m + 1) - from);
  }
  return [...ends, length];
}

/** Feng and Prohl's scheme, or with a lumped mass and the difference quotient, Furihata's. */
class FixedMesh implements Scheme {
  private readonly problem: Problem;
  private readonly stepper: MixedStepper;
  private readonly reaction: Reaction;
  private readonly tally: { dissipated: number; stepSize: number; newtonIterations: number; linearIterations: number };
  private solution: Pair;

  constructor(problem: Problem, { simulation, saved }: SchemeRun, isVariational: boolean) {
    const { mixture, domain, timeStep } = problem;
    const space = new Space(domain!.mesh());
    const start = simulation.initial('composition');
    this.problem = problem;
    this.stepper = new MixedStepper(space, mixture, isVariational);
    this.reaction = (isVariational ? differenceQuotient : backwardEuler)(mixture.potential);
    this.tally = { dissipated: 0, stepSize: timeStep, newtonIterations: 0, linearIterations: 0, ...saved?.values };
    this.solution = (saved?.arrays as Pair | undefined) ?? {
      u: isVariational ? atVertices(space.mesh, start) : space.project(start),
      mu: new Float64Array(space.size),
    };
  }

  advance(step: number): void {
    const {
      tally,
      stepper,
      problem: { timeStep, settings },
    } = this;
    const attempt = (length: number): boolean => {
      const next = stepper.step(this.solution, length, this.reaction, tally);
      if (!next) return false;
      this.solution = { u: next.u, mu: next.mu };
      tally.dissipated += next.dissipated;
      return true;
    };
    tally.newtonIterations = tally.linearIterations = 0;
    const ends = stepEnds(step * timeStep, timeStep, stepper.lumped ? 0 : settings.method.gradedUntil);
    tally.stepSize = Math.max(...ends.map((end, index) => withRetry(attempt, end - (ends[index - 1] ?? 0))));
  }

  observe(): Record<string, number> {
    const { space, lumped } = this.stepper;
    const volumes = lumped ?? space.volumes;
    return {
      freeEnergy: energyOn(space, this.problem.mixture, this.solution.u, lumped),
      ...this.tally,
      nodes: space.size,
      meanComposition: dot(volumes, this.solution.u) / volumes.reduce((sum, volume) => sum + volume),
    };
  }

  frame(): MeshFields {
    return { mesh: this.stepper.space.mesh, fields: { composition: this.solution.u } };
  }

  save(): SolverState {
    return { values: { ...this.tally }, arrays: { ...this.solution } };
  }
}

export function createMixed(problem: Problem, run: SchemeRun): Scheme {
  return new FixedMesh(problem, run, false);
}
export function createVariational(problem: Problem, run: SchemeRun): Scheme {
  return new FixedMesh(problem, run, true);
}
