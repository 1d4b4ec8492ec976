import type { ValidationCase } from '#core/simulation/validation/case.ts';
import { UNMIXING_ADAPTIVE_CASES } from './adaptive.ts';
import { QUENCH_CASES } from './quench.ts';
import { UNMIXING_SCHEME_CASES } from './schemes.ts';
import { UNMIXING_CASES } from './unmixing.ts';

export const CASES: readonly ValidationCase[] = [
  ...UNMIXING_CASES,
  ...UNMIXING_SCHEME_CASES,
  ...UNMIXING_ADAPTIVE_CASES,
  ...QUENCH_CASES,
];
