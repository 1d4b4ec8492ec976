import type { ValidationCase } from '#core/simulation/validation/case.ts';
import { KKS_CASES } from './fronts.ts';
import { OPEN_END_CASES } from './open-end.ts';
import { KKS_ROTATION_CASES } from './rotation.ts';
import { KKS_SHARP_INTERFACE_CASES } from './sharp-interface.ts';

export const CASES: readonly ValidationCase[] = [
  ...KKS_CASES,
  ...KKS_ROTATION_CASES,
  ...KKS_SHARP_INTERFACE_CASES,
  ...OPEN_END_CASES,
];
