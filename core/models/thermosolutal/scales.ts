import { InputError, type Remedy } from '#core/errors.ts';
import { orAutomatic } from '#core/language/parameters/spec.ts';
import {
  A1,
  A2,
  CELL,
  coupledStableStep,
  type GrowthScales,
  suitedWidth,
  withAutomatic,
} from '#core/physics/solidification/free-growth.ts';
import { LAPLACIAN_RATE, phaseRate } from '#core/physics/solidification/phase-field.ts';
import { advice, atMost } from '#core/simulation/checks/remedy.ts';
import { gridOf } from '#core/simulation/sections.ts';
import { type Alloy, tipsOf } from './forecast.ts';
import type { Settings } from './parameters.ts';

/** The least c_l/c∞ that enters τ. Only a melting interface gets below it, and the step has to suit the shortest τ. */
export const LEANEST_LIQUID = 0.8;

export interface Scales extends GrowthScales, Alloy {
  /** β/a₁ and a₂W0/D, in units of W0 and τ0: τ/λ is the first, plus the second times 1/Le + Mc∞ c_l/c∞. */
  kinetic: number;
  diffusive: number;
  /** What the solute's share of the undercooling comes to at an Ivantsov needle. */
  supersaturation: number;
}

function refuseImpossible({ parameters, domain }: Settings): void {
  const { mode, correction, kineticCoefficient, undercooling, partition } = parameters;
  const refuse = (name: string, cause: string, remedy: string | Remedy): never => {
    throw new InputError(`parameters.${name}`, cause, remedy);
  };
  if (mode === 'front' && domain.cells.length > 1) {
    refuse('mode', 'The flat front is a 1-D mode.', 'Give the domain one dimension, or choose another mode.');
  }
  if (kineticCoefficient === 0 && (mode === 'front' || correction === 'none')) {
    const what = mode === 'front' ? 'The flat front' : 'The sharp-interface limit';
    refuse('kineticCoefficient', `${what} needs attachment kinetics.`, 'Give a kinetic coefficient above zero.');
  }
  if (mode === 'coupled' && correction === 'steady') {
    refuse('correction', 'With latent heat the composition at the interface is not known.', 'Use the local one.');
  }
  if (mode === 'isothermal' && (1 - partition) * undercooling >= 1) {
    refuse(
      'undercooling',
      'A melt with any solute in it cannot be this supersaturated.',
      advice`Use ${atMost('parameters.undercooling', 0.8)} or less.`,
    );
  }
}

function alloyOf({ parameters }: Settings): Alloy {
  const { mode, undercooling, partition, scaledComposition, lewisNumber } = parameters;
  if (mode !== 'isothermal')
    return { solutal: scaledComposition, thermal: 1 / lewisNumber, steadyLiquid: 1 / partition };
  // This choice makes d0 the solutal capillary length.
  const solutal = 1 - (1 - partition) * undercooling;
  return { solutal, thermal: 0, steadyLiquid: 1 / solutal };
}

export function scalesOf(settings: Settings): Scales {
  refuseImpossible(settings);
  const { parameters, domain } = settings;
  const { mode, correction, capillaryLength, diffusivity, undercooling, partition } = parameters;
  const dimensions = domain.cells.length;
  const alloy = alloyOf(settings);
  const { forecast, sizing, supersaturation } = tipsOf(settings, alloy);
  const suited = suitedWidth(sizing, diffusivity);
  const width = orAutomatic(parameters.interfaceWidth, suited);
  const relaxationTime =
    mode === 'front' ? parameters.relaxationTime : (A1 * A2 * width ** 3) / (capillaryLength * diffusivity);
  const kinetic = (parameters.kineticCoefficient * width) / (A1 * relaxationTime);
  const diffusive = correction === 'none' ? 0 : (A2 * width ** 2) / (diffusivity * relaxationTime);
  const perCoupling = (liquid: number): number =>
    kinetic + diffusive * (alloy.thermal + alloy.solutal * (correction === 'steady' ? alloy.steadyLiquid : liquid));
  const coupling = mode === 'front' ? 1 / perCoupling(alloy.steadyLiquid) : (A1 * width) / capillaryLength;
  const grid = gridOf(domain, orAutomatic(domain.spacing, CELL * width));
  const cell = grid.spacing[0] / width;
  const least = perCoupling(LEANEST_LIQUID);
  const shortest = mode === 'front' ? 1 : coupling * least;
  const phase = phaseRate(dimensions, cell, parameters.anisotropy, (shortest * undercooling) / least) / shortest;
  // Beside a solid that holds almost no solute, a face lets through more than the cell behind it would.
  const solute = LAPLACIAN_RATE[dimensions - 1] * (partition < 0.1 ? (1 + Math.cosh(Math.SQRT2 * cell)) / 2 : 1);
  const heat = alloy.thermal && LAPLACIAN_RATE[dimensions - 1] / alloy.thermal;
  const diffusion = (Math.max(solute, heat) * diffusivity * relaxationTime) / grid.spacing[0] ** 2;
  const rejection = (alloy.solutal * alloy.steadyLiquid) / perCoupling(alloy.steadyLiquid);
  const stableStep = relaxationTime * coupledStableStep(phase, diffusion, Math.sign(heat) / (2 * least) + rejection);
  const criticalRadius = ((dimensions - 1) * capillaryLength) / undercooling;
  const known = { grid, width, coupling, relaxationTime, diffusivity, forecast, sizing, criticalRadius, stableStep };
  return {
    ...withAutomatic(settings, suited, known),
    ...alloy,
    kinetic,
    diffusive,
    supersaturation,
  };
}
