/**
 * The properties of materials and processes that several models ask for. A model adds its default, and what differs:
 * `number({ ...PHYSICAL.molarVolume, default: 1e-5 })`. Where there is no help or range here, it depends on the model.
 */
import { type Described, type Measure, number, type NumberSpec } from '#core/language/parameters/spec.ts';

type Properties = Record<string, Partial<Described & Measure>>;

/** The measure of a temperature that is no difference. */
export const KELVIN = { unit: 'K', absolute: true, min: 1, max: 6000 };

/** In SI units. */
export const PHYSICAL = {
  temperature: {
    label: 'Temperature',
    symbol: 'T',
    help: 'At the start. In a gradient, at the starting front.',
    essential: true,
    unit: 'K',
    absolute: true,
    above: 0,
    max: KELVIN.max,
  },
  gradient: { label: 'Temperature gradient', symbol: 'G', unit: 'K/m', min: 0 },
  coolingRate: { label: 'Cooling rate', symbol: 'R', unit: 'K/s' },
  pullingSpeed: { label: 'Pulling speed', symbol: 'V_p', unit: 'm/s', min: 0 },
  meltingPoint: { label: 'Melting point', symbol: 'T_M', ...KELVIN },
  latentHeat: { label: 'Latent heat', symbol: 'L', unit: 'J/m³', displayUnit: 'J/cm³', min: 1e3, max: 1e12 },
  heatCapacity: { label: 'Heat capacity', unit: 'J/(m³ K)', displayUnit: 'J/(cm³ K)', min: 1e3, max: 1e9 },
  molarVolume: {
    label: 'Molar volume',
    symbol: 'v_m',
    help: 'The same in both phases.',
    unit: 'm³/mol',
    min: 1e-6,
    max: 1e-3,
  },
  thermalDiffusivity: {
    label: 'Thermal diffusivity',
    help: 'The same in both phases.',
    unit: 'm²/s',
    min: 1e-10,
    max: 1e-2,
  },
  liquidDiffusivity: {
    label: 'Diffusivity in the liquid',
    symbol: 'D_L',
    help: 'Of the solute.',
    unit: 'm²/s',
    min: 1e-20,
    max: 1e-4,
  },
  solidDiffusivity: { label: 'Diffusivity in the solid', symbol: 'D_S', unit: 'm²/s', min: 0, max: 1e-4 },
  interfaceWidth: { label: 'Interface width', symbol: '\\delta', essential: true, unit: 'm', displayUnit: 'nm' },
  interfaceEnergy: {
    label: 'Interface energy',
    symbol: '\\sigma',
    help: 'The mean over all directions.',
    unit: 'J/m²',
    min: 1e-4,
    max: 10,
  },
  kineticCoefficient: {
    label: 'Kinetic coefficient',
    symbol: '\\mu_k',
    help: 'The speed of the interface for each kelvin of kinetic undercooling.',
    unit: 'm/(s K)',
  },
} satisfies Properties;

/** Pure numbers, and quantities in the model's own units. */
export const UNITLESS = {
  undercooling: { label: 'Undercooling', symbol: '\\Delta', essential: true, min: 0 },
  composition: { label: 'Composition', symbol: 'c_0', essential: true, min: 0, max: 1 },
  partition: {
    label: 'Partition coefficient',
    symbol: 'k',
    help: 'The composition of the solid over that of the liquid, in equilibrium.',
    min: 0.01,
    max: 0.99,
  },
  latentHeat: { label: 'Latent heat', symbol: 'K', essential: true, min: 0 },
  thermalDiffusivity: { label: 'Thermal diffusivity', symbol: 'D', help: 'The same in both phases.' },
  gradientEnergy: { label: 'Gradient coefficient', essential: true, above: 0 },
  obstacleWidth: {
    label: 'Interface width',
    symbol: '\\varepsilon',
    help: 'With the obstacle, the layer between the phases is πεγ thick.',
    essential: true,
    above: 0,
  },
  anisotropy: { label: 'Anisotropy', symbol: '\\varepsilon_4', essential: true, min: 0, max: 0.066 },
  folds: { essential: true, integer: true, min: 2, max: 12 },
  noise: { label: 'Interface noise', symbol: 'A', min: 0, max: 0.5 },
  seedRadius: { label: 'Seed radius', symbol: 'r_0', above: 0 },
} satisfies Properties;

export function anisotropyParameter(strength: number): NumberSpec {
  return number({
    ...UNITLESS.anisotropy,
    help:
      'Of the interface energy, with cubic symmetry. It is seldom known well, and where diffusion limits growth, ' +
      'half of it roughly halves the speed of a free tip. At 1/15 the crystal would get corners.',
    default: strength,
  });
}
