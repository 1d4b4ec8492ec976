import { InputError } from '#core/errors.ts';

/** What a file or a user means by a comma in a number. Without it, `1,234` is refused as ambiguous. */
export type DecimalMark = '.' | ',';

const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

/** Rewrites typographic signs, spaces and powers in ASCII. */
export function plainSpelling(text: string): string {
  return text
    .replace(/[⁻⁺]?[⁰¹²³⁴-⁹]+/g, (power) => {
      const digits = [...power].map((mark) => (mark === '⁻' ? '-' : mark === '⁺' ? '' : SUPERSCRIPTS.indexOf(mark)));
      return `^${digits.join('')}`;
    })
    .normalize('NFKC')
    .replace(/[−–—‐‑]/g, '-')
    .replace(/[\u200b\ufeff]/g, '')
    .replace(/\s+/g, ' ')
    .trim();
}

const LEADING_NUMBER =
  /^([+-]?) ?(\d{1,3}(?:[ '’]\d{3})+(?!\d)[\d.,]*|[.,]?\d[\d.,]*)(?:[ed]([+-]?\d+)| ?[x×*·] ?10\^\(?([+-]?\d+)\)?)?/i;

function decimalMarkOf(digits: string, place: string): DecimalMark {
  const commas = digits.split(',').length - 1;
  const points = digits.split('.').length - 1;
  if (commas && points) return digits.lastIndexOf(',') > digits.lastIndexOf('.') ? ',' : '.';
  if (commas !== 1) return '.';
  if (/^[1-9]\d{0,2},\d{3}$/.test(digits)) {
    const [decimal, whole] = [digits.replace(',', '.'), digits.replace(',', '')];
    throw new InputError(place, `"${digits}" could mean ${decimal} or ${whole}.`, 'Write it in one of those ways.');
  }
  return ',';
}

/** Splits text into its leading number and the rest, such as a unit. Undefined when it starts with no number. */
export function splitNumber(text: string, place: string, mark?: DecimalMark): [number, string] | undefined {
  const plain = plainSpelling(text);
  const match = LEADING_NUMBER.exec(plain);
  if (!match) return undefined;
  const digits = match[2].replace(/[ '’]/g, '');
  const decimal = mark ?? decimalMarkOf(digits, place);
  const [whole, fraction = '', extra] = digits.split(decimal);
  const wellGrouped = /^(\d*|[1-9]\d{0,2}([.,]\d{3})+)$/.test(whole) && /^\d*$/.test(fraction);
  if (extra !== undefined || !wellGrouped) return undefined;
  const value = Number(`${match[1]}0${whole.replace(/[.,]/g, '')}.${fraction}e${match[3] ?? match[4] ?? 0}`);
  return Number.isFinite(value) ? [value, plain.slice(match[0].length).trim()] : undefined;
}

/** Reads a number as people type it: decimal comma, Unicode minus, grouped digits, 1.5×10⁻³, 1.5D-3. */
export function parseNumber(text: string, place: string, mark?: DecimalMark): number {
  const parts = splitNumber(text, place, mark);
  if (parts?.[1] === '') return parts[0];
  throw new InputError(place, `"${text.trim().slice(0, 40)}" is not a number.`, 'Write it like -1234.5 or 1.2e-3.');
}

/** The nearest number with this many significant digits. */
export function toSignificant(value: number, digits: number): number {
  return Number(value.toPrecision(digits));
}

/** A number for reading, with a set count of significant digits and no trailing zeros. */
export function formatNumber(value: number, digits = 4): string {
  if (!Number.isFinite(value)) return '–';
  const rounded = toSignificant(value, digits);
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-4 || size >= 1e6) ? rounded.toExponential().replace('e+', 'e') : String(rounded);
}
