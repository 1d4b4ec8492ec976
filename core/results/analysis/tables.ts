import { readableUnit } from '#core/language/parameters/units.ts';
import { toSignificant } from '#core/language/text/numbers.ts';
import { extentOf } from '../figure/axis.ts';
import { withUnit } from '../view/scale.ts';
import type { Column, Reading } from './measurement.ts';

/** A missing value is null. */
export interface Rows {
  columns: string[];
  rows: (string | number | null)[][];
}

const cellOf = (value: number, factor: number): number | null =>
  Number.isFinite(value) ? toSignificant(value / factor, 12) : null;

/** Each in the unit in which it reads best. */
export function readingRows(readings: readonly Reading[]): Rows {
  const rows = readings.map(({ label, value, unit: stored }) => {
    const { unit, factor } = readableUnit(Number.isFinite(value) ? value : 0, stored);
    return [label, cellOf(value, factor), unit];
  });
  return { columns: ['Quantity', 'Value', 'Unit'], rows };
}

/** `stored` units are for scripts, since they do not change with the values. */
export function columnRows(columns: readonly Column[], units: 'readable' | 'stored'): Rows {
  const shown = columns.map(({ values, unit }) =>
    units === 'stored' ? { unit, factor: 1 } : readableUnit(Math.max(...extentOf([values]).map(Math.abs)), unit),
  );
  return {
    columns: columns.map(({ label }, index) => withUnit(label, shown[index].unit)),
    rows: columns[0].values.map((_, row) =>
      columns.map(({ values }, index) => cellOf(values[row], shown[index].factor)),
    ),
  };
}
