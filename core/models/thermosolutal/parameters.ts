import { choice, group, number, type ValuesOf } from '#core/language/parameters/spec.ts';
import { anisotropyParameter, UNITLESS } from '#core/physics/properties.ts';
import { growthSolverSection } from '#core/physics/solidification/adaptive/parameters.ts';
import { GROWTH_SECTIONS, INTERFACE_PARAMETERS } from '#core/physics/solidification/growth-parameters.ts';
import { domainSection, timeSection } from '#core/simulation/sections.ts';

const { interfaceWidth, capillaryLength, kineticCoefficient, antiTrapping, noise } = INTERFACE_PARAMETERS;

const MODES = { coupled: 'Heat and solute', isothermal: 'Isothermal', front: 'Flat front with kinetics (1-D)' };

const unless =
  (...modes: (keyof typeof MODES)[]) =>
  (read: (path: string) => unknown): boolean =>
    !modes.some((mode) => mode === read('parameters.mode'));

const parameters = group(
  { label: 'Alloy and interface', help: 'A dilute binary alloy. Temperatures are in units of L/cₚ.' },
  {
    mode: choice({
      label: 'Mode',
      help: 'Isothermal leaves latent heat out. The flat front starts from its exact steady profiles.',
      essential: true,
      options: MODES,
      default: 'coupled',
    }),
    undercooling: number({
      ...UNITLESS.undercooling,
      help: 'Of the melt below its liquidus. In the isothermal mode, the supersaturation Ω.',
      min: 0.001,
      max: 50,
      default: 0.55,
    }),
    scaledComposition: number({
      label: 'Scaled composition',
      symbol: 'Mc_\\infty',
      help: '|m|(1 − k)c∞ over L/cₚ: how much the solute counts against the heat. Zero is a pure melt.',
      essential: true,
      min: 0,
      max: 50,
      default: 0.5325,
      applies: unless('isothermal'),
    }),
    lewisNumber: number({
      label: 'Lewis number',
      symbol: '\\mathrm{Le}',
      help: 'The thermal diffusivity over that of the solute. The time step shrinks in proportion.',
      essential: true,
      min: 0.01,
      max: 1e4,
      default: 1,
      applies: unless('isothermal'),
    }),
    partition: number({ ...UNITLESS.partition, essential: true, default: 0.15 }),
    anisotropy: { ...anisotropyParameter(0.02), applies: unless('front') },
    interfaceWidth,
    capillaryLength: { ...capillaryLength, applies: unless('front') },
    diffusivity: number({
      label: 'Solute diffusivity',
      symbol: 'D',
      help: 'In the liquid. The solid has none.',
      min: 1e-12,
      max: 1e12,
      default: 1,
    }),
    kineticCoefficient,
    relaxationTime: number({
      label: 'Relaxation time',
      symbol: '\\tau_0',
      help: 'A flat front needs no capillary length, so τ is given and the coupling λ follows from it.',
      min: 1e-12,
      max: 1e12,
      default: 1,
      applies: unless('coupled', 'isothermal'),
    }),
    correction: choice({
      label: 'Thin-interface correction',
      help: 'Which composition enters the relation of τ, λ and β. The steady one is unknown in the coupled mode.',
      options: { local: 'Local composition', steady: 'Steady composition', none: 'None (sharp-interface limit)' },
      default: 'local',
    }),
    antiTrapping,
    noise,
  },
);

export const SECTIONS = {
  parameters,
  domain: domainSection({ cells: [384, 384], dimensions: [1, 2, 3] }),
  time: timeSection({ end: 400_000 }),
  ...GROWTH_SECTIONS,
  solver: growthSolverSection,
};

export type Settings = ValuesOf<typeof SECTIONS> & { seed: number };
