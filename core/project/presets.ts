import { InputError } from '#core/errors.ts';
import type { Preset } from '#core/simulation/preset.ts';
import { EQUATION_PRESETS } from '#core/models/equations/presets/examples.ts';
import { FACET_PRESETS } from '#core/models/allen-cahn/presets.ts';
import { SURFACE_PRESETS } from '#core/models/surface-growth/presets.ts';
import { POLYCRYSTAL_PRESETS } from '#core/models/polycrystal/presets.ts';
import { KKS_PRESETS } from '#core/models/kks/presets.ts';
import { PFHUB_EQUATION_PRESETS } from '#core/models/equations/presets/pfhub.ts';
import { KARMA_RAPPEL_PRESETS } from '#core/models/karma-rappel/presets.ts';
import { LEVEL_SET_PRESETS } from '#core/models/level-set/presets.ts';
import { ROSAM_PRESETS } from '#core/models/thermosolutal/presets/adaptive.ts';
import { SPHERE_DENDRITE_PRESETS } from '#core/models/sphere-dendrites/presets.ts';
import { WHEELER_PRESETS } from '#core/models/wheeler/presets.ts';
import { POPOV_PRESETS } from '#core/models/popov/presets.ts';
import { LI_PRESETS } from '#core/models/li-orientation/presets.ts';
import { GUILLEN_PRESETS } from '#core/models/guillen/presets.ts';
import { THERMOSOLUTAL_PRESETS } from '#core/models/thermosolutal/presets/explicit.ts';
import { RAPID_SOLIDIFICATION_PRESETS } from '#core/models/rapid-solidification/presets.ts';
import { PFHUB_SPINODAL_PRESETS, UNMIXING_PRESETS } from '#core/models/cahn-hilliard/presets/unmixing.ts';
import { UNMIXING_METHOD_PRESETS } from '#core/models/cahn-hilliard/presets/methods.ts';

export const PRESETS: readonly Preset[] = [
  ...KKS_PRESETS,
  ...EQUATION_PRESETS,
  ...PFHUB_EQUATION_PRESETS,
  ...KARMA_RAPPEL_PRESETS,
  ...LEVEL_SET_PRESETS,
  ...ROSAM_PRESETS,
  ...WHEELER_PRESETS,
  ...POPOV_PRESETS,
  ...LI_PRESETS,
  ...GUILLEN_PRESETS,
  ...THERMOSOLUTAL_PRESETS,
  ...RAPID_SOLIDIFICATION_PRESETS,
  ...SPHERE_DENDRITE_PRESETS,
  ...UNMIXING_PRESETS,
  ...UNMIXING_METHOD_PRESETS,
  ...FACET_PRESETS,
  ...SURFACE_PRESETS,
  ...POLYCRYSTAL_PRESETS,
  ...PFHUB_SPINODAL_PRESETS,
];

export function presetById(id: string): Preset {
  const preset = PRESETS.find((candidate) => candidate.id === id);
  if (!preset) throw new InputError(id, 'There is no such preset.', 'Run "liquidus presets" to list them.');
  return preset;
}
