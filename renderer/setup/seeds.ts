import { InputError } from '#core/errors.ts';
import type { Grid, Triple } from '#core/language/grid/grid.ts';
import { valueAt } from '#core/language/parameters/paths.ts';
import type { VectorSpec } from '#core/language/parameters/spec.ts';
import { toSignificant } from '#core/language/text/numbers.ts';
import type { SeedList } from '#core/project/seeds.ts';
import { circlePoints } from '#core/results/view/shapes.ts';

/** A click within this share of the box from a wall or from the middle lands on it, where symmetry wants a seed. */
const SNAP = 0.015;
const RING = 0.05;

export type SeedAction = 'add' | 'move' | 'remove';

export function positionInBox({ spec }: SeedList, { cells, spacing, origin }: Grid, at: Triple): number[] {
  const { lengths } = spec.members.position as VectorSpec;
  const length = lengths.find((allowed) => allowed >= cells.length) ?? Math.max(...lengths);
  return Array.from({ length }, (_, axis) => {
    if (axis >= cells.length) return 0;
    const side = cells[axis] * spacing[axis];
    const share = (at[axis] - origin[axis]) / side;
    const snapped = [0, 0.5, 1].find((mark) => Math.abs(share - mark) < Math.max(SNAP, 0.51 / cells[axis]));
    return toSignificant(origin[axis] + (snapped ?? share) * side, snapped === undefined ? 3 : 12);
  });
}

/** Rounded to about a thousandth of the surface's size. */
export function positionOnSurface(at: Triple, size: number): number[] {
  const unit = 10 ** (Math.round(Math.log10(size)) - 3);
  return at.map((along) => toSignificant(Math.round(along / unit) * unit, 12));
}

export function positionsOf({ path }: SeedList, settings: unknown): number[][] {
  return (valueAt(settings, path) as { position: number[] }[]).map(({ position }) => position);
}

/** The rows of the list after a click. Moving and removing act on the seed that is shown nearest. */
export function seedsAfterClick(
  { path, spec }: SeedList,
  settings: unknown,
  action: SeedAction,
  position: number[],
  shownAt: readonly (readonly number[])[] = positionsOf({ path, spec }, settings),
): object[] {
  const seeds = valueAt(settings, path) as object[];
  const distances = shownAt
    .slice(0, seeds.length)
    .map((seed) => Math.hypot(...position.map((x, axis) => x - (seed[axis] ?? 0))));
  const nearest = distances.indexOf(Math.min(...distances));
  if (action === 'remove') return seeds.filter((_, index) => index !== nearest);
  if (action === 'move' && nearest >= 0) return seeds.with(nearest, { ...seeds[nearest], position });
  if (seeds.length < spec.maxItems) return [...seeds, { position }];
  throw new InputError('', `This model takes at most ${spec.maxItems} seeds.`, 'Move or remove one instead.');
}

/** A circle around each seed, as x and y in turn, since a seed may be smaller than a pixel. */
export function ringsAround(list: SeedList, settings: unknown, { cells, spacing, origin }: Grid): number[][] {
  const within = (at: number, axis: number): number =>
    Math.min(Math.max(at, origin[axis]), origin[axis] + cells[axis] * spacing[axis]);
  const radius = RING * Math.max(cells[0] * spacing[0], cells[1] * spacing[1]);
  return positionsOf(list, settings).map(([x, y = 0]) =>
    circlePoints(x, y, radius, 36).map((at, index) => within(at, index % 2)),
  );
}
