import type { Preset } from '#core/simulation/preset.ts';
import { ROSAM_PRESETS } from './adaptive.ts';
import { THERMOSOLUTAL_PRESETS } from './explicit.ts';

export const PRESETS: readonly Preset[] = [...ROSAM_PRESETS, ...THERMOSOLUTAL_PRESETS];
