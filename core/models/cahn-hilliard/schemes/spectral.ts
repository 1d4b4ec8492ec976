/*
 * Stabilised BDF2 with steps of any length, r = Δtₙ/Δtₙ₋₁, in the modes of the Laplacian. It follows no one paper.
 *
 *   u* = uⁿ + r(uⁿ − uⁿ⁻¹)
 *   [(1 + 2r)/(1 + r) + Δt M k²(S + κk²)] (uⁿ⁺¹ − u*) = Δt ∇·(M∇μ(u*)) − r(uⁿ − uⁿ⁻¹)
 *
 * The stiff linear part, with the damping S, is implicit and diagonal. The distance of uⁿ⁺¹ from u* controls the step.
 */
import { InputError } from '#core/errors.ts';
import { cellCount } from '#core/language/grid/grid.ts';
import { addInflow, type Lattice, latticeOf, periodicAxes } from '#core/numerics/differences/lattice.ts';
import { combined } from '#core/numerics/linear/sparse.ts';
import { meanOf } from '#core/numerics/linear/vectors.ts';
import { controlledSteps, type Verdict } from '#core/numerics/time/step-control.ts';
import { Modes } from '#core/numerics/transforms/modes.ts';
import { type Scheme, type SchemeRun, startingField } from '#core/simulation/scheme.ts';
import { mobilityAt } from '../equations.ts';
import type { Problem } from '../problem.ts';

/** Places in `clock`, which is kept as a field so that checkpoints hold it. */
const CLOCK = { last: 0, next: 1, taken: 2 };
/** Limits on the factor between steps. Variable-step BDF2 is stable while it is below 1 + √2. */
const FACTOR = { least: 0.3, most: 1.5, whenEasy: 2, safety: 0.9 };
/** Empirical, as multiples of the tolerance. */
const ERROR = { easyBelow: 0.2, rejectedAbove: 2 };
/** As shares of the unmixing time. */
const [FIRST_STEP, LEAST_STEP] = [1e-4, 1e-9];

class SpectralBdf2 implements Scheme {
  readonly state: Record<'composition' | 'before' | 'modes' | 'modesBefore' | 'clock', Float64Array>;
  private readonly problem: Problem;
  private readonly modes: Modes;
  private readonly lattice: Lattice | undefined;
  private readonly work: Float64Array[];

  constructor(problem: Problem, { simulation }: SchemeRun) {
    const { grid, mixture } = problem;
    this.problem = problem;
    this.modes = new Modes(grid);
    this.lattice = mixture.mobility.ends && latticeOf(grid.cells, periodicAxes(grid));
    const composition = startingField(simulation, 'composition');
    const modes = this.modes.transform(composition.slice(), 'forward');
    const clock = new Float64Array(modes.length);
    clock[CLOCK.next] = FIRST_STEP * mixture.growthTime;
    this.state = { composition, before: composition.slice(), modes, modesBefore: modes.slice(), clock };
    this.work = [modes.slice(), modes.slice(), modes.slice()];
  }

  advance(): void {
    const { clock } = this.state;
    const { timeStep, mixture } = this.problem;
    const least = LEAST_STEP * Math.min(timeStep, mixture.growthTime);
    const cause = 'No step is short enough to meet the tolerance.';
    const remedy = 'Check that the starting state is finite and in range.';
    clock[CLOCK.next] = controlledSteps(timeStep, clock[CLOCK.next], {
      attempt: (length) => this.attempt(length),
      failure: ({ proposal }) => (proposal > least ? undefined : new InputError('parameters.start', cause, remedy)),
    }).proposal;
  }

  observe(): Record<string, number> {
    const { composition, modes, clock } = this.state;
    const { mixture, grid } = this.problem;
    const bending = this.negativeLaplacian(modes);
    const densities = composition.map((u, cell) => mixture.potential.at(u) + (mixture.kappa * u * bending[cell]) / 2);
    return {
      freeEnergy: meanOf(densities) * densities.length * cellCount(grid.spacing),
      stepSize: clock[CLOCK.last] || clock[CLOCK.next],
      innerSteps: clock[CLOCK.taken],
      meanComposition: meanOf(composition),
    };
  }

  private attempt(length: number): Verdict {
    const error = this.solve(length) / (this.problem.tolerance * this.problem.mixture.span);
    const accepted = error <= ERROR.rejectedAbove;
    if (accepted) this.accept(length);
    const factor = Math.min(FACTOR.most, Math.max(FACTOR.least, FACTOR.safety / Math.sqrt(error)));
    // Cutting the interval evenly shortens steps, and must not hold them back for good.
    return { accepted, proposal: length * (error < ERROR.easyBelow ? FACTOR.whenEasy : factor) };
  }

  /** Leaves the new state and its modes in `work`, and returns its distance from the extrapolated one. */
  private solve(length: number): number {
    const { composition, before, modes, modesBefore, clock } = this.state;
    const { potential, kappa, greatestMobility } = this.problem.mixture;
    const { squares } = this.modes;
    const [next, nextModes, guess] = this.work;
    const ratio = clock[CLOCK.last] > 0 ? length / clock[CLOCK.last] : 0;
    let [least, most] = [Infinity, -Infinity];
    for (let i = 0; i < guess.length; i++) {
      const u = composition[i] + ratio * (composition[i] - before[i]);
      guess[i] = u;
      nextModes[i] = modes[i] + ratio * (modes[i] - modesBefore[i]);
      next[i] = potential.at(u, 1);
      if (u < least) least = u;
      if (u > most) most = u;
    }
    this.findRate(next, guess, nextModes);
    // With three quarters of the greatest curvature implicit, extrapolating the rest is stable.
    const damping = 0.75 * Math.max(0, potential.at(least, 2), potential.at(most, 2));
    const lead = (1 + 2 * ratio) / (1 + ratio);
    for (let k = 0; k < next.length; k++) {
      const stiff = length * greatestMobility * squares[k] * (damping + kappa * squares[k]);
      nextModes[k] += (length * next[k] - ratio * (modes[k] - modesBefore[k])) / (lead + stiff);
    }
    nextModes[0] = modes[0];
    next.set(nextModes);
    this.modes.transform(next, 'inverse');
    let sum = 0;
    for (let i = 0; i < next.length; i++) sum += (next[i] - guess[i]) ** 2;
    return Math.sqrt(sum / next.length);
  }

  /** Turns f′(u) into the modes of ∇·(M∇μ), in place. */
  private findRate(slope: Float64Array, u: Float64Array, modes: Float64Array): void {
    const { lattice, problem } = this;
    const { kappa, mobility } = problem.mixture;
    const { squares } = this.modes;
    if (!lattice) {
      this.modes.transform(slope, 'forward');
      for (let k = 0; k < slope.length; k++)
        slope[k] = -mobility.scale * squares[k] * (slope[k] + kappa * squares[k] * modes[k]);
      return;
    }
    const mu = combined(1, slope, kappa, this.negativeLaplacian(modes));
    const faces = lattice.up.map((above) =>
      u.map((own, cell) => mobilityAt(mobility, (own + u[above[cell]]) / 2) / problem.grid.spacing[0] ** 2),
    );
    addInflow(lattice, faces, mu, slope.fill(0));
    this.modes.transform(slope, 'forward');
  }

  /** −∇²u in the cells, from the modes of u. */
  private negativeLaplacian(modes: Float64Array): Float64Array {
    const scaled = modes.map((amount, k) => amount * this.modes.squares[k]);
    return this.modes.transform(scaled, 'inverse');
  }

  private accept(length: number): void {
    const { composition, before, modes, modesBefore, clock } = this.state;
    before.set(composition);
    modesBefore.set(modes);
    composition.set(this.work[0]);
    modes.set(this.work[1]);
    clock[CLOCK.last] = length;
    clock[CLOCK.taken]++;
  }
}

export const createSpectral = (problem: Problem, run: SchemeRun): Scheme => new SpectralBdf2(problem, run);
