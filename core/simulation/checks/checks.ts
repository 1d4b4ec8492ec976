import { type Remedy, remedyOf } from '#core/errors.ts';
import type { Grid } from '#core/language/grid/grid.ts';
import type { Finding } from '../simulation.ts';
import { advice, atMost, type Write } from './remedy.ts';

/** A remedy that names values is written with `advice`, or given as `{ remedy, settings }`, so that it can be applied. */
export type Check = [
  applies: boolean,
  severity: Finding['severity'],
  place: string,
  cause: string,
  remedy: string | Remedy,
];

export function findingsFrom(checks: readonly Check[]): Finding[] {
  return checks
    .filter(([applies]) => applies)
    .map(([, severity, place, cause, remedy]) => ({ severity, place, cause, ...remedyOf(remedy) }));
}

/**
 * That the grid resolves the interface and the step is stable. `write` puts a length or a time into words.
 * The `widest` spacing that the scheme allows, and the one `advised`, are in widths.
 */
export function gridChecks(
  { grid, width, timeStep, stableStep }: { grid: Grid; width: number; timeStep: number; stableStep: number },
  write: Record<'length' | 'time', Write>,
  { widest = 1, advised = 0.8 } = {},
): Check[] {
  return [
    [
      grid.spacing[0] > 1.001 * widest * width,
      grid.spacing[0] > 2 * widest * width ? 'error' : 'warning',
      'domain.spacing',
      'The cells are too wide for the interface, which will stick to the grid.',
      advice`Use ${atMost('domain.spacing', advised * width, write.length)} or less, or the automatic value.`,
    ],
    stableStepCheck({ timeStep, stableStep }, write.time),
  ];
}

export function stableStepCheck(
  { timeStep, stableStep }: { timeStep: number; stableStep: number },
  write: Write,
): Check {
  return [
    timeStep > stableStep,
    'error',
    'time.step',
    `The step is unstable: the limit on this grid is ${write(stableStep)}.`,
    advice`Shorten it to ${atMost('time.step', 0.8 * stableStep, write)}, or use the automatic value.`,
  ];
}
