import { boolean, choice, group, number, type ValueOf } from '#core/language/parameters/spec.ts';
import { isChosen, schemeSection } from '#core/simulation/sections.ts';

const schemes = schemeSection(
  choice({
    label: 'Scheme',
    help: 'The adaptive scheme pays off in a large 2-D box, and where heat diffuses much faster than the front moves.',
    options: { explicit: 'Explicit, uniform grid', adaptive: 'Implicit, adaptive mesh' },
    default: 'explicit',
  }),
);
const applies = isChosen('solver.scheme', 'adaptive');

/** For the models of free growth, which the grid engine and the adaptive implicit method can both solve. */
export const growthSolverSection = group(schemes, {
  ...schemes.members,
  stepControl: boolean({
    label: 'Control the step',
    help: 'The time step is then an interval, which is crossed in as many steps as the tolerance needs.',
    default: true,
    applies,
  }),
  tolerance: number({
    label: 'Step tolerance',
    help: 'The most by which φ may miss its extrapolation in a step. Multigrid goes on to a tenth of it.',
    min: 1e-8,
    max: 0.03,
    default: 0.003,
    applies,
  }),
  refinement: number({
    label: 'Refinement threshold',
    help: 'Cells are halved where the temperature or the composition changes by more than this share across one. Zero makes the mesh uniform.',
    min: 0,
    max: 1,
    default: 0.03,
    applies,
  }),
  frameCells: number({
    label: 'Cells along a frame',
    help: 'Frames are uniform grids. A box with more cells than this along an axis is stored at a coarser level.',
    integer: true,
    min: 64,
    max: 8192,
    default: 2048,
    applies,
  }),
});

export type GrowthSolver = ValueOf<typeof growthSolverSection>;
