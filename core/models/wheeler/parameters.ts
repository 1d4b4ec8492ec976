import { choice, group, number, type ValuesOf, vector } from '#core/language/parameters/spec.ts';
import { PHYSICAL, UNITLESS } from '#core/physics/properties.ts';
import { domainSection, hasDimensions, schemeSection, timeSection } from '#core/simulation/sections.ts';

const parameters = group(
  { label: 'Metal and interface', help: 'A pure metal and its undercooled melt. The defaults are those of nickel.' },
  {
    undercooling: number({
      label: 'Undercooling',
      symbol: '\\Delta T',
      help: 'How far the melt starts below the melting point.',
      essential: true,
      unit: 'K',
      min: 1e-3,
      max: 3000,
      default: 216.79,
    }),
    interfaceWidth: number({
      ...PHYSICAL.interfaceWidth,
      help: 'φ goes from 0.1 to 0.9 over 6.2 δ. Speeds depend on it: thinner is more accurate and slower.',
      min: 1e-12,
      max: 1e-3,
      default: 1.064e-8,
    }),
    anisotropy: number({
      ...UNITLESS.anisotropy,
      symbol: '\\gamma',
      help: 'Of the interface energy, with four-fold symmetry. Below 0.01 the tips split.',
      default: 0.01,
      applies: hasDimensions(2),
    }),
    noise: number({
      ...UNITLESS.noise,
      symbol: 'A_n',
      help: 'Random kicks in each cell and step, which start side branches. Their effect depends on grid and step.',
      essential: true,
      max: 1,
      default: 0,
      applies: hasDimensions(2),
    }),
    meltingPoint: number({ ...PHYSICAL.meltingPoint, help: 'Of a flat interface at rest.', default: 1728 }),
    interfaceEnergy: number({ ...PHYSICAL.interfaceEnergy, default: 0.37 }),
    latentHeat: number({ ...PHYSICAL.latentHeat, help: 'For each unit of volume.', default: 2.35e9 }),
    heatCapacity: number({
      ...PHYSICAL.heatCapacity,
      symbol: 'c',
      help: 'For each unit of volume; the same in both phases.',
      default: 5.42e6,
    }),
    thermalDiffusivity: number({ ...PHYSICAL.thermalDiffusivity, symbol: '\\kappa', default: 1.55e-5 }),
    kineticCoefficient: number({ ...PHYSICAL.kineticCoefficient, symbol: '\\mu', min: 1e-6, max: 1e4, default: 2.85 }),
  },
);

const solid = group(
  {
    label: 'Seed',
    help: 'One crystal at the origin. A 2-D box holds a quarter of it; a 1-D box is a sphere’s radius.',
  },
  {
    semiAxes: vector({
      label: 'Semi-axes',
      symbol: 'r_0',
      help: 'Of an ellipse, along x and y. One entry gives a circle or a sphere.',
      essential: true,
      unit: 'm',
      displayUnit: 'nm',
      above: 0,
      lengths: [1, 2],
      default: [3.192e-7, 1.596e-7],
    }),
    profile: choice({
      label: 'Edge',
      help: 'How φ starts across the seed’s edge.',
      options: { smooth: 'Profile at rest', step: 'Step' },
      default: 'smooth',
    }),
    temperature: choice({
      label: 'Temperature',
      help: 'Of the seed at the start.',
      options: { melting: 'At the melting point', melt: 'As cold as the melt' },
      default: 'melting',
    }),
  },
);

export const SECTIONS = {
  parameters,
  domain: domainSection({
    cells: [400, 200],
    dimensions: [1, 2],
    walls: ['mirror', 'mirror-fixed'],
    unit: 'm',
    displayUnit: 'nm',
  }),
  time: timeSection({ end: 7e-8, unit: 's', displayUnit: 'ns' }),
  solid,
  solver: schemeSection(
    choice({
      label: 'Scheme',
      help: 'The paper’s takes long steps on one CPU thread. The explicit one, for 2-D, runs on all threads or a GPU.',
      options: { implicit: 'Implicit heat (ADI or Crank–Nicolson)', explicit: 'Explicit' },
      default: 'implicit',
    }),
  ),
};

export type Settings = ValuesOf<typeof SECTIONS> & { seed: number };
