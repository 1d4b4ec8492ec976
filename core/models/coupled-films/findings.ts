import type { Sampler } from '#core/language/grid/grid.ts';
import { formatNumber } from '#core/language/text/numbers.ts';
import { startingMean, wellsCheck } from '#core/physics/potentials/wells-check.ts';
import { findingsFrom } from '#core/simulation/checks/checks.ts';
import { about, advice } from '#core/simulation/checks/remedy.ts';
import type { Finding } from '#core/simulation/simulation.ts';
import type { Film } from './equations.ts';

export function findingsOf(film: Film, shape: string, suited: number, startOf: (field: number) => Sampler): Finding[] {
  const { manufactured, wells, curvature, width, growthTime, domain, timeStep } = film;
  return findingsFrom([
    ...(manufactured ? [] : wells).map((well, field) =>
      wellsCheck(startingMean(startOf(field), domain), [-well, well], { formula: `parameters.start${field + 1}` }),
    ),
    [
      curvature >= 0 && !manufactured,
      'note',
      'parameters.temperature',
      'The uniform state φ = 0 is stable, so noise on it dies out.',
      'Lower the temperature, or raise the coupling.',
    ],
    [
      domain.edge > 1.5 * width && !manufactured,
      'warning',
      'domain.spacing',
      'The cells are too wide for the interface.',
      shape === 'imported' ? 'Import a finer mesh.' : advice`Use about ${about('domain.spacing', suited)}.`,
    ],
    [
      timeStep > growthTime && !manufactured,
      'warning',
      'time.step',
      `Stable or not, a step longer than ${formatNumber(growthTime, 2)} is not accurate while phases form.`,
      'Check the result with half the step.',
    ],
    [
      manufactured && domain.kind !== 'line',
      'error',
      'parameters.manufactured',
      'The manufactured solution is for a line.',
      'Give one count of cells.',
    ],
  ]);
}
