import type { Sampler } from '#core/language/grid/grid.ts';
import { spreadPoints } from '#core/language/grid/spread.ts';
import type { Check } from '#core/simulation/checks/checks.ts';
import { about, advice, short } from '#core/simulation/checks/remedy.ts';

/** A mean is far outside the wells beyond this share of the distance between them. */
const FAR = 0.25;

/** The mean of a starting state between two corners. Points at which it has no value are left to the run. */
export function startingMean(
  start: Sampler,
  { low, high }: { low: readonly number[]; high: readonly number[] },
): number {
  const sides = high.map((end, axis) => end - low[axis]);
  const values = spreadPoints(low, sides)
    .map((point) => start(...point))
    .filter(Number.isFinite);
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

function isFarOutside(mean: number, [low, high]: readonly number[]): boolean {
  return high > low && Math.max(low - mean, mean - high) > FAR * (high - low);
}

/**
 * That a conserved field can split into its two phases. `formula` is the path of the starting state, and `c0` the
 * setting that it takes its mean from, if it does.
 */
export function wellsCheck(
  mean: number,
  wells: readonly number[],
  { formula, c0 }: { formula: string; c0?: { path: string; value: number } },
): Check {
  const isSet = c0 !== undefined && Math.abs(mean - c0.value) < (FAR * (wells[1] - wells[0])) / 4;
  // Noise in the start makes the sampled mean a little off.
  const shown = isSet ? c0.value : mean;
  return [
    isFarOutside(shown, wells),
    'warning',
    isSet ? c0.path : formula,
    `The mean composition, ${short(shown)}, lies far outside the wells at ${wells.map(short).join(' and ')}. ` +
      'It is conserved, so the two phases cannot form side by side.',
    isSet
      ? advice`Give one between the wells, such as ${about(c0.path, (wells[0] + wells[1]) / 2)}.`
      : 'Give a starting state whose mean lies between the wells.',
  ];
}
