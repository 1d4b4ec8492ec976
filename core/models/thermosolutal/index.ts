import { OBSERVABLE } from '#core/physics/quantities.ts';
import { withScheme } from '#core/physics/solidification/adaptive/prepare.ts';
import { growthValues, KARMA_RAPPEL, widthRefinements } from '#core/physics/solidification/free-growth.ts';
import { growthMeasures } from '#core/physics/solidification/growth-measures.ts';
import { followWarming } from '#core/physics/solidification/latent-heat.ts';
import { followPhase } from '#core/physics/solidification/phase-field.ts';
import {
  growthValidity,
  INEXACT,
  pecletLimit,
  soluteIn,
  thinInterface,
} from '#core/physics/solidification/validity.ts';
import { DIMENSIONLESS, gridCost } from '#core/simulation/describe.ts';
import { defineModel } from '#core/simulation/model.ts';
import { equationsOf, fieldsOf, growthOf, theoryOf } from './describe.ts';
import { meltOf, thermosolutalProgram } from './equations.ts';
import { findingsOf } from './findings.ts';
import { compositionUnder, initialFields } from './initial.ts';
import { SECTIONS } from './parameters.ts';
import { PRESETS } from './presets/index.ts';
import { scalesOf } from './scales.ts';

export const thermosolutal = defineModel({
  id: 'thermosolutal',
  rank: 80,
  title: 'Dilute alloy with heat and solute',
  summary: 'Free growth of a dilute alloy, limited by latent heat and solute together, in 1-D, 2-D and 3-D.',
  references: [
    {
      authors: ['Ramirez, J. C.', 'Beckermann, C.', 'Karma, A.', 'Diepers, H.-J.'],
      year: 2004,
      title: 'Phase-field modeling of binary alloy solidification with coupled heat and solute diffusion',
      journal: 'Physical Review E',
      volume: '69',
      pages: '051607',
      doi: '10.1103/PhysRevE.69.051607',
    },
    KARMA_RAPPEL,
  ],
  sections: SECTIONS,
  presets: PRESETS,
  validation: () => import('./validation/index.ts'),
  prepare(settings) {
    const { parameters, solver, time } = settings;
    const { mode, undercooling, diffusivity, partition } = parameters;
    const scales = scalesOf(settings);
    const { grid } = scales;
    const initial = initialFields(settings, scales);
    const work = [5, 1.5, 4][grid.cells.length - 1] * (solver.skipTiles ? 1 : 8);
    return withScheme(settings, scales, meltOf(settings, scales), {
      grid,
      units: DIMENSIONLESS,
      timeStep: scales.timeStep,
      endTime: time.end,
      fields: fieldsOf(settings),
      observables: [
        ...growthMeasures(settings, scales).observables,
        { ...OBSERVABLE.meanComposition, symbol: '⟨c⟩/c∞' },
      ],
      equations: equationsOf(settings),
      derived: growthValues(scales),
      automatic: scales.automatic,
      findings: findingsOf(settings, scales),
      physics: {
        front: { field: 'phi', level: 0, solid: 'above' },
        growth: growthOf(settings, scales),
        solute: { field: 'composition', nominal: 1, partition },
      },
      validity: () =>
        growthValidity(settings, scales, {
          layers: [
            { field: 'composition', of: 'solute', diffusivity },
            ...(scales.thermal > 0
              ? [{ field: 'temperature', of: 'heat', diffusivity: diffusivity / scales.thermal }]
              : []),
          ],
          resolution: thinInterface(scales, parameters.anisotropy, pecletLimit(scales)),
          conserved: { ...soluteIn(1), tolerance: solver.scheme === 'adaptive' ? INEXACT : undefined },
        }),
      theory: theoryOf(settings, scales),
      refinements: widthRefinements(
        scales,
        mode === 'front' ? { 'parameters.relaxationTime': scales.relaxationTime / 2 } : {},
      ),
      cost: gridCost(solver, { reals: 10.5, secondsPerByte: 1e-10 * work }),
      initial: (field) => initial[field],
      follow(field, given) {
        const phi = given.get('phi');
        if (field === 'composition') return phi && compositionUnder(settings, phi);
        return followPhase(field, given) ?? followWarming(field, given, undercooling);
      },
      plan: () => ({ kind: 'grid', program: thermosolutalProgram(settings, scales) }),
    });
  },
});
