import { CALPHAD_CASES } from '#core/physics/calphad/validation.ts';
import type { ValidationCase } from '#core/simulation/validation/case.ts';
import { EQUATION_CASES } from '#core/models/equations/validation.ts';
import { ALLEN_CAHN_CASES } from '#core/models/allen-cahn/validation.ts';
import { POLYCRYSTAL_CASES } from '#core/models/polycrystal/validation.ts';
import { QUENCH_CASES } from '#core/models/cahn-hilliard/validation/quench.ts';
import { SURFACE_CASES } from '#core/models/surface-growth/validation.ts';
import { LEVEL_SET_CASES } from '#core/models/level-set/validation.ts';
import { NEEDLE_THEORY_CASE } from '#core/physics/theory/validation/needle.ts';
import { ROSAM_CASES } from '#core/models/thermosolutal/validation/adaptive.ts';
import { KKS_CASES } from '#core/models/kks/validation/fronts.ts';
import { KKS_ROTATION_CASES } from '#core/models/kks/validation/rotation.ts';
import { KKS_SHARP_INTERFACE_CASES } from '#core/models/kks/validation/sharp-interface.ts';
import { STEADY_THEORY_CASES } from '#core/physics/theory/validation/steady.ts';
import { KARMA_RAPPEL_CASES } from '#core/models/karma-rappel/validation.ts';
import { SPHERE_DENDRITE_CASES } from '#core/models/sphere-dendrites/validation.ts';
import { OPEN_END_CASES } from '#core/models/kks/validation/open-end.ts';
import { WHEELER_CASES } from '#core/models/wheeler/validation.ts';
import { POPOV_CASES } from '#core/models/popov/validation.ts';
import { LI_CASES } from '#core/models/li-orientation/validation/index.ts';
import { GUILLEN_CASES } from '#core/models/guillen/validation.ts';
import { THERMOSOLUTAL_CASES } from '#core/models/thermosolutal/validation/explicit.ts';
import { RAPID_SOLIDIFICATION_CASES } from '#core/models/rapid-solidification/validation.ts';
import { UNMIXING_CASES } from '#core/models/cahn-hilliard/validation/unmixing.ts';
import { UNMIXING_ADAPTIVE_CASES } from '#core/models/cahn-hilliard/validation/adaptive.ts';
import { UNMIXING_SCHEME_CASES } from '#core/models/cahn-hilliard/validation/schemes.ts';

export const VALIDATION_CASES: readonly ValidationCase[] = [
  ...CALPHAD_CASES,
  ...STEADY_THEORY_CASES,
  NEEDLE_THEORY_CASE,
  ...KKS_CASES,
  ...KKS_ROTATION_CASES,
  ...KKS_SHARP_INTERFACE_CASES,
  ...LEVEL_SET_CASES,
  ...ROSAM_CASES,
  ...EQUATION_CASES,
  ...KARMA_RAPPEL_CASES,
  ...WHEELER_CASES,
  ...POPOV_CASES,
  ...LI_CASES,
  ...GUILLEN_CASES,
  ...THERMOSOLUTAL_CASES,
  ...RAPID_SOLIDIFICATION_CASES,
  ...OPEN_END_CASES,
  ...SPHERE_DENDRITE_CASES,
  ...UNMIXING_CASES,
  ...UNMIXING_SCHEME_CASES,
  ...UNMIXING_ADAPTIVE_CASES,
  ...ALLEN_CAHN_CASES,
  ...QUENCH_CASES,
  ...SURFACE_CASES,
  ...POLYCRYSTAL_CASES,
];
