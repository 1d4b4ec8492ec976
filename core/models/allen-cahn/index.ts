import { cellCount, type Grid } from '#core/language/grid/grid.ts';
import { FIELD } from '#core/physics/quantities.ts';
import { DIMENSIONLESS, halfStep, halfWidth, halvedCells } from '#core/simulation/describe.ts';
import { defineModel } from '#core/simulation/model.ts';
import type { Validity } from '#core/simulation/validity.ts';
import { derivedOf, equationsOf, observablesOf, radiusLaw } from './describe.ts';
import { findingsOf } from './findings.ts';
import { SECTIONS } from './parameters.ts';
import { PRESETS } from './presets.ts';
import { problemOf, startOf } from './problem.ts';

/** A closed curve loses area at a rate of about 2π. A surface loses more than that for each cell of its height. */
function shrinking({ cells, spacing: [spacing] }: Grid): Validity['motion'] {
  const perCell = 1 / cellCount(cells);
  const remedy = 'Use a finer grid, or a wider interface.';
  return {
    observable: 'solidFraction',
    rate: (2 * Math.PI * perCell) / spacing ** 2,
    perCell,
    place: 'domain.spacing',
    remedy,
  };
}

export const allenCahn = defineModel({
  id: 'allen-cahn',
  rank: 140,
  title: 'Faceted grains (anisotropic Allen–Cahn)',
  summary: 'A grain shrinks by the weighted curvature of its boundary, with a potential that keeps φ within ±1.',
  references: [
    {
      authors: ['Gräser, C.', 'Kornhuber, R.', 'Sack, U.'],
      year: 2013,
      title: 'Time discretizations of anisotropic Allen–Cahn equations',
    },
  ],
  sections: SECTIONS,
  presets: PRESETS,
  validation: () => import('./validation.ts'),
  prepare(settings) {
    const problem = problemOf(settings);
    const { anisotropy, grid, timeStep, automatic, isLinearised } = problem;
    const { parameters, domain, body, time } = settings;
    const dimensions = domain.cells.length;
    const finer = halvedCells(domain.cells, grid.spacing[0]);
    return {
      grid,
      units: DIMENSIONLESS,
      timeStep,
      endTime: time.end,
      fields: [FIELD.phi],
      observables: observablesOf(dimensions),
      equations: equationsOf(settings),
      derived: derivedOf(problem),
      automatic,
      findings: findingsOf(problem),
      physics: { front: { field: 'phi', level: 0, solid: 'below' } },
      validity: () => ({ energy: 'freeEnergy', motion: shrinking(grid) }),
      anisotropy,
      theory: dimensions === 2 && body.shape === 'wulff' ? [radiusLaw(settings)] : [],
      refinements: [
        halfWidth({ ...finer, 'parameters.width': parameters.width / 2, 'time.step': timeStep / 4 }),
        { id: 'grid', label: 'Half the grid spacing', settings: finer },
        halfStep(timeStep),
      ],
      cost: {
        bytesPerCell: dimensions === 3 ? 1900 : 700,
        secondsPerUpdate:
          (isLinearised ? 6e-7 : 2e-6) * (dimensions === 3 ? 5 : 1) * (parameters.temperature > 0 ? 5 : 1),
        serial: true,
      },
      initial: () => startOf(problem),
      plan: () => ({
        kind: 'scheme',
        title: 'truncated nonsmooth Newton multigrid',
        open: async (run) => new (await import('./schemes/tnnmg.ts')).TnnmgScheme(problem, run),
      }),
    };
  },
});
