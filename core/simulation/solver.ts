import type { Box, Grid, Samples } from '#core/language/grid/grid.ts';
import type { MeshFields } from '#core/numerics/mesh/mesh.ts';
import type { SolverState } from '#core/numerics/solver-state.ts';
import type { DeviceInfo, Timings } from './device.ts';

export interface Checkpoint extends SolverState {
  step: number;
  time: number;
  grid: Grid;
  /** Any part of a state field, whichever ranks wrote it. */
  read(field: string, box: Box): Promise<Samples>;
}

/**
 * A simulation in progress, whatever its method. Under MPI `advance`, `observe` and `saveState` are collective,
 * and `read` is local.
 */
export interface Solver {
  readonly device: DeviceInfo;
  readonly step: number;
  readonly time: number;
  /** The grid of a frame taken now. */
  readonly grid: Grid;
  /** The cells of `grid` that this rank holds. */
  readonly owned: Box;
  /** The fields that a checkpoint must hold, at the precision in which `read` returns them. */
  readonly stateFields: readonly string[];
  /** Where the time of `advance` went, if the method can tell. */
  readonly timings?: Pick<Timings, 'kernels' | 'copies' | 'communication'>;
  /** Takes exactly this many steps. The result does not depend on how a run is cut into calls. */
  advance(steps: number): Promise<void>;
  /** Every observable but the rates. At least one is non-finite if any field is. */
  observe(): Promise<Record<string, number>>;
  /** A copy of part of a frame field or a state field. `box` lies inside `owned`. */
  read(field: string, box: Box): Promise<Samples>;
  /** The whole of a frame field at every `stride`-th cell, if the device can thin it faster than `read` can. */
  thinned?(field: string, stride: number): Promise<Samples>;
  /** For finite elements: the frame fields on the mesh of the moment. Frames then hold these. */
  meshFields?(): MeshFields;
  saveState(): Promise<SolverState>;
  dispose(): Promise<void>;
}

/** The columns of `series.csv`, by name: `step`, `time`, then the observables. */
export type Series = Record<string, number[]>;
