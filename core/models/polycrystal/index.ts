import { lastingSolid, soluteIn } from '#core/physics/solidification/validity.ts';
import { DIMENSIONLESS, halfStep, halvedCells, meshCost } from '#core/simulation/describe.ts';
import { rasterGridOf } from '#core/simulation/mesh-domain.ts';
import { defineModel } from '#core/simulation/model.ts';
import { derivedOf, EQUATIONS, fieldsOf, OBSERVABLES } from './describe.ts';
import { findingsOf } from './findings.ts';
import { SECTIONS } from './parameters.ts';
import { PRESETS } from './presets.ts';
import { problemOf, startOf } from './problem.ts';

const PAPER = {
  authors: ['Hoppe, R. H. W.', 'Winkle, J. J.'],
  year: 2019,
  title: 'Numerical solution of a phase field model for polycrystallization processes in binary mixtures',
};

export const polycrystal = defineModel({
  id: 'polycrystal',
  rank: 160,
  title: 'Grains in an unmixing melt (Hoppe and Winkle)',
  summary: 'Crystals of different orientations grow, meet and turn, in a melt of two components that separate.',
  references: [PAPER],
  sections: SECTIONS,
  presets: PRESETS,
  validation: () => import('./validation.ts'),
  prepare(settings) {
    const problem = problemOf(settings);
    const { domain, spacing, timeStep } = problem;
    const grid = rasterGridOf(domain, domain.edge / 2);
    return {
      grid,
      mesh: { kind: domain.kind, vertices: domain.vertices, build: domain.mesh },
      units: DIMENSIONLESS,
      timeStep,
      endTime: settings.time.end,
      fields: fieldsOf(settings, problem),
      observables: OBSERVABLES,
      equations: EQUATIONS,
      derived: derivedOf(problem),
      automatic: problem.automatic,
      findings: findingsOf(settings, problem, grid),
      physics: { front: { field: 'phi', level: 0.5, solid: 'above' } },
      validity: () => ({
        solid: lastingSolid('solidFraction', 'solid.seeds'),
        conserved: [soluteIn(1)],
        energy: 'freeEnergy',
      }),
      anisotropy: problem.anisotropy,
      method: {
        sentence:
          'The three fields were solved for in turn by backward Euler on quadratic triangles, with a C⁰ interior ' +
          'penalty for the composition and time steps chosen by the contraction of Newton’s method',
        reference: PAPER,
      },
      refinements: [
        { id: 'grid', label: 'Half the spacing', settings: halvedCells(settings.domain.cells, spacing) },
        { ...halfStep(timeStep), label: 'Half the longest step' },
      ],
      cost: meshCost(grid, domain.vertices, { bytes: 30_000, seconds: 1.3e-4 }),
      initial: (field) => startOf(settings, problem, field),
      plan: () => ({
        kind: 'scheme',
        title: 'split interior penalty method',
        open: async (run) => (await import('./schemes/split-backward-euler.ts')).createSplitBackwardEuler(problem, run),
      }),
    };
  },
});
