import { type Box, type Grid, sampleOn, type Sampler, type Samples } from '#core/language/grid/grid.ts';
import type { Mesh, MeshFields } from '#core/numerics/mesh/mesh.ts';
import type { SolverState } from '#core/numerics/solver-state.ts';
import type { DeviceChoice, DeviceInfo } from './device.ts';
import type { Host } from './host.ts';

/** Sets every one of `values`, which are the cells of the box. */
export type BoxOutput = (box: Box, values: Samples) => void;

/** A time stepper in TypeScript, in double precision. It shows its fields on the grid, or else on a mesh by `frame`. */
export interface Scheme {
  /** Fields on the grid that a step takes from the one before. A checkpoint is restored by writing into them. */
  readonly state?: Record<string, Float64Array>;
  /** Frame fields on the grid that are no state fields. */
  readonly outputs?: Record<string, () => Float64Array>;
  /** The same, for a grid that is too large to work out whole for each plane that is read. */
  readonly boxOutputs?: Record<string, BoxOutput>;
  /** How it differs from plain TypeScript on one thread. */
  readonly device?: Partial<DeviceInfo>;
  /** Whether an observable is not finite whenever the state is not, so that the state needs no search. */
  readonly showsBreakdown?: boolean;
  /** Takes the step with this number, counted from zero, in as many inner steps as it needs. */
  advance(step: number): void | Promise<void>;
  observe(step: number): Record<string, number>;
  frame?(step: number): MeshFields;
  /** All that it needs to go on, besides `state`. A resumed run gets it back as `saved`. */
  save?(): SolverState;
  dispose?(): Promise<void>;
}

/** The part of a `Simulation` that a scheme starts from. */
export interface Start {
  grid: Grid;
  timeStep: number;
  endTime: number;
  mesh?: { build: () => Mesh };
  observables: readonly { name: string; rateOf?: string }[];
  initial: (field: string) => Sampler;
}

/** What a scheme is handed when a run starts. */
export interface SchemeRun extends Pick<DeviceChoice, 'backend' | 'threads'> {
  simulation: Start;
  host: Host;
  saved?: SolverState;
}

export function startingField({ grid, initial }: Start, name: string): Float64Array {
  return sampleOn(grid, initial(name));
}
