/*
 * Garai and Mandal (2021): strips that exchange the pair g = (u, μ) on their cuts. R is the sum of the fluxes that
 * Dirichlet data g leave on a cut, Sᵢ⁻¹ the Neumann solve of strip i, and θ the relaxation.
 *
 *   Dirichlet–Neumann, Eq. 12         g ← g − θ S₂⁻¹R
 *   Neumann–Neumann, Eqs. 20 to 22    g ← g − θ Σ Sᵢ⁻¹R
 */
import { InputError } from '#core/errors.ts';
import { lumpedVolumes } from '#core/numerics/elements/geometry.ts';
import { Space } from '#core/numerics/elements/space.ts';
import { combined, stacked } from '#core/numerics/linear/sparse.ts';
import { largestMagnitude } from '#core/numerics/linear/vectors.ts';
import { atVertices } from '#core/numerics/mesh/mesh.ts';
import { boxMesh } from '#core/numerics/mesh/shapes.ts';
import { savedArray } from '#core/numerics/solver-state.ts';
import type { Scheme, SchemeRun } from '#core/simulation/scheme.ts';
import type { Problem } from '../problem.ts';
import { observablesOn } from './mixed-step.ts';
import type { StripPlan, Traces } from './strip.ts';
import { createMember } from './team-member.ts';

/** Of the change on the cuts, as a share of the gap. Mass is kept to about this. */
const TOLERANCE = 1e-10;
/** Empirical: the iteration has failed after this many, or when its change has grown by this factor. */
const [MOST_ITERATIONS, DIVERGENT_GROWTH] = [300, 1e6];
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

/** For each cut, the sum of what the strips on its sides give. A strip that was not asked gives nothing. */
function summedOnCuts(sides: (Traces | null)[]): Float64Array[] {
  return sides.slice(1).map((right, cut) => (sides[cut] ? combined(1, sides[cut][1], 1, right![0]) : right![0]));
}

export function createSubstructuring(problem: Problem, { simulation, saved, threads, host }: SchemeRun): Scheme {
  const { finest, mixture, relaxation } = problem;
  const { domain, method } = problem.settings;
  const space = new Space(boxMesh({ cells: domain.cells, spacing: [finest, finest], origin: problem.domain!.low }));
  const volumes = lumpedVolumes(space.mesh, space.geometry);
  const cuts = cutsOf(domain.cells[0], method.strips);
  const rowLength = domain.cells[0] + 1;
  const worthwhile = Math.min(host.cores, Math.floor(space.size / NODES_PER_THREAD));
  const device = { threads: Math.max(1, Math.min(threads ?? worthwhile, method.strips)) };
  const plans = stripPlans(problem, cuts);
  const team = host.startTeam({ model: 'cahn-hilliard', createMember, plans }, device.threads);
  const tally = { iterations: 0, contraction: 0, ...saved?.values };
  /** u, then μ. */
  const solution = saved
    ? savedArray(saved, 'state')
    : stacked(atVertices(space.mesh, simulation.initial('composition')), new Float64Array(space.size));
  const u = solution.subarray(0, space.size);

  const columnsOf = (values: Float64Array, first: number, last: number): Float64Array =>
    values.filter((_, place) => place % rowLength >= first && place % rowLength <= last);
  const bySide = (atCuts: Float64Array[]): Traces[] => plans.map((_, strip) => [atCuts[strip - 1], atCuts[strip]]);

  /** Returns the change of u on the cuts in each iteration. */
  async function iterate(): Promise<number[]> {
    let traces = cuts.slice(1, -1).map((cut) => columnsOf(solution, cut, cut));
    const changes: number[] = [];
    while (changes.length < MOST_ITERATIONS) {
      const fluxes = bySide(summedOnCuts(await team.call('dirichlet', bySide(traces))));
      const inputs = fluxes.map((own, strip) => (strip === 0 && method.coupling === 'dirichlet' ? null : own));
      const corrections = summedOnCuts(await team.call('neumann', inputs));
      traces = traces.map((trace, cut) => combined(1, trace, -relaxation, corrections[cut]));
      const sizes = corrections.map((correction) => largestMagnitude(correction.subarray(0, correction.length / 2)));
      const change = relaxation * Math.max(...sizes);
      changes.push(change);
      if (change <= TOLERANCE * mixture.span) return changes;
      if (!(change <= DIVERGENT_GROWTH * changes[0])) break;
    }
    const remedy = 'Use wider strips, a shorter step, or the automatic relaxation.';
    throw new InputError('method.strips', 'The iteration between the strips does not converge.', remedy);
  }

  return {
    device,
    async advance() {
      const olds = plans.map((_, strip) => columnsOf(u, cuts[strip], cuts[strip + 1]));
      await team.call('begin', olds);
      const changes = await iterate();
      tally.iterations = changes.length;
      tally.contraction = changes.length > 1 ? (changes.at(-1)! / changes[0]) ** (1 / (changes.length - 1)) : 0;
      const results = await team.call('result', Array.from<undefined>({ length: plans.length }));
      results.forEach((result, strip) => {
        const width = cuts[strip + 1] - cuts[strip] + 1;
        for (let row = 0; row * width < result.length; row++)
          solution.set(result.subarray(row * width, (row + 1) * width), row * rowLength + cuts[strip]);
      });
    },
    observe: () => observablesOn(space, mixture, u, tally, volumes),
    frame: () => ({ mesh: space.mesh, fields: { composition: u.slice() } }),
    save: () => ({ values: { ...tally }, arrays: { state: solution.slice() } }),
    dispose: () => team.dispose(),
  };
}
