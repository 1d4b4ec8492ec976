import { InputError } from '#core/errors.ts';
import { formatBytes } from '#core/language/parameters/units.ts';

export const EXPORT_FORMATS = {
  mat: { label: 'MATLAB (.mat)', extension: 'mat' },
  npz: { label: 'NumPy (.npz)', extension: 'npz' },
  csv: { label: 'Table (.csv)', extension: 'csv' },
  stl: { label: 'Surface (.stl)', extension: 'stl' },
  pfhub: { label: 'PFHub files (.zip)', extension: 'zip' },
} as const;
export type ExportFormat = keyof typeof EXPORT_FORMATS;

/** Of one exported file before compression, and of the rows of a table. MATLAB reads no variable over 2 GB. */
export const EXPORT_LIMITS = { bytes: 1e9, rows: 2 ** 24 };

export function requireRoom(bytes: number): void {
  if (bytes <= EXPORT_LIMITS.bytes) return;
  const cause = `The fields take ${formatBytes(bytes)}, and an export holds ${formatBytes(EXPORT_LIMITS.bytes)}.`;
  throw new InputError('frame', cause, "Export fewer frames or fields, or read the run's own VTK files.");
}

export interface ExportRequest {
  format: ExportFormat;
  /** From 0, or back from -1, which is the default. `all` suits mat and npz. */
  frame?: number | 'all';
  /** All by default. */
  fields?: string[];
  /** For csv: the observables against time, not the fields. */
  series?: boolean;
  /** For csv of a surface: its triangles, not its vertices and fields. */
  triangles?: boolean;
  /** Reflects the fields about the lower mirror walls. */
  mirror?: boolean;
  /** For stl: the surface on which the first of `fields` has this value, not the interface. */
  level?: number;
  /** For pfhub: the problem, such as `3a`, if the title of the case does not name it. */
  benchmark?: string;
}
