import { CALPHAD_CASES } from '#core/physics/calphad/validation.ts';
import { NEEDLE_THEORY_CASE } from '#core/physics/theory/validation/needle.ts';
import { STEADY_THEORY_CASES } from '#core/physics/theory/validation/steady.ts';
import type { ValidationCase } from '#core/simulation/validation/case.ts';
import { MODELS } from './models.ts';

const OF_MODELS = await Promise.all(MODELS.map(async ({ validation }) => (await validation?.())?.CASES ?? []));

export const VALIDATION_CASES: readonly ValidationCase[] = [
  ...CALPHAD_CASES,
  ...STEADY_THEORY_CASES,
  NEEDLE_THEORY_CASE,
  ...OF_MODELS.flat(),
];
