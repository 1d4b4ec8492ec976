import { InputError } from '#core/errors.ts';
import type { Preset } from '#core/simulation/preset.ts';
import { type Case, CASE_FORMAT, readCase } from './case.ts';
import { MODELS } from './models.ts';
import type { RunFinding } from './run.ts';
import { warningsAmong } from './verdict/finding.ts';

export interface ListedPreset extends Preset {
  model: string;
}

export const PRESETS: readonly ListedPreset[] = MODELS.flatMap(({ id, presets }) =>
  presets.map((preset) => ({ ...preset, model: id })),
);

export function presetById(id: string): ListedPreset {
  const preset = PRESETS.find((candidate) => candidate.id === id);
  if (!preset) throw new InputError(id, 'There is no such preset.', 'Run "liquidus presets" to list them.');
  return preset;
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

export function caseOfPreset({ title, model, caveat, settings }: ListedPreset): Case {
  return readCase({ format: CASE_FORMAT, model, title, notes: caveat ?? '', ...settings() });
}
