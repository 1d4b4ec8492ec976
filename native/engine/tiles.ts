import type { Triple } from '#core/language/grid/grid.ts';
import type { QuietRules } from '#core/language/stencil/kernels.ts';

/** By dimension. A row of a tile is a whole number of vectors on every vector unit. */
export const TILES: readonly Triple[] = [
  [16, 1, 1],
  [16, 8, 1],
  [16, 4, 4],
];

/**
 * The rules by which every back end sorts its tiles. A tile's class follows from its own cells and the ring around
 * them, and from the step number: so not from threads, ranks, or where a run was resumed.
 *
 * Class 0 runs the full form. Class 1 + 2r runs the cheap form of region r, and class 2 + 2r is asleep in it. When a
 * tile enters a class other than 0, its current values are copied to the other buffer, wall images included.
 */
export const FULL = 0;

export const SORT_INTERVAL = 16;
/** Looking for tiles that have come to rest means scanning them all, so it is done seldom. */
const SLEEP_INTERVAL = 8 * SORT_INTERVAL;

/** All tiles are full for the first step, and for the one after the host has written: the sort follows at once. */
export function sortsAfter(completedSteps: number): boolean {
  return completedSteps % SORT_INTERVAL === 1;
}

export function stepsToNextSort(completedSteps: number): number {
  return SORT_INTERVAL - ((completedSteps + SORT_INTERVAL - 1) % SORT_INTERVAL);
}

export function mayFallAsleep(completedSteps: number): boolean {
  return completedSteps % SLEEP_INTERVAL === 1;
}

export function isAsleep(tileClass: number): boolean {
  return tileClass !== FULL && tileClass % 2 === 0;
}

/** The index into a pass's forms. */
export function formOf(tileClass: number): number {
  return (tileClass + 1) >> 1;
}

/** `scanned` holds the results of the scan kernel for this tile, from `offset` on. */
export function classify(rules: QuietRules, scanned: Float64Array, offset: number, maySleep: boolean): number {
  const regions = rules.sleeps.length;
  for (let region = 0; region < regions; region++) {
    if (!(scanned[offset + region] <= rules.tolerance)) continue;
    const asleep = maySleep && rules.sleeps[region] && scanned[offset + regions] === 0;
    return 1 + 2 * region + Number(asleep);
  }
  return FULL;
}
