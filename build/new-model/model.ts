import { formula } from '#core/language/expression/parse.ts';
import { cellCount, type Grid } from '#core/language/grid/grid.ts';
import { defineModel } from '#core/simulation/model.ts';
import { domainSection, gridOf, solverSection, timeSection } from '#core/simulation/sections.ts';
import { group, number, orAutomatic } from '#core/language/parameters/spec.ts';
import type { GridProgram } from '#core/language/stencil/program.ts';

const SPACING = 0.5;
const STEP_SAFETY = 0.5;

function programOf(grid: Grid, precision: GridProgram['precision'], seed: number): GridProgram {
  return {
    scales: { length: 1, time: 1 },
    precision,
    seed,
    state: { phi: {} },
    passes: [{ phi: formula`phi + dt * (lap(phi) + phi - phi^3)` }],
    reductions: { cells: { kind: 'sum', of: formula`(1 + phi) / 2` } },
    observe: ({ cells }) => ({ size: cells * cellCount(grid.spacing) }),
  };
}

export const myModel = defineModel({
  id: 'my-model',
  title: 'My model',
  summary: 'A round grain shrinks by its curvature.',
  references: [],
  sections: {
    parameters: group(
      { label: 'Grain', help: 'Its centre is the lower corner of the box.' },
      {
        radius: number({
          label: 'Radius',
          symbol: 'R_0',
          help: 'At the start.',
          essential: true,
          above: 0,
          default: 40,
        }),
      },
    ),
    domain: domainSection({ cells: [128, 128], dimensions: [1, 2, 3], walls: ['mirror', 'periodic'] }),
    time: timeSection({ end: 400 }),
    solver: group(solverSection, { precision: solverSection.members.precision }),
  },
  prepare({ parameters, domain, time, solver, seed }) {
    const grid = gridOf(domain, orAutomatic(domain.spacing, SPACING));
    const step = STEP_SAFETY / (1 + (2 * grid.cells.length) / grid.spacing[0] ** 2);
    return {
      grid,
      units: { length: '', time: '' },
      timeStep: orAutomatic(time.step, step),
      endTime: time.end,
      fields: [{ name: 'phi', label: 'Phase field', symbol: 'φ', unit: '', kind: 'phase', range: [-1, 1] }],
      observables: [{ name: 'size', label: 'Size of the grain', symbol: 'A', unit: '', featured: true }],
      equations: [{ label: 'Phase field', latex: String.raw`\partial_t\phi = \nabla^2\phi + \phi - \phi^3` }],
      derived: [],
      automatic: { 'domain.spacing': SPACING, 'time.step': step },
      findings: [],
      physics: { front: { field: 'phi', level: 0, solid: 'above' } },
      refinements: [],
      cost: { bytesPerCell: solver.precision === 'f32' ? 8 : 16, secondsPerUpdate: 1e-9 },
      initial: () => (x, y, z) => Math.tanh((parameters.radius - Math.hypot(x, y, z)) / Math.SQRT2),
      plan: () => ({ kind: 'grid', program: programOf(grid, solver.precision, seed) }),
    };
  },
});
