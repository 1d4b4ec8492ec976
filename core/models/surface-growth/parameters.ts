import {
  automatic,
  boolean,
  choice,
  formulaText,
  group,
  list,
  number,
  type ValuesOf,
  vector,
} from '#core/language/parameters/spec.ts';
import { anisotropySpec } from '#core/physics/anisotropy/settings.ts';
import { UNITLESS } from '#core/physics/properties.ts';
import { meshDomainSection } from '#core/simulation/mesh-domain.ts';
import { PLACED_SEEDS } from '#core/simulation/placed-seeds.ts';
import { amended, isChosen, timeSection } from '#core/simulation/sections.ts';
import { PLACE_VARIABLES, START_VARIABLES } from '#core/simulation/start.ts';

const isStefan = isChosen('parameters.problem', 'stefan');
const diffuses = isChosen('parameters.problem', 'stefan', 'cahn-hilliard');
const fromSeeds = isChosen('solid.start', 'seeds');
const mesh = meshDomainSection({ cells: [24, 24], dimensions: [2], walls: ['mirror'] });

const parameters = group(
  { label: 'Problem', help: 'The model has no units. The crystal is φ = −1.' },
  {
    problem: choice({
      label: 'Problem',
      help: 'All three are cases of the same pair of equations.',
      essential: true,
      options: {
        stefan: 'Crystal growth (Stefan)',
        'cahn-hilliard': 'Unmixing (Cahn–Hilliard)',
        'allen-cahn': 'Motion by curvature (Allen–Cahn)',
      },
      default: 'stefan',
    }),
    ambient: number({
      label: 'Ambient temperature',
      symbol: 'w_D',
      help: 'From the melting point, so negative for growth. The melt starts at it.',
      essential: true,
      default: -8,
      applies: isStefan,
    }),
    heldRim: boolean({
      label: 'Hold the rim at it',
      help: 'Otherwise no heat crosses the rim. A closed surface has none.',
      default: true,
      applies: isStefan,
    }),
    width: number({ ...UNITLESS.obstacleWidth, default: 0.02 }),
    tension: number({
      label: 'Surface tension',
      symbol: '\\alpha',
      help: 'On the interface, w = ακ − ρV, with the weighted curvature κ.',
      essential: true,
      above: 0,
      default: 0.03,
    }),
    kinetics: number({
      label: 'Kinetic coefficient',
      symbol: '\\rho',
      help: 'The undercooling for each unit of speed. In unmixing it acts as a viscosity.',
      min: 0,
      default: 0.01,
    }),
    latentHeat: number({
      label: 'Latent heat',
      symbol: '\\lambda',
      help: 'In unmixing it is the jump of composition.',
      above: 0,
      default: 1,
      applies: diffuses,
    }),
    heatCapacity: number({
      label: 'Heat capacity',
      symbol: '\\vartheta',
      help: 'Zero makes diffusion instantaneous, as suits snow.',
      min: 0,
      default: 0,
      applies: isStefan,
    }),
    conductivity: number({
      label: 'Conductivity',
      symbol: 'K_+',
      help: 'Where φ = 1. In unmixing it is the mobility.',
      above: 0,
      default: 1,
      applies: diffuses,
    }),
    crystalConductivity: automatic({
      label: 'Conductivity of the crystal',
      symbol: 'K_-',
      help: 'Where φ = −1. The automatic value is that of the other phase.',
      above: 0,
      applies: diffuses,
    }),
    potential: choice({
      label: 'Potential',
      symbol: '\\Psi',
      help: 'With the obstacle the phases are exactly ±1, which is faster.',
      options: { obstacle: 'Obstacle', quartic: 'Quartic' },
      default: 'obstacle',
    }),
    release: choice({
      label: 'Release of latent heat',
      symbol: '\\varrho',
      help: 'Across the interface. The even form keeps the heat exactly, but lets a deep undercooling disturb the melt.',
      options: { even: 'Even: ½', linear: 'Towards the crystal: ½(1 − φ)', peaked: 'Peaked: 15(1 − φ²)²/16' },
      default: 'linear',
      applies: isStefan,
    }),
  },
);

export const SECTIONS = {
  parameters,
  anisotropy: anisotropySpec({ default: 'hexagon', forms: ['isotropic', 'l1', 'hexagon', 'ellipsoids'] }),
  variation: group(
    { label: 'Variation in space', help: 'How the interface energy changes from place to place.' },
    {
      frame: choice({
        label: 'Axes of the anisotropy',
        help: 'A crystal with carried axes has the same symmetry everywhere. They need a cap.',
        essential: true,
        options: { fixed: 'Fixed in space', carried: 'Carried from the pole along geodesics' },
        default: 'fixed',
        applies: isChosen('anisotropy.form', 'l1', 'hexagon', 'ellipsoids'),
      }),
      factor: formulaText({
        label: 'Factor of the energy',
        symbol: 'f',
        help: 'A positive formula in x, y and z, by which γ is multiplied.',
        default: '1',
        variables: PLACE_VARIABLES,
      }),
    },
  ),
  solid: group(
    { label: 'Start', help: 'Where the crystal is at first.' },
    {
      start: choice({
        label: 'Start from',
        help: 'Round seeds, or any pattern.',
        essential: true,
        options: { seeds: 'Seeds', formula: 'A formula' },
        default: 'seeds',
      }),
      seeds: list({
        ...PLACED_SEEDS,
        help: 'A click on the surface places one.',
        applies: fromSeeds,
        default: [{}],
        members: {
          position: vector({
            label: 'Position',
            help: 'Of its centre. On a sphere or a cap only its direction from the centre counts.',
            lengths: [3],
            default: [0, 0, 1],
          }),
        },
      }),
      radius: automatic({
        ...UNITLESS.seedRadius,
        help: 'The automatic value is one thickness of the interface.',
        applies: fromSeeds,
      }),
      formula: formulaText({
        label: 'Starting φ',
        help: 'In x, y and z. random is uniform between -1 and 1, anew in each cell.',
        essential: true,
        default: '0.1 * random',
        variables: START_VARIABLES.filter((name) => name !== 'c0'),
        applies: isChosen('solid.start', 'formula'),
      }),
    },
  ),
  domain: amended(mesh, {
    shape: { default: 'cap' },
    cells: { help: 'Of the coarse mesh, across the shape. It is refined at the interface.' },
    spacing: { help: 'Of the coarse mesh. The automatic value makes the shape 2 wide.' },
    walls: { applies: () => false },
  }),
  time: timeSection({ end: 0.04 }),
  solver: group(
    { label: 'Solver', help: 'Each step is solved by nonsmooth Schur–Newton.' },
    {
      levels: automatic({
        label: 'Levels of refinement',
        help: 'How often the edges are halved at the interface. The automatic value puts six or more across it.',
        integer: true,
        min: 0,
        max: 8,
      }),
      tolerance: number({
        label: 'Tolerance',
        help: 'A step is solved when an update of φ falls below this.',
        min: 1e-12,
        max: 1e-2,
        default: 1e-4,
      }),
    },
  ),
};

export type Settings = ValuesOf<typeof SECTIONS> & { seed: number };
