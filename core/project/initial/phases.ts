import { InputError } from '#core/errors.ts';
import type { Samples } from '#core/language/grid/grid.ts';
import { toSignificant } from '#core/language/text/numbers.ts';
import type { Simulation } from '#core/simulation/simulation.ts';
import { type InitialField, thresholdSpec } from './section.ts';

/** What a field is in the matrix and in the solid or the particles. Undefined if it does not tell the phases apart. */
export function phaseValuesOf({ fields, physics: { front } }: Simulation, name: string): readonly number[] | undefined {
  const field = fields.find((info) => info.name === name);
  // Above its critical temperature a mixture has one phase.
  if (field?.phaseValues) return field.phaseValues[0] === field.phaseValues[1] ? undefined : field.phaseValues;
  if (field?.kind !== 'phase') return undefined;
  return front?.field === name && front.solid === 'below' ? field.range?.toReversed() : field.range;
}

type Split = Pick<InitialField, 'threshold' | 'invert'>;

/** 1 for a value that goes to the solid or the particles, and 0 for one that goes to the matrix. */
export function solidPart({ threshold = thresholdSpec.default, invert }: Split): (value: number) => number {
  return (value) => {
    const bright = threshold === 'none' ? Math.min(1, Math.max(0, value)) : Number(value > threshold);
    return invert ? 1 - bright : bright;
  };
}

/** The formula's `phase`, from its `value`. */
export function phaseMapping(simulation: Simulation, name: string, field: InitialField): (value: number) => number {
  const [place, values] = [`initial.${name}`, phaseValuesOf(simulation, name)];
  if (!values) {
    const cause = `${name} does not tell the phases apart, so it has no phase values.`;
    throw new InputError(place, cause, 'Give it a formula of value, with no phase, threshold or invert.');
  }
  if (!field.data)
    throw new InputError(place, 'phase stands for imported data, and there is none.', 'Import a picture.');
  const [[matrix, solid], partOf] = [values, solidPart(field)];
  return (value) => (1 - partOf(value)) * matrix + partOf(value) * solid;
}

export interface Histogram {
  low: number;
  high: number;
  counts: Float64Array;
  /** Of the values in each bin. */
  sums: Float64Array;
}

export function histogramOf(values: Samples, bins: number): Histogram {
  let [low, high] = [Infinity, -Infinity];
  for (let at = 0; at < values.length; at++) {
    low = Math.min(low, values[at]);
    high = Math.max(high, values[at]);
  }
  const [counts, sums] = [new Float64Array(bins), new Float64Array(bins)];
  const scale = high > low ? bins / (high - low) : 0;
  for (let at = 0; at < values.length; at++) {
    const bin = Math.min(bins - 1, Math.floor((values[at] - low) * scale));
    counts[bin]++;
    sums[bin] += values[at];
  }
  return { low, high, counts, sums };
}

/**
 * Parts the values into the two classes with the greatest variance between them (Otsu's rule), and gives the value
 * halfway between their means, so that an edge which is interpolated stays where it was. 0.5 if all are alike.
 */
export function automaticThreshold(values: Samples): number {
  const { low, high, counts, sums } = histogramOf(values, 4096);
  const total = sums.reduce((sum, part) => sum + part);
  let [count, sum, best, threshold] = [0, 0, 0, 0.5];
  for (let bin = 0; bin < counts.length - 1 && high > low; bin++) {
    count += counts[bin];
    sum += sums[bin];
    const [dark, bright] = [sum / count, (total - sum) / (values.length - count)];
    const between = count * (values.length - count) * (bright - dark) ** 2;
    if (between > best) [best, threshold] = [between, (dark + bright) / 2];
  }
  return roundedWithin(threshold, high - low);
}

/** With as many digits as part a range of this size into a thousand. */
export function roundedWithin(value: number, span: number): number {
  const digits = Math.ceil(Math.log10(Math.abs(value) / span)) + 4;
  return Number.isFinite(digits) ? toSignificant(value, Math.min(15, Math.max(1, digits))) : value;
}

/** The share of the values that go to the solid or the particles. */
export function solidShare(values: Samples, split: Split): number {
  const partOf = solidPart(split);
  let sum = 0;
  for (let at = 0; at < values.length; at++) sum += partOf(values[at]);
  return sum / values.length;
}
