import { DiffusionSystem } from '#core/numerics/differences/diffusion.ts';
import { addInflow, type Lattice, latticeOf } from '#core/numerics/differences/lattice.ts';
import { addScaled, largestMagnitude, meanOf } from '#core/numerics/linear/vectors.ts';
import { crossingsOf, reachAlongX, valueAt } from '#core/numerics/measure/front.ts';
import { type Scheme, type SchemeRun, type Start, startingField } from '#core/simulation/scheme.ts';
import { leftShare, mix, phaseForce, releasedHeat, solutePotential } from '../equations.ts';
import { furnaceTemperature, type Scales } from '../scales.ts';

/** A step of φ that changes it by more than this has outrun its linearisation, and is taken in halves. */
const LINEAR_CHANGE = 0.05;
const MAX_HALVINGS = 8;

/** φ, then solute, then heat, each by one tridiagonal solve for its increment. */
class IdealAlloy implements Scheme {
  readonly state: Record<'phi' | 'composition' | 'temperature', Float64Array>;
  private readonly scales: Scales;
  private readonly lattice: Lattice;
  private readonly system: DiffusionSystem;
  private readonly work: Record<'f1' | 'f2' | 'potential' | 'released' | 'rightSide' | 'change', Float64Array>;
  private readonly perSquare: number;

  constructor(scales: Scales, simulation: Start) {
    const [phi, composition, temperature] = ['phi', 'composition', 'temperature'].map((name) =>
      startingField(simulation, name),
    );
    const row = (): Float64Array => new Float64Array(phi.length);
    this.state = { phi, composition, temperature };
    this.scales = scales;
    this.lattice = latticeOf(scales.grid.cells, [false]);
    this.system = new DiffusionSystem(scales.grid.cells, this.lattice);
    this.work = { f1: row(), f2: row(), potential: row(), released: row(), rightSide: row(), change: row() };
    this.perSquare = 1 / scales.grid.spacing[0] ** 2;
  }

  advance(step: number): void {
    const { phases, timeStep, mode } = this.scales;
    const { temperature } = this.state;
    const { f1, f2, released } = this.work;
    const time = (step + 1) * timeStep;
    if (mode === 'uniform') {
      temperature.fill(furnaceTemperature(this.scales, 0, time));
      f1.fill(phases.f1(temperature[0]));
      f2.fill(phases.f2(temperature[0]));
    } else {
      for (let i = 0; i < f1.length; i++) {
        f1[i] = phases.f1(temperature[i]);
        f2[i] = phases.f2(temperature[i]);
        released[i] = this.releasedHeat(i);
      }
    }
    this.stepPhase(timeStep, 0);
    this.stepSolute();
    if (mode !== 'uniform') this.stepHeat(time);
  }

  observe(): Record<string, number> {
    const { grid, hasMelt, mode, settings } = this.scales;
    const { phi, composition, temperature } = this.state;
    const front = crossingsOf(phi, 0, grid.cells).at(-1);
    const enthalpy = temperature.map(
      (T, i) => settings.thermal.heatCapacity * (T - settings.parameters.temperature) - this.releasedHeat(i),
    );
    return {
      tipPosition: reachAlongX(phi, 0, grid),
      tipTemperature: valueAt(front, (cell) => temperature[cell], temperature.at(phi[0] < 0 ? -1 : 0)),
      leftComposition: composition[0],
      rightComposition: composition.at(-1)!,
      [hasMelt ? 'solidFraction' : 'alphaFraction']: meanOf(phi.map(leftShare)),
      meanComposition: meanOf(composition),
      ...(mode !== 'uniform' && { enthalpy: meanOf(enthalpy) }),
    };
  }

  private releasedHeat(cell: number): number {
    return releasedHeat(this.state.phi[cell], this.state.composition[cell], this.scales.settings.components);
  }

  /** The well is linearised too. Left explicit, it would limit the step and slow the front. */
  private stepPhase(duration: number, halvings: number): void {
    const { relaxation, gradientEnergy, settings } = this.scales;
    const { barrier } = settings.parameters;
    const { phi, composition } = this.state;
    const { f1, f2, rightSide, change } = this.work;
    const { mass, faces } = this.system.setConductance(gradientEnergy * this.perSquare);
    const drag = relaxation / duration;
    for (let i = 0; i < phi.length; i++) {
      const drive = mix(composition[i], f1[i], f2[i]);
      rightSide[i] = phaseForce(phi[i], barrier, drive);
      // τ̃/Δt, less the derivative of that force by φ.
      mass[i] = drag + barrier * (3 * phi[i] * phi[i] - 1) - (3 / 2) * phi[i] * drive;
    }
    addInflow(this.lattice, faces, phi, rightSide);
    this.system.solve(rightSide, change);
    if (halvings < MAX_HALVINGS && largestMagnitude(change) > LINEAR_CHANGE) {
      this.stepPhase(duration / 2, halvings + 1);
      this.stepPhase(duration / 2, halvings + 1);
    } else addScaled(phi, 1, change);
  }

  /** Fluxes on faces conserve solute, and make a uniform potential an exact state of rest. */
  private stepSolute(): void {
    const { phases, diffusivities, timeStep } = this.scales;
    const { phi, composition: c, temperature } = this.state;
    const { f1, f2, potential, rightSide, change } = this.work;
    const [face] = this.system.faces;
    const [left, right] = diffusivities.map((diffusivity) => diffusivity * timeStep * this.perSquare);
    for (let i = 0; i < c.length; i++) {
      potential[i] = solutePotential(phi[i], c[i], f1[i] - f2[i], phases.perEnergy, temperature[i]);
    }
    rightSide[0] = 0;
    for (let i = 0; i + 1 < c.length; i++) {
      const mean = (c[i] + c[i + 1]) / 2;
      face[i] = mix(leftShare((phi[i] + phi[i + 1]) / 2), left, right);
      const flow = face[i] * mean * (1 - mean) * (potential[i + 1] - potential[i]);
      rightSide[i] += flow;
      rightSide[i + 1] = -flow;
    }
    this.system.mass.fill(1);
    this.system.solve(rightSide, change);
    addScaled(c, 1, change);
  }

  private stepHeat(time: number): void {
    const { settings, timeStep, mode, length } = this.scales;
    const { temperature } = this.state;
    const { released, rightSide, change } = this.work;
    const fourier = settings.thermal.diffusivity * timeStep * this.perSquare;
    const { mass, faces } = this.system.setConductance(fourier);
    const perHeat = 1 / settings.thermal.heatCapacity;
    for (let i = 0; i < mass.length; i++) rightSide[i] = (this.releasedHeat(i) - released[i]) * perHeat;
    addInflow(this.lattice, faces, temperature, rightSide);
    mass.fill(1);
    for (const cell of mode === 'ends' ? [0, mass.length - 1] : []) {
      mass[cell] += 2 * fourier;
      rightSide[cell] += 2 * fourier * (furnaceTemperature(this.scales, cell && length, time) - temperature[cell]);
    }
    this.system.solve(rightSide, change);
    addScaled(temperature, 1, change);
  }
}

export function createPopov(scales: Scales, { simulation }: SchemeRun): Scheme {
  return new IdealAlloy(scales, simulation);
}
