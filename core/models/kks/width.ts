import { toSignificant } from '#core/language/text/numbers.ts';
import type { Forecast } from '#core/physics/solidification/free-growth.ts';
import { ivantsovPeclet } from '#core/physics/theory/ivantsov.ts';
import { forecastNeedle, forecastNeedleAtSpeed } from '#core/physics/theory/needle-forecast.ts';
import type { Equilibrium } from './equilibrium.ts';
import type { Settings } from './parameters.ts';
import { isothermSpeed } from './thermal.ts';

/**
 * What a suited width keeps to: V·W0/D_L, and its share of the tip radius and of √(d0 D_L/V), on which the error of the
 * speed chiefly depends. Where isotherms impose the speed, that error is not there. README.md has the measurements.
 */
const THIN = { peclet: 0.08, radius: 1 / 8, free: 0.18, imposed: 0.5 };
/** A width is called too wide at this multiple of the suited one. The error grows as its square. */
export const TOO_WIDE = 1.5;

const twoDigits = (value: number): number => toSignificant(value, 2);

export function forecastTip(settings: Settings, working: Equilibrium): Forecast {
  const { interfaceEnergy, liquidDiffusivity: D, solidDiffusivity, anisotropy } = settings.parameters;
  // Diffusion in the solid steadies a tip as a longer capillary length would; this share is an estimate.
  const d0 = (interfaceEnergy / working.stiffness) * (1 + (working.solidResponse * solidDiffusivity) / D);
  const melt = { anisotropy, partition: working.solidResponse, dimensions: settings.domain.cells.length };
  const imposed = isothermSpeed(settings);
  const needle =
    imposed > 0
      ? forecastNeedleAtSpeed({ ...melt, speed: (imposed * d0) / D })
      : forecastNeedle({ ...melt, supersaturation: Math.max(0.02, working.supersaturation) });
  return { speed: (needle.speed * D) / d0, radius: needle.ivantsovRadius * d0 };
}

export function suitedWidth(settings: Settings, working: Equilibrium, { speed, radius }: Forecast): number {
  const { parameters } = settings;
  const diffusionLength = parameters.liquidDiffusivity / speed;
  const d0 = parameters.interfaceEnergy / working.stiffness;
  const stabilityLength = Math.sqrt(d0 * diffusionLength);
  const accurate = isothermSpeed(settings) > 0 ? THIN.imposed * stabilityLength : THIN.free * stabilityLength + d0;
  return twoDigits(Math.min(THIN.peclet * diffusionLength, THIN.radius * radius, accurate));
}

/** The automatic width of the plain scheme. The boxes of stored cases follow from it, so it must never change. */
export function plainWidth(settings: Settings, working: Equilibrium): number {
  const { interfaceEnergy, liquidDiffusivity: D, anisotropy } = settings.parameters;
  const d0 = interfaceEnergy / working.stiffness;
  const selection = 5 * Math.max(anisotropy, 0.005);
  const widthFor = (speed: number, radius: number): number => twoDigits(Math.min((0.12 * D) / speed, radius / 8));
  const imposed = isothermSpeed(settings);
  if (imposed > 0) return widthFor(imposed, Math.sqrt((2 * d0 * D) / (selection * imposed)));
  const dimensions = Math.max(2, settings.domain.cells.length);
  const peclet = ivantsovPeclet(Math.min(0.85, Math.max(0.02, working.supersaturation)), dimensions);
  const radius = (d0 * (1 + (dimensions - 1) * peclet)) / (selection * peclet);
  return widthFor((2 * peclet * D) / radius, radius);
}
