import { automatic, choice, group, number, type ValuesOf, vector } from '#core/language/parameters/spec.ts';
import { anisotropySpec } from '#core/physics/anisotropy/settings.ts';
import { UNITLESS } from '#core/physics/properties.ts';
import { domainSection, isChosen, timeSection } from '#core/simulation/sections.ts';

const box = domainSection({ cells: [128, 128], dimensions: [1, 2, 3] });
const isDumbbell = isChosen('body.shape', 'dumbbell');

export const SECTIONS = {
  parameters: group(
    { label: 'Interface', help: 'The model has no units.' },
    {
      width: number({ ...UNITLESS.obstacleWidth, default: 0.08 }),
      temperature: number({
        label: 'Temperature',
        symbol: '\\theta',
        help: 'Of the logarithmic potential, as a share of the critical one. Zero gives the obstacle potential.',
        essential: true,
        min: 0,
        below: 1,
        default: 0,
      }),
    },
  ),
  anisotropy: anisotropySpec({ default: 'k-fold' }),
  body: group(
    { label: 'Grain', help: 'It starts in the middle of the box, with φ = −1 inside.' },
    {
      shape: choice({
        label: 'Starting shape',
        help: 'The Wulff shape keeps its form as it shrinks.',
        essential: true,
        options: { wulff: 'Wulff shape', ball: 'Disc or ball', dumbbell: 'Dumbbell' },
        default: 'wulff',
      }),
      radius: number({
        label: 'Radius',
        symbol: 'r_0',
        help: 'Of the ball, or of each end of the dumbbell. For the Wulff shape it is the factor of its size.',
        essential: true,
        above: 0,
        default: 0.7,
      }),
      length: number({
        label: 'Length',
        help: 'Between the centres of the two ends.',
        essential: true,
        above: 0,
        default: 1,
        applies: isDumbbell,
      }),
      neck: number({
        label: 'Radius of the rod',
        help: 'The rod joins the two ends.',
        essential: true,
        above: 0,
        default: 0.2,
        applies: isDumbbell,
      }),
      axis: vector({
        label: 'Direction',
        help: 'Of the rod: 1, 0, 0 lies along an axis of the crystal, and 1, 1, 1 along its diagonal.',
        essential: true,
        lengths: [3],
        default: [1, 0, 0],
        applies: isDumbbell,
      }),
    },
  ),
  domain: group(
    {
      label: box.label,
      help: 'A box about the origin, with no flux through its walls. Its cells are cut into simplices.',
    },
    {
      cells: box.members.cells,
      spacing: { ...box.members.spacing, help: 'The edge of a cell. The automatic value makes x run from −1 to 1.' },
    },
  ),
  time: timeSection({ end: 0.2 }),
  solver: group(
    { label: 'Solver', help: 'Each step is a minimisation, solved by truncated nonsmooth Newton multigrid.' },
    {
      scheme: choice({
        label: 'Time scheme',
        help: 'Semi-implicit steps may be of any length, but slow the clock. Linearised ones are cheaper, but need a stabilisation.',
        options: {
          implicit: 'Implicit (NONLIN): the most accurate',
          'semi-implicit': 'Semi-implicit (NONLINSEMI)',
          linearised: 'Linearised (LIN)',
          'linearised-semi-implicit': 'Linearised, semi-implicit (LINSEMI)',
        },
        default: 'implicit',
      }),
      stabilisation: automatic({
        label: 'Stabilisation',
        symbol: '\\lambda',
        help: 'The automatic value, L/4, is the least for which the energy must fall. More slows the interface.',
        above: 0,
        applies: isChosen('solver.scheme', 'linearised', 'linearised-semi-implicit'),
      }),
      tolerance: number({
        label: 'Tolerance',
        help: 'A solve ends with the first cycle that changes φ by less than this.',
        min: 1e-13,
        max: 1e-2,
        default: 1e-5,
      }),
    },
  ),
};

export type Settings = ValuesOf<typeof SECTIONS>;
