import { atVertices, type MeshFields } from '#core/numerics/mesh/mesh.ts';
import type { SolverState } from '#core/numerics/solver-state.ts';
import type { Scheme, SchemeRun } from '#core/simulation/scheme.ts';
import { nameOfW } from '../describe.ts';
import type { Problem } from '../problem.ts';
import { AdaptiveFields } from '#core/numerics/elements/adaptive.ts';
import { startBisection } from '#core/numerics/elements/bisection.ts';
import { noEffort, type SaddleEffort } from '#core/numerics/nonsmooth/schur-newton.ts';
import { notConverged } from '#core/numerics/nonsmooth/tnnmg.ts';
import { clampTo } from '#core/numerics/nonsmooth/wells.ts';
import { combined } from '#core/numerics/linear/sparse.ts';
import { type Carried, Following } from './interface-refiner.ts';
import { SurfaceStep, unitOfW } from './step.ts';

/** The mesh is tidied this often even if the interface stays inside its fine part. */
const TIDY_EVERY = 50;

class SurfaceGrowth implements Scheme {
  private readonly problem: Problem;
  private readonly carried: Carried;
  private readonly following: Following;
  private tally: SaddleEffort & { dissipated: number };
  private latest: SurfaceStep | undefined;

  constructor(problem: Problem, { simulation, saved }: SchemeRun) {
    const { domain, finest, coefficients } = problem;
    this.problem = problem;
    this.tally = { ...noEffort(), dissipated: 0, ...saved?.values };
    if (saved) this.carried = AdaptiveFields.restore(saved.arrays, finest);
    else {
      const mesh = startBisection(domain.mesh());
      const none = new Float64Array(mesh.parents.length / 2);
      this.carried = new AdaptiveFields(mesh, { phi: none, w: none, phiChange: none, wChange: none }, finest);
    }
    this.following = new Following(this.carried, problem);
    if (saved) return;
    this.following.start(simulation.initial('phi'));
    const temperature = atVertices(this.carried.mesh, simulation.initial('temperature'));
    this.carried.fields.w = temperature.map((value) => unitOfW(coefficients) * (value - coefficients.ambient));
  }

  advance(number: number): void {
    const { carried, following } = this;
    if (this.problem.levels > 0 && ((number + 1) % TIDY_EVERY === 0 || following.isOutrun(this.step.elements.pattern)))
      following.follow();
    const { step } = this;
    const { phi, w, phiChange, wChange } = carried.fields;
    const [old, effort] = [{ u: phi, w }, noEffort()];
    const guess = { u: clampTo(step.well.bound, combined(1, phi, 1, phiChange)), w: combined(1, w, 1, wChange) };
    const next = step.solve(old, guess, effort);
    if (!next) throw notConverged();
    this.tally = { ...effort, dissipated: this.tally.dissipated + step.dissipation(old, next) };
    // The first step settles w and the profile, which says nothing of the next.
    const trend = number === 0 ? 0 : 1;
    const [changeOfPhi, changeOfW] = [combined(trend, next.u, -trend, phi), combined(trend, next.w, -trend, w)];
    carried.fields = { phi: next.u, w: next.w, phiChange: changeOfPhi, wChange: changeOfW };
  }

  observe(): Record<string, number> {
    const { phi, w } = this.carried.fields;
    const { cycles, dissipated } = this.tally;
    const effort = this.problem.coefficients.problem === 'allen-cahn' ? { cycles, dissipated } : this.tally;
    return { ...this.step.observe({ u: phi, w }), ...effort };
  }

  frame(): MeshFields {
    const { mesh, fields } = this.carried;
    const { coefficients } = this.problem;
    const [name, unit] = [nameOfW(coefficients), unitOfW(coefficients)];
    return {
      mesh,
      fields: { phi: fields.phi, ...(name && { [name]: fields.w.map((w) => coefficients.ambient + w / unit) }) },
    };
  }

  save(): SolverState {
    return { values: { ...this.tally }, arrays: this.carried.save() };
  }

  private get step(): SurfaceStep {
    const { carried } = this;
    if (this.latest?.elements.mesh !== carried.mesh)
      this.latest = new SurfaceStep(this.problem, carried.mesh, () => carried.edges);
    return this.latest;
  }
}

export function createSurfaceGrowth(problem: Problem, run: SchemeRun): Scheme {
  return new SurfaceGrowth(problem, run);
}
