import { InputError } from '#core/errors.ts';
import type { Grid } from '#core/language/grid/grid.ts';
import { orAutomatic } from '#core/language/parameters/spec.ts';
import { formatNumber } from '#core/language/text/numbers.ts';
import { KELVIN } from '#core/physics/properties.ts';
import { advice, between } from '#core/simulation/checks/remedy.ts';
import { gridOf } from '#core/simulation/sections.ts';
import { tieLine, type TwoPhases, twoPhasesOf } from './equations.ts';
import type { Settings } from './parameters.ts';

/** All values are SI. */
export interface Scales {
  settings: Settings;
  grid: Grid;
  length: number;
  phases: TwoPhases;
  hasMelt: boolean;
  mode: Settings['thermal']['mode'];
  /** At the starting temperature. */
  tie: [number, number];
  /** Of the left and the right phase. */
  start: [number, number];
  diffusivities: [number, number];
  /** ε² and τ̃, by Eq. 11. */
  gradientEnergy: number;
  relaxation: number;
  timeStep: number;
  /** The longest accurate step, and the process that sets it. */
  accurate: { step: number; process: string };
  automatic: Record<string, number>;
}

function refuseOutsideField({ parameters: { temperature } }: Settings, { range: [low, high] }: TwoPhases): void {
  if (temperature > low && temperature < high) return;
  throw new InputError(
    'parameters.temperature',
    `The two phases cannot coexist at ${formatNumber(temperature)} K${low < high ? `, only from ${formatNumber(low)} to ${formatNumber(high)} K` : ''}.`,
    low < high
      ? advice`Choose a temperature such as ${between('parameters.temperature', low, Math.min(high, KELVIN.max), 'K')}.`
      : 'Give the components different melting points, or the solids different compositions.',
  );
}

export function scalesOf(settings: Settings): Scales {
  const { parameters, components, thermal, domain, time } = settings;
  const { interfaceWidth: width, barrier, kineticCoefficient, solidDiffusivity } = parameters;
  const phases = twoPhasesOf(settings);
  refuseOutsideField(settings, phases);
  const hasMelt = parameters.phases === 'solid-liquid';
  const mode = hasMelt ? thermal.mode : 'uniform';
  // The paper's 300 points over 0.05 cm.
  const spacing = width / 13.5;
  const grid = gridOf(domain, orAutomatic(domain.spacing, spacing));
  const tie = tieLine(phases, parameters.temperature);
  const middle = (tie[0] + tie[1]) / 2;
  const uniform = orAutomatic(parameters.startComposition, middle);
  const diffusivities: Scales['diffusivities'] = [
    solidDiffusivity,
    hasMelt ? parameters.liquidDiffusivity : solidDiffusivity,
  ];
  const gradientEnergy = (barrier * width ** 2) / 8;
  const mixed = (pure1: number, pure2: number): number => middle * pure1 + (1 - middle) * pure2;
  const { latentHeat1, latentHeat2, meltingPoint1, meltingPoint2 } = components;
  const entropy = mixed(latentHeat1 / meltingPoint1, latentHeat2 / meltingPoint2);
  const relaxation = hasMelt ? (3 * width * entropy) / (8 * kineticCoefficient) : gradientEnergy / solidDiffusivity;
  const heatedSpeed = (kineticCoefficient * mixed(latentHeat1, latentHeat2)) / thermal.heatCapacity;
  const oscillates = thermal.amplitude > 0 && mode !== 'insulated';
  // The factors are empirical.
  const accurate = [
    { step: (10 * relaxation) / barrier, process: 'the relaxation of the interface' },
    { step: (0.05 * width ** 2) / Math.max(...diffusivities), process: 'diffusion across the interface' },
    { step: oscillates ? thermal.period / 200 : Infinity, process: 'the oscillation' },
    // Latent heat acts on the front one step late.
    { step: mode === 'uniform' ? Infinity : thermal.diffusivity / heatedSpeed ** 2, process: 'the latent heat' },
  ].reduce((shortest, limit) => (limit.step < shortest.step ? limit : shortest));
  const suitedStep = Math.min(accurate.step, time.end / 100);
  return {
    settings,
    grid,
    length: grid.cells[0] * grid.spacing[0],
    phases,
    hasMelt,
    mode,
    tie,
    start: parameters.start === 'uniform' ? [uniform, uniform] : tie,
    diffusivities,
    gradientEnergy,
    relaxation,
    timeStep: orAutomatic(time.step, suitedStep),
    accurate,
    automatic: { 'domain.spacing': spacing, 'time.step': suitedStep, 'parameters.startComposition': middle },
  };
}

/** The temperature that the furnace asks for: of the whole box, or at its ends and in a line between them. */
export function furnaceTemperature({ settings, mode, length }: Scales, x: number, time: number): number {
  const { temperature, frontPosition } = settings.parameters;
  const { gradient, coolingRate, amplitude, period } = settings.thermal;
  const swing = amplitude * Math.sin((2 * Math.PI * time) / period);
  if (mode === 'uniform') return temperature - coolingRate * time + swing;
  const resting = temperature + gradient * (x - frontPosition * length);
  return mode === 'insulated' ? resting : resting - coolingRate * time + (swing * x) / length;
}
