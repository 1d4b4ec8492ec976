import {
  automatic,
  boolean,
  choice,
  composition,
  group,
  list,
  number,
  type ValuesOf,
} from '#core/language/parameters/spec.ts';
import { materialSpec } from '#core/physics/calphad/material.ts';
import { anisotropyParameter, PHYSICAL, UNITLESS } from '#core/physics/properties.ts';
import { CRYSTAL_ANGLE, INTERFACE_PARAMETERS } from '#core/physics/solidification/growth-parameters.ts';
import { windowParameters } from '#core/simulation/moving-window.ts';
import { ANGLE, PLACED_SEEDS, SEED_POSITION } from '#core/simulation/placed-seeds.ts';
import { domainSection, hasDimensions, isOn, solverSection, timeSection } from '#core/simulation/sections.ts';

const parameters = group(
  { label: 'Alloy and interface', help: 'The state of the melt, and the properties of the solid–liquid interface.' },
  {
    temperature: number({ ...PHYSICAL.temperature, default: 770 }),
    composition: composition({
      label: 'Melt composition',
      symbol: 'x_0',
      help: 'The mole fraction of the solute in the melt.',
      essential: true,
      default: { MG: 0.18 },
    }),
    interfaceWidth: { ...INTERFACE_PARAMETERS.interfaceWidth, unit: 'm', displayUnit: 'nm', min: 1e-11, max: 1e-3 },
    anisotropy: anisotropyParameter(0.02),
    noise: number({
      ...UNITLESS.noise,
      help: 'Random kicks to the phase field, which start side branches. Its strength does not depend on the time step.',
      essential: true,
      default: 0,
    }),
    interfaceEnergy: number({ ...PHYSICAL.interfaceEnergy, default: 0.15 }),
    liquidDiffusivity: number({ ...PHYSICAL.liquidDiffusivity, default: 3e-9 }),
    solidDiffusivity: number({
      ...PHYSICAL.solidDiffusivity,
      help: 'Zero is close to the truth for substitutional solutes, and runs faster.',
      default: 0,
    }),
    molarVolume: number({ ...PHYSICAL.molarVolume, default: 1.1e-5 }),
    kinetics: boolean({
      label: 'Attachment kinetics',
      help: 'Without it the interface stays in local equilibrium at any speed.',
      default: false,
    }),
    kineticCoefficient: number({
      ...PHYSICAL.kineticCoefficient,
      above: 0,
      default: 0.1,
      applies: isOn('parameters.kinetics'),
    }),
    antiTrapping: INTERFACE_PARAMETERS.antiTrapping,
  },
);

const thermal = group(
  { label: 'Cooling', help: 'How the temperature varies. Latent heat is taken to be carried away at once.' },
  {
    coolingRate: number({ ...PHYSICAL.coolingRate, help: 'Of the whole box.', min: 0, default: 0 }),
    gradient: number({ ...PHYSICAL.gradient, help: 'The box is hotter towards +x.', default: 0 }),
    pullingSpeed: number({
      ...PHYSICAL.pullingSpeed,
      help: 'The speed of the isotherms along +x.',
      default: 0,
      applies: isOn('thermal.gradient'),
    }),
    movingWindow: boolean({
      label: 'Moving window',
      help: 'The box follows the front along +x, and fresh melt enters.',
      default: false,
    }),
    ...windowParameters('Front', { applies: isOn('thermal.movingWindow') }),
  },
);

const solid = group(
  { label: 'Seeds', help: 'Where the solid starts.' },
  {
    seeds: list({
      ...PLACED_SEEDS,
      default: [{}],
      members: {
        position: { ...SEED_POSITION, unit: 'm', displayUnit: 'µm' },
        angle: CRYSTAL_ANGLE,
        tilt: number({ label: 'Tilt', help: 'Then about its own y.', ...ANGLE, applies: hasDimensions(3) }),
        roll: number({ label: 'Roll', help: 'Then about its own x.', ...ANGLE, applies: hasDimensions(3) }),
      },
    }),
    radius: automatic({
      label: 'Seed radius',
      symbol: 'r_0',
      help: 'The automatic value is five interface widths, or about twice the critical radius if that is more.',
      unit: 'm',
      displayUnit: 'nm',
      above: 0,
    }),
    randomSeeds: number({
      label: 'Random seeds',
      help: 'This many more, at random places and in random orientations.',
      integer: true,
      min: 0,
      max: 500,
      default: 0,
    }),
    layer: number({
      label: 'Solid layer',
      help: 'The thickness of a flat layer on the lower x wall, with its crystal axes along the grid. Zero for none.',
      unit: 'm',
      displayUnit: 'µm',
      min: 0,
      default: 0,
    }),
    nucleationSites: number({
      label: 'Nucleation sites',
      help: 'Random places in the box where a grain appears once the melt there is undercooled enough.',
      integer: true,
      min: 0,
      max: 500,
      default: 0,
    }),
    nucleationUndercooling: number({
      label: 'Nucleation undercooling',
      symbol: '\\Delta T_N',
      help: 'The mean over the sites, below the liquidus of the melt at the site.',
      unit: 'K',
      above: 0,
      default: 20,
      applies: isOn('solid.nucleationSites'),
    }),
    nucleationSpread: number({
      label: 'Spread of undercooling',
      symbol: '\\Delta T_\\sigma',
      help: 'The standard deviation over the sites.',
      unit: 'K',
      min: 0,
      default: 2,
      applies: isOn('solid.nucleationSites'),
    }),
  },
);

const solver = group(
  { label: solverSection.label, help: solverSection.help },
  {
    scheme: choice({
      label: 'Scheme',
      help:
        'The isotropic scheme gives the same crystal in any orientation, on coarser cells. ' +
        'The plain one is the paper’s, and favours the axes of the grid. A file that names neither means the plain one.',
      options: { isotropic: 'Isotropic (preconditioned)', plain: 'Plain (Tennyson et al.)' },
      default: 'plain',
    }),
    ...solverSection.members,
  },
);

export const SECTIONS = {
  material: materialSpec,
  parameters,
  domain: domainSection({ cells: [512, 512], dimensions: [1, 2, 3], unit: 'm', displayUnit: 'nm' }),
  time: timeSection({ end: 1.28e-5, unit: 's', displayUnit: 'µs' }),
  solid,
  thermal,
  solver,
};

export type Settings = ValuesOf<typeof SECTIONS> & { seed: number };
