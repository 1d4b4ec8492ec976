/**
 * The time step of Gräser 2011 on one mesh: semi-implicit (Problems 3.12 and 3.18) or fully implicit (3.13 and 3.19).
 * Here M and K are the mass and stiffness matrices, G(u) = κ∫γ(∇u)²/2, φ(u) = Σ mᵢ Ψ̂(uᵢ), and u° is the old field.
 *
 *   ∇G(u) + ∂φ(u) − Mw ∋ Mu°, or Mu if fully implicit
 *   −Mu − mobility·Δt Kw = −Mu°
 */
import { NodalElements } from '#core/numerics/elements/nodal.ts';
import { combined } from '#core/numerics/linear/sparse.ts';
import type { Mesh } from '#core/numerics/mesh/mesh.ts';
import { GradientEnergy } from '#core/numerics/nonsmooth/gradient-energy.ts';
import {
  type SaddleEffort,
  type SaddleOperator,
  SchurNewton,
  shifted,
  type Unknowns,
} from '#core/numerics/nonsmooth/schur-newton.ts';
import { LogarithmicWell, QuarticWell, type Well } from '#core/numerics/nonsmooth/wells.ts';
import type { SplitProblem } from '../../nonsmooth.ts';

export class UnmixingStep {
  readonly elements: NodalElements;
  readonly well: Well;
  private readonly problem: SplitProblem;
  private readonly gradient: GradientEnergy;
  private readonly operator: SaddleOperator;
  private readonly solver: SchurNewton;

  constructor(problem: SplitProblem, mesh: Mesh) {
    const { theta, anisotropy, kappa } = problem.split;
    this.problem = problem;
    this.elements = new NodalElements(mesh);
    this.well = theta === undefined ? new QuarticWell(1) : new LogarithmicWell(theta, 1);
    this.gradient = new GradientEnergy(this.elements, anisotropy, kappa);
    this.operator = this.assemble();
    this.solver = new SchurNewton(this.elements);
  }

  /** `old` is ∫ u° λᵢ. */
  solve(old: Float64Array, guess: Unknowns, tolerance: number, effort: SaddleEffort): Unknowns | undefined {
    const load = combined(this.problem.settings.method.fullyImplicit ? 0 : 1, old);
    return this.solver.solve({ ...this.operator, load, balance: combined(-1, old) }, guess, tolerance, effort);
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

  /** A first guess of w: the mean of Ψ̂′(u) − u where that has a value. */
  meanPotential(u: Float64Array): Float64Array {
    const { elements, well } = this;
    const sum = elements.lumped(u, (value) => (well.curvature(value) < Infinity ? well.slope(value) - value : 0));
    return new Float64Array(u.length).fill(sum / elements.volume);
  }

  private assemble(): SaddleOperator {
    const { mass, stiffness, volume } = this.elements;
    const { split, timeStep, settings, domain } = this.problem;
    const { fullyImplicit } = settings.method;
    const reach = split.mobility * timeStep;
    const operator = {
      matrix: combined(split.isIsotropic ? split.kappa : 0, stiffness, fullyImplicit ? -1 : 0, mass),
      gradient: split.isIsotropic ? undefined : this.gradient,
      well: this.well,
      coupling: combined(-1, mass),
      diffusion: combined(reach, stiffness),
      anchor: reach / (domain!.kind === 'line' ? volume ** 2 : volume),
    };
    // J is strictly convex for any shift between these two.
    const [least, greatest] = [fullyImplicit ? 0.5 : 0, Math.sqrt((split.kappa * split.extremes.softest) / reach)];
    return shifted(operator, Math.min(1, (least + greatest) / 2));
  }
}
