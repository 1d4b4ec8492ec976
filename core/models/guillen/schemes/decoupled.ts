/*
 * The paper's two decoupled schemes, on finite volumes, with the step k. φ* is φ in the nonlinear one (2.1) and φⁿ in
 * the linear one (6.1), and c̃ is cⁿ on a face, truncated to [0, 1].
 *
 *   (α/k + 1)(φ − φⁿ) − ∇²φ + (φ*³ − φⁿ)/2ε² = (β/ε²)(θⁿ − θm(cⁿ))
 *   C_v(θ − θⁿ)/k − ∇·(K₁(φ) ∇θ) = −(l/2)(φ − φⁿ)/k
 *   (c − cⁿ)/k − ∇·(K₂(φ) ∇c) = ∇·(M K₂(φ) c̃(1 − c̃) ∇φⁿ)
 */
import { DiffusionSystem } from '#core/numerics/differences/diffusion.ts';
import {
  addInflow,
  type Lattice,
  latticeOf,
  periodicAxes,
  squaredDifferences,
} from '#core/numerics/differences/lattice.ts';
import { addScaled, largestMagnitude, meanOf } from '#core/numerics/linear/vectors.ts';
import { reachAlongX } from '#core/numerics/measure/front.ts';
import { type Scheme, type SchemeRun, type Start, startingField } from '#core/simulation/scheme.ts';
import { lyapunovWeights, meltingPoint, observablesFrom, solidShare, truncated } from '../equations.ts';
import type { Coefficient, Scales } from '../scales.ts';

/** Newton's method converges quadratically, so a correction this small leaves an error of about its square. */
const LAST_CORRECTION = 1e-5;
const MAX_NEWTON_ROUNDS = 50;

class DecoupledAlloy implements Scheme {
  readonly state: Record<'phi' | 'temperature' | 'composition', Float64Array>;
  private readonly scales: Scales;
  private readonly lattice: Lattice;
  private readonly system: DiffusionSystem;
  private readonly work: Record<'before' | 'rightSide' | 'change', Float64Array>;
  private readonly perSquare: number;

  constructor(scales: Scales, simulation: Start) {
    const field = (name: string): Float64Array => startingField(simulation, name);
    this.state = { phi: field('phi'), temperature: field('temperature'), composition: field('composition') };
    this.scales = scales;
    this.lattice = latticeOf(scales.grid.cells, periodicAxes(scales.grid));
    this.system = new DiffusionSystem(scales.grid.cells, this.lattice);
    const blank = (): Float64Array => new Float64Array(this.lattice.count);
    this.work = { before: blank(), rightSide: blank(), change: blank() };
    this.perSquare = 1 / scales.grid.spacing[0] ** 2;
  }

  advance(): void {
    this.work.before.set(this.state.phi);
    const isLinear = this.scales.settings.solver.scheme === 'linear';
    for (let round = 1; ; round++) {
      const correction = this.correctPhase(isLinear);
      if (isLinear || !(correction > LAST_CORRECTION)) break;
      if (round === MAX_NEWTON_ROUNDS) throw new Error('Newton’s method did not converge. Shorten the time step.');
    }
    this.stepHeat();
    this.stepSolute();
  }

  observe(): Record<string, number> {
    const { phi, temperature, composition } = this.state;
    return observablesFrom(this.scales, reachAlongX(phi, 0, this.scales.grid), {
      phi: meanOf(phi),
      solid: meanOf(phi.map(solidShare)),
      temperature: meanOf(temperature),
      composition: meanOf(composition),
      energy: this.lyapunovSum(),
    });
  }

  /** One round of Newton's method, or the whole of the linear step. Returns the size of the correction. */
  private correctPhase(isLinear: boolean): number {
    const { parameters } = this.scales.settings;
    const { interfaceWidth, relaxation, coupling } = parameters;
    const { phi, temperature, composition } = this.state;
    const { before, rightSide, change } = this.work;
    const { mass, faces } = this.system.setConductance(this.perSquare);
    const drag = relaxation / this.scales.timeStep + 1;
    const well = 1 / (2 * interfaceWidth ** 2);
    for (let cell = 0; cell < phi.length; cell++) {
      const square = phi[cell] * phi[cell];
      const drive = 2 * coupling * (temperature[cell] - meltingPoint(parameters, composition[cell]));
      rightSide[cell] = well * (drive + before[cell] - square * phi[cell]) - drag * (phi[cell] - before[cell]);
      mass[cell] = isLinear ? drag : drag + 3 * well * square;
    }
    addInflow(this.lattice, faces, phi, rightSide);
    // The next round mends what a loose solve leaves.
    this.system.solve(rightSide, change, isLinear ? 1e-8 : LAST_CORRECTION);
    addScaled(phi, 1, change);
    return largestMagnitude(change);
  }

  /** Backward Euler for a field that diffuses with K(φ) at the new φ, and gains `rightSide` besides. */
  private diffuse(field: Float64Array): void {
    const { rightSide, change } = this.work;
    addInflow(this.lattice, this.system.faces, field, rightSide);
    this.system.mass.fill(1);
    this.system.solve(rightSide, change);
    addScaled(field, 1, change);
  }

  private setFaces([solid, liquid]: Coefficient, factor: number): void {
    const { phi } = this.state;
    const { margin } = this.scales.settings.transport;
    const scale = factor * this.scales.timeStep * this.perSquare;
    const perRange = 1 / (2 - margin);
    for (const [axis, face] of this.system.faces.entries()) {
      const above = this.lattice.up[axis];
      for (let cell = 0; cell < face.length; cell++) {
        const melted = truncated(((phi[cell] + phi[above[cell]]) / 2 + 1 - margin) * perRange);
        face[cell] = scale * (solid + (liquid - solid) * melted);
      }
    }
  }

  private stepHeat(): void {
    const { latentHeat, heatCapacity } = this.scales.settings.parameters;
    const { phi, temperature } = this.state;
    const { before, rightSide } = this.work;
    const warming = latentHeat / (2 * heatCapacity);
    for (let cell = 0; cell < phi.length; cell++) rightSide[cell] = warming * (before[cell] - phi[cell]);
    this.setFaces(this.scales.conductivity, 1 / heatCapacity);
    this.diffuse(temperature);
  }

  /** Only the coefficient c(1 − c) is truncated. Truncating c itself would not conserve it. */
  private stepSolute(): void {
    const { segregation } = this.scales.settings.parameters;
    const { composition } = this.state;
    const { before, rightSide } = this.work;
    this.setFaces(this.scales.diffusivity, 1);
    rightSide.fill(0);
    for (const [axis, face] of this.system.faces.entries()) {
      const above = this.lattice.up[axis];
      for (let cell = 0; cell < face.length; cell++) {
        const next = above[cell];
        const c = truncated((composition[cell] + composition[next]) / 2);
        const flow = face[cell] * segregation * c * (1 - c) * (before[next] - before[cell]);
        rightSide[cell] += flow;
        rightSide[next] -= flow;
      }
    }
    this.diffuse(composition);
  }

  private lyapunovSum(): number {
    const { settings } = this.scales;
    const weights = lyapunovWeights(settings);
    if (!weights) return NaN;
    const { interfaceWidth, coupling } = settings.parameters;
    const { phi, temperature, composition } = this.state;
    const entropy = (c: number): number => (c > 0 && c < 1 ? c * Math.log(c) + (1 - c) * Math.log(1 - c) : 0);
    let sum = (interfaceWidth ** 2 / 2) * this.perSquare * squaredDifferences(this.lattice, phi);
    for (const [cell, c] of composition.entries()) {
      sum += (phi[cell] ** 2 - 1) ** 2 / 8 + coupling * phi[cell] * meltingPoint(settings.parameters, c);
      sum += weights.heat * temperature[cell] ** 2 + weights.mixing * entropy(c);
    }
    return sum;
  }
}

export function createGuillen(scales: Scales, { simulation }: SchemeRun): Scheme {
  return new DecoupledAlloy(scales, simulation);
}
