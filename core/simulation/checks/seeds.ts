import type { Remedy } from '#core/errors.ts';
import { type Grid, sidesOf } from '#core/language/grid/grid.ts';
import { spreadPoints } from '#core/language/grid/spread.ts';
import { formatNumber } from '#core/language/text/numbers.ts';
import { nearestSeed, type Placed } from '../placed-seeds.ts';
import type { Check } from './checks.ts';
import { advice, type Advised, atLeast, atMost, short, type Write } from './remedy.ts';

/** Shares of the domain that are solid at the start: the one advised, and those that get a note and a warning. */
const SHARE = { advised: 0.05, noticeable: 0.1, serious: 0.25 };

/** What it does to a run that so large a share of the domain starts as solid. It follows "so". */
export type Effect = (share: number) => string;

export const LOST_HEAT: Effect = () => 'that much freezes without giving the melt its latent heat';

/** How large a model's seeds are, and may be. */
export interface SeedSize {
  /** Or the semi-axes of an ellipse. */
  radius: number | number[];
  /** The setting that holds it. */
  place?: string;
  /** A smaller seed is mostly interface. For a profile tanh(d/√2W) it is 2W. */
  thinnest: number;
  /** If the model has no interface to be thinner than. */
  thinCause?: string;
  /** One that is not finite is that of a melt in which nothing grows, which is the model's own to report. */
  criticalRadius?: number;
  /** How grave a seed below that is, and what else would save it. */
  melting?: { severity?: Check[1]; otherwise?: string };
  /** The model refuses a larger one. */
  largest?: number;
  /** For a model that conserves solute or heat. `shareAt` is the share of the domain that seeds of a radius cover. */
  filling?: { shareAt: (radius: number) => number; effect: Effect };
  write?: Write;
}

export function fillCheck(what: string, place: string, share: number, effect: Effect, remedy: string | Remedy): Check {
  const cause = `${what} ${formatNumber(100 * Math.min(1, share), 2)} % of the domain, so ${effect(Math.min(1, share))}.`;
  return [share > SHARE.noticeable, share > SHARE.serious ? 'warning' : 'note', place, cause, remedy];
}

/** The radius, below one that covers more, at which seeds cover the advised share. */
function radiusToAdvise(shareAt: (radius: number) => number, tooLarge: number): number {
  let [low, high] = [0, tooLarge];
  for (let round = 0; round < 40 && high - low > 1e-4 * high; round++) {
    const middle = (low + high) / 2;
    if (shareAt(middle) > SHARE.advised) high = middle;
    else low = middle;
  }
  return low;
}

const criticalOf = ({ criticalRadius = 0 }: SeedSize): number => (Number.isFinite(criticalRadius) ? criticalRadius : 0);

/** The least radius to advise. */
export function leastRadius(size: SeedSize): number {
  return 2 * Math.max(size.thinnest, criticalOf(size));
}

/** A seed that melts, is too thin, or fills the domain. All three are judged together, so that one radius mends them. */
export function seedSizeChecks(size: SeedSize): Check[] {
  const { radius, place = 'solid.radius', thinnest, largest = Infinity, filling, write = short } = size;
  const { severity = 'warning', otherwise } = size.melting ?? {};
  const axes = [radius].flat();
  const [shortest, longest] = [Math.min(...axes), Math.max(...axes)];
  const mean = Math.sqrt(shortest * longest);
  const critical = criticalOf(size);
  const shareAt = filling?.shareAt ?? (() => 0);
  const resized = (remedy: Remedy, { value }: Advised, bound: (a: number, b: number) => number): Remedy =>
    Array.isArray(radius) ? { ...remedy, settings: { [place]: radius.map((axis) => bound(axis, value)) } } : remedy;

  const least = atLeast(place, leastRadius(size), write);
  const enlarge = (or = ''): string | Remedy =>
    least.value > largest || shareAt(least.value) > SHARE.serious
      ? `One that is large enough has no room here: use a larger domain${or}.`
      : resized(advice`Make its radius at least ${least}${or}.`, least, Math.max);
  const shrink = (): string | Remedy => {
    const small = atMost(place, radiusToAdvise(shareAt, longest), write);
    const most = small.value > least.value ? small : least;
    return shareAt(most.value) > SHARE.noticeable || most.value >= longest
      ? 'Use a larger domain.'
      : resized(advice`Use a radius of ${most}, or a larger domain.`, most, Math.min);
  };

  const checks: Check[] = [];
  if (mean <= critical) {
    const cause = `The seed's radius, ${write(mean)}, is below the critical radius, ${write(critical)}, so it would melt.`;
    checks.push([true, severity, place, cause, enlarge(otherwise ? `, or ${otherwise}` : '')]);
  }
  if (shortest < thinnest) {
    const cause = size.thinCause ?? 'The seed is thinner than its own interface, and may dissolve.';
    checks.push([true, 'warning', place, cause, enlarge()]);
  }
  const share = shareAt(longest);
  if (filling && share > SHARE.noticeable) checks.push(fillCheck('Seeds fill', place, share, filling.effect, shrink()));
  return checks;
}

/** The share of a box that seeds of a radius cover. Where it cannot be noticeable, a bound on it saves the work. */
export function shareOfBox(grid: Grid, seeds: readonly Placed[]): (radius: number) => number {
  const sides = sidesOf(grid);
  const nearest = nearestSeed(grid, seeds);
  let distances: number[] | undefined;
  return (radius) => {
    const bound = sides.reduce((share, side) => share * Math.min(1, (2 * radius) / side), seeds.length);
    if (bound < SHARE.advised) return bound;
    distances ??= spreadPoints(grid.origin, sides).map((point) => nearest(...point)[0]);
    return distances.filter((distance) => distance < radius).length / distances.length;
  };
}

/** The share of a sphere that one seed covers. */
export function shareOfSphere(seedRadius: number, radius: number): number {
  return (1 - Math.cos(Math.min(Math.PI, seedRadius / radius))) / 2;
}

/** `reach` is how far outside a centre may lie. */
export function seedsInsideCheck(grid: Grid, seeds: readonly Placed[], reach = grid.spacing[0], write = short): Check {
  const size = sidesOf(grid);
  const outside = seeds.findIndex(({ position }) =>
    size.some((length, axis) => Math.abs((position[axis] ?? 0) - grid.origin[axis] - length / 2) > length / 2 + reach),
  );
  return [
    outside >= 0,
    'error',
    `solid.seeds.${outside}.position`,
    `The seed lies outside the box, which is ${size.map((length) => write(length)).join(' × ')}.`,
    'Move it inside, or use more cells.',
  ];
}

/** `what` names all that could start the solid. */
export function noSeedCheck(isBare: boolean, what = 'seed'): Check {
  const remedy = 'Add one, unless the initial state has solid in it.';
  return [isBare, 'warning', 'solid.seeds', `There is no ${what}.`, remedy];
}

/** The solid that a box starts with. */
export interface BoxStart extends Omit<SeedSize, 'filling'> {
  seeds: readonly Placed[];
  /** Seeds that the model places itself. */
  scattered?: readonly Placed[];
  /** How far outside the box a centre may lie. */
  reach?: number;
  /** The thickness of `solid.layer`, and the count of nucleation sites, in a model that has them. */
  layer?: number;
  sites?: number;
  /** Absent where the start is soon forgotten, as in a moving window. */
  effect?: Effect;
}

function layerChecks(grid: Grid, { layer = 0, thinnest, effect, write = short }: BoxStart): Check[] {
  if (layer === 0) return [];
  const [length] = sidesOf(grid);
  const place = 'solid.layer';
  const least = atLeast(place, 2 * thinnest, write);
  const most = SHARE.advised * length > least.value ? atMost(place, SHARE.advised * length, write) : least;
  const fits = least.value <= (effect ? SHARE.noticeable : 0.5) * length;
  const lengthen = 'Use more cells along x.';
  const shrink = fits ? advice`Use a thickness of ${most}, or more cells along x.` : lengthen;
  if (layer >= length)
    return [[true, 'error', place, `The layer fills the box, which is ${write(length)} long.`, shrink]];
  const enlarge =
    least.value <= SHARE.serious * length
      ? advice`Make it at least ${least} thick.`
      : 'One that is thick enough has no room here: use more cells along x.';
  return [
    [layer < thinnest, 'warning', place, 'The layer is thinner than its own interface, and may dissolve.', enlarge],
    ...(effect ? [fillCheck('The layer fills', place, layer / length, effect, shrink)] : []),
  ];
}

/** All that can be wrong with the seeds and the layer in a box. */
export function seedChecks(grid: Grid, start: BoxStart): Check[] {
  const { seeds, scattered = [], reach, layer, sites, effect, write } = start;
  const all = [...seeds, ...scattered];
  const filling = effect && { shareAt: shareOfBox(grid, all), effect };
  const sources =
    sites !== undefined ? 'seed, layer or nucleation site' : layer !== undefined ? 'seed or layer' : 'seed';
  return [
    ...(all.length > 0 ? seedSizeChecks({ ...start, filling }) : []),
    seedsInsideCheck(grid, seeds, reach, write),
    ...layerChecks(grid, start),
    noSeedCheck(all.length === 0 && !layer && !sites, sources),
  ];
}
