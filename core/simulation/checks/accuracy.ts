import { formatNumber } from '#core/language/text/numbers.ts';
import type { Check } from './checks.ts';
import { advice, atMost, type Write } from './remedy.ts';

/** Errors of the front's speed that get a note, and a warning. */
const NOTICEABLE = 0.02;
const SERIOUS = 0.1;

/**
 * An implicit scheme stays stable at steps that give a wrong front, with no other sign, so its accuracy has a check
 * of its own. `lagTime` is the step at which a first-order scheme would halve the speed: V = V₀/(1 + Δt/lagTime).
 */
export function accuracyCheck(timeStep: number, lagTime: number, writeTime: Write): Check {
  const error = timeStep / (timeStep + lagTime);
  return [
    error > NOTICEABLE,
    error > SERIOUS ? 'warning' : 'note',
    'time.step',
    `The step is too long to be accurate: it slows fronts by about ${formatNumber(100 * error, 2)} %.`,
    advice`Use ${atMost('time.step', lagTime / 100, writeTime)} for an error of 1 %, or check with half the step.`,
  ];
}
