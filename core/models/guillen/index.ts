import type { Sampler } from '#core/language/grid/grid.ts';
import { FIELD } from '#core/physics/quantities.ts';
import { FRONT_ALONG_X, lastingSolid, soluteIn } from '#core/physics/solidification/validity.ts';
import { DIMENSIONLESS, gridCost, gridRefinements } from '#core/simulation/describe.ts';
import { defineModel } from '#core/simulation/model.ts';
import { nearestSeed } from '#core/simulation/placed-seeds.ts';
import { derivedOf, equationsOf, observablesOf } from './describe.ts';
import { guillenProgram } from './equations.ts';
import { findingsOf } from './findings.ts';
import { SECTIONS } from './parameters.ts';
import { PRESETS } from './presets.ts';
import { scalesOf } from './scales.ts';

export const guillen = defineModel({
  id: 'guillen',
  rank: 70,
  title: 'Alloy with degenerate diffusion (Guillén-González and Gutiérrez-Santacreu)',
  summary: 'Heat and solute together, with no diffusion at all in one phase if wished; isotropic, in 1-D, 2-D and 3-D.',
  references: [
    {
      authors: ['Guillén-González, F.', 'Gutiérrez-Santacreu, J. V.'],
      year: 2009,
      title:
        'Stability and convergence of two discrete schemes for a degenerate solutal non-isothermal phase-field model',
      journal: 'ESAIM: Mathematical Modelling and Numerical Analysis',
      volume: '43',
      pages: '563–589',
      doi: '10.1051/m2an/2009011',
    },
  ],
  sections: SECTIONS,
  presets: PRESETS,
  validation: () => import('./validation.ts'),
  prepare(settings) {
    const { parameters, solid, solver } = settings;
    const scales = scalesOf(settings);
    const { grid } = scales;
    const nearest = nearestSeed(grid, solid.seeds);
    const initial: Record<string, Sampler> = {
      phi(x, y, z) {
        const distance = Math.min(solid.layer > 0 ? x - solid.layer : Infinity, nearest(x, y, z)[0] - solid.radius);
        return Math.tanh(distance / (2 * parameters.interfaceWidth));
      },
      temperature: () => parameters.temperature,
      composition: () => parameters.startComposition,
    };
    const explicit = solver.scheme === 'explicit';
    return {
      grid,
      units: DIMENSIONLESS,
      timeStep: scales.timeStep,
      endTime: settings.time.end,
      fields: [
        { ...FIELD.composition, label: 'Fraction of A' },
        { ...FIELD.temperature, symbol: 'θ' },
        { ...FIELD.phi, label: 'Phase field (−1 is solid)' },
      ],
      observables: observablesOf(scales),
      equations: equationsOf(scales),
      derived: derivedOf(scales),
      automatic: scales.automatic,
      findings: findingsOf(scales),
      physics: {
        front: { field: 'phi', level: 0, solid: 'below' },
        solute: {
          field: 'composition',
          nominal: parameters.startComposition,
          partition: Math.exp(2 * parameters.segregation),
        },
      },
      validity: () => ({
        tip: grid.cells.length === 1 ? { ...FRONT_ALONG_X, isClosed: true, layers: [] } : undefined,
        solid: lastingSolid('solidFraction', 'parameters.temperature'),
        conserved: [
          soluteIn(parameters.startComposition),
          { observable: 'enthalpy', of: 'enthalpy', scale: parameters.latentHeat },
        ],
        energy: 'freeEnergy',
      }),
      refinements: gridRefinements(scales, {
        // β is proportional to ε for one material.
        thinner: {
          'parameters.interfaceWidth': parameters.interfaceWidth / 2,
          'parameters.coupling': parameters.coupling / 2,
        },
      }),
      cost: explicit
        ? gridCost(solver, { reals: 6.3, secondsPerByte: 4e-10 })
        : { bytesPerCell: 200, secondsPerUpdate: grid.cells.length === 1 ? 1e-7 : 3e-7, serial: true },
      initial: (field) => initial[field],
      plan: () =>
        explicit
          ? { kind: 'grid', program: guillenProgram(scales) }
          : {
              kind: 'scheme',
              title: 'decoupled implicit scheme',
              open: async (run) => (await import('./schemes/decoupled.ts')).createGuillen(scales, run),
            },
    };
  },
});
