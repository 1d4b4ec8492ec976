import { orAutomatic } from '#core/language/parameters/spec.ts';
import { FIELD } from '#core/physics/quantities.ts';
import { DIMENSIONLESS, halfStep } from '#core/simulation/describe.ts';
import { defineModel } from '#core/simulation/model.ts';
import { gridOf } from '#core/simulation/sections.ts';
import { programOf } from './equations.ts';
import { SECTIONS } from './parameters.ts';
import { PRESETS } from './presets.ts';

const SPACING = 0.5;
const STEP_SAFETY = 0.5;

export const myModel = defineModel({
  id: 'my-model',
  title: 'My model',
  summary: 'A round grain shrinks by its curvature.',
  references: [],
  sections: SECTIONS,
  presets: PRESETS,
  validation: () => import('./validation.ts'),
  prepare({ parameters, domain, time, solver, seed }) {
    const grid = gridOf(domain, orAutomatic(domain.spacing, SPACING));
    const step = STEP_SAFETY / (1 + (2 * grid.cells.length) / grid.spacing[0] ** 2);
    const timeStep = orAutomatic(time.step, step);
    return {
      grid,
      units: DIMENSIONLESS,
      timeStep,
      endTime: time.end,
      fields: [FIELD.phi],
      observables: [{ name: 'size', label: 'Size of the grain', symbol: 'A', unit: '', featured: true }],
      equations: [{ label: 'Phase field', latex: String.raw`\partial_t\phi = \nabla^2\phi + \phi - \phi^3` }],
      derived: [],
      automatic: { 'domain.spacing': SPACING, 'time.step': step },
      findings: [],
      physics: { front: { field: 'phi', level: 0, solid: 'above' } },
      refinements: [halfStep(timeStep)],
      cost: { bytesPerCell: solver.precision === 'f32' ? 8 : 16, secondsPerUpdate: 1e-9 },
      initial: () => (x, y, z) => Math.tanh((parameters.radius - Math.hypot(x, y, z)) / Math.SQRT2),
      plan: () => ({ kind: 'grid', program: programOf(grid, solver.precision, seed) }),
    };
  },
});
