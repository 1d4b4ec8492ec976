import { InputError } from '#core/errors.ts';
import { formatNumber } from '#core/language/text/numbers.ts';
import { type BinaryAlloy, binaryAlloy } from '#core/physics/calphad/alloy.ts';
import { advice, type Advised, between } from '#core/simulation/checks/remedy.ts';
import type { Settings } from './parameters.ts';

/** The alloy, and the melt that the case starts from. */
export interface Melt {
  alloy: BinaryAlloy;
  solute: string;
  nominal: number;
  liquidus: number;
  molarVolume: number;
}

/** The tie line at one temperature, and what follows from it. */
export interface Equilibrium {
  temperature: number;
  solid: number;
  liquid: number;
  /** Ω = (x_L − x_0)/(x_L − x_S). */
  supersaturation: number;
  /** ζ = G_L'' (x_L − x_S)² / v_m, in J/m³. The capillary length is σ/ζ. */
  stiffness: number;
  /** dx_S/dx_L at equal chemical potential, which is k in a dilute alloy. */
  solidResponse: number;
}

/** In K below the liquidus: the warmest tie line that is asked for. */
export const JUST_BELOW = 1e-3;

export const kelvin = (temperature: number): string => `${formatNumber(temperature, 5)} K`;

export function meltOf({ material, parameters }: Pick<Settings, 'material' | 'parameters'>): Melt {
  const [solvent, solute] = material.elements;
  const given = Object.keys(parameters.composition);
  if (given.length !== 1 || given[0] !== solute) {
    const cause = `The alloy is ${solvent}–${solute}, but the composition gives ${given.join(' and ') || 'nothing'}.`;
    throw new InputError('parameters.composition', cause, `Give the mole fraction of ${solute} alone.`);
  }
  const alloy = binaryAlloy(material);
  const nominal = parameters.composition[solute];
  const liquidus = alloy.liquidus(nominal);
  if (liquidus === undefined) {
    const cause = `${material.solid} forms from a melt of ${formatNumber(nominal)} ${solute} at no temperature.`;
    throw new InputError(`parameters.composition.${solute}`, cause, 'Choose another composition or solid phase.');
  }
  return { alloy, solute, nominal, liquidus, molarVolume: parameters.molarVolume };
}

export function equilibriumAt({ alloy, nominal, molarVolume }: Melt, temperature: number): Equilibrium | undefined {
  const tieLine = alloy.tieLine(temperature, nominal);
  if (!tieLine) return undefined;
  const [solid, liquid] = tieLine;
  const { curvature } = alloy.curve('liquid', temperature).at(liquid);
  return {
    temperature,
    solid,
    liquid,
    supersaturation: (liquid - nominal) / (liquid - solid),
    stiffness: (curvature * (liquid - solid) ** 2) / molarVolume,
    solidResponse: alloy.solidIsCompound ? 0 : curvature / alloy.curve('solid', temperature).at(solid).curvature,
  };
}

/** The same, if a run can use it: the phases differ, and the liquid is convex. */
export function usableEquilibriumAt(melt: Melt, temperature: number): Equilibrium | undefined {
  const found = equilibriumAt(melt, temperature);
  return found && found.stiffness > 0 ? found : undefined;
}

export function requireEquilibrium(melt: Melt, temperature: number): Equilibrium {
  const found = usableEquilibriumAt(melt, temperature);
  if (found) return found;
  const cause = `The solid and the liquid have no common tangent at ${kelvin(temperature)}; the liquidus is ${kelvin(melt.liquidus)}.`;
  const suited = suitedTemperature(melt);
  if (suited) throw new InputError('parameters.temperature', cause, advice`Use a temperature of about ${suited}.`);
  throw new InputError(`parameters.composition.${melt.solute}`, cause, 'Choose another composition or solid phase.');
}

/** The first temperature below the liquidus with this supersaturation, or the last at which there is a tie line. */
export function temperatureFor(melt: Melt, supersaturation: number): number {
  const reaches = (undercooling: number): boolean =>
    !((equilibriumAt(melt, melt.liquidus - undercooling)?.supersaturation ?? NaN) < supersaturation);
  let [low, high] = [0, 1e-3];
  while (high < melt.liquidus / 2 && !reaches(high)) [low, high] = [high, 2 * high];
  high = Math.min(high, melt.liquidus * 0.6);
  for (let round = 0; round < 12; round++) {
    const middle = (low + high) / 2;
    if (reaches(middle)) high = middle;
    else low = middle;
  }
  return melt.liquidus - low;
}

/** High enough for a dendrite within seconds, and low enough for diffusion to be in control. */
export const SUITED_SUPERSATURATION = 0.55;

/** The temperature to advise, if the melt has one: all remedies name it, so that they agree. It is above `floor`. */
export function suitedTemperature(melt: Melt, floor = 0): Advised | undefined {
  const near = Math.max(temperatureFor(melt, SUITED_SUPERSATURATION), floor && floor + (melt.liquidus - floor) / 10);
  if (!(near < melt.liquidus)) return undefined;
  const advised = between('parameters.temperature', floor, melt.liquidus, 'K', near);
  const found = usableEquilibriumAt(melt, advised.value);
  return found && found.supersaturation < 1 ? advised : undefined;
}
