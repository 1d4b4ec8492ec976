import type { Lattice } from '#core/numerics/differences/lattice.ts';
import { cubicEnergy } from '#core/physics/anisotropy/forms.ts';
import { Harmonic } from '#core/physics/anisotropy/k-fold.ts';
import type { Scales } from '../scales.ts';

/** Where the squared jump of φ between cells is below this, the normal means nothing and κ is 1. */
const FLAT = 1e-12;

/** The density e of the interface energy, and its variational derivatives, from fluxes on faces. */
export class InterfaceEnergy {
  readonly density: Float64Array;
  readonly byPhase: Float64Array;
  readonly byOrientation: Float64Array;
  /** s g/|∇θ| in each cell: the diffusivity of θ. */
  readonly rigidity: Float64Array;
  private readonly harmonic = new Harmonic();
  private readonly scales: Scales;
  private readonly lattice: Lattice;
  /** ε²/Δx². */
  private readonly gradientWeight: number;
  /** Grains whose angles differ by this are alike. Zero for patterns that wind on. */
  private readonly period: number;

  constructor(scales: Scales, lattice: Lattice) {
    const blank = (): Float64Array => new Float64Array(lattice.count);
    [this.density, this.byPhase, this.byOrientation, this.rigidity] = [blank(), blank(), blank(), blank()];
    this.scales = scales;
    this.lattice = lattice;
    this.gradientWeight = (scales.settings.parameters.interfaceWidth / scales.grid.spacing[0]) ** 2;
    this.period = scales.settings.orientation.pattern === 'grains' ? (2 * Math.PI) / scales.folds : 0;
  }

  evaluate(phi: Float64Array, theta: Float64Array): void {
    const { density, byPhase } = this;
    for (let cell = 0; cell < phi.length; cell++) {
      const well = phi[cell] * phi[cell] - 1;
      density[cell] = (well * well) / 4;
      byPhase[cell] = well * phi[cell];
    }
    this.byOrientation.fill(0);
    for (let axis = 0; axis < this.lattice.up.length; axis++) {
      if (this.scales.isPlanar) this.addPlanarFaces(axis, phi, theta);
      else this.addCubicFaces(axis, phi);
    }
    if (this.scales.stiffness > 0) this.addMisorientation(phi, theta);
  }

  private turn(from: number, to: number): number {
    const { period } = this;
    const turn = to - from;
    return period > 0 && Math.abs(turn) > period / 2 ? turn - period * Math.round(turn / period) : turn;
  }

  /** Each face holds the energy of the jump across it, and gives half to each of its cells. */
  private addFace(cell: number, next: number, scaledJump: number, flux: number): void {
    const { density, byPhase, gradientWeight } = this;
    const half = (gradientWeight * scaledJump * scaledJump) / 4;
    density[cell] += half;
    density[next] += half;
    byPhase[cell] -= gradientWeight * flux;
    byPhase[next] += gradientWeight * flux;
  }

  private addPlanarFaces(axis: number, phi: Float64Array, theta: Float64Array): void {
    const { byOrientation, gradientWeight, harmonic } = this;
    const { folds } = this.scales;
    const { anisotropy } = this.scales.settings.parameters;
    const [above, left, right] = [this.lattice.up[axis], this.lattice.down[1 - axis], this.lattice.up[1 - axis]];
    for (let cell = 0; cell < phi.length; cell++) {
      const next = above[cell];
      const jump = phi[next] - phi[cell];
      if (next === cell) continue;
      const along = (phi[right[cell]] - phi[left[cell]] + (phi[right[next]] - phi[left[next]])) / 4;
      const square = jump * jump + along * along;
      if (square < FLAT || anisotropy === 0) {
        this.addFace(cell, next, jump, jump);
        continue;
      }
      const inverse = 1 / Math.sqrt(square);
      const nx = (axis === 0 ? jump : along) * inverse;
      const ny = (axis === 0 ? along : jump) * inverse;
      const angle = folds * (theta[cell] + this.turn(theta[cell], theta[next]) / 2);
      const { real: cos, imaginary: sin } = harmonic.of(nx, ny, folds, Math.cos(angle), -Math.sin(angle));
      const kappa = 1 + anisotropy * cos;
      const torque = -folds * anisotropy * sin * kappa;
      this.addFace(cell, next, kappa * jump, kappa * kappa * jump + torque * (axis === 0 ? -along : along));
      const half = (gradientWeight * jump * jump * torque) / 2;
      byOrientation[cell] -= half;
      byOrientation[next] -= half;
    }
  }

  private addCubicFaces(axis: number, phi: Float64Array): void {
    const { anisotropy } = this.scales.settings.parameters;
    const { up, down } = this.lattice;
    const above = up[axis];
    const [right, left, front, back] = [1, 2].flatMap((turn) => [up[(axis + turn) % 3], down[(axis + turn) % 3]]);
    for (let cell = 0; cell < phi.length; cell++) {
      const next = above[cell];
      const jump = phi[next] - phi[cell];
      if (jump === 0) continue;
      // The squared slopes within the face.
      const sideways = ((phi[right[cell]] - phi[left[cell]] + (phi[right[next]] - phi[left[next]])) / 4) ** 2;
      const forwards = ((phi[front[cell]] - phi[back[cell]] + (phi[front[next]] - phi[back[next]])) / 4) ** 2;
      const square = jump * jump + sideways + forwards;
      const strength = square < FLAT ? 0 : anisotropy;
      const inverse = 1 / Math.max(square, FLAT);
      const normal = jump * jump * inverse;
      const quartic = normal * normal + (sideways * sideways + forwards * forwards) * inverse * inverse;
      const kappa = cubicEnergy(strength, quartic);
      this.addFace(cell, next, kappa * jump, kappa * jump * (kappa + 16 * strength * (normal - quartic)));
    }
  }

  private addMisorientation(phi: Float64Array, theta: Float64Array): void {
    const { density, byPhase, byOrientation, rigidity, lattice } = this;
    const { stiffness, grid, settings } = this.scales;
    const { smoothing } = settings.orientation;
    const perSquare = 1 / grid.spacing[0] ** 2;
    rigidity.fill(smoothing ** 2);
    for (const above of lattice.up) {
      for (let cell = 0; cell < phi.length; cell++) {
        const half = (perSquare * this.turn(theta[cell], theta[above[cell]]) ** 2) / 2;
        rigidity[cell] += half;
        rigidity[above[cell]] += half;
      }
    }
    for (let cell = 0; cell < phi.length; cell++) {
      const slope = Math.sqrt(rigidity[cell]);
      const solid = phi[cell] + 1;
      density[cell] += stiffness * solid * solid * (slope - smoothing);
      byPhase[cell] += 2 * stiffness * solid * (slope - smoothing);
      rigidity[cell] = (stiffness * solid * solid) / slope;
    }
    for (const above of lattice.up) {
      for (let cell = 0; cell < phi.length; cell++) {
        const next = above[cell];
        const flow = (perSquare * (rigidity[cell] + rigidity[next]) * this.turn(theta[cell], theta[next])) / 2;
        byOrientation[cell] -= flow;
        byOrientation[next] += flow;
      }
    }
  }
}
