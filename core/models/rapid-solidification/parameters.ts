import { automatic, boolean, group, number, type ValuesOf } from '#core/language/parameters/spec.ts';
import { anisotropyParameter, PHYSICAL, UNITLESS } from '#core/physics/properties.ts';
import { INTERFACE_PARAMETERS } from '#core/physics/solidification/growth-parameters.ts';
import { windowParameters } from '#core/simulation/moving-window.ts';
import { domainSection, hasDimensions, isOn, solverSection, timeSection } from '#core/simulation/sections.ts';

const parameters = group(
  {
    label: 'Alloy and interface',
    help: 'A dilute binary alloy with straight phase boundaries. The defaults are Al–Cu.',
  },
  {
    soluteFraction: number({
      label: 'Solute content',
      symbol: 'c_\\infty',
      help: 'By mass or by moles, whichever the liquidus slope is for.',
      essential: true,
      displayUnit: '%',
      min: 1e-6,
      max: 0.5,
      default: 0.03,
    }),
    widthFactor: number({
      label: 'Interface width factor',
      symbol: 'S',
      help: 'The interface is this many times its real width. Thinner is more accurate and much slower.',
      essential: true,
      min: 1,
      max: 20,
      default: 5,
    }),
    enhancement: automatic({
      label: 'Enhancement of diffusion',
      symbol: 'A',
      help: 'Speeds up diffusion inside the wide interface. The automatic value is fitted to the real k(V) and m(V).',
      min: 1,
      max: 200,
    }),
    anisotropy: { ...anisotropyParameter(0.012), applies: hasDimensions(2) },
    kineticAnisotropy: { ...INTERFACE_PARAMETERS.kineticAnisotropy, default: 0.1, applies: hasDimensions(2) },
    noise: INTERFACE_PARAMETERS.noise,
    meltingPoint: number({ ...PHYSICAL.meltingPoint, help: 'Of the pure solvent.', min: 100, default: 933 }),
    liquidusSlope: number({
      label: 'Liquidus slope',
      symbol: 'm_e',
      help: 'How far the liquidus falls with the solute content, in equilibrium.',
      unit: 'K',
      displayUnit: 'K/%',
      min: 1,
      max: 1e5,
      default: 260,
    }),
    partition: number({ ...UNITLESS.partition, symbol: 'k_e', default: 0.14 }),
    liquidDiffusivity: number({
      ...PHYSICAL.liquidDiffusivity,
      help: 'Of the solute. The solid has none.',
      min: 1e-12,
      max: 1e-6,
      default: 2.4e-9,
    }),
    gibbsThomson: number({
      label: 'Gibbs–Thomson coefficient',
      symbol: '\\Gamma',
      help: 'The undercooling for each unit of curvature.',
      unit: 'K m',
      displayUnit: 'K µm',
      min: 1e-9,
      max: 1e-5,
      default: 1.96e-7,
    }),
    kineticCoefficient: number({ ...PHYSICAL.kineticCoefficient, min: 1e-3, max: 100, default: 0.5 }),
    realWidth: number({
      label: 'Real interface width',
      symbol: 'W_0',
      help: 'It sets the speed D/W₀ at which solute starts to be trapped.',
      unit: 'm',
      displayUnit: 'nm',
      min: 1e-10,
      max: 1e-7,
      default: 1e-9,
    }),
  },
);

const speed = { unit: 'm/s', min: 1e-4, max: 100 };
const withLatentHeat = isOn('thermal.latentHeat');

const thermal = group(
  { label: 'Gradient', help: 'The sample is hotter towards +x, and its isotherms move that way.' },
  {
    pullingSpeed: number({
      ...PHYSICAL.pullingSpeed,
      help: 'The speed of the isotherms, at the start.',
      essential: true,
      ...speed,
      default: 0.96,
    }),
    gradient: number({
      ...PHYSICAL.gradient,
      help: 'With latent heat, its mean over the heated length.',
      essential: true,
      min: 1e3,
      max: 1e10,
      default: 5e6,
    }),
    ramp: boolean({
      label: 'Speed ramp',
      help: 'The pulling speed changes at a steady rate, and then stays at its final value.',
      essential: true,
      default: false,
    }),
    finalSpeed: number({
      label: 'Final speed',
      help: 'The pulling speed at the end of the ramp.',
      essential: true,
      ...speed,
      default: 1.8,
      applies: isOn('thermal.ramp'),
    }),
    rampTime: automatic({
      label: 'Length of the ramp',
      help: 'The automatic value is the whole run.',
      unit: 's',
      displayUnit: 'µs',
      above: 0,
      applies: isOn('thermal.ramp'),
    }),
    latentHeat: boolean({
      label: 'Latent heat',
      help: 'Without it the gradient is frozen. With it a burst of growth warms the front, and bands lie closer.',
      essential: true,
      default: false,
    }),
    adiabaticRise: number({
      label: 'Latent heat over heat capacity',
      symbol: 'L/c_p',
      help: 'How much freezing would warm an insulated sample.',
      unit: 'K',
      min: 0,
      max: 3000,
      default: 340.5,
      applies: withLatentHeat,
    }),
    diffusivity: number({
      ...PHYSICAL.thermalDiffusivity,
      symbol: 'D_T',
      min: 1e-7,
      default: 5.35e-5,
      applies: withLatentHeat,
    }),
    heatedLength: number({
      label: 'Heated length',
      help: 'Between two planes of fixed temperature, which move with the isotherms. The front starts midway.',
      unit: 'm',
      displayUnit: 'µm',
      min: 1e-7,
      max: 1e-3,
      default: 4e-5,
      applies: withLatentHeat,
    }),
  },
);

const front = group(
  { label: 'Front', help: 'It starts flat. The box follows it, and fresh melt enters.' },
  {
    temperature: automatic({
      label: 'Starting temperature',
      help: 'At the front. In 1-D the automatic value is the steady one, and in 2-D that at which a burst ends.',
      unit: 'K',
      absolute: true,
      above: 0,
      max: 6000,
    }),
    ripple: number({
      label: 'Ripple',
      help: 'The root mean square of random waves on the starting front, in interface widths.',
      min: 0,
      max: 10,
      default: 0.5,
      applies: hasDimensions(2),
    }),
    ...windowParameters('Front', { holdAt: 0.75, keepTrail: true }),
  },
);

export const SECTIONS = {
  parameters,
  thermal,
  domain: domainSection({ cells: [256, 216], dimensions: [1, 2], unit: 'm', displayUnit: 'nm' }),
  time: timeSection({ end: 5e-6, unit: 's', displayUnit: 'µs' }),
  front,
  solver: solverSection,
};

export type Settings = ValuesOf<typeof SECTIONS> & { seed: number };
