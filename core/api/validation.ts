import type { DeviceChoice } from '#core/simulation/device.ts';
import type { ValidationResult } from '#core/simulation/validation/result.ts';

export interface ValidationEntry {
  id: string;
  title: string;
  /** Authors and year. */
  source: string;
  /** It takes minutes, not seconds. */
  full: boolean;
  /** From the last time that it ran here, with this version. */
  results?: ValidationResult[];
}

export interface ValidationApi {
  'validation.list': (input: null) => ValidationEntry[];
  /** Runs one case in a process of its own, and keeps its results. Null if it was cancelled. */
  'validation.run': (input: { id: string; device: DeviceChoice }) => ValidationResult[] | null;
  'validation.cancel': (input: null) => null;
}
