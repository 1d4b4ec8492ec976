import type { Box, Grid, Samples } from '#core/language/grid/grid.ts';
import type { MeshFields } from '#core/numerics/mesh/mesh.ts';
import type { Simulation } from './model.ts';
import type { Json } from '#core/language/parameters/spec.ts';
import type { DeviceChoice, DeviceInfo, Timings } from '#core/project/run.ts';

export interface Transfer {
  /** The rank that gets `send`, and the one whose message of the same tag fills `receive`. Either may be absent. */
  send?: { to: number; bytes: Uint8Array };
  receive?: { from: number; bytes: Uint8Array };
  tag: number;
}

/** The ranks of one job. Calls are synchronous, come from the main thread, and every rank makes them in one order. */
export interface Communicator {
  readonly rank: number;
  readonly size: number;
  /** This rank's place among those on its machine, for sharing out GPUs, and its share of the cores if it has not all. */
  readonly local: { rank: number; size: number; cores?: number };
  /** Every rank's bytes, by rank. Lengths may differ. */
  allGather(bytes: Uint8Array): Uint8Array[];
  /** Starts the transfers and returns a function that waits for them. The buffers must stay in place till then. */
  startExchange(transfers: readonly Transfer[]): () => void;
}

export const ALONE: Communicator = {
  rank: 0,
  size: 1,
  local: { rank: 0, size: 1 },
  allGather: (bytes) => [bytes],
  startExchange(transfers) {
    for (const { send, receive } of transfers) if (send && receive) receive.bytes.set(send.bytes);
    return () => {};
  },
};

/** What a solver needs, besides its fields, to go on exactly where it was. The same on every rank. */
export interface SolverState {
  values: Record<string, Json>;
  arrays: Record<string, Uint8Array | Samples>;
}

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

export interface SolverOptions extends DeviceChoice {
  communicator?: Communicator;
  checkpoint?: Checkpoint;
}

export type SolverFactory<Problem> = (
  problem: Problem,
  simulation: Simulation,
  options: SolverOptions,
) => Promise<Solver>;

/** The GPU went away. The run can go on from its checkpoint, on a new device. */
export class DeviceLostError extends Error {}
