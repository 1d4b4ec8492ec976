import type { Problem } from '#core/errors.ts';
import type { DeviceInfo, Timings } from '#core/simulation/device.ts';
import type { Finding } from '#core/simulation/simulation.ts';

/** `interrupted` is a run whose process went away without a word. All but `queued` and `running` can be resumed. */
export type RunStatus = 'queued' | 'running' | 'paused' | 'stopped' | 'completed' | 'failed' | 'interrupted';

export const isActive = (status: RunStatus): boolean => status === 'queued' || status === 'running';
/** It ended before its end time. */
export const isResumable = (status: RunStatus): boolean => !isActive(status) && status !== 'completed';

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

export interface FrameEntry {
  index: number;
  step: number;
  time: number;
}
