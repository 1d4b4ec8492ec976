import { atVertices } from '#core/numerics/mesh/mesh.ts';
import type { SchemeRun } from '#core/simulation/scheme.ts';
import type { Problem } from '../numerics.ts';
import { AdaptiveFields } from '#core/numerics/elements/adaptive.ts';
import { startBisection } from '#core/numerics/elements/bisection.ts';
import type { Space } from '#core/numerics/elements/space.ts';
import { MixedStepper, type Pair, potentialOn } from './mixed-step.ts';

/** How often a step is repeated on a finer mesh. */
export const MOST_REFINEMENTS = 2;

/** The composition and its potential on a mesh that changes, with a stepper for the mesh of the moment. */
export class Adapting {
  readonly carried: AdaptiveFields<keyof Pair>;
  private readonly problem: Problem;
  private latest: MixedStepper | undefined;

  /** `marks` chooses the triangles to refine for the starting state. */
  constructor(
    problem: Problem,
    { simulation, saved }: SchemeRun,
    marks: (carried: AdaptiveFields<keyof Pair>) => number[],
  ) {
    const { domain, finest, mixture, settings } = problem;
    this.problem = problem;
    if (saved) {
      this.carried = AdaptiveFields.restore(saved.arrays, finest);
      return;
    }
    const start = simulation.initial('composition');
    const mesh = domain!.mesh();
    const first = atVertices(mesh, start);
    const bisected = settings.method.levels > 0 ? startBisection(mesh) : { ...mesh, parents: new Int32Array(0) };
    const carried = (this.carried = new AdaptiveFields(bisected, { u: first, mu: first }, finest));
    for (let round = 0; round < 6 * settings.method.levels; round++) {
      const cells = marks(carried);
      if (cells.length === 0) break;
      carried.refine(cells);
      carried.fields.u = atVertices(carried.space.mesh, start);
    }
    carried.fields.u = carried.space.project(start);
    carried.fields.mu = potentialOn(carried.space, mixture, carried.fields.u);
  }

  get space(): Space {
    return this.carried.space;
  }

  get stepper(): MixedStepper {
    if (this.latest?.space !== this.space) this.latest = new MixedStepper(this.space, this.problem.mixture);
    return this.latest;
  }
}

export const sumOf = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0);
