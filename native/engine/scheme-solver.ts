import { InputError } from '#core/errors.ts';
import { type Box, copyOverlap, type Grid, sampleOn, volumeOf, wholeBox } from '#core/language/grid/grid.ts';
import type { Simulation } from '#core/simulation/model.ts';
import type { DeviceInfo } from '#core/project/run.ts';
import type { Solver, SolverFactory, SolverOptions, SolverState } from '#core/simulation/solver.ts';
import { meanOf } from '#core/numerics/linear/vectors.ts';

/** A time stepper in plain TypeScript, on whole fields in double precision. */
export interface Scheme {
  /** All that a step takes from the one before. A checkpoint is restored by writing into these arrays. */
  readonly state: Record<string, Float64Array>;
  /** Frame fields that are no state fields. */
  readonly outputs?: Record<string, () => Float64Array>;
  /** What runs it, if that is more than plain TypeScript. */
  readonly device?: DeviceInfo;
  /** State that does not lie on the grid, such as that of an adaptive mesh. */
  readonly offGrid?: { save(): SolverState; restore(state: SolverState): void };
  /** Takes the step with this number, counted from zero. */
  advance(step: number): void;
  observe(): Record<string, number>;
}

export function startingField({ grid, initial }: Simulation, name: string): Float64Array {
  return sampleOn(grid, initial(name));
}

class SchemeSolver implements Solver {
  step = 0;
  readonly device: DeviceInfo;
  readonly grid: Grid;
  readonly owned: Box;
  readonly stateFields: string[];
  private readonly scheme: Scheme;
  private readonly timeStep: number;

  constructor(scheme: Scheme, { grid, timeStep }: Simulation, device: DeviceInfo) {
    this.scheme = scheme;
    this.grid = grid;
    this.timeStep = timeStep;
    this.device = device;
    this.owned = wholeBox(grid.cells);
    this.stateFields = Object.keys(scheme.state);
  }

  get time(): number {
    return this.step * this.timeStep;
  }

  async advance(steps: number): Promise<void> {
    for (const end = this.step + steps; this.step < end; this.step++) this.scheme.advance(this.step);
  }

  async observe(): Promise<Record<string, number>> {
    const observables = this.scheme.observe();
    if (Object.values(this.scheme.state).every((field) => Number.isFinite(meanOf(field)))) return observables;
    return Object.fromEntries(Object.keys(observables).map((name) => [name, NaN]));
  }

  async read(field: string, box: Box): Promise<Float64Array> {
    const whole = this.scheme.state[field] ?? this.scheme.outputs?.[field]?.();
    if (!whole) throw new Error(`The model has no field ${field}.`);
    const part = new Float64Array(volumeOf(box));
    copyOverlap(whole, this.owned, part, box);
    return part;
  }

  async saveState(): Promise<SolverState> {
    return this.scheme.offGrid?.save() ?? { values: {}, arrays: {} };
  }

  async dispose(): Promise<void> {}
}

export function deviceFor(title: string, { backend = 'auto', communicator, ranks = 1 }: SolverOptions): DeviceInfo {
  if (Math.max(communicator?.size ?? 1, ranks) > 1) {
    throw new InputError(
      'ranks',
      `The ${title} solves over the whole grid at once, so it cannot be shared between MPI ranks.`,
      'Run it without MPI, or choose the explicit scheme where the model offers that.',
    );
  }
  const note = `The ${title} runs on one CPU thread in double precision, so the ${backend} back end is not used.`;
  return {
    backend: 'cpu',
    name: `CPU, ${title}`,
    precision: 'f64',
    threads: 1,
    ranks: 1,
    ...(backend !== 'auto' && { note }),
  };
}

/** Makes a method of a scheme. `title` follows "the" in messages. */
export function methodOf<Problem>(
  title: string,
  create: (problem: Problem, simulation: Simulation, options: SolverOptions) => Scheme | Promise<Scheme>,
): SolverFactory<Problem> {
  return async (problem, simulation, options) => {
    const device = deviceFor(title, options);
    const scheme = await create(problem, simulation, options);
    const solver = new SchemeSolver(scheme, simulation, scheme.device ?? device);
    const { checkpoint } = options;
    if (checkpoint) {
      solver.step = checkpoint.step;
      scheme.offGrid?.restore(checkpoint);
      for (const [name, field] of Object.entries(scheme.state)) field.set(await checkpoint.read(name, solver.owned));
    }
    return solver;
  };
}
