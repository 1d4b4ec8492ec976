import { InputError } from '#core/errors.ts';
import type { Grid } from '#core/language/grid/grid.ts';
import { orAutomatic } from '#core/language/parameters/spec.ts';
import { type Forecast, thermalTip } from '#core/physics/solidification/free-growth.ts';
import { STEP_SAFETY } from '#core/physics/solidification/phase-field.ts';
import { sharpInterfaceSpacing } from '#core/physics/solidification/sharp-interface.ts';
import { gridOf } from '#core/simulation/sections.ts';
import type { Settings } from './parameters.ts';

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

export function scalesOf({ parameters, domain, time, solid }: Settings): Scales {
  const { capillaryLength, diffusivity, undercooling } = parameters;
  if (capillaryLength === 0 && domain.spacing === 'auto') {
    throw new InputError('domain.spacing', 'With no capillary length nothing sets a scale.', 'Give a grid spacing.');
  }
  const suited = capillaryLength > 0 ? sharpInterfaceSpacing(parameters) : Number(domain.spacing);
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
