import {
  automatic,
  boolean,
  choice,
  composition,
  data,
  formulaText,
  group,
  number,
  type ValuesOf,
  vector,
} from '#core/language/parameters/spec.ts';
import { anisotropySpec } from '#core/physics/anisotropy/settings.ts';
import { type Material, materialSpec } from '#core/physics/calphad/material.ts';
import { PHYSICAL, UNITLESS } from '#core/physics/properties.ts';
import { meshDomainSection } from '#core/simulation/mesh-domain.ts';
import { isChosen, isOn, solverSection, timeSection } from '#core/simulation/sections.ts';
import { PLACE_VARIABLES, START_VARIABLES } from '#core/simulation/start.ts';

const withEnergy = (...kinds: string[]): ReturnType<typeof isChosen> => isChosen('parameters.freeEnergy', ...kinds);
const withMethod = (...names: Method[]): ReturnType<typeof isChosen> => isChosen('method.name', ...names);
const isPolynomial = withEnergy('quartic', 'tails');
const isIdeal = withEnergy('quartic', 'tails', 'logarithmic', 'bounded');
const isAlloy = withEnergy('calphad');

const parameters = group(
  {
    label: 'Mixture',
    help: 'With a CALPHAD phase, lengths are in m, times in s and energies in J. Otherwise any consistent units do.',
  },
  {
    freeEnergy: choice({
      label: 'Free energy',
      symbol: 'f',
      help: 'Tails continue the quartic as parabolas beyond its wells. A CALPHAD phase is the solid of the case’s material.',
      essential: true,
      options: {
        quartic: 'Quartic',
        tails: 'Quartic with tails',
        logarithmic: 'Logarithmic (regular solution)',
        bounded: 'Logarithmic or obstacle, from −1 to 1',
        calphad: 'CALPHAD phase',
      },
      default: 'quartic',
    }),
    reducedTemperature: number({
      label: 'Reduced temperature',
      symbol: '\\theta',
      help: 'As a share of the critical temperature. Zero gives the obstacle potential, whose phases are pure.',
      essential: true,
      min: 0,
      max: 1000,
      default: 0,
      applies: withEnergy('bounded'),
    }),
    mean: number({
      label: 'Mean composition',
      symbol: 'c_0',
      help: 'What c0 stands for in the starting state.',
      essential: true,
      default: 0,
      applies: isIdeal,
    }),
    temperature: number({ ...PHYSICAL.temperature, help: 'Of the ageing.', default: 560, applies: isAlloy }),
    composition: composition({
      label: 'Composition',
      symbol: 'c_0',
      help: 'The mole fraction of the solute.',
      essential: true,
      default: { ZN: 0.38 },
      applies: isAlloy,
    }),
    start: formulaText({
      label: 'Starting state',
      help: 'In x, y, z and c0. random is uniform between -1 and 1, anew in each cell.',
      essential: true,
      default: 'c0 + 0.02 * random',
      variables: START_VARIABLES,
    }),
    height: number({
      label: 'Energy scale',
      symbol: 'A',
      help: 'The factor of the free energy.',
      above: 0,
      default: 0.25,
      applies: isIdeal,
    }),
    wells: vector({
      label: 'Wells',
      symbol: 'c_\\alpha, c_\\beta',
      help: 'The compositions of the two phases.',
      lengths: [2],
      default: [-1, 1],
      applies: isPolynomial,
    }),
    interaction: number({
      label: 'Interaction',
      symbol: '\\chi',
      help: 'The mixture unmixes above 2.',
      essential: true,
      above: 0,
      max: 10,
      default: 3,
      applies: withEnergy('logarithmic'),
    }),
    offset: number({
      label: 'Energy offset',
      symbol: 'f_0',
      help: 'A constant in the free energy density, to match a paper’s values.',
      default: 0,
      applies: isIdeal,
    }),
    gradientEnergy: number({
      ...UNITLESS.gradientEnergy,
      symbol: '\\kappa',
      help: 'It sets the width of interfaces. For a CALPHAD phase, in J/m.',
      default: 1,
    }),
    mobility: number({
      label: 'Mobility',
      symbol: 'M_0',
      help: 'The flux for each unit of gradient in the chemical potential.',
      above: 0,
      default: 1,
      applies: isIdeal,
    }),
    degenerate: boolean({
      label: 'Degenerate mobility',
      help: 'M0 times c(1 − c), or for a quartic times (c − cα)(cβ − c): it vanishes in the pure phases.',
      default: false,
      applies: withEnergy('quartic', 'tails', 'logarithmic'),
    }),
    diffusivity: number({
      label: 'Diffusivity',
      symbol: 'D',
      help: 'Of both elements. The mobility is D v_m c0(1 − c0)/RT.',
      unit: 'm²/s',
      above: 0,
      default: 1e-15,
      applies: isAlloy,
    }),
    molarVolume: number({ ...PHYSICAL.molarVolume, help: 'Of the solid.', default: 1e-5, applies: isAlloy }),
  },
);

export const METHODS = {
  spectral: 'Spectral, with step control: the fast choice for any box',
  explicit: 'Explicit: short steps, but on a GPU or a cluster',
  'discrete-variational': 'Discrete variational derivative (Furihata): exact energy balance',
  mixed: 'Mixed elements, backward Euler (Feng and Prohl): any shape',
  recovery: 'Adaptive Crank–Nicolson (Tian et al.): any shape, thin interfaces, long times',
  residual: 'Adaptive with elasticity (Bartels and Müller): misfit stress, stability',
  penalty: 'Quadratic interior penalty (Wells and Garikipati): one unknown',
  strips: 'Strips in parallel (Garai and Mandal): domain decomposition',
  goal: 'Goal-oriented estimate (van der Zee et al.): the error of one number',
  'schur-newton': 'Nonsmooth Schur–Newton (Gräser): anisotropy, and quenches down to zero',
};
export type Method = keyof typeof METHODS;

/** The methods that can refine their mesh. */
export const REFINING: Method[] = ['recovery', 'residual', 'schur-newton'];

const isNonsmooth = withMethod('schur-newton');
const isElastic = (read: (path: string) => unknown): boolean =>
  withMethod('residual')(read) && isOn('method.misfit')(read);

const method = group(
  { label: 'Method', help: 'All methods solve the same equation. The default needs no further choice.' },
  {
    name: choice({
      label: 'Method',
      help: 'Each option says when it is of use. All but the first two use a mesh.',
      essential: true,
      options: METHODS,
      default: 'spectral',
    }),
    tolerance: automatic({
      label: 'Step tolerance',
      help: 'As a share of the miscibility gap: the error of a spectral step, or the change in a Crank–Nicolson step.',
      min: 1e-9,
      max: 0.5,
      applies: withMethod('spectral', 'recovery'),
    }),
    precision: { ...solverSection.members.precision, applies: withMethod('explicit') },
    gradedUntil: number({
      label: 'Graded start until',
      symbol: '\\hat t_0',
      help: 'Steps grow evenly from nothing up to this time, for a rough start. Zero for none.',
      min: 0,
      default: 0,
      applies: withMethod('mixed'),
    }),
    levels: number({
      label: 'Levels of refinement',
      help: 'How often the edges of the mesh may be halved. Zero keeps the mesh fixed.',
      integer: true,
      min: 0,
      max: 8,
      default: 0,
      applies: withMethod(...REFINING),
    }),
    uniform: boolean({
      label: 'Refine everywhere',
      help: 'Instead of where the estimate is large. The first step is then solved on each level in turn.',
      default: false,
      applies: isNonsmooth,
    }),
    meshTolerance: number({
      label: 'Mesh tolerance',
      help: 'The estimated error of the gradient, as a share of the gradient.',
      min: 1e-3,
      max: 1,
      default: 0.1,
      applies: (read) => withMethod('recovery')(read) || (isNonsmooth(read) && !read('method.uniform')),
    }),
    fullyImplicit: boolean({
      label: 'Fully implicit',
      help: 'It does not slow the clock as the semi-implicit step does, but its length has a limit.',
      default: false,
      applies: isNonsmooth,
    }),
    newtonTolerance: number({
      label: 'Newton tolerance',
      help: 'A step is solved when an update, as a share of the range of the composition, falls below this.',
      min: 1e-12,
      max: 1e-2,
      default: 1e-6,
      applies: isNonsmooth,
    }),
    misfit: number({
      label: 'Misfit',
      symbol: '\\eta',
      help: 'The stress-free strain for each unit of composition. Zero for no elasticity.',
      default: 0,
      applies: withMethod('residual'),
    }),
    stiffness: vector({
      label: 'Elastic constants',
      symbol: 'C_{11}, C_{12}, C_{44}',
      help: 'Of a cubic solid in plane strain, in the units of f.',
      lengths: [3],
      default: [2, 1, 20],
      applies: isElastic,
    }),
    penalty: number({
      label: 'Penalty',
      symbol: '\\alpha',
      help: 'On jumps of the normal gradient. Below about 5 the method is unstable.',
      min: 1,
      default: 10,
      applies: withMethod('penalty'),
    }),
    implicitness: number({
      label: 'Implicitness',
      symbol: '\\theta',
      help: '½ is Crank–Nicolson, and 1 backward Euler.',
      min: 0.5,
      max: 1,
      default: 0.5,
      applies: withMethod('penalty'),
    }),
    coupling: choice({
      label: 'Coupling',
      help: 'Dirichlet–Neumann takes two strips.',
      options: { neumann: 'Neumann–Neumann', dirichlet: 'Dirichlet–Neumann' },
      default: 'neumann',
      applies: withMethod('strips'),
    }),
    strips: number({
      label: 'Strips',
      help: 'Of equal width, across x.',
      integer: true,
      min: 2,
      max: 256,
      default: 2,
      applies: withMethod('strips'),
    }),
    relaxation: automatic({
      label: 'Relaxation',
      symbol: '\\theta',
      help: 'The best is ¼ for Neumann–Neumann and ½ for Dirichlet–Neumann.',
      above: 0,
      below: 1,
      applies: withMethod('strips'),
    }),
    goal: formulaText({
      label: 'Weight of the goal',
      symbol: '\\bar q',
      help: 'The goal is the integral of this times the composition at the end time.',
      default: 'x',
      variables: PLACE_VARIABLES,
      applies: withMethod('goal'),
    }),
    splitting: automatic({
      label: 'Splitting',
      symbol: '2\\alpha',
      help: 'The curvature that is taken implicitly. The automatic value is that of the wells.',
      above: 0,
      applies: withMethod('goal'),
    }),
  },
);

export const SECTIONS = {
  material: data<Material | null>({
    ...materialSpec,
    applies: isAlloy,
    default: null,
    read: (stored, place) => (stored === null ? null : materialSpec.read(stored, place)),
    schema: () => ({ anyOf: [{ type: 'null' }, materialSpec.schema()] }),
  }),
  parameters,
  anisotropy: anisotropySpec({ default: 'isotropic', applies: isNonsmooth }),
  domain: meshDomainSection({ cells: [256, 256], dimensions: [1, 2, 3], walls: ['mirror', 'periodic'] }),
  time: timeSection({ end: 1000 }),
  method,
};

export type Settings = ValuesOf<typeof SECTIONS> & { seed: number };
