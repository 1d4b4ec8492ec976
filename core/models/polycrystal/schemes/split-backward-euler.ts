/*
 * Hoppe and Winkle (2019): backward Euler for Θ, then φ, then c, each with the other two held, on quadratic triangles.
 * The convergence of Newton's method sets the step τ. The equation of c is Eq. 45, corrected, with a C⁰ interior penalty:
 *
 *   (c − c°, v)/(τMc) + (∇q, ∇v) + εc² [Σ cells (Δc, Δv) + Σ edges ∫ (α/h)[c][v] − {Δc}[v] − [c]{Δv}] = 0
 *
 * where [·] is the jump of the normal derivative and {·} the mean of both sides.
 */
import { InputError } from '#core/errors.ts';
import { formatNumber } from '#core/language/text/numbers.ts';
import { InteriorPenalty } from '#core/numerics/elements/interior-penalty.ts';
import { restoreMass } from '#core/numerics/elements/mixed-system.ts';
import { Space } from '#core/numerics/elements/space.ts';
import { IncompleteLu } from '#core/numerics/linear/incomplete-lu.ts';
import { combined } from '#core/numerics/linear/sparse.ts';
import { atVertices, subdivided } from '#core/numerics/mesh/mesh.ts';
import { savedArray } from '#core/numerics/solver-state.ts';
import { controlledSteps, type Verdict } from '#core/numerics/time/step-control.ts';
import type { Scheme, SchemeRun } from '#core/simulation/scheme.ts';
import type { Problem } from '../problem.ts';
import { correctorOf } from './corrector.ts';
import { energyDensity, type FieldName, type Fields, LAWS } from './laws.ts';
import { stepFactors } from './step-factors.ts';
import { WeakForm } from './weak-form.ts';

const ORDER: readonly FieldName[] = ['orientation', 'phi', 'composition'];
/** The first try, as a share of the longest step. Seeds start with sharp edges. */
const FIRST_STEP = 1 / 16;

const byField = <Value>(of: (name: FieldName) => Value): Record<FieldName, Value> =>
  Object.fromEntries(ORDER.map((name) => [name, of(name)])) as Record<FieldName, Value>;

export function createSplitBackwardEuler(problem: Problem, { simulation, saved }: SchemeRun): Scheme {
  const { timeStep, solver, mobilities, degrees } = problem;
  const space = new Space(problem.domain.mesh(), 2);
  const form = new WeakForm(space);
  /** With a vertex for each unknown. */
  const shown = subdivided(space.mesh, space.edges);
  const penalty = new InteriorPenalty(space, solver.penalty);
  const fixed = penalty.biharmonic(problem.parameters.compositionGradient);
  const secondOrder = correctorOf(form, space, solver.tolerance);
  const fourthOrder = correctorOf(
    form,
    { pattern: penalty.pattern, slots: penalty.cellSlots, fixed },
    solver.tolerance,
  );
  const incomplete = new IncompleteLu(space.pattern);
  const longest = timeStep * mobilities.composition;
  const factorsNear = stepFactors(penalty.pattern, penalty.widened(space.mass), fixed, longest);
  const sampled = byField(() => form.blank());
  const first = FIRST_STEP * timeStep;
  const counts = { newtonIterations: 0, linearIterations: 0, acceptedSteps: 0, rejectedSteps: 0 };
  const { proposal: firstProposal, ...tally } = { stepSize: first, ...counts, proposal: first, ...saved?.values };
  let nextStep = firstProposal;
  let solution = byField((name) => {
    if (saved) return savedArray(saved, name);
    const [start, unit] = [simulation.initial(name), name === 'orientation' ? degrees : 1];
    return atVertices(shown, (x, y) => start(x, y, 0) / unit);
  });

  const sampleState = (): Fields => byField((name) => form.sample(solution[name], sampled[name]));

  function attempt(length: number, proposal: number): Verdict {
    const [fields, next] = [sampleState(), { ...solution }];
    const proposalBy = (factor: number): number => Math.min(factor * length, solver.amplification * proposal, timeStep);
    let least = Infinity;
    for (const name of ORDER.filter((field) => mobilities[field] > 0)) {
      const reach = length * mobilities[name];
      const law = LAWS[name](problem, fields, 1 / reach);
      const { solution: corrected, factor } =
        name === 'composition'
          ? fourthOrder(law, next[name], () => factorsNear(reach), tally)
          : secondOrder(law, next[name], (jacobian) => incomplete.factor(jacobian), tally);
      if (!corrected) return { accepted: false, proposal: proposalBy(factor) };
      // The equations keep the mean exactly, but their iterative solution does not.
      if (name === 'composition') restoreMass(corrected, next[name], space.volumes);
      else form.sample(corrected, fields[name]);
      next[name] = corrected;
      least = Math.min(least, factor);
    }
    solution = next;
    return { accepted: true, proposal: proposalBy(least) };
  }

  function failure({ proposal }: Verdict): Error | undefined {
    if (proposal >= Math.min(solver.shortestStep, first)) return undefined;
    const cause = `Newton’s method needs a step shorter than ${formatNumber(solver.shortestStep, 3)}.`;
    const remedy = 'Raise the smoothing of the orientation, use a finer mesh, or allow shorter steps.';
    return new InputError('solver.shortestStep', cause, remedy);
  }

  return {
    advance() {
      tally.newtonIterations = tally.linearIterations = 0;
      const { proposal, accepted, rejected } = controlledSteps(timeStep, nextStep, { attempt, failure });
      nextStep = proposal;
      tally.acceptedSteps += accepted;
      tally.rejectedSteps += rejected;
      tally.stepSize = timeStep / accepted;
      tally.newtonIterations /= accepted;
      tally.linearIterations /= accepted;
    },
    observe() {
      const fields = sampleState();
      const solid = fields.phi.value.map((phi) => Math.max(0, 2 * phi - 1));
      const turned = space.integral(solid.map((weight, point) => weight * fields.orientation.value[point]));
      return {
        freeEnergy: space.integral(energyDensity(problem, fields)),
        solidFraction: space.meanOf(solution.phi),
        meanComposition: space.meanOf(solution.composition),
        meanOrientation: (degrees * turned) / (space.integral(solid) || 1),
        ...tally,
      };
    },
    frame: () => ({ mesh: shown, fields: { ...solution, orientation: combined(degrees, solution.orientation) } }),
    save: () => ({ values: { ...tally, proposal: nextStep }, arrays: { ...solution } }),
  };
}
