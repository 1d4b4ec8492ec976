import type { Problem } from '#core/errors.ts';
import type { Finding } from '#core/simulation/model.ts';

export const BACKENDS = ['webgpu', 'native', 'wasm'] as const;
export type Backend = (typeof BACKENDS)[number];

/** What a run actually ran on. Methods written in TypeScript report the back end `cpu`. */
export interface DeviceInfo {
  backend: Backend | 'cpu';
  name: string;
  precision: 'f32' | 'f64';
  threads: number;
  ranks: number;
  /** Why this is not the device that the user might expect, such as a missing compiler. */
  note?: string;
}

/** Where to run. None of this changes what is solved, so it is no part of a case. */
export interface DeviceChoice {
  backend?: Backend | 'auto';
  threads?: number;
  /** A GPU, by a part of its name. */
  adapter?: string;
  /** MPI ranks to start on this machine. */
  ranks?: number;
}

/** `interrupted` is a run whose process went away without a word. All but `queued` and `running` can be resumed. */
export type RunStatus = 'queued' | 'running' | 'paused' | 'stopped' | 'completed' | 'failed' | 'interrupted';

export const isActive = (status: RunStatus): boolean => status === 'queued' || status === 'running';
/** It ended before its end time. */
export const isResumable = (status: RunStatus): boolean => !isActive(status) && status !== 'completed';

/** Wall-clock seconds, summed over all sittings. `solve` is stepping alone, and includes the three parts below it. */
export interface Timings {
  solve: number;
  kernels: number;
  copies: number;
  communication: number;
  output: number;
}

/** Something to know about a run's results. Pre-flight's have no step or time; others say when they first held. */
export interface RunFinding extends Finding {
  /** Such as `wall` or `pre-flight`. */
  kind: string;
  step?: number;
  time?: number;
}

/** The content of `run.json`. */
export interface RunRecord {
  format: 1;
  title: string;
  /** The case of the project that it was started from, if any. */
  caseId?: string;
  status: RunStatus;
  /** Of Liquidus. */
  version: string;
  created: string;
  seed: number;
  device?: DeviceInfo;
  step: number;
  time: number;
  /** The step at which it will count as completed. */
  targetStep: number;
  frames: number;
  timings: Timings;
  observables: Record<string, number>;
  failure?: Problem;
  /** Absent until the run starts, and in older records. */
  findings?: RunFinding[];
  /** The first of its model's limits that the run passed. It is among the findings too. */
  warning?: Problem;
}

/** The columns of `series.csv`, by name: `step`, `time`, then the observables. */
export type Series = Record<string, number[]>;

export interface FrameEntry {
  index: number;
  step: number;
  time: number;
}
