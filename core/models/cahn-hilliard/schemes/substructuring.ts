import { InputError } from '#core/errors.ts';
import { atVertices, type MeshFields } from '#core/numerics/mesh/mesh.ts';
import { boxMesh } from '#core/numerics/mesh/shapes.ts';
import type { SolverState } from '#core/numerics/solver-state.ts';
import type { Team } from '#core/simulation/host.ts';
import type { Scheme, SchemeRun } from '#core/simulation/scheme.ts';
import type { Problem } from '../numerics.ts';
import { lumpedVolumes } from '#core/numerics/elements/geometry.ts';
import { Space } from '#core/numerics/elements/space.ts';
import { combined, stacked } from '#core/numerics/linear/sparse.ts';
import { dot, largestMagnitude } from '#core/numerics/linear/vectors.ts';
import { sumOf } from './adaptive-mesh.ts';
import { energyOn } from './mixed-step.ts';
import type { Strip, StripPlan, Traces } from './strip.ts';
import { createMember } from './team-member.ts';

/** Of the change on the cuts, as a share of the gap. Mass is kept to about this. */
const TOLERANCE = 1e-10;
const MOST_ITERATIONS = 300;
/** Below this, messages between threads cost more than the solves. */
const NODES_PER_THREAD = 1500;

/** The columns of vertices at which the strips start, and the last one. */
function cutsOf(cells: number, strips: number): number[] {
  return Array.from({ length: strips + 1 }, (_, index) => Math.round((index * cells) / strips));
}

export function stripPlans(
  { settings: { domain }, mixture, timeStep, finest }: Problem,
  cuts: readonly number[],
): StripPlan[] {
  const { centre, coefficients } = mixture.potential.terms;
  return cuts.slice(1).map((end, index) => ({
    box: { cells: domain.cells.with(0, end - cuts[index]), spacing: [finest, finest], origin: [0, 0] },
    cuts: [index > 0, index < cuts.length - 2],
    flow: timeStep * mixture.mobility.scale,
    kappa: mixture.kappa,
    quartic: { centre, cubic: 4 * coefficients[4], linear: -2 * coefficients[2] },
  }));
}

/** Garai and Mandal's Dirichlet–Neumann and Neumann–Neumann iterations, which exchange u and μ together. */
class Strips implements Scheme {
  readonly device: { threads: number };
  private readonly problem: Problem;
  private readonly space: Space;
  private readonly volumes: Float64Array;
  private readonly cuts: number[];
  private readonly team: Team<Strip>;
  private readonly tally: { iterations: number; contraction: number };
  /** u, then μ. */
  private readonly solution: Float64Array;

  constructor(problem: Problem, { simulation, saved, threads, host }: SchemeRun) {
    const {
      settings: { domain, method },
      finest,
    } = problem;
    const space = (this.space = new Space(
      boxMesh({ cells: domain.cells, spacing: [finest, finest], origin: problem.domain!.low }),
    ));
    const worthwhile = Math.min(host.cores, Math.floor(space.size / NODES_PER_THREAD));
    this.problem = problem;
    this.volumes = lumpedVolumes(space.mesh, space.geometry);
    this.cuts = cutsOf(domain.cells[0], method.strips);
    this.device = { threads: Math.max(1, Math.min(threads ?? worthwhile, method.strips)) };
    const plans = stripPlans(problem, this.cuts);
    this.team = host.startTeam({ model: 'cahn-hilliard', createMember, plans }, this.device.threads);
    this.tally = { iterations: 0, contraction: 0, ...saved?.values };
    this.solution =
      (saved?.arrays.state as Float64Array | undefined) ??
      stacked(atVertices(space.mesh, simulation.initial('composition')), new Float64Array(space.size));
  }

  async advance(): Promise<void> {
    const { team, cuts, tally, problem } = this;
    const strips = cuts.slice(1).map((_, strip) => strip);
    const bySide = (atCuts: Float64Array[]): Traces[] => strips.map((strip) => [atCuts[strip - 1], atCuts[strip]]);
    const summed = (sides: (Traces | null)[]): Float64Array[] =>
      strips
        .slice(1)
        .map((strip) => (sides[strip - 1] ? combined(1, sides[strip - 1]![1], 1, sides[strip]![0]) : sides[strip]![0]));
    await team.call(
      'begin',
      strips.map((strip) => this.columns(cuts[strip], cuts[strip + 1], this.space.size)),
    );
    let traces = cuts.slice(1, -1).map((cut) => this.columns(cut, cut, this.solution.length));
    const changes: number[] = [];
    while (!(changes.at(-1)! <= TOLERANCE * problem.mixture.span)) {
      if (changes.length === MOST_ITERATIONS || Number.isNaN(changes.at(-1)) || changes.at(-1)! > 1e6 * changes[0]) {
        throw new InputError(
          'method.strips',
          'The iteration between the strips does not converge.',
          'Use wider strips, a shorter step, or the automatic relaxation.',
        );
      }
      const fluxes = bySide(summed(await team.call('dirichlet', bySide(traces))));
      const inputs = fluxes.map((own, strip) =>
        strip === 0 && problem.settings.method.coupling === 'dirichlet' ? null : own,
      );
      const corrections = summed(await team.call('neumann', inputs));
      traces = traces.map((trace, cut) => combined(1, trace, -problem.relaxation, corrections[cut]));
      changes.push(
        problem.relaxation *
          Math.max(...corrections.map((correction) => largestMagnitude(correction.subarray(0, correction.length / 2)))),
      );
    }
    tally.iterations = changes.length;
    tally.contraction = changes.length > 1 ? (changes.at(-1)! / changes[0]) ** (1 / (changes.length - 1)) : 0;
    (
      await team.call(
        'result',
        strips.map(() => undefined),
      )
    ).forEach((result, strip) => {
      const width = cuts[strip + 1] - cuts[strip] + 1;
      for (let row = 0; row * width < result.length; row++)
        this.solution.set(result.subarray(row * width, (row + 1) * width), row * (cuts.at(-1)! + 1) + cuts[strip]);
    });
  }

  observe(): Record<string, number> {
    const { space, volumes } = this;
    const u = this.solution.subarray(0, space.size);
    return {
      freeEnergy: energyOn(space, this.problem.mixture, u, volumes),
      ...this.tally,
      nodes: space.size,
      meanComposition: dot(volumes, u) / sumOf(volumes),
    };
  }

  frame(): MeshFields {
    return { mesh: this.space.mesh, fields: { composition: this.solution.slice(0, this.space.size) } };
  }

  save(): SolverState {
    return { values: { ...this.tally }, arrays: { state: this.solution.slice() } };
  }

  dispose(): Promise<void> {
    return this.team.dispose();
  }

  /** Some columns of vertices, from the first `length` numbers of the state. */
  private columns(first: number, last: number, length: number): Float64Array {
    const width = this.cuts.at(-1)! + 1;
    return this.solution.subarray(0, length).filter((_, place) => place % width >= first && place % width <= last);
  }
}

export function createStrips(problem: Problem, run: SchemeRun): Scheme {
  return new Strips(problem, run);
}
