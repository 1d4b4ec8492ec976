import type { Remedy } from '#core/errors.ts';
import { formatNumber, toSignificant } from '#core/language/text/numbers.ts';

/** Puts a value into words, with its unit and with no fewer digits than it has been rounded to. */
export type Write = (value: number) => string;

const DIGITS = 3;
export const short: Write = (value) => formatNumber(value, DIGITS);

/** A value for the setting at `path`, and the words for that very value. */
export interface Advised {
  path: string;
  value: number;
  text: string;
}

/** The nearest number with so many significant digits, on one side of `value` or (0) on either. */
export function rounded(value: number, side: -1 | 0 | 1, digits = DIGITS): number {
  const nearest = toSignificant(value, digits);
  // 0.8 × 3 is to stay 2.4, whatever its last bit.
  if (!((value - nearest) * side > 1e-12 * Math.abs(value))) return nearest;
  const lastDigit = 10 ** (Math.floor(Math.log10(Math.abs(value))) - digits + 1);
  return toSignificant(nearest + side * lastDigit, digits);
}

const advisedOn =
  (side: -1 | 0 | 1) =>
  (path: string, exact: number, write = short, digits = DIGITS): Advised => {
    const value = rounded(exact, side, digits);
    return { path, value, text: write(value) };
  };

export const atMost = advisedOn(-1);
export const about = advisedOn(0);
export const atLeast = advisedOn(1);

/** A value between two others, at `near` or else midway, with enough digits to stay well inside. */
export function between(path: string, low: number, high: number, unit: string, near = (low + high) / 2): Advised {
  const digits = Math.min(15, 2 + Math.ceil(Math.log10(Math.abs(near) / Math.min(near - low, high - near))));
  const count = digits > DIGITS ? digits : DIGITS;
  return about(path, near, (value) => `${formatNumber(value, count)} ${unit}`, count);
}

/** A remedy whose words and settings cannot differ: advice`Use ${atMost('time.step', limit)} or less.` */
export function advice(words: TemplateStringsArray, ...parts: (Advised | string)[]): Remedy {
  const advised = parts.filter((part) => typeof part !== 'string');
  return {
    remedy: String.raw({ raw: words }, ...parts.map((part) => (typeof part === 'string' ? part : part.text))),
    settings: Object.fromEntries(advised.map(({ path, value }) => [path, value])),
  };
}
