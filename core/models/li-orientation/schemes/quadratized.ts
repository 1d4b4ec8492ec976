/*
 * The paper's invariant energy quadratization (Eq. 13), with U = √(e + B) and Z = μ/√(e + B). A hat is the value
 * extrapolated to the middle of the step, T̄ the mean of the old and the new T, and Ū = Uⁿ + w δU.
 *
 *   τ δφ/δt = −Ẑ_φ Ū − λε p̂ T̄,   δθ/δt = −M_θ Ẑ_θ Ū,   δU = ½(Ẑ_φ δφ + Ẑ_θ δθ),   δT/δt = D∇²T̄ + K p̂ δφ/δt
 *
 * φ, θ and U are eliminated cell by cell, which leaves one Helmholtz equation for T.
 */
import { DiffusionSystem } from '#core/numerics/differences/diffusion.ts';
import { addInflow, type Lattice, latticeOf, periodicAxes } from '#core/numerics/differences/lattice.ts';
import { addScaled, dot, meanOf } from '#core/numerics/linear/vectors.ts';
import { radialReach } from '#core/numerics/measure/front.ts';
import { type Scheme, type SchemeRun, type Start, startingField } from '#core/simulation/scheme.ts';
import { thermalWeight, weightAt } from '../equations.ts';
import { loneCentre, type Scales } from '../scales.ts';
import { InterfaceEnergy } from './interface-energy.ts';

/** Conjugate gradients lower the energy at any tolerance, so the solve for θ can be loose. */
const ORIENTATION_TOLERANCE = 1e-3;

type State = 'phi' | 'temperature' | 'orientation' | 'excess' | 'guessedPhi' | 'guessedOrientation';
type Work = 'free' | 'response' | 'turnDamping' | 'rightSide' | 'solution';

/** `excess` is U − √B, and the guessed fields are extrapolated to the next midpoint. */
class Quadratized implements Scheme {
  readonly state: Record<State, Float64Array>;
  private readonly work: Record<Work, Float64Array>;
  private readonly scales: Scales;
  private readonly lattice: Lattice;
  private readonly energy: InterfaceEnergy;
  private readonly system: DiffusionSystem;
  private readonly shift: number;
  /** Half of w, where the forces take Uⁿ + w δU. */
  private readonly lead: number;
  /** The mobility with which θ takes part in the main step. With s > 0 it has a step of its own. */
  private readonly turning: number;

  constructor(scales: Scales, simulation: Start) {
    const { grid, settings } = scales;
    this.scales = scales;
    this.shift = settings.solver.shift;
    this.lead = settings.solver.centring === 'midpoint' ? 1 / 4 : 1 / 2;
    this.turning = scales.stiffness > 0 ? 0 : scales.orientationMobility;
    this.lattice = latticeOf(grid.cells, periodicAxes(grid));
    this.energy = new InterfaceEnergy(scales, this.lattice);
    this.system = new DiffusionSystem(grid.cells, this.lattice);
    const [phi, temperature, orientation] = ['phi', 'temperature', 'orientation'].map((name) =>
      startingField(simulation, name),
    );
    this.energy.evaluate(phi, orientation);
    const excess = this.energy.density.map((e) => e / (Math.sqrt(e + this.shift) + Math.sqrt(this.shift)));
    this.state = {
      phi,
      temperature,
      orientation,
      excess,
      guessedPhi: phi.slice(),
      guessedOrientation: orientation.slice(),
    };
    const blank = (): Float64Array => new Float64Array(phi.length);
    this.work = { free: blank(), response: blank(), turnDamping: blank(), rightSide: blank(), solution: blank() };
  }

  advance(step: number): void {
    const { timeStep, stiffness, orientationMobility, sources } = this.scales;
    const { guessedPhi, guessedOrientation, temperature } = this.state;
    const { density, byPhase, byOrientation } = this.energy;
    const { shift } = this;
    this.energy.evaluate(guessedPhi, guessedOrientation);
    const source = sources?.((step + 0.5) * timeStep);
    if (source) addScaled(byPhase, -this.scales.settings.parameters.relaxationTime, source.phi);
    // From here on the two derivatives hold Z = μ/√(e + B).
    for (let cell = 0; cell < density.length; cell++) {
      const inverse = 1 / Math.sqrt(density[cell] + shift);
      byPhase[cell] *= inverse;
      byOrientation[cell] *= inverse;
    }
    if (stiffness > 0 && orientationMobility > 0) this.stepOrientation();
    this.eliminate();
    const { rightSide, solution } = this.work;
    const fourier = (this.scales.settings.parameters.diffusivity * timeStep) / this.scales.grid.spacing[0] ** 2;
    addInflow(this.lattice, this.system.setConductance(fourier).faces, temperature, rightSide);
    if (source) addScaled(rightSide, timeStep, source.temperature);
    this.system.solve(rightSide, solution, 1e-8);
    this.substitute();
  }

  observe(): Record<string, number> {
    const { grid } = this.scales;
    const { phi, orientation, temperature, excess } = this.state;
    const { density } = this.energy;
    this.energy.evaluate(phi, orientation);
    const root = Math.sqrt(this.shift);
    const volume = grid.spacing[0] ** grid.cells.length;
    const thermal = thermalWeight(this.scales) * dot(temperature, temperature);
    const centre = loneCentre(this.scales);
    return {
      ...(centre && { tipPosition: radialReach(phi, grid, centre) }),
      solidFraction: (1 + meanOf(phi)) / 2,
      freeEnergy: volume * (meanOf(density) * phi.length + thermal),
      modifiedEnergy: volume * (dot(excess, excess) + 2 * root * meanOf(excess) * phi.length + thermal),
      drift: density.reduce(
        (most, e, cell) => Math.max(most, Math.abs((root + excess[cell]) / Math.sqrt(e + this.shift) - 1)),
        0,
      ),
    };
  }

  /** δθ/(M δt) − ∇·(a∇δθ) = −Zθ Ū, with the lagged a = s g/|∇θ|. The added term only takes energy away. */
  private stepOrientation(): void {
    const { timeStep, orientationMobility, grid } = this.scales;
    const { orientation, guessedOrientation, excess } = this.state;
    const { byOrientation: z, rigidity } = this.energy;
    const { rightSide, solution } = this.work;
    const { mass, faces } = this.system;
    const [root, weight] = [Math.sqrt(this.shift), 0.5 / grid.spacing[0] ** 2];
    const [east, north] = this.lattice.up;
    for (let cell = 0; cell < z.length; cell++) {
      mass[cell] = 1 / (orientationMobility * timeStep) + this.lead * z[cell] * z[cell];
      rightSide[cell] = -z[cell] * (root + excess[cell]);
      faces[0][cell] = weight * (rigidity[cell] + rigidity[east[cell]]);
      faces[1][cell] = weight * (rigidity[cell] + rigidity[north[cell]]);
    }
    this.system.solve(rightSide, solution, ORIENTATION_TOLERANCE);
    for (let cell = 0; cell < z.length; cell++) excess[cell] += (z[cell] * solution[cell]) / 2;
    addScaled(orientation, 1, solution);
    guessedOrientation.set(orientation);
  }

  /** Writes δφ = free − response·T̄ in each cell, and with it the equation for T̄ − Tⁿ. */
  private eliminate(): void {
    const { timeStep, settings } = this.scales;
    const { relaxationTime, coupling, interfaceWidth, latentHeat, weighting } = settings.parameters;
    const { guessedPhi, excess, temperature } = this.state;
    const { byPhase, byOrientation } = this.energy;
    const { free, response, turnDamping, rightSide } = this.work;
    const { mass } = this.system;
    const { lead } = this;
    const [root, rate, turnRate] = [Math.sqrt(this.shift), timeStep / relaxationTime, timeStep * this.turning];
    const isQuartic = weighting === 'quartic';
    for (let cell = 0; cell < free.length; cell++) {
      const p = weightAt(guessedPhi[cell], isQuartic);
      const turned = 1 + lead * turnRate * byOrientation[cell] * byOrientation[cell];
      const damped = rate / (turned + lead * rate * byPhase[cell] * byPhase[cell]);
      turnDamping[cell] = turned;
      free[cell] = -damped * byPhase[cell] * (root + excess[cell]);
      response[cell] = damped * coupling * interfaceWidth * p * turned;
      mass[cell] = 2 + latentHeat * p * response[cell];
      rightSide[cell] = latentHeat * p * (free[cell] - response[cell] * temperature[cell]);
    }
  }

  private substitute(): void {
    const { phi, orientation, temperature, excess, guessedPhi, guessedOrientation } = this.state;
    const { byPhase, byOrientation } = this.energy;
    const { free, response, turnDamping, solution } = this.work;
    const { lead } = this;
    const [root, turnRate] = [Math.sqrt(this.shift), this.scales.timeStep * this.turning];
    for (let cell = 0; cell < phi.length; cell++) {
      const change = free[cell] - response[cell] * (temperature[cell] + solution[cell]);
      const midway = (root + excess[cell] + lead * byPhase[cell] * change) / turnDamping[cell];
      const turn = -turnRate * byOrientation[cell] * midway;
      temperature[cell] += 2 * solution[cell];
      excess[cell] += (byPhase[cell] * change + byOrientation[cell] * turn) / 2;
      phi[cell] += change;
      orientation[cell] += turn;
      guessedPhi[cell] = phi[cell] + change / 2;
      guessedOrientation[cell] = orientation[cell] + turn / 2;
    }
  }
}

export function createQuadratized(scales: Scales, { simulation }: SchemeRun): Scheme {
  return new Quadratized(scales, simulation);
}
