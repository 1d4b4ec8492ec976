/*
 * Van der Zee, Oden, Prudhomme and Hawkins-Daarud (2011): the error of the goal Q = (q̄, u(T)). S is their 2α, κ their ε²,
 * and m the mobility.
 *
 *   forward, Eq. 50   M(uⁿ⁺¹ − uⁿ) + Δt mKμⁿ⁺¹ = 0,   Mμⁿ⁺¹ − (κK + SM)uⁿ⁺¹ = (f′(uⁿ) − Suⁿ, φᵢ)
 *   dual, Eq. 52      M(pⁿ − pⁿ⁺¹)/Δt − (κK + SM)χⁿ = −((S − f″(uⁿ⁺¹))χⁿ⁺¹, φᵢ),   mKpⁿ + Mχⁿ = 0,   p(T) = q̄
 *   residuals         R₁(v) = −(u_t, v) − m(∇μ, ∇v),   R₂(η) = (f′(u) − μ, η) + κ(∇u, ∇η)
 *   estimate          ∫ R₁(p) + R₂(χ) dt + (u₀ − u(0), p(0))
 */
import { compileFormula } from '#core/language/expression/evaluate.ts';
import { parseFormula } from '#core/language/expression/parse.ts';
import type { Sampler } from '#core/language/grid/grid.ts';
import { mixedBlocks } from '#core/numerics/elements/mixed-system.ts';
import { Space } from '#core/numerics/elements/space.ts';
import { addProduct, combined, partsOf, stacked } from '#core/numerics/linear/sparse.ts';
import { SparseLu } from '#core/numerics/linear/sparse-lu.ts';
import { dot } from '#core/numerics/linear/vectors.ts';
import type { Scheme, SchemeRun } from '#core/simulation/scheme.ts';
import { stepsTo } from '#core/simulation/sections.ts';
import { PLACE_VARIABLES } from '#core/simulation/start.ts';
import type { Problem } from '../problem.ts';
import { observablesOn, type Pair, potentialOn, savedPair } from './mixed-step.ts';
import { GAUSS_POINTS } from './reactions.ts';

/** The linear splitting: the curvature S is implicit, the rest of f′ explicit, and the matrix never changes. */
function splittingStepper(space: Space, { mixture, timeStep, splitting }: Problem): (old: Pair) => Pair {
  const { mass, stiffness } = space;
  const [flow, curvature] = [combined(timeStep * mixture.mobility.scale, stiffness), combined(splitting, mass)];
  const solver = new SparseLu(space.pattern, 2).factor(mixedBlocks(space, { flow, kappa: mixture.kappa, curvature }));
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
  const { timeStep, splitting } = problem;
  const { potential, kappa, mobility } = problem.mixture;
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
  let later = raised(levels.pop()!);
  while (levels.length > 0) {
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
    for (const s of GAUSS_POINTS) {
      const [u, mu] = [combined(1 - s, earlier.u, s, later.u), combined(1 - s, earlier.mu, s, later.mu)];
      const r1 = addProduct(gain.slice(), -mobility.scale, pattern, stiffness, mu);
      const r2 = space.load(space.atPoints(u).map((value) => potential.at(value, 1)));
      addProduct(addProduct(r2, -1, pattern, mass, mu), kappa, pattern, stiffness, u);
      share += (timeStep / 2) * (dot(r1, combined(1 - s, pBefore, s, p)) + dot(r2, combined(1 - s, chiBefore, s, chi)));
    }
    [p, chi, later] = [pBefore, chiBefore, earlier];
    sensitivities.push(Float32Array.from(p.subarray(0, linear.size)));
    shares.push(share);
  }
  shares.push(dot(p, combined(1, space.load(space.sample(start)), -1, space.times(mass, later.u))));
  let total = 0;
  return { estimates: shares.reverse().map((share) => (total += share)), sensitivities: sensitivities.reverse() };
}

/** The dual needs the whole run, so that is made at the start. The run that is shown repeats it, with the dual of each moment. */
export function createGoalOriented(problem: Problem, { simulation, saved }: SchemeRun): Scheme {
  const space = new Space(problem.domain!.mesh());
  const evaluate = compileFormula(parseFormula(problem.settings.method.goal), PLACE_VARIABLES);
  const [start, weight]: Sampler[] = [simulation.initial('composition'), (...point) => evaluate(point)];
  const stepForward = splittingStepper(space, problem);
  const weights = space.load(space.sample(weight));
  const projected = space.project(start);
  const levels = [{ u: projected, mu: potentialOn(space, problem.mixture, projected) }];
  let solution = saved ? savedPair(saved) : levels[0];
  for (let step = stepsTo(simulation.endTime, problem.timeStep); step > 0; step--)
    levels.push(stepForward(levels.at(-1)!));
  const { estimates, sensitivities } = solveDual(space, problem, levels, start, weight);
  return {
    advance() {
      solution = stepForward(solution);
    },
    observe(step) {
      const own = { goal: dot(weights, solution.u), estimate: estimates[step] ?? NaN };
      return observablesOn(space, problem.mixture, solution.u, own);
    },
    frame(step) {
      const sensitivity = Float64Array.from(sensitivities[step] ?? new Float32Array(space.size));
      return { mesh: space.mesh, fields: { composition: solution.u, sensitivity } };
    },
    save: () => ({ values: {}, arrays: { ...solution } }),
  };
}
