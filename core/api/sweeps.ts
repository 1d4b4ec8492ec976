import type { Problem } from '#core/errors.ts';
import type { SweepDesign } from '#core/results/sweep/plan.ts';
import type { SweepReport, SweepSummary } from '#core/results/sweep/report.ts';
import type { DeviceChoice } from '#core/simulation/device.ts';

export interface SweepRef {
  project: string;
  sweep: string;
}

export interface SweepList {
  /** Newest first. */
  sweeps: SweepSummary[];
  /** Sweeps that could not be read. */
  problems: Problem[];
}

export interface SweepApi {
  'sweeps.list': (input: { project: string }) => SweepList;
  /** Queues every run and returns the sweep's id. Refused if pre-flight finds an error in any of them. */
  'sweeps.start': (input: { project: string; caseId: string; design: SweepDesign; device: DeviceChoice }) => string;
  'sweeps.read': (input: SweepRef) => SweepReport;
  'sweeps.pause': (input: SweepRef) => null;
  /** Queues the runs that are not complete, and makes again any that were deleted. */
  'sweeps.resume': (input: SweepRef & { device: DeviceChoice }) => null;
  /** Deletes its runs too. */
  'sweeps.delete': (input: SweepRef) => null;
}
