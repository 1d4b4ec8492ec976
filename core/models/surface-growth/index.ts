import { anisotropyValues } from '#core/physics/anisotropy/settings.ts';
import { INEXACT, lastingSolid } from '#core/physics/solidification/validity.ts';
import { derivedValue, DIMENSIONLESS, halfStep, halfWidth, meshCost } from '#core/simulation/describe.ts';
import { rasterGridOf } from '#core/simulation/mesh-domain.ts';
import { defineModel } from '#core/simulation/model.ts';
import { equationsOf, fieldsOf, observablesOf } from './describe.ts';
import { findingsOf } from './findings.ts';
import { SECTIONS } from './parameters.ts';
import { PRESETS } from './presets.ts';
import { problemOf, startOf } from './problem.ts';

export const surfaceGrowth = defineModel({
  id: 'surface-growth',
  rank: 150,
  title: 'Crystals and unmixing on surfaces',
  summary: 'Faceted growth, unmixing or motion by curvature on any triangulated surface, stable at any time step.',
  references: [
    {
      authors: ['Garcke, H.', 'Nürnberg, R.'],
      year: 2025,
      title: 'A finite element method for anisotropic crystal growth on surfaces',
    },
  ],
  sections: SECTIONS,
  presets: PRESETS,
  validation: () => import('./validation.ts'),
  prepare(settings) {
    const problem = problemOf(settings);
    const { coefficients, domain, anisotropy, extremes, layer, levels, finest, timeStep, seedRadius } = problem;
    const grid = rasterGridOf(domain, finest);
    // From seeds the fine zone is a strip, and from a formula it may be everything.
    const vertices = domain.vertices * (settings.solid.start === 'seeds' ? 1 + 4 ** levels / 10 : 4 ** levels);
    const { latentHeat, heldRim } = coefficients;
    const isClosed = coefficients.problem !== 'allen-cahn' && !heldRim;
    const kept = coefficients.problem === 'stefan' ? 'enthalpy' : 'mass';
    const finer = { 'solver.levels': levels + 1, 'solid.radius': seedRadius, 'time.step': timeStep };
    return {
      grid,
      mesh: { kind: domain.kind, vertices: domain.vertices, mostVertices: vertices, build: domain.mesh },
      units: DIMENSIONLESS,
      timeStep,
      endTime: settings.time.end,
      fields: fieldsOf(coefficients),
      observables: observablesOf(coefficients),
      equations: equationsOf(problem),
      derived: [
        ...anisotropyValues(extremes),
        derivedValue('Thickness of the interface', '\\pi\\varepsilon\\gamma', layer),
        derivedValue('Finest edge', 'h', finest),
        derivedValue('Vertices of the coarse mesh', '', domain.vertices),
      ],
      automatic: problem.automatic,
      findings: findingsOf(problem, grid),
      physics: { front: { field: 'phi', level: 0, solid: 'below' } },
      validity: () => ({
        solid: coefficients.problem === 'stefan' ? lastingSolid('solidFraction') : undefined,
        conserved: isClosed ? [{ observable: 'meanEnthalpy', of: kept, scale: latentHeat, tolerance: INEXACT }] : [],
        energy: 'freeEnergy',
      }),
      anisotropy: settings.anisotropy.form === 'isotropic' ? undefined : anisotropy,
      refinements: [
        halfWidth({ ...finer, 'parameters.width': coefficients.width / 2, 'time.step': timeStep / 4 }),
        { id: 'grid', label: 'One more level', settings: finer },
        halfStep(timeStep),
      ],
      cost: meshCost(grid, vertices, { bytes: 2500, seconds: 6e-6 }),
      initial: (field) => (field === 'phi' ? startOf(problem) : () => coefficients.ambient),
      plan: () => ({
        kind: 'scheme',
        title: 'surface finite element method',
        open: async (run) => new (await import('./schemes/scheme.ts')).SurfaceScheme(problem, run),
      }),
    };
  },
});
