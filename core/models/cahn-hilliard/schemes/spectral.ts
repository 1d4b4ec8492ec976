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
import { controlledSteps, type Verdict } from '#core/numerics/time/step-control.ts';
import type { ModeKernels } from '#core/numerics/transforms/kernels.ts';
import { Modes } from '#core/numerics/transforms/modes.ts';
import { type Scheme, type SchemeRun, startingField } from '#core/simulation/scheme.ts';
import { mobilityAt } from '../equations.ts';
import type { Problem } from '../problem.ts';
import { type Field, type Name, type Signal, spectralProgram } from './spectral-kernels.ts';

/** Places in `clock`, which is kept as a field so that checkpoints hold it. */
const CLOCK = { last: 0, next: 1, taken: 2 };
/** Limits on the factor between steps. Variable-step BDF2 is stable while it is below 1 + √2. */
const FACTOR = { least: 0.3, most: 1.5, whenEasy: 2, safety: 0.9 };
/** Empirical, as multiples of the tolerance. */
const ERROR = { easyBelow: 0.2, rejectedAbove: 2 };
/** As shares of the unmixing time. */
const [FIRST_STEP, LEAST_STEP] = [1e-4, 1e-9];

type Kernels = ModeKernels<Field, Signal, Name>;

class SpectralBdf2 implements Scheme {
  readonly device: Kernels['device'];
  /** The energy takes in every cell and every mode, and no step to a state that is not finite is accepted. */
  readonly showsBreakdown = true;
  private readonly problem: Problem;
  private readonly kernels: Kernels;
  private readonly clock: Float64Array;
  /** For a degenerate mobility: the conductance of each cell's upper faces. */
  private readonly flow?: { lattice: Lattice; faces: Float64Array[] };

  constructor(problem: Problem, { simulation }: SchemeRun, kernels: Kernels) {
    const { grid, mixture } = problem;
    const { composition, before, modes, modesBefore, squares, weights } = kernels.fields;
    this.problem = problem;
    this.kernels = kernels;
    this.device = { ...kernels.device, name: `${kernels.device.name}, spectral method` };
    if (mixture.mobility.ends) {
      const lattice = latticeOf(grid.cells, periodicAxes(grid));
      this.flow = { lattice, faces: grid.cells.map(() => new Float64Array(lattice.count)) };
    }
    const basis = new Modes(grid);
    basis.fillSquares(squares);
    basis.fillWeights(weights);
    composition.set(startingField(simulation, 'composition'));
    kernels.transform('forward', 'composition', 'modes');
    before.set(composition);
    modesBefore.set(modes);
    this.clock = new Float64Array(modes.length);
    this.clock[CLOCK.next] = FIRST_STEP * mixture.growthTime;
  }

  get state(): Record<string, Float64Array> {
    const { composition, before, modes, modesBefore } = this.kernels.fields;
    return { composition, before, modes, modesBefore, clock: this.clock };
  }

  advance(): void {
    const { clock } = this;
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
    const { clock } = this;
    const { mixture, grid } = this.problem;
    const cells = cellCount(grid.cells);
    const [bulk, meanSquaredGradient, amount] = this.kernels.run('totals');
    return {
      freeEnergy: (bulk + (mixture.kappa * meanSquaredGradient * cells) / 2) * cellCount(grid.spacing),
      stepSize: clock[CLOCK.last] || clock[CLOCK.next],
      innerSteps: clock[CLOCK.taken],
      meanComposition: amount / cells,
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

  /** Leaves the modes of the new state in `nextModes`, and returns its distance from the extrapolated one. */
  private solve(length: number): number {
    const { kernels, clock } = this;
    const { potential } = this.problem.mixture;
    const { modes, nextModes } = kernels.fields;
    const ratio = clock[CLOCK.last] > 0 ? length / clock[CLOCK.last] : 0;
    kernels.setSignal('length', length);
    kernels.setSignal('ratio', ratio);
    kernels.setSignal('lead', (1 + 2 * ratio) / (1 + ratio));
    if (this.flow) {
      kernels.run('bend');
      kernels.transform('inverse', 'mu', 'mu');
    }
    const [negatedLeast, most] = kernels.run('slope');
    this.findInflow(ratio);
    kernels.transform('forward', 'nextModes', 'nextModes');
    // With three quarters of the greatest curvature implicit, extrapolating the rest is stable.
    kernels.setSignal('damping', 0.75 * Math.max(0, potential.at(-negatedLeast, 2), potential.at(most, 2)));
    const [meanSquare] = kernels.run('update');
    nextModes[0] = modes[0];
    return Math.sqrt(meanSquare);
  }

  /** For a degenerate mobility: from `mu`, ∇·(M∇μ) by differences in `nextModes`. */
  private findInflow(ratio: number): void {
    if (!this.flow) return;
    const { lattice, faces } = this.flow;
    const { mixture, grid } = this.problem;
    const { composition, before, mu, nextModes: work } = this.kernels.fields;
    const area = grid.spacing[0] ** 2;
    for (let cell = 0; cell < work.length; cell++)
      work[cell] = composition[cell] + ratio * (composition[cell] - before[cell]);
    lattice.up.forEach((above, axis) => {
      const conductance = faces[axis];
      for (let cell = 0; cell < work.length; cell++)
        conductance[cell] = mobilityAt(mixture.mobility, (work[cell] + work[above[cell]]) / 2) / area;
    });
    addInflow(lattice, faces, mu, work.fill(0));
  }

  private accept(length: number): void {
    const { kernels, clock } = this;
    kernels.transform('inverse', 'nextModes', 'before');
    kernels.swap('before', 'composition');
    kernels.swap('modesBefore', 'modes');
    kernels.swap('modes', 'nextModes');
    clock[CLOCK.last] = length;
    clock[CLOCK.taken]++;
  }
}

export async function createSpectral(problem: Problem, run: SchemeRun): Promise<Scheme> {
  const kernels = await run.host.compileModes(spectralProgram(problem), problem.grid, run.backend);
  return new SpectralBdf2(problem, run, kernels);
}
