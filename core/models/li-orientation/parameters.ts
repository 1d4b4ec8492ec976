import { choice, group, list, number, type ValuesOf } from '#core/language/parameters/spec.ts';
import { UNITLESS } from '#core/physics/properties.ts';
import { ANGLE, PLACED_SEEDS, SEED_POSITION } from '#core/simulation/placed-seeds.ts';
import { domainSection, isChosen, isOn, schemeSection, timeSection } from '#core/simulation/sections.ts';

const isPlanar = (read: (path: string) => unknown): boolean => (read('domain.cells') as number[]).length === 2;
const POSITIVE = { min: 1e-9, max: 1e9 };

const parameters = group(
  { label: 'Melt and interface', help: 'A pure substance, in dimensionless numbers. The melting point is zero.' },
  {
    undercooling: number({
      ...UNITLESS.undercooling,
      symbol: '-T_\\infty',
      help: 'The melt starts this far below the melting point, and the nuclei at it.',
      max: 10,
      default: 0.55,
    }),
    latentHeat: number({
      ...UNITLESS.latentHeat,
      help: 'More of it gives slower and thinner arms.',
      ...POSITIVE,
      default: 0.8,
    }),
    anisotropy: number({
      ...UNITLESS.anisotropy,
      help: 'Of the interface energy. Past 1/(m² − 1) the crystal gets corners.',
      max: 0.2,
      default: 0.05,
    }),
    folds: number({
      ...UNITLESS.folds,
      label: 'Arms',
      symbol: 'm',
      help: 'The fold number of the symmetry. Crystals in 3-D are cubic.',
      default: 4,
      applies: isPlanar,
    }),
    interfaceWidth: number({
      label: 'Interface width',
      symbol: '\\varepsilon',
      help: 'φ = tanh(x/√2ε) at rest.',
      ...POSITIVE,
      default: 0.0112,
    }),
    relaxationTime: number({
      label: 'Relaxation time',
      symbol: '\\tau',
      help: 'Of the phase field.',
      ...POSITIVE,
      default: 0.5519,
    }),
    diffusivity: number({ ...UNITLESS.thermalDiffusivity, ...POSITIVE, default: 2.25e-4 }),
    coupling: number({
      label: 'Coupling',
      symbol: '\\lambda',
      help: 'Of temperature to the phase field.',
      ...POSITIVE,
      default: 380,
    }),
    weighting: choice({
      label: 'Weight of the coupling',
      symbol: 'p',
      help: 'Where in the interface latent heat is released. The paper offers both.',
      options: { quartic: '(1 − φ²)²', quadratic: '1 − φ²' },
      default: 'quartic',
    }),
  },
);

const orientation = group(
  { label: 'Orientation field', help: 'The direction θ in which arms prefer to grow.', applies: isPlanar },
  {
    pattern: choice({
      label: 'Pattern',
      help: 'How θ starts around each nucleus: at its angle, or turning with the distance from it, by its twist.',
      essential: true,
      options: { grains: 'One angle for each nucleus', spiral: 'Spiral', pinwheel: 'Pinwheel' },
      default: 'grains',
    }),
    mobility: number({
      label: 'Mobility',
      symbol: 'M_\\theta',
      help: 'The paper has 1. Zero holds the pattern fixed.',
      min: 0,
      max: 1e6,
      default: 1,
    }),
    stiffness: number({
      label: 'Cost of misorientation',
      symbol: 's',
      help: 'Makes gradients of θ cost energy in the solid, so that grains straighten and keep their boundaries.',
      min: 0,
      max: 100,
      default: 0,
    }),
    smoothing: number({
      label: 'Smoothing',
      symbol: '\\eta',
      help: 'Rounds |∇θ| off below this gradient.',
      min: 1e-4,
      max: 100,
      default: 0.1,
      applies: isOn('orientation.stiffness'),
    }),
  },
);

const solid = group(
  { label: 'Seeds', help: 'Where the solid starts: φ = tanh((r₀ − r)/w).' },
  {
    seeds: list({
      ...PLACED_SEEDS,
      default: [{}],
      members: {
        position: SEED_POSITION,
        angle: number({
          label: 'Angle',
          help: 'θ at the seed.',
          ...ANGLE,
          applies: isPlanar,
        }),
        twist: number({
          label: 'Twist',
          help: 'Half-turns of a spiral over half the box’s diagonal. A pinwheel has θ = twist · (sin r/r − 1).',
          min: -100,
          max: 100,
          default: 5,
          applies: isChosen('orientation.pattern', 'spiral', 'pinwheel'),
        }),
      },
    }),
    radius: number({ ...UNITLESS.seedRadius, help: 'Where φ starts at zero.', default: 0.02 }),
    edge: number({
      label: 'Edge width',
      symbol: 'w',
      help: 'The paper’s seeds are far softer than the interface.',
      above: 0,
      default: 0.072,
    }),
  },
);

const engine = schemeSection(
  choice({
    label: 'Scheme',
    help: 'The paper’s never raises a modified energy, and uses one CPU thread. The explicit one uses all, or a GPU.',
    essential: true,
    options: { quadratized: 'Linear and energy-stable', explicit: 'Explicit' },
    default: 'quadratized',
  }),
);
const applies = isChosen('solver.scheme', 'quadratized');

const solver = group(engine, {
  ...engine.members,
  shift: number({
    label: 'Energy shift',
    symbol: 'B',
    help: 'U = √(e + B). The scheme differs from the equations by about 1/B, and a larger B damps a long step less.',
    min: 0.01,
    max: 1e9,
    default: 5,
    applies,
  }),
  centring: choice({
    label: 'U in the forces',
    help: 'The paper prints the new value, which adds a first-order error.',
    options: { midpoint: 'At the middle of the step', printed: 'At its end, as printed' },
    default: 'midpoint',
    applies,
  }),
});

export const SECTIONS = {
  parameters,
  orientation,
  domain: domainSection({ cells: [160, 160], dimensions: [2, 3], walls: ['mirror', 'periodic'] }),
  time: timeSection({ end: 80 }),
  solid,
  solver,
};

export type Settings = ValuesOf<typeof SECTIONS>;
