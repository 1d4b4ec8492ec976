import { InputError } from '#core/errors.ts';
import { type Box, copyOverlap, type Grid, type Samples, volumeOf, wholeBox } from '#core/language/grid/grid.ts';
import { meanOf } from '#core/numerics/linear/vectors.ts';
import type { MeshFields } from '#core/numerics/mesh/mesh.ts';
import { rasterise } from '#core/numerics/mesh/raster.ts';
import type { SolverState } from '#core/numerics/solver-state.ts';
import type { DeviceInfo } from '#core/simulation/device.ts';
import type { Host } from '#core/simulation/host.ts';
import type { Scheme } from '#core/simulation/scheme.ts';
import type { SchemePlan, Simulation } from '#core/simulation/simulation.ts';
import type { Solver } from '#core/simulation/solver.ts';
import type { SolverOptions } from './solver-options.ts';
import { takeSpare } from './spare-memory.ts';

/** For a scheme on a mesh, `grid` is only where its fields are shown and measured. */
class SchemeSolver implements Solver {
  step: number;
  readonly device: DeviceInfo;
  readonly grid: Grid;
  readonly owned: Box;
  readonly stateFields: string[];
  readonly meshFields?: () => MeshFields;
  private readonly scheme: Scheme;
  private readonly timeStep: number;
  private latestFrame: MeshFields | undefined;

  constructor(scheme: Scheme, { grid, timeStep }: Simulation, device: DeviceInfo, step: number) {
    this.scheme = scheme;
    this.grid = grid;
    this.timeStep = timeStep;
    this.device = device;
    this.step = step;
    this.owned = wholeBox(grid.cells);
    this.stateFields = Object.keys(scheme.state ?? {});
    if (scheme.frame) this.meshFields = () => (this.latestFrame ??= scheme.frame!(this.step));
  }

  get time(): number {
    return this.step * this.timeStep;
  }

  async advance(steps: number): Promise<void> {
    this.latestFrame = undefined;
    for (const end = this.step + steps; this.step < end; this.step++) await this.scheme.advance(this.step);
  }

  async observe(): Promise<Record<string, number>> {
    const observables = this.scheme.observe(this.step);
    if (this.scheme.showsBreakdown) return observables;
    if (Object.values(this.scheme.state ?? {}).every((field) => Number.isFinite(meanOf(field)))) return observables;
    return Object.fromEntries(Object.keys(observables).map((name) => [name, NaN]));
  }

  async read(field: string, box: Box): Promise<Samples> {
    const { state, outputs, boxOutputs } = this.scheme;
    if (boxOutputs?.[field]) {
      const values = takeSpare('f64', volumeOf(box));
      boxOutputs[field](box, values);
      return values;
    }
    const frame = this.meshFields?.();
    const whole = frame
      ? rasterise(frame.mesh, frame.fields[field], this.grid)
      : (state?.[field] ?? outputs?.[field]?.());
    if (!whole) throw new Error(`The model has no field ${field}.`);
    const part = takeSpare(frame ? 'f32' : 'f64', volumeOf(box));
    copyOverlap(whole, this.owned, part, box);
    return part;
  }

  async saveState(): Promise<SolverState> {
    return this.scheme.save?.() ?? { values: {}, arrays: {} };
  }

  async dispose(): Promise<void> {
    await this.scheme.dispose?.();
  }
}

function deviceOf({ device }: Scheme, title: string, backend: SolverOptions['backend'] = 'auto'): DeviceInfo {
  const note = `The ${title} runs on one CPU thread in double precision, so the ${backend} back end is not used.`;
  const isIgnored = backend !== 'auto' && backend !== device?.backend;
  return {
    backend: 'cpu',
    name: `CPU, ${title}`,
    precision: 'f64',
    threads: 1,
    ranks: 1,
    ...(isIgnored && { note }),
    ...device,
  };
}

export async function createSchemeSolver(
  { title, open }: SchemePlan,
  simulation: Simulation,
  { backend, threads, communicator, ranks = 1, checkpoint }: SolverOptions,
  host: Host,
): Promise<Solver> {
  if (Math.max(communicator?.size ?? 1, ranks) > 1) {
    throw new InputError(
      'ranks',
      `The ${title} solves over the whole grid at once, so it cannot be shared between MPI ranks.`,
      'Run it without MPI, or choose the explicit scheme where the model offers that.',
    );
  }
  const scheme = await open({ simulation, host, saved: checkpoint, backend, threads });
  const solver = new SchemeSolver(scheme, simulation, deviceOf(scheme, title, backend), checkpoint?.step ?? 0);
  if (checkpoint) {
    for (const [name, field] of Object.entries(scheme.state ?? {}))
      field.set(await checkpoint.read(name, solver.owned));
  }
  return solver;
}
