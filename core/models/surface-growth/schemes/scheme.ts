import { AdaptiveFields } from '#core/numerics/elements/adaptive.ts';
import { combined } from '#core/numerics/linear/sparse.ts';
import { atVertices, type MeshFields } from '#core/numerics/mesh/mesh.ts';
import { noEffort, type SaddleEffort } from '#core/numerics/nonsmooth/schur-newton.ts';
import { notConverged } from '#core/numerics/nonsmooth/tnnmg.ts';
import { clampTo } from '#core/numerics/nonsmooth/wells.ts';
import type { SolverState } from '#core/numerics/solver-state.ts';
import type { Scheme, SchemeRun } from '#core/simulation/scheme.ts';
import { nameOfW } from '../describe.ts';
import { unitOfW } from '../equations.ts';
import type { Problem } from '../problem.ts';
import { type SurfaceFields, InterfaceRefiner } from './interface-refiner.ts';
import { SurfaceStep } from './step.ts';

/** The mesh is tidied this often even if the interface stays inside its fine part. */
const TIDY_EVERY = 50;

export class SurfaceScheme implements Scheme {
  private readonly problem: Problem;
  private readonly adaptive: SurfaceFields;
  private readonly refiner: InterfaceRefiner;
  private tally: SaddleEffort & { dissipated: number };
  private latest: SurfaceStep | undefined;

  constructor(problem: Problem, { simulation, saved }: SchemeRun) {
    const { domain, finest, coefficients } = problem;
    this.problem = problem;
    this.tally = { ...noEffort(), dissipated: 0, ...saved?.values };
    this.adaptive = saved
      ? AdaptiveFields.restore(saved.arrays, finest)
      : AdaptiveFields.on(domain.mesh(), ['phi', 'w', 'phiChange', 'wChange'], finest);
    this.refiner = new InterfaceRefiner(this.adaptive, problem);
    if (saved) return;
    this.refiner.start(simulation.initial('phi'));
    const temperature = atVertices(this.adaptive.mesh, simulation.initial('temperature'));
    this.adaptive.fields.w = temperature.map((value) => unitOfW(coefficients) * (value - coefficients.ambient));
  }

  advance(number: number): void {
    const { adaptive, refiner } = this;
    if (this.problem.levels > 0 && ((number + 1) % TIDY_EVERY === 0 || refiner.isOutrun(this.step.elements.pattern)))
      refiner.adapt();
    const { step } = this;
    const { phi, w, phiChange, wChange } = adaptive.fields;
    const [old, effort] = [{ u: phi, w }, noEffort()];
    const guess = { u: clampTo(step.well.bound, combined(1, phi, 1, phiChange)), w: combined(1, w, 1, wChange) };
    const next = step.solve(old, guess, effort);
    if (!next) throw notConverged();
    this.tally = { ...effort, dissipated: this.tally.dissipated + step.dissipation(old, next) };
    // The first step settles w and the profile, which says nothing of the next.
    const trend = number === 0 ? 0 : 1;
    const [changeOfPhi, changeOfW] = [combined(trend, next.u, -trend, phi), combined(trend, next.w, -trend, w)];
    adaptive.fields = { phi: next.u, w: next.w, phiChange: changeOfPhi, wChange: changeOfW };
  }

  observe(): Record<string, number> {
    const { phi, w } = this.adaptive.fields;
    const { cycles, dissipated } = this.tally;
    const effort = this.problem.coefficients.problem === 'allen-cahn' ? { cycles, dissipated } : this.tally;
    return { ...this.step.observe({ u: phi, w }), ...effort };
  }

  frame(): MeshFields {
    const { mesh, fields } = this.adaptive;
    const { coefficients } = this.problem;
    const [name, unit] = [nameOfW(coefficients), unitOfW(coefficients)];
    return {
      mesh,
      fields: { phi: fields.phi, ...(name && { [name]: fields.w.map((w) => coefficients.ambient + w / unit) }) },
    };
  }

  save(): SolverState {
    return { values: { ...this.tally }, arrays: this.adaptive.save() };
  }

  private get step(): SurfaceStep {
    const { adaptive } = this;
    if (this.latest?.elements.mesh !== adaptive.mesh)
      this.latest = new SurfaceStep(this.problem, adaptive.mesh, () => adaptive.edges);
    return this.latest;
  }
}
