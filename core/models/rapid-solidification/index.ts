import { FIELD } from '#core/physics/quantities.ts';
import { followPhase } from '#core/physics/solidification/phase-field.ts';
import { FRONT_ALONG_X, lastingSolid, movingTip, windowIn } from '#core/physics/solidification/validity.ts';
import { gridCost, gridRefinements, SI_UNITS } from '#core/simulation/describe.ts';
import { defineModel } from '#core/simulation/model.ts';
import { derivedOf, equationsOf, OBSERVABLES, theoryOf } from './describe.ts';
import { rapidProgram } from './equations.ts';
import { findingsOf } from './findings.ts';
import { initialFields } from './initial.ts';
import { SECTIONS } from './parameters.ts';
import { PRESETS } from './presets.ts';
import { scalesOf } from './scales.ts';

const HEATING = { name: 'heating', label: 'Warming by latent heat', symbol: 'δT', unit: 'K', kind: 'scalar' } as const;

export const rapidSolidification = defineModel({
  id: 'rapid-solidification',
  rank: 90,
  title: 'Rapid solidification of a dilute alloy',
  summary: 'Directional growth at the speeds of laser melting, with solute trapping and banding, in 1-D and 2-D.',
  references: [
    {
      authors: ['Ji, K.', 'Dorari, E.', 'Clarke, A. J.', 'Karma, A.'],
      year: 2023,
      title: 'Microstructural pattern formation during far-from-equilibrium alloy solidification',
      journal: 'Physical Review Letters',
      volume: '130',
      pages: '026203',
      doi: '10.1103/PhysRevLett.130.026203',
    },
  ],
  sections: SECTIONS,
  presets: PRESETS,
  validation: () => import('./validation.ts'),
  prepare(settings) {
    const { parameters, thermal, solver, time } = settings;
    const scales = scalesOf(settings);
    const { grid, steady, start } = scales;
    const initial = initialFields(settings, scales);
    const refinements = gridRefinements(scales, {
      held: { 'front.temperature': start.temperature },
      thinner: {
        'parameters.widthFactor': parameters.widthFactor / 2,
        'parameters.enhancement': 'auto',
        'front.ripple': Math.min(10, 2 * settings.front.ripple),
      },
    });
    return {
      grid,
      units: SI_UNITS,
      timeStep: scales.timeStep,
      endTime: time.end,
      fields: [
        { ...FIELD.composition, label: 'Relative composition', symbol: 'c/c∞' },
        FIELD.phi,
        ...(thermal.latentHeat ? [{ ...HEATING, derived: true }] : []),
      ],
      observables: OBSERVABLES,
      equations: equationsOf(settings),
      derived: derivedOf(settings, scales),
      automatic: scales.automatic,
      findings: findingsOf(settings, scales),
      physics: {
        front: { field: 'phi', level: 0, solid: 'above' },
        solute: { field: 'composition', nominal: 1, partition: steady.partition },
      },
      validity: () => ({
        tip: {
          ...FRONT_ALONG_X,
          layers: [{ field: 'composition', of: 'solute', diffusivity: parameters.liquidDiffusivity }],
          window: windowIn('front', settings.front),
        },
        solid: lastingSolid('tipPosition', 'front.temperature'),
        motion: movingTip(thermal.pullingSpeed, grid),
      }),
      theory: theoryOf(settings, scales),
      // The interface cannot be made thinner than the real one.
      refinements: refinements.filter(({ id }) => id !== 'interface' || parameters.widthFactor >= 2),
      cost: gridCost(solver, { reals: 9.5, secondsPerByte: 6e-10 * (solver.skipTiles ? 1 : 2.5) }),
      initial: (field) => initial[field],
      follow: (field, given) => (field === 'composition' && given.has('phi') ? () => 1 : followPhase(field, given)),
      plan: () => ({ kind: 'grid', program: rapidProgram(settings, scales) }),
    };
  },
});
