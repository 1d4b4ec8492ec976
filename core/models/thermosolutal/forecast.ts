import { findRoot } from '#core/numerics/nonlinear/roots.ts';
import { type Forecast, sizingTip } from '#core/physics/solidification/free-growth.ts';
import { ivantsovSupersaturation } from '#core/physics/theory/ivantsov.ts';
import { forecastNeedleAtPeclet, highestPeclet } from '#core/physics/theory/needle-forecast.ts';
import type { Settings } from './parameters.ts';

/** The alloy as the chosen mode sees it. */
export interface Alloy {
  /** Mc∞. */
  solutal: number;
  /** 1/Le, or zero where latent heat is left out. */
  thermal: number;
  /** c_l/c∞ at a flat interface, in the modes where it is known. */
  steadyLiquid: number;
}

/** The exact speed of a flat front with kinetics. There is no steady front unless it is positive. */
export function flatSpeed({ parameters }: Settings, { solutal, thermal }: Alloy): number {
  const { undercooling, partition, kineticCoefficient } = parameters;
  return (undercooling - Math.sign(thermal) - solutal / partition) / kineticCoefficient;
}

/** Ivantsov's needle for both fields at once: the solute's Péclet number, up to `fastest`, its Ω, and c_l/c∞. */
function ivantsovNeedle(
  { parameters: { undercooling, partition }, domain }: Settings,
  { thermal, solutal }: Alloy,
  fastest: number,
): Record<'peclet' | 'supersaturation' | 'liquid', number> {
  const ivantsov = (peclet: number): number => ivantsovSupersaturation(peclet, Math.max(2, domain.cells.length));
  const liquid = (peclet: number): number => 1 / (1 - (1 - partition) * ivantsov(peclet));
  const misfit = (peclet: number): number =>
    ivantsov(thermal * peclet) + solutal * liquid(peclet) * ivantsov(peclet) - undercooling;
  const peclet = misfit(fastest) > 0 ? findRoot(misfit, 0, fastest, 1e-4) : fastest;
  return { peclet, supersaturation: ivantsov(peclet), liquid: liquid(peclet) };
}

/** Each field asks for the tip curvature that it would select alone, and the two add. That is exact if one is absent. */
function steadyTip(settings: Settings, alloy: Alloy): Forecast & { supersaturation: number } {
  const { anisotropy, partition, capillaryLength, diffusivity } = settings.parameters;
  const dimensions = settings.domain.cells.length;
  const fastest = highestPeclet(dimensions) / (alloy.thermal || 1);
  const { peclet, supersaturation, liquid } = ivantsovNeedle(settings, alloy, fastest);
  const curvature = (at: number, k?: number): number =>
    at > 0 ? 1 / forecastNeedleAtPeclet(at, { anisotropy, dimensions, partition: k }).ivantsovRadius : 0;
  const radius =
    capillaryLength / (curvature(alloy.thermal * peclet) + alloy.solutal * liquid * curvature(peclet, partition));
  return { speed: (2 * peclet * diffusivity) / radius, radius, supersaturation };
}

/** `supersaturation` is the solute's share of the undercooling. */
export function tipsOf(
  settings: Settings,
  alloy: Alloy,
): { forecast: Forecast; sizing: Forecast; supersaturation: number } {
  const { parameters, time } = settings;
  const { peclet, liquid } = ivantsovNeedle(settings, alloy, 2 / (alloy.solutal > 0 ? 1 : alloy.thermal));
  // The solute's weight of 1/0.7 is empirical. Like `sizingTip`, it must not change.
  const strength = alloy.thermal + (alloy.solutal * liquid) / 0.7;
  const sizing = sizingTip(peclet, { ...parameters, capillaryLength: parameters.capillaryLength / strength });
  const { supersaturation, ...forecast } = steadyTip(settings, alloy);
  if (parameters.mode !== 'front') return { forecast, sizing, supersaturation };
  // A flat front that never gets steady ends up as slow as diffusion.
  const speed = Math.max(flatSpeed(settings, alloy), Math.sqrt(parameters.diffusivity / time.end));
  const flat = { speed, radius: Infinity };
  return { forecast: flat, sizing: flat, supersaturation };
}
