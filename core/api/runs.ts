import type { FrameEntry, RunRecord } from '#core/project/run.ts';
import type { FrameRequest, FrameView, RunContents } from '#core/project/stored-run.ts';
import type { DeviceChoice } from '#core/simulation/device.ts';

export interface RunRef {
  project: string;
  run: string;
}

export type RunUpdate =
  /** The status or the progress changed. Several a second while a run is going. */
  | { type: 'run'; record: RunRecord; secondsLeft?: number }
  | { type: 'samples'; rows: Record<string, number>[] }
  | { type: 'frame'; frame: FrameEntry }
  /** The present state between stored frames, thinned to be small. In 3-D it is a coarse volume. */
  | { type: 'preview'; frame: FrameView };

export type RunEvent = RunRef & RunUpdate;

export interface RunApi {
  /** Queues a run of a saved case and returns its id. Refused if pre-flight finds an error. */
  'runs.start': (input: { project: string; caseId: string; device: DeviceChoice }) => string;
  /** Both write a checkpoint and end the process. A paused run is one that the user means to go on with. */
  'runs.pause': (input: RunRef) => null;
  'runs.stop': (input: RunRef) => null;
  /** `until` lengthens a run past its case's end time. */
  'runs.resume': (input: RunRef & { device: DeviceChoice; until?: number }) => null;
  /** Adds a seed to the case of a run that rests. It is born at the next step. */
  'runs.addSeed': (input: RunRef & { position: number[] }) => null;
  'runs.rename': (input: RunRef & { title: string }) => null;
  'runs.delete': (input: RunRef) => null;
  /** The figures and sweeps that would lose something if these runs were deleted. */
  'runs.dependents': (input: {
    project: string;
    runs: string[];
  }) => Record<'figures' | 'sweeps', { id: string; title: string }[]>;
  'runs.read': (input: RunRef) => RunContents;
  'runs.frame': (input: RunRef & FrameRequest) => FrameView;
}
