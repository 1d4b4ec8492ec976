import type { Mesh } from '#core/numerics/mesh/mesh.ts';
import type { SplitProblem } from '../../nonsmooth.ts';
import { combined } from '#core/numerics/linear/sparse.ts';
import { Elements } from '#core/numerics/elements/nodal.ts';
import { GradientEnergy } from '#core/numerics/nonsmooth/gradient-energy.ts';
import { type SaddleEffort, SchurNewton, type Unknowns } from '#core/numerics/nonsmooth/schur-newton.ts';
import { LogarithmicWell, QuarticWell, type Well } from '#core/numerics/nonsmooth/wells.ts';

/** Gräser's time step on one mesh. */
export class UnmixingStep {
  readonly elements: Elements;
  readonly well: Well;
  private readonly problem: SplitProblem;
  private readonly gradient: GradientEnergy;
  private readonly solver: SchurNewton;

  constructor(problem: SplitProblem, mesh: Mesh) {
    const { theta, anisotropy, kappa } = problem.split;
    this.problem = problem;
    this.elements = new Elements(mesh);
    this.well = theta === undefined ? new QuarticWell(1) : new LogarithmicWell(theta, 1);
    this.gradient = new GradientEnergy(this.elements, anisotropy, kappa);
    this.solver = new SchurNewton(this.elements);
  }

  /** `old` is ∫ u° λᵢ. */
  solve(old: Float64Array, guess: Unknowns, tolerance: number, effort: SaddleEffort): Unknowns | undefined {
    const { elements, well } = this;
    const { split, timeStep, settings, domain } = this.problem;
    const { fullyImplicit } = settings.method;
    const reach = split.mobility * timeStep;
    const greatestShift = Math.sqrt((split.kappa * split.extremes.softest) / reach);
    const shift = Math.min(1, fullyImplicit ? (0.5 + greatestShift) / 2 : greatestShift / 2);
    const energy = {
      matrix: combined(split.isIsotropic ? split.kappa : 0, elements.stiffness, fullyImplicit ? -1 : 0, elements.mass),
      load: combined(fullyImplicit ? 0 : 1, old),
      gradient: split.isIsotropic ? undefined : this.gradient,
      well,
    };
    const problem = {
      energy,
      coupling: combined(-1, elements.mass),
      diffusion: combined(reach, elements.stiffness),
      balance: combined(-1, old),
      anchor: reach / (domain!.kind === 'line' ? elements.volume ** 2 : elements.volume),
    };
    return this.solver.solveShifted(problem, shift, guess, tolerance, effort);
  }

  energyOf(u: Float64Array): number {
    const { elements, well } = this;
    const { split, mixture } = this.problem;
    const convex = this.gradient.valueAt(u) + elements.lumped(u, (value) => well.value(value));
    return (
      elements.volume * mixture.potential.at(split.centre) +
      split.scale * (convex - elements.squareIn(elements.mass, u) / 2)
    );
  }

  /** A first guess of w: the mean of φ′(u) − u where that has a value. */
  levelOf(u: Float64Array): Float64Array {
    const { elements, well } = this;
    const sum = elements.lumped(u, (value) => (well.curvature(value) < Infinity ? well.slope(value) - value : 0));
    return new Float64Array(u.length).fill(sum / elements.volume);
  }
}
