import { greatestStiffness } from '#core/physics/solidification/sharp-interface.ts';
import { findingsFrom, stableStepCheck } from '#core/simulation/checks/checks.ts';
import { about, advice, atLeast, short } from '#core/simulation/checks/remedy.ts';
import { LOST_HEAT, seedChecks } from '#core/simulation/checks/seeds.ts';
import type { Finding } from '#core/simulation/simulation.ts';
import type { Settings } from './parameters.ts';
import { FINEST_SPACING, type Scales } from './scales.ts';

export function findingsOf({ parameters, solid, time }: Settings, scales: Scales): Finding[] {
  const { grid, seedRadius, criticalRadius, forecast } = scales;
  const [spacing] = grid.spacing;
  const suited = scales.automatic['domain.spacing'];
  const finest = FINEST_SPACING * greatestStiffness(parameters);
  return findingsFrom([
    stableStepCheck(scales, short),
    ...seedChecks(grid, {
      seeds: solid.seeds,
      radius: seedRadius,
      thinnest: 2 * spacing,
      thinCause: 'The seed is too small for the grid to show its curvature.',
      criticalRadius,
      effect: LOST_HEAT,
    }),
    [
      spacing > 1.5 * suited,
      'warning',
      'domain.spacing',
      'The cells are too coarse for the tip, so the grid will set its speed.',
      advice`Use about ${about('domain.spacing', suited)}, and confirm it with "Check convergence".`,
    ],
    [
      spacing < finest,
      'error',
      'domain.spacing',
      'On cells this much finer than the capillary length, the explicit curvature may be unstable.',
      advice`Use ${atLeast('domain.spacing', 1.01 * finest)} or more.`,
    ],
    [
      parameters.capillaryLength === 0,
      'note',
      'parameters.capillaryLength',
      'With no capillarity every ripple grows, and only the grid holds them back.',
      'Keep the run short, or give a capillary length.',
    ],
    [
      parameters.capillaryLength > 0 && seedRadius + forecast.speed * time.end > grid.cells[0] * spacing,
      'note',
      'domain.cells',
      'The tip may reach the far wall before the end time.',
      'Use more cells, or a shorter run.',
    ],
  ]);
}
