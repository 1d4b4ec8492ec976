import { needleCurves, present } from '#core/physics/solidification/describe.ts';
import { widthRefinements } from '#core/physics/solidification/free-growth.ts';
import { gridCost, SI_UNITS } from '#core/simulation/describe.ts';
import { defineModel } from '#core/simulation/model.ts';
import type { Growth } from '#core/simulation/simulation.ts';
import { derivedOf, equationsOf, fieldsOf, observablesOf } from './describe.ts';
import { meltOf } from './equilibrium.ts';
import { findingsOf, refuseSuperheated } from './findings.ts';
import { compositionUnder, initialFields, seedsOf, sharedRotation } from './grains.ts';
import { SECTIONS } from './parameters.ts';
import { PRESETS } from './presets.ts';
import { kksProgram } from './program.ts';
import { scalesOf } from './scales.ts';
import { companionOf } from './schemes/discretisation.ts';
import { fitSplit } from './split.ts';
import { suggestOperatingPoint, suggestSettings } from './suggest.ts';
import { validityOf } from './validity.ts';

/** Below this k·D_S/D_L the needle counts as one-sided. The speed changes by about the same share. */
const SLOW_SOLID = 0.02;

export const kks = defineModel({
  id: 'kks',
  rank: 10,
  title: 'Binary alloy (KKS with CALPHAD energies)',
  summary: 'Solidification of a real binary alloy, isothermal, cooled or in a frozen gradient, in 1-D, 2-D and 3-D.',
  references: [
    {
      authors: ['Tennyson, P. G.', 'Karthik, G. M.', 'Phanikumar, G.'],
      year: 2015,
      title:
        'MPI + OpenCL implementation of a phase-field method incorporating CALPHAD ' +
        'description of Gibbs energies on heterogeneous computing platforms',
      journal: 'Computer Physics Communications',
      volume: '186',
      pages: '48–64',
    },
    {
      authors: ['Kim, S. G.'],
      year: 2007,
      title:
        'A phase-field model with antitrapping current for multicomponent alloys with arbitrary thermodynamic properties',
      journal: 'Acta Materialia',
      volume: '55',
      pages: '4391–4399',
    },
  ],
  sections: SECTIONS,
  suggest: suggestSettings,
  suggestOperatingPoint,
  presets: PRESETS,
  validation: () => import('./validation/index.ts'),
  prepare(settings) {
    const { parameters, solver, time } = settings;
    const melt = meltOf(settings);
    refuseSuperheated(settings, melt);
    const scales = scalesOf(settings, melt);
    const { scheme, grid, working } = scales;
    const split = fitSplit(melt, scales.range, working);
    const seeds = seedsOf(settings, grid);
    const rotation = sharedRotation(settings, seeds);
    const initial = initialFields(settings, scales, seeds);
    const dimensions = grid.cells.length;
    const buffers =
      2 +
      2 * Object.keys(scheme.state).length +
      scheme.temporaryCount +
      Number(parameters.solidDiffusivity > 0) +
      (rotation ? 0 : dimensions === 3 ? 6 : 2);
    const work = [3, 1, 2][dimensions - 1] * (rotation ? 1 : 3) * (solver.skipTiles ? 1 : 3);
    const growth: Growth = {
      diffusivity: parameters.liquidDiffusivity,
      capillaryLength: scales.capillaryLength,
      supersaturation: working.supersaturation,
      partition: working.solidResponse,
      beyondNeedle: present({
        'a temperature gradient': settings.thermal.gradient > 0,
        'a falling temperature': settings.thermal.coolingRate > 0,
        'attachment kinetics': parameters.kinetics,
        'diffusion in the solid':
          working.solidResponse * parameters.solidDiffusivity > SLOW_SOLID * parameters.liquidDiffusivity,
        'a flat front': settings.solid.layer > 0,
      }),
    };
    return {
      grid,
      units: SI_UNITS,
      timeStep: scales.timeStep,
      endTime: time.end,
      fields: fieldsOf(scales, !rotation),
      observables: observablesOf(settings),
      equations: equationsOf(settings),
      derived: derivedOf(settings, scales, split),
      automatic: scales.automatic,
      findings: findingsOf(settings, scales, split),
      physics: {
        front: { field: 'phi', level: 0.5, solid: 'above' },
        growth,
        solute: { field: 'composition', nominal: melt.nominal, partition: working.solid / working.liquid },
      },
      validity: () => validityOf(settings, scales, seeds),
      theory: needleCurves(growth, { anisotropy: parameters.anisotropy, dimensions, endTime: time.end }, SI_UNITS),
      method: scheme.method,
      refinements: widthRefinements(scales),
      cost: gridCost(solver, { reals: 1.05 * buffers, secondsPerByte: 2e-10 * work }),
      initial: (field) => companionOf(scheme, field, initial.phi) ?? initial[field],
      follow(field, given) {
        const phi = given.get('phi');
        return phi && (field === 'composition' ? compositionUnder(phi, scales) : companionOf(scheme, field, phi));
      },
      plan: () => ({ kind: 'grid', program: kksProgram(settings, scales, split, { seeds, rotation }) }),
    };
  },
});
