import { type Box, copyOverlap, type Grid, type Samples, volumeOf, wholeBox } from '#core/language/grid/grid.ts';
import type { MeshFields } from '#core/numerics/mesh/mesh.ts';
import { rasterise } from '#core/numerics/mesh/raster.ts';
import type { Simulation } from '#core/simulation/model.ts';
import type { DeviceInfo } from '#core/project/run.ts';
import { deviceFor } from './scheme-solver.ts';
import type { Solver, SolverFactory, SolverState } from '#core/simulation/solver.ts';

/** A time stepper on a mesh, in double precision. */
export interface MeshScheme {
  /** How many it uses, if more than one. */
  readonly threads?: number;
  /** Takes the step with this number, counted from zero, in as many inner steps as it needs. */
  advance(step: number): void | Promise<void>;
  observe(step: number): Record<string, number>;
  frame(step: number): MeshFields;
  save(): SolverState;
  dispose?(): Promise<void>;
}

export interface MeshRun {
  simulation: Simulation;
  /** What `save` gave, if the run is being resumed. */
  saved?: SolverState;
  threads?: number;
}

/** Its grid is the one on which the mesh is shown and measured. Checkpoints hold no fields on it. */
class MeshSolver implements Solver {
  step: number;
  readonly device: DeviceInfo;
  readonly grid: Grid;
  readonly owned: Box;
  readonly stateFields = [];
  private readonly scheme: MeshScheme;
  private readonly timeStep: number;
  private latest: MeshFields | undefined;

  constructor(scheme: MeshScheme, { grid, timeStep }: Simulation, device: DeviceInfo, step: number) {
    this.scheme = scheme;
    this.grid = grid;
    this.timeStep = timeStep;
    this.device = device;
    this.step = step;
    this.owned = wholeBox(grid.cells);
  }

  get time(): number {
    return this.step * this.timeStep;
  }

  async advance(steps: number): Promise<void> {
    this.latest = undefined;
    for (const end = this.step + steps; this.step < end; this.step++) await this.scheme.advance(this.step);
  }

  async observe(): Promise<Record<string, number>> {
    return this.scheme.observe(this.step);
  }

  meshFields(): MeshFields {
    return (this.latest ??= this.scheme.frame(this.step));
  }

  async read(field: string, box: Box): Promise<Samples> {
    const { mesh, fields } = this.meshFields();
    const part = new Float32Array(volumeOf(box));
    copyOverlap(rasterise(mesh, fields[field], this.grid), this.owned, part, box);
    return part;
  }

  async saveState(): Promise<SolverState> {
    return this.scheme.save();
  }

  async dispose(): Promise<void> {
    await this.scheme.dispose?.();
  }
}

/** Makes a method of a scheme. `title` follows "the" in messages. */
export function meshMethodOf<Problem>(
  title: string,
  create: (problem: Problem, run: MeshRun) => MeshScheme,
): SolverFactory<Problem> {
  return async (problem, simulation, options) => {
    const device = deviceFor(title, options);
    const { checkpoint, threads } = options;
    const scheme = create(problem, { simulation, saved: checkpoint, threads });
    return new MeshSolver(scheme, simulation, { ...device, threads: scheme.threads ?? 1 }, checkpoint?.step ?? 0);
  };
}
