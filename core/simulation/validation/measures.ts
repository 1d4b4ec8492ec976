import type { Samples } from '#core/language/grid/grid.ts';
import { meanOf } from '#core/numerics/measure/fit.ts';

export const DEGREE = Math.PI / 180;

export const spanOf = (values: Iterable<number>): number => Math.max(...values) - Math.min(...values);

/** From each value to the next. */
export const increments = (values: readonly number[]): number[] =>
  values.slice(1).map((value, before) => value - values[before]);

/** The greatest distance from the first value. */
export const driftOf = (values: readonly number[]): number =>
  Math.max(...values.map((value) => Math.abs(value - values[0])));

/** The mean rate of change over the last `intervals` between samples. */
export function finalRate(time: readonly number[], values: readonly number[], intervals: number): number {
  const change = (column: readonly number[]): number => column.at(-1)! - column.at(-1 - intervals)!;
  return change(values) / change(time);
}

export function rmsDifference(a: Samples, b: Samples): number {
  return Math.sqrt(meanOf(Array.from(a, (value, cell) => (value - b[cell]) ** 2)));
}

/** From each field to the next. With no exact solution, these fall at the order of the errors. */
export const successiveDistances = (fields: readonly Samples[]): number[] =>
  fields.slice(1).map((field, before) => rmsDifference(field, fields[before]));

/** The order from each error to the next, which is at half the step or spacing. */
export const ordersOf = (errors: readonly number[]): number[] =>
  errors.slice(1).map((error, before) => Math.log2(errors[before] / error));
