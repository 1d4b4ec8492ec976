import type { ValidationCase } from '#core/simulation/validation/case.ts';
import { FRONT_CASES } from './fronts.ts';
import { OPEN_END_CASES } from './open-end.ts';
import { ROTATION_CASES } from './rotation.ts';
import { SHARP_INTERFACE_CASES } from './sharp-interface.ts';

export const CASES: readonly ValidationCase[] = [
  ...FRONT_CASES,
  ...ROTATION_CASES,
  ...SHARP_INTERFACE_CASES,
  ...OPEN_END_CASES,
];
