import type { Check, ValidationPlot } from './result.ts';

/** What a measured value is held against. */
export type Target = Pick<Check, 'expected' | 'tolerance' | 'relation'>;

export const within = (tolerance: number, expected: number): Target => ({ expected, tolerance });
export const withinPercent = (percent: number, expected: number): Target =>
  within((Math.abs(expected) * percent) / 100, expected);
export const zeroWithin = (tolerance: number): Target => within(tolerance, 0);
export const exactly = (expected: number): Target => within(0, expected);
export const atLeast = (bound: number, slack = 0): Target => ({ ...within(slack, bound), relation: 'at-least' });
export const atMost = (bound: number, slack = 0): Target => ({ ...within(slack, bound), relation: 'at-most' });

export function compare(name: string, label: string, measured: number, target: Target, plot?: ValidationPlot): Check {
  return { name, label, ...target, measured, ...(plot && { plot }) };
}
