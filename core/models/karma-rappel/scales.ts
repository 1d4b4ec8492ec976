import { orAutomatic } from '#core/language/parameters/spec.ts';
import {
  A1,
  A2,
  CELL,
  coupledStableStep,
  type Forecast,
  type GrowthScales,
  sizingTip,
  suitedWidth,
  thermalTip,
  withAutomatic,
} from '#core/physics/solidification/free-growth.ts';
import { LAPLACIAN_RATE, phaseRate } from '#core/physics/solidification/phase-field.ts';
import { ivantsovPeclet } from '#core/physics/theory/ivantsov.ts';
import { gridOf } from '#core/simulation/sections.ts';
import type { Settings } from './parameters.ts';

export interface Scales extends GrowthScales {
  /** The share of τ0 that attachment kinetics make; the rest cancels the width of the interface. */
  kineticShare: number;
}

function withKinetics(needle: Forecast, { parameters, domain }: Settings): Forecast {
  const { undercooling, kineticCoefficient } = parameters;
  const dimensions = domain.cells.length;
  if (kineticCoefficient === 0) return needle;
  const flat = (undercooling - 1) / kineticCoefficient;
  const slowed = 1 / (1 / needle.speed + kineticCoefficient / undercooling);
  return { ...needle, speed: dimensions === 1 && flat > 0 ? flat : Math.max(flat, slowed) };
}

export function scalesOf(settings: Settings): Scales {
  const { parameters, domain } = settings;
  const { capillaryLength, diffusivity, undercooling, kineticCoefficient, kineticAnisotropy } = parameters;
  const dimensions = domain.cells.length;
  const forecast = withKinetics(thermalTip(parameters, dimensions), settings);
  const peclet = ivantsovPeclet(Math.min(0.85, undercooling), Math.max(2, dimensions));
  const sizing = withKinetics(sizingTip(peclet, parameters), settings);
  const suited = suitedWidth(sizing, diffusivity);
  const width = orAutomatic(parameters.interfaceWidth, suited);
  const coupling = (A1 * width) / capillaryLength;
  const kinetic = (coupling * width * kineticCoefficient) / A1;
  const relaxationTime = kinetic + (coupling * A2 * width ** 2) / diffusivity;
  const kineticShare = kinetic / relaxationTime;
  const grid = gridOf(domain, orAutomatic(domain.spacing, CELL * width));
  // 4 Σnᵢ⁴ − 3 runs from 1 along ⟨100⟩ to −5/3 along ⟨111⟩.
  const shortest = relaxationTime * (1 - kineticShare * Math.max(kineticAnisotropy, (-5 / 3) * kineticAnisotropy));
  const phase =
    phaseRate(dimensions, grid.spacing[0] / width, parameters.anisotropy, coupling * undercooling) / shortest;
  const heat = (LAPLACIAN_RATE[dimensions - 1] * diffusivity) / grid.spacing[0] ** 2;
  const stableStep = coupledStableStep(phase, heat, coupling / (2 * shortest));
  const criticalRadius = ((dimensions - 1) * capillaryLength) / undercooling;
  const known = { grid, width, coupling, relaxationTime, diffusivity, forecast, sizing, criticalRadius, stableStep };
  return { ...withAutomatic(settings, suited, known), kineticShare };
}
