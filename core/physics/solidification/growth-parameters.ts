import {
  automatic,
  boolean,
  group,
  list,
  number,
  type ValueOf,
  type ValuesOf,
} from '#core/language/parameters/spec.ts';
import { windowParameters } from '#core/simulation/moving-window.ts';
import { ANGLE, PLACED_SEEDS, SEED_POSITION } from '#core/simulation/placed-seeds.ts';
import { hasDimensions, isOn, type TimeSection } from '#core/simulation/sections.ts';
import { UNITLESS } from '../properties.ts';

export const INTERFACE_PARAMETERS = {
  capillaryLength: number({
    label: 'Capillary length',
    symbol: 'd_0',
    help: 'Any consistent units will do. With d₀ = D = 1, lengths are in d₀, times in d₀²/D, and speeds are V·d₀/D.',
    min: 1e-12,
    max: 1e6,
    default: 1,
  }),
  interfaceWidth: automatic({
    label: 'Interface width',
    symbol: 'W_0',
    help: 'A numerical length: thinner is more accurate and slower. The automatic value suits the expected tip.',
    essential: true,
    min: 1e-12,
    max: 1e9,
  }),
  kineticCoefficient: number({
    label: 'Kinetic coefficient',
    symbol: '\\beta',
    help: 'The kinetic undercooling for each unit of speed. Zero keeps the interface in local equilibrium.',
    min: 0,
    max: 1e12,
    default: 0,
  }),
  kineticAnisotropy: number({
    label: 'Kinetic anisotropy',
    symbol: '\\varepsilon_k',
    help: 'A positive value makes attachment easiest along the crystal axes.',
    min: -0.5,
    max: 0.5,
    default: 0,
  }),
  antiTrapping: boolean({
    label: 'Anti-trapping current',
    help: 'Cancels the solute that a wide interface would trap. Switch it off only to see that error.',
    default: true,
  }),
  noise: number({
    ...UNITLESS.noise,
    help: 'Random kicks to the interface, which start side branches. Its strength does not depend on the time step.',
    default: 0,
  }),
};

export const MELT_PARAMETERS = {
  undercooling: number({
    ...UNITLESS.undercooling,
    help: 'Of the melt below its melting point, in units of L/cₚ.',
    min: 0.001,
    max: 5,
    default: 0.55,
  }),
  diffusivity: number({ ...UNITLESS.thermalDiffusivity, min: 1e-12, max: 1e12, default: 1 }),
};

export const CRYSTAL_ANGLE = number({
  label: 'Angle',
  help: 'Turns the crystal about z.',
  ...ANGLE,
  applies: hasDimensions(2),
});

export const GROWTH_SECTIONS = {
  solid: group(
    { label: 'Seeds', help: 'Where the solid starts. All of it has one orientation.' },
    {
      seeds: list({
        ...PLACED_SEEDS,
        default: [{}],
        members: { position: SEED_POSITION },
      }),
      radius: automatic({
        ...UNITLESS.seedRadius,
        help: 'In 1-D, the thickness. The automatic value is three interface widths or three critical radii.',
      }),
      angle: CRYSTAL_ANGLE,
    },
  ),
  window: group(
    { label: 'Moving window', help: 'Lets a short box follow a tip for a long way.' },
    {
      moving: boolean({
        label: 'Follow the tip',
        help: 'The box moves along +x, and fresh melt enters.',
        default: false,
      }),
      ...windowParameters('Tip', { applies: isOn('window.moving') }),
    },
  ),
};

export type GrowthSettings = ValuesOf<typeof GROWTH_SECTIONS> & { time: ValueOf<TimeSection> };
