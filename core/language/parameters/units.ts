import { InputError } from '#core/errors.ts';
import { formatNumber, plainSpelling, splitNumber, toSignificant } from '../text/numbers.ts';
import type { Measure } from './spec.ts';

/** A factor to SI, then the powers of metre, second, kelvin, joule, mole and radian. */
type Unit = readonly number[];

const METRE = [1, 1, 0, 0, 0, 0, 0];
const SECOND = [1, 0, 1, 0, 0, 0, 0];
const KELVIN = [1, 0, 0, 1, 0, 0, 0];
const RADIAN = [1, 0, 0, 0, 0, 0, 1];
const ONE = [1, 0, 0, 0, 0, 0, 0];
const scaled = (factor: number, unit: Unit): Unit => [factor * unit[0], ...unit.slice(1)];

const PREFIXED = new Map<string, Unit>([
  ['m', METRE],
  ['s', SECOND],
  ['K', KELVIN],
  ['J', [1, 0, 0, 0, 1, 0, 0]],
  ['W', [1, 0, -1, 0, 1, 0, 0]],
  ['N', [1, -1, 0, 0, 1, 0, 0]],
  ['Pa', [1, -3, 0, 0, 1, 0, 0]],
  ['mol', [1, 0, 0, 0, 0, 1, 0]],
  ['rad', RADIAN],
]);
const PLAIN = new Map<string, Unit>([
  ['1', ONE],
  ...['%', 'at%', 'at.%', 'mol%'].map((name): [string, Unit] => [name, scaled(0.01, ONE)]),
  ['ppm', scaled(1e-6, ONE)],
  ['Å', scaled(1e-10, METRE)],
  ['min', scaled(60, SECOND)],
  ['h', scaled(3600, SECOND)],
  ['°C', KELVIN],
  ['°', scaled(Math.PI / 180, RADIAN)],
  ['deg', scaled(Math.PI / 180, RADIAN)],
]);
const PREFIXES = new Map(
  Object.entries({ p: 1e-12, n: 1e-9, μ: 1e-6, u: 1e-6, m: 1e-3, c: 1e-2, k: 1e3, M: 1e6, G: 1e9 }),
);
export const ZERO_CELSIUS = 273.15;

function namedUnit(name: string): Unit | undefined {
  const prefix = PREFIXES.get(name[0]);
  const base = PREFIXED.get(name.slice(1));
  return PLAIN.get(name) ?? PREFIXED.get(name) ?? (prefix && base ? scaled(prefix, base) : undefined);
}

/** Everything after the first slash is in the denominator: J/(mol K) and J/mol/K are the same. */
function parseUnit(text: string): Unit | undefined {
  const result = [...ONE];
  for (const [side, part] of plainSpelling(text).split('/').entries()) {
    for (const factor of part.split(/[ *·()]+/).filter(Boolean)) {
      const [, name, power = '1'] = /^(.+?)(?:\^?(-?\d))?$/.exec(factor) ?? [];
      const unit = namedUnit(name);
      if (!unit) return undefined;
      const exponent = Number(power) * (side === 0 ? 1 : -1);
      unit.forEach((entry, index) => {
        if (index === 0) result[0] *= entry ** exponent;
        else result[index] += entry * exponent;
      });
    }
  }
  return result;
}

/** How many `to` make one `from`; undefined if either is unknown or they measure different things. */
function conversionFactor(from: string, to: string): number | undefined {
  if (from === to) return 1;
  const [a, b] = [parseUnit(from), parseUnit(to)];
  return a && b && a.every((power, index) => index === 0 || power === b[index]) ? a[0] / b[0] : undefined;
}

export interface QuantityUnits {
  /** The unit in which the value is stored; empty for a pure number. */
  unit: string;
  /** The unit of a number typed without one; `unit` by default. */
  assumed?: string;
  /** A temperature on a scale rather than a difference, so that °C has its offset. */
  absolute?: boolean;
}

/** Reads text such as `5 nm`, `497 °C` or `3e-5 cm²/s` as a number in the stored unit. */
export function parseQuantity(text: string, { unit, assumed = unit, absolute }: QuantityUnits, place: string): number {
  const parts = splitNumber(text, place);
  const example = `Write it like ${`1.5 ${assumed}`.trim()}.`;
  if (!parts) throw new InputError(place, `"${text.trim().slice(0, 40)}" is not a number.`, example);
  const typed = parts[1].replace(/^(° ?C|deg ?C|C)$/, '°C') || assumed;
  const factor = conversionFactor(typed, unit);
  if (factor === undefined) {
    const cause = unit ? `"${typed}" cannot be converted to ${unit}.` : `This is a pure number, but has "${typed}".`;
    throw new InputError(place, cause, example);
  }
  const value = parts[0] * factor + (absolute && typed === '°C' ? ZERO_CELSIUS : 0);
  // Rounding makes "5 nm" the same double as 5e-9.
  return typed === unit ? value : toSignificant(value, 15);
}

const READABLE: Record<string, readonly string[]> = {
  m: ['nm', 'µm', 'mm', 'm'],
  s: ['ps', 'ns', 'µs', 'ms', 's'],
  'm/s': ['nm/s', 'µm/s', 'mm/s', 'm/s'],
  '1/m': ['1/m', '1/mm', '1/µm', '1/nm'],
  'm²': ['nm²', 'µm²', 'mm²', 'm²'],
  'm³': ['nm³', 'µm³', 'mm³', 'm³'],
};

/** The unit in which values of about `size` read best; divide stored values by `factor`. */
export function readableUnit(size: number, unit: string): { unit: string; factor: number } {
  if (unit === 'rad') return { unit: '°', factor: Math.PI / 180 };
  const names = size !== 0 && Object.hasOwn(READABLE, unit) ? READABLE[unit] : [unit];
  const choices = names.map((name) => ({ unit: name, factor: conversionFactor(name, unit) ?? 1 }));
  return choices.findLast(({ factor }) => Math.abs(size) >= factor * (1 - 1e-9)) ?? choices[0];
}

/** As `readableUnit`, unless the parameter declares the unit to show. */
export function shownUnit({ unit = '', displayUnit }: Measure, size: number): { unit: string; factor: number } {
  const factor = displayUnit && conversionFactor(displayUnit, unit);
  return factor ? { unit: displayUnit, factor } : readableUnit(size, unit);
}

export function formatQuantity(value: number, unit: string, digits = 4): string {
  const readable = readableUnit(value, unit);
  const gap = readable.unit === '' || readable.unit === '°' ? '' : ' ';
  return `${formatNumber(value / readable.factor, digits)}${gap}${readable.unit}`;
}

/** A length and a time, as findings write them. */
export const metres = (length: number): string => formatQuantity(length, 'm', 3);
export const seconds = (time: number): string => formatQuantity(time, 's', 3);

export function formatBytes(bytes: number): string {
  const power = Math.min(4, Math.max(0, Math.floor(Math.log10(bytes || 1) / 3)));
  return `${formatNumber(bytes / 1000 ** power, 3)} ${['B', 'kB', 'MB', 'GB', 'TB'][power]}`;
}
