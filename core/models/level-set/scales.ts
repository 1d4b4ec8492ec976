import { InputError } from '#core/errors.ts';
import type { Grid } from '#core/language/grid/grid.ts';
import { orAutomatic } from '#core/language/parameters/spec.ts';
import { toSignificant } from '#core/language/text/numbers.ts';
import { ivantsovPeclet } from '#core/physics/theory/ivantsov.ts';
import { gridOf } from '#core/simulation/sections.ts';
import { type Forecast, sizingTip, thermalTip } from '#core/physics/solidification/free-growth.ts';
import { STEP_SAFETY } from '#core/physics/solidification/phase-field.ts';
import type { Settings } from './parameters.ts';

type Melt = Settings['parameters'];

export interface Scales {
  grid: Grid;
  forecast: Forecast;
  criticalRadius: number;
  seedRadius: number;
  stableStep: number;
  timeStep: number;
  automatic: Record<string, number>;
}

/** In units of the greatest stiffness. Down to this spacing, the step that suits the heat suits the curvature too. */
export const FINEST_SPACING = 0.5;

export const greatestStiffness = ({ capillaryLength, anisotropy }: Melt): number =>
  capillaryLength * (1 + 15 * anisotropy);

/** Anisotropy sharpens the very tip to about 1 − 15ε of the radius of the needle. This puts four cells on that. */
export function suitedSpacing(melt: Melt): number {
  const tipRadius =
    sizingTip(ivantsovPeclet(melt.undercooling, 2), melt).radius * Math.max(0.15, 1 - 15 * melt.anisotropy);
  return toSignificant(Math.max(tipRadius / 4, greatestStiffness(melt)), 2);
}

export function scalesOf({ parameters, domain, time, solid }: Settings): Scales {
  const { capillaryLength, diffusivity, undercooling } = parameters;
  if (capillaryLength === 0 && domain.spacing === 'auto') {
    throw new InputError('domain.spacing', 'With no capillary length nothing sets a scale.', 'Give a grid spacing.');
  }
  const suited = capillaryLength > 0 ? suitedSpacing(parameters) : Number(domain.spacing);
  const spacing = orAutomatic(domain.spacing, suited);
  const stableStep = spacing ** 2 / (4 * diffusivity);
  const criticalRadius = capillaryLength / undercooling;
  const automatic = {
    'domain.spacing': suited,
    'time.step': STEP_SAFETY * stableStep,
    'solid.radius': Math.max(5 * spacing, 3 * criticalRadius),
  };
  return {
    grid: gridOf(domain, spacing),
    forecast: thermalTip(parameters, 2),
    criticalRadius,
    seedRadius: orAutomatic(solid.radius, automatic['solid.radius']),
    stableStep,
    timeStep: orAutomatic(time.step, automatic['time.step']),
    automatic,
  };
}
