import type { ValidationCase } from '#core/simulation/validation/case.ts';
import { ROSAM_CASES } from './adaptive.ts';
import { THERMOSOLUTAL_CASES } from './explicit.ts';

export const CASES: readonly ValidationCase[] = [...THERMOSOLUTAL_CASES, ...ROSAM_CASES];
