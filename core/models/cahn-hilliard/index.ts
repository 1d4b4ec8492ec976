import { cellCount } from '#core/language/grid/grid.ts';
import { suitsPlan } from '#core/numerics/transforms/line-plan.ts';
import { soluteIn } from '#core/physics/solidification/validity.ts';
import { findingsFrom } from '#core/simulation/checks/checks.ts';
import { DIMENSIONLESS, meshCost, SI_UNITS } from '#core/simulation/describe.ts';
import { defineModel } from '#core/simulation/model.ts';
import type { Simulation } from '#core/simulation/simulation.ts';
import { startSampler } from '#core/simulation/start.ts';
import { derivedOf, equationsOf, fieldsOf, observablesOf, refinementsOf } from './describe.ts';
import { findingsOf } from './findings.ts';
import { nonsmoothChecks, splitOf } from './nonsmooth.ts';
import { type Method, REFINING, SECTIONS } from './parameters.ts';
import { PRESETS } from './presets/index.ts';
import { type Problem, problemOf } from './problem.ts';
import { REFERENCES } from './references.ts';
import { planOf } from './schemes/index.ts';

/** For one cell or vertex: bytes, and seconds of a counted step. */
const COSTS: Record<Method, [number, number]> = {
  spectral: [100, 1e-8],
  explicit: [26, 1e-9],
  'discrete-variational': [2000, 1e-5],
  mixed: [2400, 3e-6],
  recovery: [2500, 1e-5],
  residual: [12_000, 7e-5],
  penalty: [25_000, 2.5e-5],
  strips: [8000, 3e-5],
  goal: [20_000, 1e-5],
  'schur-newton': [2500, 2e-5],
};

/** Seconds that the spectral method takes besides, for each axis with scalar transforms and for a degenerate mobility. */
function scalarSecondsOf({ grid: { cells }, mixture }: Problem): number {
  return 2e-7 * cells.filter((_, axis) => !suitsPlan(cells, axis)).length + (mixture.mobility.ends ? 2e-8 : 0);
}

function mostVerticesOf({ settings: { method }, domain }: Problem): number | undefined {
  // Adaptive refinement follows lines, so each level doubles the vertices.
  const growth = !REFINING.includes(method.name) ? 1 : method.name === 'schur-newton' && method.uniform ? 4 : 2;
  return domain && domain.vertices * growth ** method.levels;
}

function costOf(problem: Problem): Simulation['cost'] {
  const { method } = problem.settings;
  const [bytes, usual] = COSTS[method.name];
  // Empirical: the thin interfaces that call for refinement take many inner steps, each on a new mesh.
  const remeshing = method.name === 'recovery' && method.levels > 0 ? 30 : 1;
  const seconds = remeshing * usual + (method.name === 'spectral' ? scalarSecondsOf(problem) : 0);
  const vertices = mostVerticesOf(problem) ?? cellCount(problem.grid.cells);
  return { ...meshCost(problem.grid, vertices, { bytes, seconds }), serial: method.name !== 'explicit' };
}

export const cahnHilliard = defineModel({
  id: 'cahn-hilliard',
  rank: 100,
  title: 'Phase separation (Cahn–Hilliard)',
  summary: 'A mixture unmixes and coarsens, in a box, on a shape or on a surface, by a choice of methods.',
  references: REFERENCES,
  sections: SECTIONS,
  presets: PRESETS,
  validation: () => import('./validation/index.ts'),
  prepare(settings) {
    const { parameters, method, time, seed } = settings;
    const problem = problemOf(settings);
    const { mixture, grid, domain, timeStep, automatic } = problem;
    const split = method.name === 'schur-newton' ? splitOf(problem) : undefined;
    const units = parameters.freeEnergy === 'calphad' ? SI_UNITS : DIMENSIONLESS;
    const start = startSampler(parameters.start, { mean: mixture.mean, grain: domain?.edge ?? grid.spacing[0], seed });
    return {
      grid,
      mesh: domain && {
        kind: domain.kind,
        vertices: domain.vertices,
        mostVertices: mostVerticesOf(problem),
        build: domain.mesh,
      },
      units,
      timeStep,
      endTime: time.end,
      fields: fieldsOf(settings, mixture.gap.binodal),
      observables: observablesOf(problem, units),
      equations: equationsOf(settings),
      derived: derivedOf(problem, units),
      automatic,
      findings: [...findingsFrom(split ? nonsmoothChecks(problem, split) : []), ...findingsOf(problem, units, start)],
      anisotropy: split?.isIsotropic ? undefined : split?.anisotropy,
      physics: { front: { field: 'composition', level: mixture.gap.binodal[0] + mixture.span / 2, solid: 'above' } },
      validity: () => ({ conserved: [soluteIn(mixture.span)], energy: 'freeEnergy' }),
      refinements: refinementsOf(problem),
      cost: costOf(problem),
      initial: (field) => (field === 'composition' ? start : () => 0),
      plan: () => planOf(problem, split),
    };
  },
});
