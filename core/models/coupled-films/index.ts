import type { Sampler } from '#core/language/grid/grid.ts';
import { orAutomatic } from '#core/language/parameters/spec.ts';
import { toSignificant } from '#core/language/text/numbers.ts';
import { DIMENSIONLESS, halfStep, halvedCells, meshCost } from '#core/simulation/describe.ts';
import { meshDomainOf, rasterGridOf } from '#core/simulation/mesh-domain.ts';
import { defineModel } from '#core/simulation/model.ts';
import { startSampler } from '#core/simulation/start.ts';
import { derivedOf, EQUATIONS, fieldsOf, OBSERVABLES } from './describe.ts';
import { type Film, FILM_FIELDS, manufacturedField, scalesOf } from './equations.ts';
import { findingsOf } from './findings.ts';
import { SECTIONS } from './parameters.ts';
import { PRESETS } from './presets.ts';

export const coupledFilms = defineModel({
  id: 'coupled-films',
  rank: 110,
  title: 'Two coupled conserved fields',
  summary:
    'A thin film of two liquids unmixes and dewets at once: two Cahn–Hilliard equations with logarithmic potentials.',
  references: [
    {
      authors: ['Al-Musawi, G. A.', 'Harfash, A. J.'],
      year: 2024,
      doi: '10.22124/jmm.2024.26657.2347',
      title:
        'Finite element approximation of coupled Cahn-Hilliard equations with a logarithmic potential and nondegenerate mobility',
    },
  ],
  sections: SECTIONS,
  presets: PRESETS,
  validation: () => import('./validation.ts'),
  prepare({ parameters, domain: shape, time, seed }) {
    const { manufactured } = parameters;
    const scales = scalesOf(parameters);
    const { wells, width, growthTime } = scales;
    // Empirical: cells of 0.7 widths, and ten steps to an unmixing time, in a multiple of the default 200 samples.
    const automatic = {
      'domain.spacing': toSignificant(0.7 * width, 2),
      'time.step': time.end / (200 * Math.ceil(time.end / growthTime / 20)),
      'parameters.shift': wells[0],
    };
    const spacing = orAutomatic(shape.spacing, automatic['domain.spacing']);
    const domain = meshDomainOf(shape, spacing);
    const timeStep = orAutomatic(time.step, automatic['time.step']);
    const grid = rasterGridOf(domain, domain.edge);
    const film: Film = { ...parameters, ...scales, domain, timeStep };
    const startOf = (field: number): Sampler => {
      if (manufactured) return (x) => manufacturedField(field, x, 0);
      const text = [parameters.start1, parameters.start2][field];
      return startSampler(text, { mean: 0, grain: domain.edge, seed, stream: field });
    };
    const conserved = ['first', 'second'].map((which, field) => ({
      observable: `meanPhi${field + 1}`,
      of: `of the ${which} field`,
      scale: 1,
    }));
    return {
      grid,
      mesh: { kind: domain.kind, vertices: domain.vertices, build: domain.mesh },
      units: DIMENSIONLESS,
      timeStep,
      endTime: time.end,
      fields: fieldsOf(film),
      observables: OBSERVABLES,
      equations: EQUATIONS,
      derived: derivedOf(film),
      automatic,
      findings: findingsOf(film, shape.shape, automatic['domain.spacing'], startOf),
      physics: { front: { field: 'phi1', level: 0, solid: 'above' } },
      validity: () => (manufactured ? {} : { conserved, energy: 'freeEnergy' }),
      refinements: [
        { id: 'grid', label: 'Half the spacing', settings: halvedCells(shape.cells, spacing) },
        halfStep(timeStep),
      ],
      cost: meshCost(grid, domain.vertices, { bytes: 4000, seconds: 7e-6 }),
      initial: (field) => startOf(FILM_FIELDS.indexOf(field)),
      plan: () => ({
        kind: 'scheme',
        title: 'coupled finite element method',
        open: async (run) => (await import('./schemes/finite-elements.ts')).createFilms(film, run),
      }),
    };
  },
});
