import { InputError } from '#core/errors.ts';
import { type Mesh, type MeshFields, subdivided } from '#core/numerics/mesh/mesh.ts';
import type { SolverState } from '#core/numerics/solver-state.ts';
import type { Scheme, SchemeRun } from '#core/simulation/scheme.ts';
import type { Problem } from '../problem.ts';
import { formatNumber } from '#core/language/text/numbers.ts';
import { restoreMass } from '#core/numerics/elements/mixed-system.ts';
import { InteriorPenalty } from '#core/numerics/elements/interior-penalty.ts';
import { Space } from '#core/numerics/elements/space.ts';
import { IncompleteLu } from '#core/numerics/linear/incomplete-lu.ts';
import { combined } from '#core/numerics/linear/sparse.ts';
import { Corrector } from './corrector.ts';
import { energyDensity, type FieldName, type Fields, LAWS } from './laws.ts';
import { StepFactors } from './step-factors.ts';
import { WeakForm } from './weak-form.ts';

const ORDER: readonly FieldName[] = ['orientation', 'phi', 'composition'];
/** The first try, as a share of the longest step. Seeds start with sharp edges. */
const FIRST_STEP = 1 / 16;

const byField = <Value>(of: (name: FieldName) => Value): Record<FieldName, Value> =>
  Object.fromEntries(ORDER.map((name) => [name, of(name)])) as Record<FieldName, Value>;

/** Hoppe and Winkle's split backward Euler scheme, whose steps follow the convergence of Newton's method. */
class Polycrystal implements Scheme {
  private readonly problem: Problem;
  private readonly space: Space;
  private readonly form: WeakForm;
  private readonly correctors: Record<FieldName, Corrector>;
  private readonly incomplete: IncompleteLu;
  private readonly complete: StepFactors;
  /** With a vertex for each unknown. */
  private readonly shown: Mesh;
  private readonly sampled: Fields;
  private readonly tally = {
    stepSize: 0,
    newtonIterations: 0,
    linearIterations: 0,
    acceptedSteps: 0,
    rejectedSteps: 0,
  };
  private solution: Record<FieldName, Float64Array>;
  private proposal: number;

  constructor(problem: Problem, { simulation, saved }: SchemeRun) {
    const space = (this.space = new Space(problem.domain.mesh(), 2));
    const form = (this.form = new WeakForm(space));
    const { points } = (this.shown = subdivided(space.mesh, space.edges));
    this.problem = problem;
    const penalty = new InteriorPenalty(space, problem.solver.penalty);
    const fixed = penalty.biharmonic(problem.parameters.compositionGradient);
    const secondOrder = new Corrector(form, space);
    const fourthOrder = new Corrector(form, { pattern: penalty.pattern, slots: penalty.cellSlots, fixed });
    this.correctors = { orientation: secondOrder, phi: secondOrder, composition: fourthOrder };
    this.incomplete = new IncompleteLu(space.pattern);
    const longest = problem.timeStep * problem.mobilities.composition;
    this.complete = new StepFactors(penalty.pattern, penalty.widened(space.mass), fixed, longest);
    this.sampled = byField(() => form.blank());
    const { proposal = FIRST_STEP * problem.timeStep, ...tally } = saved?.values ?? {};
    this.proposal = proposal as number;
    Object.assign(this.tally, { stepSize: proposal }, tally);
    this.solution = byField((name) => {
      if (saved) return saved.arrays[name] as Float64Array;
      const [start, unit] = [simulation.initial(name), name === 'orientation' ? problem.degrees : 1];
      return new Float64Array(space.size).map((_, node) => start(points[3 * node], points[3 * node + 1], 0) / unit);
    });
  }

  advance(): void {
    const { tally } = this;
    const { timeStep, solver } = this.problem;
    const before = tally.acceptedSteps;
    tally.newtonIterations = tally.linearIterations = 0;
    for (let left = timeStep; left > 0;) {
      // Equal steps reach the next sample without a sliver at the end.
      const length = left / Math.ceil(left / this.proposal - 1e-9);
      const { accepted, factor } = this.attempt(length);
      this.proposal = Math.min(factor * length, solver.amplification * this.proposal, timeStep);
      tally[accepted ? 'acceptedSteps' : 'rejectedSteps']++;
      if (accepted) left -= length;
      if (!(this.proposal >= Math.min(solver.shortestStep, FIRST_STEP * timeStep))) {
        throw new InputError(
          'solver.shortestStep',
          `Newton’s method needs a step shorter than ${formatNumber(solver.shortestStep, 3)}.`,
          'Raise the smoothing of the orientation, use a finer mesh, or allow shorter steps.',
        );
      }
    }
    const steps = tally.acceptedSteps - before;
    tally.stepSize = timeStep / steps;
    tally.newtonIterations /= steps;
    tally.linearIterations /= steps;
  }

  observe(): Record<string, number> {
    const { space, solution, problem } = this;
    const fields = this.sampleState();
    const solid = fields.phi.value.map((phi) => Math.max(0, 2 * phi - 1));
    const turned = space.integral(solid.map((weight, point) => weight * fields.orientation.value[point]));
    return {
      freeEnergy: space.integral(energyDensity(problem, fields)),
      solidFraction: space.meanOf(solution.phi),
      meanComposition: space.meanOf(solution.composition),
      meanOrientation: (problem.degrees * turned) / (space.integral(solid) || 1),
      ...this.tally,
    };
  }

  frame(): MeshFields {
    const orientation = combined(this.problem.degrees, this.solution.orientation);
    return { mesh: this.shown, fields: { ...this.solution, orientation } };
  }

  save(): SolverState {
    return { values: { ...this.tally, proposal: this.proposal }, arrays: { ...this.solution } };
  }

  private sampleState(): Fields {
    return byField((name) => this.form.sample(this.solution[name], this.sampled[name]));
  }

  private attempt(length: number): { accepted: boolean; factor: number } {
    const { problem, tally } = this;
    const [fields, next] = [this.sampleState(), { ...this.solution }];
    let least = Infinity;
    for (const name of ORDER.filter((field) => problem.mobilities[field] > 0)) {
      const reach = length * problem.mobilities[name];
      const { solution, factor, ...effort } = this.correctors[name].correct(
        LAWS[name](problem, fields, 1 / reach),
        next[name],
        problem.solver.tolerance,
        (jacobian) => (name === 'composition' ? this.complete.near(reach) : this.incomplete.factor(jacobian)),
      );
      tally.newtonIterations += effort.newtonIterations;
      tally.linearIterations += effort.linearIterations;
      if (!solution) return { accepted: false, factor };
      // The equations keep the mean exactly, but their iterative solution does not.
      if (name === 'composition') restoreMass(solution, next[name], this.space.volumes);
      else this.form.sample(solution, fields[name]);
      next[name] = solution;
      least = Math.min(least, factor);
    }
    this.solution = next;
    return { accepted: true, factor: least };
  }
}

export function createPolycrystal(problem: Problem, run: SchemeRun): Scheme {
  return new Polycrystal(problem, run);
}
