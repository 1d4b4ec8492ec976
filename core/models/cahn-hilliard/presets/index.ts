import type { Preset } from '#core/simulation/preset.ts';
import { UNMIXING_METHOD_PRESETS } from './methods.ts';
import { QUENCH_PRESETS } from './quench.ts';
import { PFHUB_SPINODAL_PRESETS, UNMIXING_PRESETS } from './unmixing.ts';

export const PRESETS: readonly Preset[] = [
  ...UNMIXING_PRESETS,
  ...UNMIXING_METHOD_PRESETS,
  ...QUENCH_PRESETS,
  ...PFHUB_SPINODAL_PRESETS,
];
