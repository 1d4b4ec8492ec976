import { warningsAmong } from '#core/project/verdict/finding.ts';
import { type Case, CASE_FORMAT, readCase } from '#core/project/case.ts';
import type { RunFinding } from '#core/project/run.ts';

/** What a scientist wants to do; the gallery is grouped by it, in this order. */
export const PRESET_GROUPS = [
  'Alloy dendrites',
  'Directional and rapid solidification',
  'Thermal dendrites',
  'Fronts and segregation',
  'Phase separation',
  'Facets, surfaces and grains',
  'Your own equations',
  'Benchmarks',
] as const;

export interface Preset {
  id: string;
  title: string;
  model: string;
  /** Authors and year. */
  source: string;
  group: (typeof PRESET_GROUPS)[number];
  /** What the user will see, in a sentence or two. */
  summary: string;
  /** Says which parameters were corrected, reconstructed or estimated, if any. */
  caveat?: string;
  /** The kinds of warning that it is meant to end with, because they are what it shows. Its caveat says so. */
  lessons?: readonly string[];
  /** The sections of the case, as far as they differ from the model's defaults. */
  settings: () => Record<string, unknown>;
}

/** The content of `assets/gallery/times.json`. `digest` tells whether a preset has changed since it was timed. */
export interface GalleryTimes {
  machine: string;
  presets: Record<string, { seconds: number; extrapolated?: boolean; digest: string } | undefined>;
}

/** What is wrong with the findings that a preset ends with: a warning that is no lesson, or a lesson that is missing. */
export function faultsOfPreset({ lessons = [] }: Preset, findings: readonly RunFinding[]): string[] {
  const warnings = warningsAmong(findings);
  const missing = lessons.filter((lesson) => !warnings.some(({ kind }) => kind === lesson));
  return [
    ...warnings.filter(({ kind }) => !lessons.includes(kind)).map(({ kind, cause }) => `It warns (${kind}): ${cause}`),
    ...missing.map((lesson) => `Its lesson "${lesson}" is not among its warnings.`),
  ];
}

export function caseOfPreset({ title, model, caveat, settings }: Preset): Case {
  return readCase({ format: CASE_FORMAT, model, title, notes: caveat ?? '', ...settings() });
}
