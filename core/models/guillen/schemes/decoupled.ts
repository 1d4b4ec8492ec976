import { type Scheme, type SchemeRun, type Start, startingField } from '#core/simulation/scheme.ts';
import { type Coefficient, lyapunovWeights, type Scales } from '../scales.ts';
import { DiffusionSystem } from '#core/numerics/differences/diffusion.ts';
import {
  addInflow,
  type Lattice,
  latticeOf,
  periodicAxes,
  squaredDifferences,
} from '#core/numerics/differences/lattice.ts';
import { addScaled, largestMagnitude, meanOf } from '#core/numerics/linear/vectors.ts';
import { solidReach } from '#core/numerics/measure/front.ts';

/** Newton's method converges quadratically, so a correction this small leaves an error of about its square. */
const LAST_CORRECTION = 1e-5;
const MAX_NEWTON_ROUNDS = 50;

const truncated = (value: number): number => (value < 0 ? 0 : value > 1 ? 1 : value);

/** The two decoupled schemes of Guillén-González and Gutiérrez-Santacreu, on finite volumes: φ, then θ and c. */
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
    for (let round = 1; this.correctPhase(isLinear) > LAST_CORRECTION && !isLinear; round++) {
      if (round === MAX_NEWTON_ROUNDS) throw new Error('Newton’s method did not converge. Shorten the time step.');
    }
    this.stepHeat();
    this.stepSolute();
  }

  observe(): Record<string, number> {
    const { grid, settings } = this.scales;
    const { heatCapacity, latentHeat } = settings.parameters;
    const [phi, temperature] = [meanOf(this.state.phi), meanOf(this.state.temperature)];
    const weights = lyapunovWeights(settings);
    return {
      tipPosition: solidReach(this.state.phi, 0, grid),
      // The bulk values of φ move with the driving force, so only the middle of its range counts.
      solidFraction: meanOf(this.state.phi.map((value) => truncated(0.5 - value))),
      meanTemperature: temperature,
      meanComposition: meanOf(this.state.composition),
      enthalpy: heatCapacity * temperature + (latentHeat * phi) / 2,
      ...(weights && { freeEnergy: this.lyapunov(weights.heat, weights.mixing) }),
    };
  }

  private meltingPoint(c: number): number {
    const { meltingPointA, meltingPointB, truncateDrive } = this.scales.settings.parameters;
    return meltingPointB + (meltingPointA - meltingPointB) * (truncateDrive ? truncated(c) : c);
  }

  /** One round of Newton's method, or the whole of the linear step. Returns the size of the correction. */
  private correctPhase(isLinear: boolean): number {
    const { interfaceWidth, relaxation, coupling } = this.scales.settings.parameters;
    const { phi, temperature, composition } = this.state;
    const { before, rightSide, change } = this.work;
    const { mass, faces } = this.system.setConductance(this.perSquare);
    const drag = relaxation / this.scales.timeStep + 1;
    const well = 1 / (2 * interfaceWidth ** 2);
    for (let cell = 0; cell < phi.length; cell++) {
      const square = phi[cell] * phi[cell];
      const drive = 2 * coupling * (temperature[cell] - this.meltingPoint(composition[cell]));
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

  private lyapunov(heat: number, mixing: number): number {
    const { grid, settings } = this.scales;
    const { interfaceWidth, coupling } = settings.parameters;
    const { phi, temperature, composition } = this.state;
    const entropy = (c: number): number => (c > 0 && c < 1 ? c * Math.log(c) + (1 - c) * Math.log(1 - c) : 0);
    let sum = (interfaceWidth ** 2 / 2) * this.perSquare * squaredDifferences(this.lattice, phi);
    for (const [cell, c] of composition.entries()) {
      sum += (phi[cell] ** 2 - 1) ** 2 / 8 + coupling * phi[cell] * this.meltingPoint(c);
      sum += heat * temperature[cell] ** 2 + mixing * entropy(c);
    }
    return sum * grid.spacing[0] ** grid.cells.length;
  }
}

export function createGuillen(scales: Scales, { simulation }: SchemeRun): Scheme {
  return new DecoupledAlloy(scales, simulation);
}
