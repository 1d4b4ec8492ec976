import {
  choice,
  formulaText,
  group,
  list,
  number,
  type NumberSpec,
  type ValuesOf,
} from '#core/language/parameters/spec.ts';
import { kFoldSpec } from '#core/physics/anisotropy/settings.ts';
import { UNITLESS } from '#core/physics/properties.ts';
import { meshDomainSection } from '#core/simulation/mesh-domain.ts';
import { ANGLE, PLACED_SEEDS, SEED_POSITION } from '#core/simulation/placed-seeds.ts';
import { amended, timeSection } from '#core/simulation/sections.ts';
import { START_VARIABLES } from '#core/simulation/start.ts';

const POSITIVE = { min: 1e-9, max: 1e9 };

const positive = (label: string, symbol: string, help: string, value: number): NumberSpec =>
  number({ label, symbol, help, ...POSITIVE, default: value });

const mobility = (label: string, field: string, value: number): NumberSpec =>
  number({ label, symbol: `M_${field}`, help: 'Zero holds the field fixed.', min: 0, max: 1e9, default: value });

const bias = (phase: string, value: number): NumberSpec =>
  number({
    label: `Bias of the ${phase}`,
    symbol: `b_${phase[0].toUpperCase()}`,
    help: 'Its energy at c = 1 is Wb/6, and at c = 0 it is zero. Crystals grow if the solid’s is the lower.',
    essential: true,
    above: -0.5,
    below: 0.5,
    default: value,
  });

const parameters = group(
  { label: 'Mixture', help: 'Dimensionless, at one temperature. The paper’s factor T is part of each coefficient.' },
  {
    solidBias: bias('solid', -0.15),
    liquidBias: bias('liquid', 0.05),
    misorientation: number({
      label: 'Cost of misorientation',
      symbol: 'H',
      help: 'The energy of a grain boundary for each period of Θ across it, while it stays crystalline.',
      essential: true,
      min: 0,
      max: 1e9,
      default: 0.2,
    }),
    orientationMobility: { ...mobility('Mobility of orientation', '\\Theta', 5), essential: true },
    phaseMobility: mobility('Mobility of crystallinity', '\\phi', 1),
    compositionMobility: mobility('Mobility of composition', 'c', 1),
    phaseGradient: positive('Gradient energy of φ', '\\varepsilon_\\phi^2', 'It widens a crystal’s edge.', 4),
    compositionGradient: positive('Gradient energy of c', '\\varepsilon_c^2', 'It coarsens the melt’s pattern.', 1),
    solidWell: positive('Unmixing energy of the solid', 'W_S', 'The scale of its double well in c.', 4),
    liquidWell: positive('Unmixing energy of the liquid', 'W_L', 'The scale of its double well in c.', 4),
    liquidBarrier: positive('Barrier at c = 0', 'w_L', 'Between melt and crystal. It is linear in c.', 4),
    solidBarrier: positive('Barrier at c = 1', 'w_S', 'Between melt and crystal. It is linear in c.', 4),
    smoothing: number({
      label: 'Smoothing of orientation',
      symbol: '\\kappa',
      help: 'Rounds |∇Θ| off below √κ. More of it allows longer steps, and blurs grain boundaries.',
      min: 1e-10,
      max: 100,
      default: 1e-3,
    }),
    floor: number({
      label: 'Order left in the melt',
      symbol: '\\varepsilon_r',
      help: 'The least value of ω, which keeps the equation of Θ regular.',
      min: 1e-6,
      max: 0.1,
      default: 1e-3,
    }),
  },
);

const anisotropy = amended(kFoldSpec(), {
  folds: { symbol: 'm' },
  strength: { symbol: 's_0', help: 'Convexity ends at 1/(m² − 1).', default: 0.04 },
});

const solid = group(
  { label: 'Seeds', help: 'Discs with φ = 1, c = 1 and one orientation each.' },
  {
    seeds: list({
      ...PLACED_SEEDS,
      help: 'Angles that differ by a turn of the crystal’s symmetry give the same grain.',
      default: [{ position: [48, 48] }],
      members: {
        position: { ...SEED_POSITION, lengths: [2] },
        radius: positive('Radius', 'r_0', 'Where φ starts at ½.', 10),
        angle: number({ label: 'Angle', help: 'Of the crystal’s first axis.', ...ANGLE, default: 0.3 * Math.PI }),
      },
    }),
    edge: positive('Edge width', 'd', 'A seed fades into the melt as tanh((r₀ − r)/d).', 1),
  },
);

const melt = group(
  { label: 'Melt', help: 'How it starts, outside the seeds.' },
  {
    mean: number({
      ...UNITLESS.composition,
      help: 'Crystals grow where c is near 1, so a richer melt feeds them for longer.',
      default: 0.5,
    }),
    start: formulaText({
      label: 'Starting composition',
      help: 'In x, y and c0. random is uniform between -1 and 1, anew at each node.',
      default: 'c0 + 0.05 * random',
      variables: START_VARIABLES,
    }),
    angle: number({ label: 'Mean angle', help: 'The melt has an orientation too.', ...ANGLE, default: Math.PI / 4 }),
    scatter: number({
      label: 'Scatter of the angle',
      help: 'It is random within this much of the mean.',
      ...ANGLE,
      min: 0,
      default: Math.PI / 80,
    }),
  },
);

const solver = group(
  { label: 'Solver', help: 'Newton’s method chooses each step. The defaults are the paper’s.' },
  {
    tolerance: number({
      label: 'Newton tolerance',
      symbol: '\\varepsilon',
      help: 'The last correction of a field, as a share of the field.',
      min: 1e-9,
      max: 0.1,
      default: 1e-3,
    }),
    amplification: number({
      label: 'Greatest growth of the step',
      help: 'From one step to the next.',
      above: 1,
      max: 10,
      default: 1.2,
    }),
    shortestStep: positive('Shortest step', '\\tau_{\\min}', 'The run fails if it needs a shorter one.', 1e-6),
    penalty: number({
      label: 'Penalty',
      symbol: '\\alpha',
      help: 'On jumps in the slope of c between triangles.',
      min: 6,
      max: 1000,
      default: 12.5,
    }),
  },
);

const anyMesh = meshDomainSection({ cells: [48, 48], dimensions: [2], walls: ['mirror'] });
const domain = group(anyMesh, {
  ...anyMesh.members,
  shape: choice({
    ...anyMesh.members.shape,
    help: 'A disc is as wide as the cells along x. An imported mesh must be flat.',
    options: { box: 'Box', disc: 'Disc', imported: 'Imported mesh' },
    default: 'box',
  }),
});

const time = amended(timeSection({ end: 40 }), {
  step: {
    label: 'Longest step',
    help: 'Results are taken at multiples of it. The solver takes shorter steps where it must.',
  },
});

export const SECTIONS = { parameters, anisotropy, solid, melt, domain, time, solver };

export type Settings = ValuesOf<typeof SECTIONS> & { seed: number };
