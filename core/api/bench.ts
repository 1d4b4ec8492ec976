import type { DeviceInfo, Timings } from '#core/simulation/device.ts';

/** One timed run. MLUP/s is all cells × steps / seconds of solving / 1e6. */
export interface Measurement {
  /** `baseline` is the plain-C program. */
  backend: DeviceInfo['backend'] | 'baseline';
  threads: number;
  ranks: number;
  cells: number;
  steps: number;
  mlups: number;
  /** Over the baseline in the same number of dimensions, on as many threads. A GPU is held against all threads. */
  speedup?: number;
  timings?: Timings;
  /** The larger relative difference from the baseline's tip and solid fraction, where both ran the same steps. */
  difference?: number;
  /** The least memory traffic of a step, if no tile is skipped, as a share of the measured bandwidth. */
  bandwidthShare?: number;
}

export interface SpeedTable {
  /** Such as `bench-kks-2d`, `bench-kks-2d/no-skipping`, `bench-kks-2d/late` or `bench-kks-2d/large`. */
  id: string;
  title: string;
  rows: Measurement[];
}

export interface ScalingTable {
  /** Strong scaling keeps the grid; weak scaling keeps the cells of each worker. */
  kind: 'strong' | 'weak';
  over: 'threads' | 'ranks';
  /** `gain` is the speed over that of one worker. */
  rows: (Measurement & { workers: number; gain: number })[];
}

export interface BenchReport {
  created: string;
  version: string;
  cpu: string;
  full: boolean;
  /** Of copying and adding arrays far larger than the caches. */
  bandwidth: { threads: number; bytesPerSecond: number }[];
  speeds: SpeedTable[];
  scaling: ScalingTable[];
  /** Of a 3-D run in f32 with its frames, from the peak memory at two sizes. */
  memory: { backend: Measurement['backend']; bytesPerCell: number; constantBytes: number }[];
  /** What could not be measured, and why. */
  notes: string[];
}

/** The report so far, and what is being measured now. */
export interface BenchEvent {
  type: 'bench';
  report: BenchReport;
  doing: string;
  /** From 0 to 1. */
  progress: number;
}

export interface BenchApi {
  /** The last finished report of this workspace. */
  'bench.last': (input: null) => BenchReport | null;
  /** A quick one takes under a minute, and a full one several. Null if it was cancelled. */
  'bench.run': (input: { full: boolean }) => BenchReport | null;
  'bench.cancel': (input: null) => null;
}
