import type { Members, ValuesOf } from '#core/language/parameters/spec.ts';
import type { Preset } from './preset.ts';
import type { Reference, Simulation } from './simulation.ts';
import type { ValidationCase } from './validation/case.ts';

type Settings<Sections extends Members> = ValuesOf<Sections> & { seed: number };

export interface ModelDeclaration<Sections extends Members> {
  id: string;
  /** Lists of models and presets go by this, lowest first. A model without one comes last. */
  rank?: number;
  title: string;
  summary: string;
  references: Reference[];
  /** The model's own parts of a case, such as `parameters`, `domain` and `time`. */
  sections: Sections;
  /** Its cards in the gallery. */
  presets: readonly Preset[];
  /** An import, so that the cases load only for `validate`. */
  validation: () => Promise<{ CASES: readonly ValidationCase[] }>;
  /** Throws an InputError where the case cannot be set up at all; reports anything milder as a finding. */
  prepare(settings: Settings<Sections>): Simulation;
  /** Numerical settings that suit the physical ones, by path. A form offers them as "Suggest settings". */
  suggest?(settings: Settings<Sections>): Record<string, unknown>;
  /** A composition and a temperature that suit the case's material, by path. The Material page asks when that changes. */
  suggestOperatingPoint?(settings: Settings<Sections>): Record<string, unknown>;
}

export type Model = ModelDeclaration<Members>;

/** Types `prepare` from the sections, then forgets the types so that models can share one list. */
export function defineModel<Sections extends Members>(declaration: ModelDeclaration<Sections>): Model {
  return declaration as unknown as Model;
}
