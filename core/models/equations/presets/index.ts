import type { Preset } from '#core/simulation/preset.ts';
import { EQUATION_PRESETS } from './examples.ts';
import { PFHUB_EQUATION_PRESETS } from './pfhub.ts';

export const PRESETS: readonly Preset[] = [...EQUATION_PRESETS, ...PFHUB_EQUATION_PRESETS];
