import { automatic, choice, group, number, type NumberSpec, type ValuesOf } from '#core/language/parameters/spec.ts';
import { KELVIN, PHYSICAL } from '#core/physics/properties.ts';
import { domainSection, isChosen, isOn, timeSection } from '#core/simulation/sections.ts';

const hasMelt = isChosen('parameters.phases', 'solid-liquid');
const hasTwoSolids = isChosen('parameters.phases', 'two-solids');
const conducts = (read: (path: string) => unknown): boolean => hasMelt(read) && read('thermal.mode') !== 'uniform';
const isImposed = (read: (path: string) => unknown): boolean => !conducts(read) || read('thermal.mode') === 'ends';

const FRACTION = { above: 0, below: 1 };

const parameters = group(
  { label: 'Alloy and interface', help: 'An ideal solution of two components; c is the mole fraction of the first.' },
  {
    phases: choice({
      label: 'Phases',
      help: 'A crystal in its melt, or two neighbouring lamellae α and β. The solid or α lies at the left.',
      essential: true,
      options: { 'solid-liquid': 'Solid and liquid', 'two-solids': 'Two solids' },
      default: 'solid-liquid',
    }),
    temperature: number({ ...PHYSICAL.temperature, above: undefined, min: KELVIN.min, default: 1000 }),
    start: choice({
      label: 'Starting composition',
      help: 'Each phase at its end of the tie line, or both alike and so out of equilibrium.',
      essential: true,
      options: { equilibrium: 'On the tie line', uniform: 'Uniform' },
      default: 'equilibrium',
    }),
    startComposition: automatic({
      label: 'Uniform composition',
      symbol: 'c_0',
      help: 'The automatic value is the middle of the tie line.',
      essential: true,
      ...FRACTION,
      applies: isChosen('parameters.start', 'uniform'),
    }),
    frontPosition: number({
      label: 'Front position',
      help: 'Where the interface starts, as a fraction of the box.',
      ...FRACTION,
      default: 0.5,
    }),
    interfaceWidth: number({
      ...PHYSICAL.interfaceWidth,
      help: 'A numerical length: φ = tanh(2x/δ). A moving interface traps solute unless Vδ/D is small.',
      displayUnit: 'µm',
      min: 1e-10,
      max: 1e-2,
      default: 2.25e-5,
    }),
    barrier: number({
      label: 'Barrier height',
      symbol: 'W',
      help: 'Numerical too: it must outweigh the chemical energies, and a flat front does not depend on it.',
      unit: 'J/m³',
      displayUnit: 'J/cm³',
      min: 1,
      max: 1e13,
      default: 2e9,
    }),
    liquidDiffusivity: number({ ...PHYSICAL.liquidDiffusivity, default: 1e-9, applies: hasMelt }),
    solidDiffusivity: number({
      ...PHYSICAL.solidDiffusivity,
      help: 'With two solids, in both.',
      min: 1e-30,
      default: 1e-11,
    }),
    kineticCoefficient: number({
      ...PHYSICAL.kineticCoefficient,
      symbol: '\\beta',
      help: 'The speed of the interface for each kelvin of undercooling. A higher one needs shorter steps.',
      min: 1e-20,
      max: 100,
      default: 2e-5,
      applies: hasMelt,
    }),
    molarVolume: number({ ...PHYSICAL.molarVolume, default: 1e-5 }),
  },
);

const meltingPoint = (index: number, value: number): NumberSpec =>
  number({
    label: `Melting point ${index}`,
    symbol: `T_${index}`,
    help: `Of pure component ${index}.`,
    ...KELVIN,
    default: value,
  });
const latentHeat = (index: number, value: number): NumberSpec =>
  number({
    ...PHYSICAL.latentHeat,
    label: `Latent heat ${index}`,
    symbol: `\\Delta H_${index}`,
    help: `Of pure component ${index}, for each unit of volume.`,
    max: 1e11,
    default: value,
  });

const components = group(
  { label: 'Components', help: 'They set the lens of the phase diagram.', applies: hasMelt },
  {
    meltingPoint1: meltingPoint(1, 600),
    meltingPoint2: meltingPoint(2, 1234),
    latentHeat1: latentHeat(1, 4.77e8),
    latentHeat2: latentHeat(2, 1.13e9),
  },
);

const solubility = (phase: string, symbol: string, value: number): NumberSpec =>
  number({
    label: `Composition of ${phase}`,
    symbol: `c_${symbol}`,
    help: 'At the reference temperature.',
    ...FRACTION,
    default: value,
  });
const solvusSlope = (phase: string, symbol: string, value: number): NumberSpec =>
  number({
    label: `Slope for ${phase}`,
    symbol: `dc_${symbol}/dT`,
    help: 'How that composition changes with temperature.',
    unit: '1/K',
    min: -1,
    max: 1,
    default: value,
  });

const solvus = group(
  { label: 'Solvus lines', help: 'Two straight lines that bound the two-phase field.', applies: hasTwoSolids },
  {
    temperature: number({
      label: 'Reference temperature',
      help: 'Where the compositions are given.',
      ...KELVIN,
      default: 950,
    }),
    alpha: solubility('α', '\\alpha', 0.2),
    beta: solubility('β', '\\beta', 0.9),
    alphaSlope: solvusSlope('α', '\\alpha', 4e-4),
    betaSlope: solvusSlope('β', '\\beta', -2e-4),
  },
);

const thermal = group(
  { label: 'Furnace', help: 'How the temperature varies.' },
  {
    mode: choice({
      label: 'Heat flow',
      help: 'Unless it is uniform, the temperature follows from conduction and latent heat.',
      essential: true,
      options: { uniform: 'Uniform temperature', ends: 'Ends held by the furnace', insulated: 'Insulated ends' },
      default: 'uniform',
      applies: hasMelt,
    }),
    gradient: number({
      ...PHYSICAL.gradient,
      help: 'The liquid end is the hotter.',
      displayUnit: 'K/cm',
      default: 0,
      applies: conducts,
    }),
    coolingRate: number({
      ...PHYSICAL.coolingRate,
      help: 'Of both ends, or of the whole box. A negative rate heats.',
      essential: true,
      default: 0,
      applies: isImposed,
    }),
    amplitude: number({
      label: 'Oscillation',
      symbol: 'A',
      help: 'The amplitude of a sine on the hot end’s temperature, or on that of the whole box.',
      essential: true,
      unit: 'K',
      min: 0,
      default: 0,
      applies: isImposed,
    }),
    period: number({
      label: 'Period',
      symbol: 'P',
      help: 'Of the oscillation.',
      essential: true,
      unit: 's',
      above: 0,
      default: 2,
      applies: isOn('thermal.amplitude'),
    }),
    heatCapacity: number({
      ...PHYSICAL.heatCapacity,
      symbol: 'C_v',
      help: 'For each unit of volume.',
      default: 2.7e6,
      applies: conducts,
    }),
    diffusivity: number({ ...PHYSICAL.thermalDiffusivity, symbol: '\\alpha', default: 1e-5, applies: conducts }),
  },
);

export const SECTIONS = {
  parameters,
  components,
  solvus,
  thermal,
  domain: domainSection({ cells: [300], dimensions: [1], walls: ['mirror'], unit: 'm', displayUnit: 'µm' }),
  time: timeSection({ end: 300, unit: 's' }),
};

export type Settings = ValuesOf<typeof SECTIONS>;
