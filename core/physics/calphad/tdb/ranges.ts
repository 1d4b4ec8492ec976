import type { DEFAULT_LIMITS, Piece, Piecewise } from '../database.ts';

export const MAX_PIECES = 20;

const NUMBER = String.raw`(?:\d+(?:\.\d*)?|\.\d+)(?:[ED][+-]?\d+)?`;
const WHOLE_NUMBER = new RegExp(`^[+-]?${NUMBER}$`);
const LEADING_NUMBER = new RegExp(`^${NUMBER}`);
/** A number is the lower limit when a formula follows it. */
const LOWER_LIMIT = new RegExp(String.raw`^(?:(${NUMBER})(?: ?,+ ?| (?![*/^]))(?=.)|,[, ]*)`);
/** The first such number of a FUNCTION or PARAMETER command. */
const STATED_LIMIT = new RegExp(String.raw`^(?:[^ (]+ (?=\d[^,]*;)|[^)]{1,500}\) ?)(${NUMBER}) `);
const DIGIT_COMMA = /(?<![\w.])(\d+),(?=\d)/g;
const UPPER_LIMIT = new RegExp(String.raw`^(${NUMBER})?[, ]*(?:(Y)(?:ES\b)?|(N)(?:O\b)?)? ?`);

/** No function in a TDB file takes two arguments, so in a formula a comma between digits is part of a number. */
function withDecimalPoints(text: string): string {
  return text.replace(DIGIT_COMMA, '$1.');
}

/** NaN for anything else. */
export function tdbNumber(text = ''): number {
  // Fortran leaves out the E of an exponent when it is short of room: 8.89059+01.
  const spelt = withDecimalPoints(text).replace(/^([+-]?\d*\.\d+)([+-]\d\d)$/, '$1E$2');
  const value = WHOLE_NUMBER.test(spelt) ? Number(spelt.replace('D', 'E')) : NaN;
  return Number.isFinite(value) ? value : NaN;
}

function tidy(formula: string): string {
  return formula
    .replaceAll('#', '')
    .replace(/ ?([+\-*/^()]) ?/g, '$1')
    .replace(/(?<![\w.])([\d.]+)D(?=[+-]?\d)/g, '$1E')
    .replace(/^\+/, '');
}

/** How a file writes its functions and parameters, which settles entries that could be read two ways. */
export interface Habits {
  limits: typeof DEFAULT_LIMITS;
  decimalCommas: boolean;
  /** How many entries plainly state each lower limit. */
  lowerLimits: Map<number, number>;
}

export function habitsOf(entries: readonly string[]): Omit<Habits, 'limits'> {
  const lowerLimits = new Map<number, number>();
  let commas = 0;
  for (const text of entries) {
    commas += Number(text.search(DIGIT_COMMA) >= 0) - Number(/\d\.\d/.test(text));
    const limit = tdbNumber(STATED_LIMIT.exec(text)?.[1]);
    lowerLimits.set(limit, (lowerLimits.get(limit) ?? 0) + 1);
  }
  return { decimalCommas: commas > 0, lowerLimits };
}

interface Start {
  from: number;
  formula: string;
  warning?: string;
}

const ROOM_TEMPERATURE = 298.15;

/** Parts the lower limit, which may be left out or touch what follows it, from the first formula. */
function readStart(opening: string, to: number, { limits, decimalCommas, lowerLimits }: Habits): Start {
  const isUsual = (value: number, times = 1): boolean =>
    (value >= 273 && value <= 300) || value === limits.from || (lowerLimits.get(value) ?? 0) >= times;
  const [, whole, fraction] = /^(\d+),(\d+)/.exec(opening) ?? [];
  const isDecimal = /^(2(73|98),150*(?![\d.*])|\d+,00+ )/.test(opening);
  if (whole && !isDecimal && !decimalCommas && isUsual(Number(whole))) {
    const warning = `"${whole},${fraction}" is read as the lower limit ${whole} and then a term, not as one number.`;
    return { from: Number(whole), formula: withDecimalPoints(opening.slice(whole.length + 1)), warning };
  }
  const text = withDecimalPoints(opening);
  const lower = LOWER_LIMIT.exec(text);
  if (lower) {
    const [from, formula] = [lower[1] ? tdbNumber(lower[1]) : limits.from, text.slice(lower[0].length)];
    if (whole && !isDecimal && whole.length > 1) {
      return {
        from,
        formula,
        warning: `"${whole},${fraction}" is read as the lower limit ${from}, not as two numbers.`,
      };
    }
    const isOdd = lower[1] && /^[+-]/.test(formula) && (from > 2000 || (from > 300 && !isUsual(from, 2)));
    return {
      from,
      formula,
      warning: isOdd ? `${lower[1]} is read as the lower temperature limit, not as a term.` : undefined,
    };
  }
  const [number = ''] = LEADING_NUMBER.exec(text) ?? [];
  const [value, formula] = [tdbNumber(number), text.slice(number.length)];
  if (!/^[+-]/.test(formula) || !(value > 0 && value < to)) return { from: limits.from, formula: text };
  if (value === ROOM_TEMPERATURE) return { from: value, formula };
  const remedy = 'Put a blank after a limit, and a sign before a term.';
  return isUsual(value)
    ? { from: value, formula, warning: `${number} is read as the lower temperature limit, not as a term. ${remedy}` }
    : {
        from: limits.from,
        formula: text,
        warning: `${number} is read as a term, not as the lower temperature limit. ${remedy}`,
      };
}

export interface Ranges {
  value: Piecewise;
  defect?: string;
  warnings: string[];
}

/** Reads `Tlow formula; Thigh Y formula; Thigh N reference`. */
export function readRanges(text: string, habits: Habits, closed: boolean): Ranges {
  const broken = (defect: string): Ranges => ({ value: '', defect, warnings: [] });
  const { limits } = habits;
  const [opening, ...typed] = text.split(';');
  if (typed.length > MAX_PIECES) return broken(`There are over ${MAX_PIECES} temperature ranges.`);
  if (typed.length === 0) return broken('The formula does not end with ";".');
  const rest = typed.map(withDecimalPoints);
  const start = readStart(opening.trim(), tdbNumber(UPPER_LIMIT.exec(rest[0].trim())?.[1]) || limits.to, habits);
  const warnings = start.warning ? [start.warning] : [];
  let { from, formula } = start;
  if (!habits.decimalCommas) {
    const formulas = [opening.trim().slice(-formula.length), ...typed.slice(0, -1)].join(' ');
    const [grouped] = /(?<![\w.])[1-9]\d{0,2},\d{3}(?!\d)/.exec(formulas) ?? [];
    if (grouped) return broken(`"${grouped}" could mean ${grouped.replace(',', '.')} or ${grouped.replace(',', '')}.`);
    if (formulas.search(DIGIT_COMMA) >= 0) warnings.push('A comma between digits is read as a decimal mark.');
  }
  const pieces: Piece[] = [];
  let tail = '';
  for (const [index, part] of rest.entries()) {
    const [matched, upper, more, last] = UPPER_LIMIT.exec(part.trim()) ?? [''];
    const to = upper === undefined ? limits.to : tdbNumber(upper);
    tail = part.trim().slice(matched.length);
    if (formula === '') return broken('A formula is missing.');
    if (!(from < to)) return broken(`The temperature limits do not rise: ${from}, then ${to}.`);
    pieces.push({ from, to, formula: tidy(formula) });
    const final = index === rest.length - 1;
    if (!final && !more) return broken('More ranges follow, but the limit before them has no "Y". Is a "!" missing?');
    if (final && more) return broken('The last limit has "Y", but no range follows it.');
    if (final && !last && (!closed || /[ *+(]/.test(tail))) return broken('The last limit has no "N".');
    [from, formula] = [to, tail];
  }
  if (/\*|^[+-]/.test(tail)) return broken(`A term follows the final "N": ${tail.slice(0, 40)}`);
  if (tail.includes(' ')) warnings.push(`The text after the final "N" is ignored: ${tail.slice(0, 40)}`);
  return { value: pieces, warnings };
}
