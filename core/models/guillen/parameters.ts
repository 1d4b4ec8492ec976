import {
  automatic,
  boolean,
  choice,
  group,
  list,
  number,
  type NumberSpec,
  type ValuesOf,
} from '#core/language/parameters/spec.ts';
import { UNITLESS } from '#core/physics/properties.ts';
import { PLACED_SEEDS, SEED_POSITION } from '#core/simulation/placed-seeds.ts';
import { domainSection, schemeSection, timeSection } from '#core/simulation/sections.ts';

const LARGE = 1e6;
const SIGNED = { min: -LARGE, max: LARGE };
const POSITIVE = { min: 1 / LARGE, max: LARGE };

const parameters = group(
  { label: 'Alloy and interface', help: 'Dimensionless: scale the box to a length of about 1.' },
  {
    temperature: number({
      label: 'Temperature',
      symbol: '\\theta_0',
      help: 'At the start.',
      essential: true,
      ...SIGNED,
      default: -0.5,
    }),
    startComposition: number({
      ...UNITLESS.composition,
      help: 'The fraction of component A at the start, in both phases.',
      default: 0.3,
    }),
    segregation: number({
      label: 'Segregation',
      symbol: 'M',
      help: 'For dilute A the partition coefficient is exp(2M).',
      essential: true,
      min: -5,
      max: 5,
      default: 0.5,
    }),
    latentHeat: number({
      ...UNITLESS.latentHeat,
      symbol: 'l',
      help: 'For each unit of volume.',
      max: LARGE,
      default: 1,
    }),
    interfaceWidth: number({
      label: 'Interface width',
      symbol: '\\varepsilon',
      help: 'φ = tanh(x/2ε) at rest.',
      essential: true,
      ...POSITIVE,
      default: 0.02,
    }),
    relaxation: number({
      label: 'Relaxation',
      symbol: '\\alpha',
      help: 'A higher value slows the interface.',
      ...POSITIVE,
      default: 1,
    }),
    coupling: number({
      label: 'Coupling',
      symbol: '\\beta',
      help: 'ε[s]/3σ, from the entropy of fusion and the surface tension.',
      min: 0,
      max: LARGE,
      default: 0.1,
    }),
    meltingPointA: number({
      label: 'Melting point of A',
      symbol: '\\theta_A',
      help: 'At c = 1.',
      ...SIGNED,
      default: 0.2,
    }),
    meltingPointB: number({
      label: 'Melting point of B',
      symbol: '\\theta_B',
      help: 'At c = 0.',
      ...SIGNED,
      default: 0,
    }),
    heatCapacity: number({
      label: 'Heat capacity',
      symbol: 'C_v',
      help: 'For each unit of volume.',
      ...POSITIVE,
      default: 1,
    }),
    truncateDrive: boolean({
      label: 'Truncate c in the melting point',
      help: 'Holds c to [0, 1] in the driving force as well, which tightens the paper’s stability bounds.',
      default: false,
    }),
  },
);

const coefficient = (label: string, symbol: string, value: number): NumberSpec =>
  number({ label, symbol, help: 'It may be zero.', min: 0, max: LARGE, default: value });

const transport = group(
  { label: 'Transport', help: 'Each coefficient goes linearly in φ from its solid value to its liquid one.' },
  {
    liquidConductivity: coefficient('Conductivity of the liquid', 'K_1(1)', 1),
    solidConductivity: coefficient('Conductivity of the solid', 'K_1(-1)', 1),
    liquidDiffusivity: coefficient('Diffusivity in the liquid', 'K_2(1)', 1),
    solidDiffusivity: coefficient('Diffusivity in the solid', 'K_2(-1)', 0),
    floor: automatic({
      label: 'Floor',
      symbol: 'g',
      help: 'Added to a vanishing coefficient, as a share of its other value. The proofs need it; it may be zero.',
      min: 0,
      max: 1,
    }),
    margin: number({
      label: 'Solid margin',
      help: 'The solid’s values hold this far above φ = −1, so that a superheated solid leaks no solute.',
      min: 0,
      max: 1,
      default: 0,
    }),
  },
);

const solid = group(
  { label: 'Seeds', help: 'Where the solid starts.' },
  {
    layer: number({
      label: 'Solid layer',
      help: 'The thickness of a flat layer on the lower x wall. Zero for none.',
      essential: true,
      min: 0,
      default: 0.2,
    }),
    seeds: list({
      ...PLACED_SEEDS,
      help: 'Round crystals.',
      default: [],
      members: { position: SEED_POSITION },
    }),
    radius: number({ ...UNITLESS.seedRadius, help: 'Of each placed seed.', default: 0.2 }),
  },
);

export const SECTIONS = {
  parameters,
  transport,
  domain: domainSection({ cells: [400], dimensions: [1, 2, 3], walls: ['mirror', 'periodic'] }),
  time: timeSection({ end: 0.2 }),
  solid,
  solver: schemeSection(
    choice({
      label: 'Scheme',
      help: 'The paper’s two take steps that ignore the grid, on one CPU thread. The explicit one suits GPUs.',
      essential: true,
      options: { nonlinear: 'Implicit, nonlinear', linear: 'Implicit, linear', explicit: 'Explicit' },
      default: 'nonlinear',
    }),
  ),
};

export type Settings = ValuesOf<typeof SECTIONS>;
