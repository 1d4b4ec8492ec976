import { type Scheme, type SchemeRun, type Start, startingField } from '#core/simulation/scheme.ts';
import { leftShare } from '../equations.ts';
import { furnaceTemperature, type Scales } from '../scales.ts';
import { DiffusionSystem } from '#core/numerics/differences/diffusion.ts';
import { addInflow, type Lattice, latticeOf } from '#core/numerics/differences/lattice.ts';
import { addScaled, largestMagnitude, meanOf } from '#core/numerics/linear/vectors.ts';
import { crossingsOf, interpolate, solidReach } from '#core/numerics/measure/front.ts';

/** A step of φ that changes it by more than this has outrun its linearisation, and is taken in halves. */
const LINEAR_CHANGE = 0.05;
const MAX_HALVINGS = 8;

/** φ, then solute, then heat, each by one tridiagonal solve for its increment. */
class IdealAlloy implements Scheme {
  readonly state: Record<'phi' | 'composition' | 'temperature', Float64Array>;
  private readonly scales: Scales;
  private readonly lattice: Lattice;
  private readonly system: DiffusionSystem;
  private readonly work: Record<'first' | 'second' | 'potential' | 'released' | 'rightSide' | 'change', Float64Array>;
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
    this.work = { first: row(), second: row(), potential: row(), released: row(), rightSide: row(), change: row() };
    this.perSquare = 1 / scales.grid.spacing[0] ** 2;
  }

  advance(step: number): void {
    const { phases, timeStep, mode } = this.scales;
    const { temperature } = this.state;
    const { first, second, released } = this.work;
    const time = (step + 1) * timeStep;
    if (mode === 'uniform') {
      temperature.fill(furnaceTemperature(this.scales, 0, time));
      first.fill(phases.first(temperature[0]));
      second.fill(phases.second(temperature[0]));
    } else {
      for (let i = 0; i < first.length; i++) {
        first[i] = phases.first(temperature[i]);
        second[i] = phases.second(temperature[i]);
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
    const front = crossingsOf(phi, 0, grid).at(-1);
    const enthalpy = temperature.map(
      (T, i) => settings.thermal.heatCapacity * (T - settings.parameters.temperature) - this.releasedHeat(i),
    );
    return {
      tipPosition: solidReach(phi, 0, grid),
      tipTemperature: front ? interpolate(front, (cell) => temperature[cell]) : temperature.at(phi[0] < 0 ? -1 : 0)!,
      leftComposition: composition[0],
      rightComposition: composition.at(-1)!,
      [hasMelt ? 'solidFraction' : 'alphaFraction']: meanOf(phi.map(leftShare)),
      meanComposition: meanOf(composition),
      ...(mode !== 'uniform' && { enthalpy: meanOf(enthalpy) }),
    };
  }

  private releasedHeat(cell: number): number {
    const { latentHeat1, latentHeat2 } = this.scales.settings.components;
    return leftShare(this.state.phi[cell]) * (latentHeat2 + this.state.composition[cell] * (latentHeat1 - latentHeat2));
  }

  /** The well is linearised too. Left explicit, it would limit the step and slow the front. */
  private stepPhase(duration: number, halvings: number): void {
    const { relaxation, gradientEnergy, settings } = this.scales;
    const { barrier } = settings.parameters;
    const { phi, composition } = this.state;
    const { first, second, rightSide, change } = this.work;
    const { mass, faces } = this.system.setConductance(gradientEnergy * this.perSquare);
    const drag = relaxation / duration;
    for (let i = 0; i < phi.length; i++) {
      const drive = second[i] + composition[i] * (first[i] - second[i]);
      rightSide[i] = (1 - phi[i] * phi[i]) * (barrier * phi[i] - 0.75 * drive);
      mass[i] = drag + barrier * (3 * phi[i] * phi[i] - 1) - 1.5 * phi[i] * drive;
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
    const { first, second, potential, rightSide, change } = this.work;
    const [face] = this.system.faces;
    const [left, right] = diffusivities.map((diffusivity) => diffusivity * timeStep * this.perSquare);
    for (let i = 0; i < c.length; i++) {
      const bias = (leftShare(phi[i]) * (first[i] - second[i]) * phases.perEnergy) / temperature[i];
      potential[i] = Math.log(c[i] / (1 - c[i])) - bias;
    }
    rightSide[0] = 0;
    for (let i = 0; i + 1 < c.length; i++) {
      const mean = (c[i] + c[i + 1]) / 2;
      face[i] = right + leftShare((phi[i] + phi[i + 1]) / 2) * (left - right);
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
