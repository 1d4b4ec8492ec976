import { ivantsovPeclet } from './ivantsov.ts';
import FITS from './needle-fit.json' with { type: 'json' };
import { FITTED, fitTerms, type NeedleFit } from './needle-fit.ts';
import { findRoot } from '#core/numerics/nonlinear/roots.ts';

/* The needles of `steadyDendrite` from a fit, for what must answer at every keystroke. */

export interface NeedleMelt {
  anisotropy: number;
  /** k, if the field diffuses in the liquid alone. Without it, the field diffuses equally in both phases. */
  partition?: number;
  /** 1 counts as 2. */
  dimensions: number;
}

/** The speed is in D/d₀ and the radii in d₀. `tipRadius` is the radius of curvature at the very tip. */
export type NeedleForecast = Record<'peclet' | 'sigma' | 'speed' | 'ivantsovRadius' | 'tipRadius', number>;

/** A crystal with no anisotropy has no steady needle, but still grows: weaker ones count as this. */
const WEAKEST = 0.002;
/** At ε = 1/15 the tip becomes a corner. Its radius is kept above this share of Ivantsov's. */
const SHARPEST = 0.01;
const LEANEST = 1e-3;
const HIGHEST_PECLETS = [2, 3].map((dimensions) => ivantsovPeclet(FITTED.supersaturation[1], dimensions));

/** Of the needles that were fitted. */
export const highestPeclet = (dimensions: number): number => HIGHEST_PECLETS[dimensions === 3 ? 1 : 0];

const clamp = (value: number, [low, high]: readonly number[]): number => Math.min(high, Math.max(low, value));

/** Past the fitted anisotropies and partitions, each fit goes on as the power law that it ends with. */
function fitted(name: keyof NeedleFit, peclet: number, { anisotropy, partition, dimensions }: NeedleMelt): number {
  const coefficients = FITS[partition === undefined ? 'symmetric' : 'oneSided'][dimensions === 3 ? 1 : 0][name];
  const at = (epsilon: number, k: number): number =>
    fitTerms(peclet, epsilon, partition === undefined ? undefined : k).reduce(
      (sum, term, index) => sum + term * coefficients[index],
      0,
    );
  const [wantedEpsilon, wantedK] = [Math.max(WEAKEST, anisotropy), Math.max(0, partition ?? 0)];
  const [epsilon, k] = [clamp(wantedEpsilon, FITTED.anisotropy), clamp(wantedK, FITTED.partition)];
  const edge = at(epsilon, k);
  const nudge = 1e-4;
  const beyond = (ratio: number, nudged: () => number): number =>
    ratio > 0 && ratio !== 1 ? (Math.log(ratio) * (nudged() - edge)) / nudge : 0;
  return Math.exp(
    edge +
      beyond(wantedEpsilon / epsilon, () => at(epsilon * (1 + nudge), k)) +
      beyond(wantedK / k, () => at(epsilon, k * (1 + nudge))),
  );
}

/** The needle of a Péclet number. Past the fitted ones, σ falls as 1/P², which holds the speed. */
export function forecastNeedleAtPeclet(peclet: number, melt: NeedleMelt): NeedleForecast {
  const within = Math.min(peclet, highestPeclet(melt.dimensions));
  const sigma = fitted('sigma', within, melt) * (within / peclet) ** 2;
  const ivantsovRadius = 1 / (peclet * sigma);
  const share = fitted('sharpness', within, melt) * (1 - 15 * Math.max(WEAKEST, melt.anisotropy));
  const tipRadius = ivantsovRadius * clamp(share, [SHARPEST, 1]);
  return { peclet, sigma, speed: 2 * peclet * peclet * sigma, ivantsovRadius, tipRadius };
}

const pecletOf = (supersaturation: number, { dimensions }: NeedleMelt): number =>
  ivantsovPeclet(clamp(supersaturation, [LEANEST, FITTED.supersaturation[1]]), dimensions);

/** The free needle. Supersaturations above 0.85 count as 0.85, since the speed has no bound towards 1. */
export function forecastNeedle(melt: NeedleMelt & { supersaturation: number }): NeedleForecast {
  return forecastNeedleAtPeclet(pecletOf(melt.supersaturation, melt), melt);
}

/**
 * The needle that grows at a positive `speed`, in D/d₀, as one that follows an isotherm does. The gradient itself is
 * left out. Outside the speeds of `forecastNeedle`, σ keeps its last value.
 */
export function forecastNeedleAtSpeed(melt: NeedleMelt & { speed: number }): NeedleForecast {
  const [slowest, fastest] = [0, 1].map((supersaturation) => Math.log(pecletOf(supersaturation, melt)));
  const misfit = (logPeclet: number): number =>
    2 * logPeclet + Math.log((2 * fitted('sigma', Math.exp(logPeclet), melt)) / melt.speed);
  const logPeclet =
    misfit(fastest) <= 0 ? fastest : misfit(slowest) >= 0 ? slowest : findRoot(misfit, slowest, fastest, 1e-6);
  const needle = forecastNeedleAtPeclet(Math.exp(logPeclet), melt);
  const scale = Math.sqrt(needle.speed / melt.speed);
  return {
    sigma: needle.sigma,
    speed: melt.speed,
    peclet: needle.peclet / scale,
    ivantsovRadius: needle.ivantsovRadius * scale,
    tipRadius: needle.tipRadius * scale,
  };
}
