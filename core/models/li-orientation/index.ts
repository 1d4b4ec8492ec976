import type { Sampler } from '#core/language/grid/grid.ts';
import { FIELD } from '#core/physics/quantities.ts';
import { DIMENSIONLESS, gridCost, gridRefinements } from '#core/simulation/describe.ts';
import { defineModel } from '#core/simulation/model.ts';
import { derivedOf, equationsOf, growthOf, observablesOf, validityOf } from './describe.ts';
import { orientationProgram } from './equations.ts';
import { findingsOf } from './findings.ts';
import { SECTIONS } from './parameters.ts';
import { PRESETS } from './presets.ts';
import { scalesOf, startingOrientation, startingPhase } from './scales.ts';

export const liOrientation = defineModel({
  id: 'li-orientation',
  rank: 60,
  title: 'Dendrites with an orientation field (Li, Qin, Xia and Kim)',
  summary: 'Thermal dendrites with any number of arms, which curve where the orientation turns; cubic ones in 3-D.',
  references: [
    {
      authors: ['Li, Y.', 'Qin, K.', 'Xia, Q.', 'Kim, J.'],
      year: 2023,
      title:
        'A second-order unconditionally stable method for the anisotropic dendritic crystal growth model ' +
        'with an orientation-field',
      journal: 'Applied Numerical Mathematics',
    },
  ],
  sections: SECTIONS,
  presets: PRESETS,
  validation: () => import('./validation/index.ts'),
  prepare(settings) {
    const { parameters, solver } = settings;
    const scales = scalesOf(settings);
    const { grid, isPlanar } = scales;
    const temperatureUnder =
      (phase: Sampler): Sampler =>
      (x, y, z) =>
        phase(x, y, z) > 0 ? 0 : -parameters.undercooling;
    const phi = startingPhase(scales);
    const initial: Record<string, Sampler> = {
      phi,
      temperature: temperatureUnder(phi),
      orientation: startingOrientation(scales),
    };
    const explicit = solver.scheme === 'explicit';
    return {
      grid,
      units: DIMENSIONLESS,
      timeStep: scales.timeStep,
      endTime: settings.time.end,
      fields: [FIELD.phi, FIELD.temperature, ...(isPlanar ? [{ ...FIELD.orientation, kind: 'scalar' as const }] : [])],
      observables: observablesOf(scales),
      equations: equationsOf(scales),
      derived: derivedOf(scales),
      automatic: scales.automatic,
      findings: findingsOf(scales),
      physics: { front: { field: 'phi', level: 0, solid: 'above' }, growth: growthOf(scales) },
      validity: () => validityOf(scales),
      // No thinner interface is offered: the paper's τ is not tied to a kinetic coefficient that could be held.
      refinements: gridRefinements(scales),
      cost: explicit
        ? gridCost(solver, { reals: 6.3, secondsPerByte: 1e-9 })
        : { bytesPerCell: 260, secondsPerUpdate: scales.stiffness > 0 ? 1e-6 : 1.2e-7, serial: true },
      initial: (field) => initial[field],
      follow: (field, given) => (field === 'temperature' ? temperatureUnder(given.get('phi') ?? phi) : undefined),
      plan: () =>
        explicit
          ? { kind: 'grid', program: orientationProgram(scales) }
          : {
              kind: 'scheme',
              title: 'energy-stable scheme',
              open: async (run) => (await import('./schemes/quadratized.ts')).createQuadratized(scales, run),
            },
    };
  },
});
