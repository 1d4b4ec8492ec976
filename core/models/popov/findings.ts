import { metres, seconds } from '#core/language/parameters/units.ts';
import { formatNumber } from '#core/language/text/numbers.ts';
import { findingsFrom, gridChecks } from '#core/simulation/checks/checks.ts';
import { advice, atLeast, atMost, short } from '#core/simulation/checks/remedy.ts';
import type { Finding } from '#core/simulation/simulation.ts';
import { tieLine } from './equations.ts';
import { furnaceTemperature, type Scales } from './scales.ts';

/** The lowest and highest temperature that the furnace asks for. */
function temperatureSpan(scales: Scales): number[] {
  const { thermal, time } = scales.settings;
  const steady = { ...scales, settings: { ...scales.settings, thermal: { ...thermal, amplitude: 0 } } };
  const corners = [0, scales.length].flatMap((x) => [0, time.end].map((t) => furnaceTemperature(steady, x, t)));
  const swing = scales.mode === 'insulated' ? 0 : thermal.amplitude;
  return [Math.min(...corners) - swing, Math.max(...corners) + swing];
}

export function findingsOf(scales: Scales): Finding[] {
  const { settings, phases, timeStep, accurate, start, length } = scales;
  const { interfaceWidth, barrier, frontPosition } = settings.parameters;
  const span = temperatureSpan(scales);
  const [low, high] = scales.hasMelt ? [0, Infinity] : phases.range;
  const drives = span.flatMap((T) => start.map((c) => Math.abs(c * phases.f1(T) + (1 - c) * phases.f2(T))));
  // Below this W the force of Eq. 10 drives φ away from one of ±1.
  const leastBarrier = (3 / 4) * Math.max(...drives);
  // Between held ends it is the hot one that counts, and its mean over the oscillation.
  const { gradient, amplitude } = settings.thermal;
  const coldest = span[0] + (scales.mode === 'ends' ? gradient * length + amplitude : 0);
  const [solidus, liquidus] = tieLine(phases, coldest);
  const isBelowSolidus = scales.hasMelt && (solidus - start[1]) * (liquidus - solidus) > 0;
  return findingsFrom([
    [
      span[0] <= low || span[1] >= high,
      'error',
      'thermal',
      `The furnace goes from ${formatNumber(span[0])} to ${formatNumber(span[1])} K, ` +
        `which is ${scales.hasMelt ? 'below absolute zero' : 'outside the two-phase field'} in part.`,
      'Shorten the run, or lower the cooling rate or the amplitude.',
    ],
    ...gridChecks(
      { ...scales, stableStep: Infinity, width: interfaceWidth / Math.sqrt(8) },
      { length: metres, time: seconds },
    ),
    [
      timeStep > 4 * accurate.step,
      'warning',
      'time.step',
      `The step is too long to follow ${accurate.process}, so the front will be wrong.`,
      advice`Use ${atMost('time.step', accurate.step, seconds)}, or check with half the step.`,
    ],
    [
      barrier < 2 * leastBarrier,
      barrier < leastBarrier ? 'error' : 'warning',
      'parameters.barrier',
      'The barrier is too low against the chemical energies to keep both phases stable.',
      advice`Raise it to ${atLeast('parameters.barrier', 10 * leastBarrier, (value) => `${short(value / 1e6)} J/cm³`)} or more.`,
    ],
    [
      isBelowSolidus,
      'warning',
      'thermal',
      `The box cools to ${formatNumber(coldest)} K, below the melt’s solidus, where the front traps solute.`,
      'Shorten the run, or cool less.',
    ],
    [
      Math.min(frontPosition, 1 - frontPosition) * length < 1.5 * interfaceWidth,
      'warning',
      'parameters.frontPosition',
      'The interface overlaps an end of the box, which will draw it in.',
      'Move it inwards, or use more cells.',
    ],
  ]);
}
