import type { MeasurementRequest, MeasurementResult } from '#core/results/analysis/index.ts';
import type { RunRef } from './runs.ts';

export interface AnalysisApi {
  /** Measures stored frames at full resolution. `ticket` is the caller's name for the call. Null if cancelled. */
  'analysis.measure': (input: RunRef & MeasurementRequest & { ticket: string }) => MeasurementResult | null;
  'analysis.cancel': (input: { ticket: string }) => null;
}
