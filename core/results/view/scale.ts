import { scaleLinear } from 'd3-scale';
import { formatQuantity, readableUnit } from '#core/language/parameters/units.ts';
import { formatNumber, toSignificant } from '#core/language/text/numbers.ts';
import type { Range } from '../figure/axis.ts';

/** The longest bar of 1, 2 or 5 times a power of ten that is no longer than `longest`. */
export function scaleBar(longest: number, unit: string): { length: number; text: string } {
  const decade = 10 ** Math.floor(Math.log10(longest) + 1e-9);
  const length = decade * ([5, 2].find((digit) => digit * decade <= longest * (1 + 1e-9)) ?? 1);
  return { length, text: formatQuantity(length, unit) };
}

export interface Ticks {
  /** The unit of the texts. */
  unit: string;
  /** `at` runs from 0 at the low end of the range to 1 at the high. */
  ticks: { at: number; text: string }[];
}

/** About `count` round values within a range, in a unit that reads well. */
export function ticksOf(range: Range, storedUnit: string, count = 5): Ticks {
  const { unit, factor } = readableUnit(Math.max(...range.map(Math.abs)), storedUnit);
  const scale = scaleLinear().domain(range.map((end) => toSignificant(end / factor, 12)));
  const textOf = (value: number): string => formatNumber(value, 10).replace('-', '−');
  return { unit, ticks: scale.ticks(count).map((value) => ({ at: scale(value), text: textOf(value) })) };
}

/** Such as `Tip speed (mm/s)`. */
export function withUnit(label: string, unit: string): string {
  return unit ? `${label} (${unit})` : label;
}
