import type { Box, Samples, Triple } from '#core/language/grid/grid.ts';
import type { KernelSet } from '#core/language/stencil/kernels.ts';
import type { GridProgram } from '#core/language/stencil/program.ts';
import type { DeviceChoice, DeviceInfo } from '#core/simulation/device.ts';
import type { Simulation } from '#core/simulation/simulation.ts';
import type { Solver } from '#core/simulation/solver.ts';
import type { Communicator } from './communicator.ts';
import type { Slab } from './slab.ts';

/** The most steps in one call of `GridDevice.advance`. */
export const MAX_BATCH = 256;

/** One rank's slab on one back end. Fields go by their index in the kernel set, and boxes by the whole grid's cells. */
export interface GridDevice {
  readonly info: Omit<DeviceInfo, 'ranks'>;
  readonly tile: Triple;
  readonly timings: NonNullable<Solver['timings']>;
  /**
   * Takes `count` steps after `completedSteps`, with one row of `signals` for each. It keeps ghost cells up to date,
   * exchanges halos, and sorts tiles as `tiles.ts` says.
   */
  advance(completedSteps: number, count: number, signals: Float64Array): Promise<void>;
  /** This slab's share of a kernel's reductions. Sums must not lose digits to their length. */
  reduce(kernel: 'observe' | 'front', signals: Float64Array): Promise<number[]>;
  read(field: number, box: Box): Promise<Samples>;
  /** The whole grid at every `stride`-th cell from the first. Called on a lone rank only. */
  thinned?(field: number, stride: number): Promise<Samples>;
  /** Sets both buffers. `refresh` must follow before the next step or reduction. */
  write(field: number, box: Box, values: Samples): Promise<void>;
  /** Collective. Fills the ghost cells of both buffers, and sets the classes of the slab's tiles: all full by default. */
  refresh(tileClasses?: Uint8Array): Promise<void>;
  /** With x fastest. */
  tileClasses(): Promise<Uint8Array>;
  dispose(): Promise<void>;
}

/** A program at work on one rank. */
export interface GridParts {
  program: GridProgram;
  simulation: Simulation;
  kernels: KernelSet;
  slab: Slab;
  communicator: Communicator;
  gridDevice: GridDevice;
}

export interface DeviceRequest {
  /** Each back end compiles in the way that suits it. */
  compile(options: { shareFaces: boolean }): KernelSet;
  precision: 'f32' | 'f64';
  dimensions: number;
  /** Of the whole case, however much of it is left, so that a resumed run chooses as it did at first. */
  steps: number;
  slab: Slab;
  communicator: Communicator;
  choice: DeviceChoice;
}

/** The GPU went away. The run can go on from its checkpoint, on a new device. */
export class DeviceLostError extends Error {}
