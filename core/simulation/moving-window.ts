import type { Grid } from '#core/language/grid/grid.ts';
import { boolean, type BooleanSpec, type Described, number, type NumberSpec } from '#core/language/parameters/spec.ts';
import type { Check } from './checks/checks.ts';

/** `follows` is what the box holds in place: a tip or a front. */
export function windowParameters(
  follows: 'Tip' | 'Front',
  { applies, holdAt = 0.5, keepTrail = false }: Pick<Described, 'applies'> & { holdAt?: number; keepTrail?: boolean },
): { holdAt: NumberSpec; keepTrail: BooleanSpec; openEnd: BooleanSpec } {
  return {
    holdAt: number({
      label: `${follows} position`,
      help: 'The fraction of the box that lies behind the foremost solid.',
      min: 0.05,
      max: 0.95,
      default: holdAt,
      applies,
    }),
    keepTrail: boolean({
      label: 'Keep the solid left behind',
      help: 'Frames then show the whole sample, and grow as it does.',
      default: keepTrail,
      applies,
    }),
    // Off by default, since a stored case that lacks the key had a wall there.
    openEnd: boolean({
      label: 'Open far end',
      help: 'Solute and heat spread on into an endless melt ahead of the box. A wall there keeps them in, and makes a short box wrong.',
      default: false,
      applies,
    }),
  };
}

export function windowCheck(isMoving: boolean, place: string, { walls }: Grid): Check {
  const cause = 'A window cannot move along a periodic axis.';
  return [isMoving && walls[0][0] === 'periodic', 'error', place, cause, 'Use mirror walls across x.'];
}

/** The window lets the front gain 8 cells before it moves, and the end must then be clear of the interface. */
const CLEARANCE = { cells: 16, widths: 6 };

/** For a window that moves. `section` is the path of its settings. */
export function farEndChecks(
  section: string,
  { holdAt, openEnd }: { holdAt: number; openEnd: boolean },
  { grid, width }: { grid: Grid; width: number },
): Check[] {
  const needed = Math.ceil(CLEARANCE.cells + (CLEARANCE.widths * width) / grid.spacing[0]);
  const length = Math.ceil(needed / (1 - holdAt) - 1e-9);
  return [
    [
      !openEnd,
      'note',
      `${section}.openEnd`,
      'The far end is a wall. Whenever the front changes speed, it disturbs the solute or heat that reaches it.',
      { remedy: 'Open the far end.', settings: { [`${section}.openEnd`]: true } },
    ],
    [
      openEnd && grid.cells[0] < length,
      'warning',
      'domain.cells',
      `The interface will touch the open end, which needs ${needed} cells of melt ahead of the front.`,
      {
        remedy: `Use ${length} cells or more along x, or hold the front farther back.`,
        settings: { 'domain.cells': grid.cells.with(0, length) },
      },
    ],
  ];
}
