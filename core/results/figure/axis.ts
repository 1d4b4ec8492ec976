import { scaleLinear } from 'd3-scale';
import { InputError } from '#core/errors.ts';
import { readableUnit } from '#core/language/parameters/units.ts';
import { toSignificant } from '#core/language/text/numbers.ts';
import type { Quantity } from '#core/simulation/simulation.ts';
import { markup, plain, type Rich, scripted, symbol } from './text.ts';

export type Range = readonly [number, number];
export type Limit = number | 'auto';

export interface AxisRequest {
  quantity: Omit<Quantity, 'name'>;
  /** Of the data, in the stored unit. */
  extent: Range;
  /** The user's own, in the stored unit. */
  limits?: readonly [Limit, Limit];
  /** The user's own label; `{unit}` is the unit of the ticks. */
  label?: string;
  log?: boolean;
  /** Ends at the data, not at the next round number. */
  tight?: boolean;
  /** The size that picks the unit, where two axes must share one. */
  magnitude?: number;
}

export interface Axis {
  /** The fullest first. */
  labels: Rich[];
  /** From 0 at the lower end to 1 at the upper; NaN for a value that has no place. */
  fraction(value: number): number;
  ticks: { at: number; text: Rich }[];
  minor: number[];
}

const minus = (text: string): string => text.replace('-', '−');
const powerOfTen = (exponent: number): Rich => [{ text: '10' }, { text: minus(String(exponent)), script: 'super' }];

export function extentOf(lists: readonly ArrayLike<number>[], positive = false): Range {
  let [low, high] = [Infinity, -Infinity];
  for (const values of lists) {
    for (let index = 0; index < values.length; index++) {
      const value = values[index];
      if (!Number.isFinite(value) || (positive && value <= 0)) continue;
      if (value < low) low = value;
      if (value > high) high = value;
    }
  }
  return low <= high ? [low, high] : [Number(positive), 1];
}

/** The user's limits where there are any, and never an empty range. */
export function rangeOf({ extent, limits = ['auto', 'auto'], log, quantity }: AxisRequest): Range {
  const [low, high] = limits.map((limit, end) => (limit === 'auto' ? extent[end] : limit));
  if (log && Math.min(low, high) <= 0) {
    throw new InputError(quantity.label, 'A logarithmic axis cannot reach zero.', 'Give limits above zero.');
  }
  const size = Math.max(Math.abs(low), Math.abs(high));
  if (high - low > 1e-9 * size) return [low, high];
  if (!limits.includes('auto')) {
    throw new InputError(quantity.label, 'The lower limit is not below the upper one.', 'Change one of them.');
  }
  const middle = limits.find((limit) => limit !== 'auto') ?? low;
  const half = 0.05 * Math.abs(middle) || 0.5;
  return [middle - (limits[0] === 'auto' ? half : 0), middle + (limits[1] === 'auto' ? half : 0)];
}

function labelsOf({ quantity, label }: AxisRequest, unit: Rich): Rich[] {
  if (label) return [markup(label, { unit })];
  const inUnit = unit.some((span) => span.text) ? [...plain(' ('), ...unit, ...plain(')')] : [];
  const [name, sign] = [scripted(quantity.label), symbol(quantity.symbol)];
  if (!quantity.symbol || quantity.symbol === quantity.label) return [[...(quantity.symbol ? sign : name), ...inUnit]];
  return [
    [...name, ...plain(quantity.label ? ', ' : ''), ...sign, ...inUnit],
    ...(quantity.label ? [[...name, ...inUnit]] : []),
    [...sign, ...inUnit],
  ];
}

/** `room` says how many ticks fit, given the number of characters in each. */
function linearAxis(request: AxisRequest, range: Range, room: (characters: number) => number): Axis {
  const size = request.magnitude ?? Math.max(...range.map(Math.abs));
  const readable = readableUnit(size / 1.5, request.quantity.unit);
  const order = Math.floor(Math.log10(size / readable.factor));
  const exponent = order < -2 || order > 4 ? order : 0;
  const factor = readable.factor * 10 ** exponent;
  const unit = [
    ...(exponent ? powerOfTen(exponent) : []),
    ...scripted(`${exponent && readable.unit ? ' ' : ''}${readable.unit}`),
  ];
  const shown = range.map((value) => toSignificant(value / factor, 14));
  for (let count = Math.max(2, Math.min(6, room(3))); ; count--) {
    const rounded = scaleLinear().domain(shown).nice(count).domain();
    const free = (end: number): boolean => !request.tight && (request.limits?.[end] ?? 'auto') === 'auto';
    const [low, high] = shown.map((value, end) => (free(end) ? rounded[end] : value));
    const scale = scaleLinear().domain([low, high]);
    const values = [count, count + 1, count + 3].map((more) => scale.ticks(more)).find((ticks) => ticks.length > 1)!;
    const step = values[1] - values[0];
    const decimals = Math.max(0, -Math.floor(Math.log10(step) + 1e-4));
    const texts = values.map((value) => minus(value.toFixed(decimals)));
    if (count > 2 && values.length > room(Math.max(...texts.map((text) => text.length)))) continue;
    const halves = [values[0] - step, ...values].map((value) => scale(value + step / 2));
    return {
      labels: labelsOf(request, unit),
      fraction: (value) => (value / factor - low) / (high - low),
      ticks: values.map((value, index) => ({ at: scale(value), text: plain(texts[index]) })),
      minor: halves.filter((at) => at > 0 && at < 1),
    };
  }
}

function logAxis(request: AxisRequest, range: Range, room: (characters: number) => number): Axis {
  const { unit, factor } = readableUnit(range[1], request.quantity.unit);
  const [low, high] = range.map((value, end) => {
    const free = (request.limits?.[end] ?? 'auto') === 'auto';
    return Math.log10(value / factor) + (free ? (end - 0.5) * 0.06 * Math.log10(range[1] / range[0]) : 0);
  });
  const place = (shown: number): number => (shown > 0 ? (Math.log10(shown) - low) / (high - low) : NaN);
  const decades = Array.from({ length: Math.ceil(high) - Math.floor(low) + 1 }, (_, index) => Math.floor(low) + index);
  const multiples = (digits: number[]): number[] =>
    decades.flatMap((power) => digits.map((digit) => digit * 10 ** power));
  const inside = (shown: number): boolean => place(shown) > -1e-9 && place(shown) < 1 + 1e-9;
  const whole = decades.filter((power) => inside(10 ** power));
  const stride = Math.ceil(whole.length / Math.max(2, room(4)));
  const numbered = (shown: number): Axis['ticks'][number] => {
    const [digits, power] = shown.toExponential(3).split('e').map(Number);
    const text =
      Math.abs(power) < 4 ? plain(String(toSignificant(shown, 4))) : [...plain(`${digits}×`), ...powerOfTen(power)];
    return { at: place(shown), text };
  };
  const few = multiples([1, 2, 5]).filter(inside);
  const narrow =
    few.length > 1
      ? few
      : scaleLinear()
          .domain([10 ** low, 10 ** high])
          .ticks(3);
  return {
    labels: labelsOf(request, scripted(unit)),
    fraction: (value) => place(value / factor),
    ticks:
      whole.length > 1
        ? whole
            .filter((power) => power % stride === 0)
            .map((power) => ({ at: place(10 ** power), text: powerOfTen(power) }))
        : narrow.map(numbered),
    minor: multiples(stride > 1 ? [1] : [2, 3, 4, 5, 6, 7, 8, 9])
      .filter(inside)
      .map(place),
  };
}

/** An axis of `ems` in length, in a unit that reads well, with as many round ticks as there is room for. */
export function axisOf(request: AxisRequest, ems: number, direction: 'across' | 'up'): Axis {
  const room = (characters: number): number =>
    Math.floor(ems / (direction === 'up' ? 2.1 : 0.56 * characters + 1.3)) + 1;
  return (request.log ? logAxis : linearAxis)(request, rangeOf(request), room);
}
