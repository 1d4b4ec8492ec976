import { compileFormula } from '#core/language/expression/evaluate.ts';
import { parseFormula } from '#core/language/expression/parse.ts';
import type { Sampler } from '#core/language/grid/grid.ts';
import type { MeshFields } from '#core/numerics/mesh/mesh.ts';
import type { SolverState } from '#core/numerics/solver-state.ts';
import type { Scheme, SchemeRun } from '#core/simulation/scheme.ts';
import { stepsTo } from '#core/simulation/sections.ts';
import type { Problem } from '../numerics.ts';
import { PLACE_VARIABLES } from '#core/simulation/start.ts';
import { Space } from '#core/numerics/elements/space.ts';
import { SparseLu } from '#core/numerics/linear/sparse-lu.ts';
import { addProduct, combined, partsOf, stacked } from '#core/numerics/linear/sparse.ts';
import { dot } from '#core/numerics/linear/vectors.ts';
import { energyOn, type Pair, potentialOn } from './mixed-step.ts';

const GAUSS_TIMES = [0.5 - Math.sqrt(1 / 12), 0.5 + Math.sqrt(1 / 12)];

/** The linear splitting: the curvature S is implicit, the rest of f′ explicit, and the matrix never changes. */
function splittingStepper(space: Space, { mixture, timeStep, splitting }: Problem): (old: Pair) => Pair {
  const { mass, stiffness } = space;
  const solver = new SparseLu(space.pattern, 2).factor([
    [mass, combined(timeStep * mixture.mobility.scale, stiffness)],
    [combined(-mixture.kappa, stiffness, -splitting, mass), mass],
  ]);
  return (old) => {
    const explicit = space.load(space.atPoints(old.u).map((u) => mixture.potential.at(u, 1) - splitting * u));
    const [u, mu] = partsOf(solver.solve(stacked(space.times(mass, old.u), explicit)), 2);
    return { u, mu };
  };
}

interface Dual {
  /** At each level: the estimate up to it, and p at the vertices. */
  estimates: number[];
  sensitivities: Float32Array[];
}

/** Solves the dual backwards on quadratic elements, and weighs the residuals of the forward levels with it. */
function solveDual(linear: Space, problem: Problem, levels: Pair[], start: Sampler, weight: Sampler): Dual {
  const {
    timeStep,
    splitting,
    mixture: { potential, kappa, mobility },
  } = problem;
  const space = new Space(linear.mesh, 2);
  const { pattern, mass, stiffness } = space;
  const solver = new SparseLu(pattern, 2).factor([
    [mass, combined(-timeStep * kappa, stiffness, -timeStep * splitting, mass)],
    [combined(mobility.scale, stiffness), mass],
  ]);
  const raised = ({ u, mu }: Pair): Pair => ({ u: space.fromVertices(u), mu: space.fromVertices(mu) });
  let [p, chi]: Float64Array[] = [space.project(weight), new Float64Array(space.size)];
  const sensitivities = [Float32Array.from(p.subarray(0, linear.size))];
  const shares: number[] = [];
  for (let later = raised(levels.pop()!); levels.length > 0;) {
    const earlier = raised(levels.pop()!);
    const weights = space.atPoints(chi);
    const lagged = space.load(
      space.atPoints(later.u).map((u, point) => (splitting - potential.at(u, 2)) * weights[point]),
    );
    const [pBefore, chiBefore] = partsOf(
      solver.solve(stacked(combined(1, space.times(mass, p), -timeStep, lagged), new Float64Array(space.size))),
      2,
    );
    const gain = space.times(mass, combined(1 / timeStep, earlier.u, -1 / timeStep, later.u));
    let share = 0;
    for (const s of GAUSS_TIMES) {
      const [u, mu] = [combined(1 - s, earlier.u, s, later.u), combined(1 - s, earlier.mu, s, later.mu)];
      const first = addProduct(gain.slice(), -mobility.scale, pattern, stiffness, mu);
      const second = space.load(space.atPoints(u).map((value) => potential.at(value, 1)));
      addProduct(addProduct(second, -1, pattern, mass, mu), kappa, pattern, stiffness, u);
      share +=
        (timeStep / 2) * (dot(first, combined(1 - s, pBefore, s, p)) + dot(second, combined(1 - s, chiBefore, s, chi)));
    }
    [p, chi, later] = [pBefore, chiBefore, earlier];
    sensitivities.push(Float32Array.from(p.subarray(0, linear.size)));
    shares.push(share);
    if (levels.length === 0)
      shares.push(dot(p, combined(1, space.load(space.sample(start)), -1, space.times(mass, earlier.u))));
  }
  let total = 0;
  return { estimates: shares.reverse().map((share) => (total += share)), sensitivities: sensitivities.reverse() };
}

/**
 * Van der Zee et al.'s estimate of the error in a goal at the end time. The dual needs the whole run, so that is made
 * once at the start; the run that is shown repeats it, with the sensitivity and the estimate of each moment.
 */
class Goal implements Scheme {
  private readonly problem: Problem;
  private readonly space: Space;
  private readonly stepForward: (old: Pair) => Pair;
  private readonly weights: Float64Array;
  private readonly dual: Dual;
  private solution: Pair;

  constructor(problem: Problem, { simulation, saved }: SchemeRun) {
    const space = (this.space = new Space(problem.domain!.mesh()));
    const evaluate = compileFormula(parseFormula(problem.settings.method.goal), PLACE_VARIABLES);
    const [start, weight]: Sampler[] = [simulation.initial('composition'), (...point) => evaluate(point)];
    this.problem = problem;
    this.stepForward = splittingStepper(space, problem);
    this.weights = space.load(space.sample(weight));
    const u = space.project(start);
    const levels = [{ u, mu: potentialOn(space, problem.mixture, u) }];
    this.solution = (saved?.arrays as Pair | undefined) ?? levels[0];
    for (let step = stepsTo(simulation.endTime, problem.timeStep); step > 0; step--)
      levels.push(this.stepForward(levels.at(-1)!));
    this.dual = solveDual(space, problem, levels, start, weight);
  }

  advance(): void {
    this.solution = this.stepForward(this.solution);
  }

  observe(step: number): Record<string, number> {
    const {
      space,
      solution: { u },
    } = this;
    return {
      freeEnergy: energyOn(space, this.problem.mixture, u),
      goal: dot(this.weights, u),
      estimate: this.dual.estimates[step] ?? NaN,
      nodes: space.size,
      meanComposition: space.meanOf(u),
    };
  }

  frame(step: number): MeshFields {
    const sensitivity = Float64Array.from(this.dual.sensitivities[step] ?? new Float32Array(this.space.size));
    return { mesh: this.space.mesh, fields: { composition: this.solution.u, sensitivity } };
  }

  save(): SolverState {
    return { values: {}, arrays: { ...this.solution } };
  }
}

export function createGoal(problem: Problem, run: SchemeRun): Scheme {
  return new Goal(problem, run);
}
