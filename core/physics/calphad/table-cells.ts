import Papa from 'papaparse';
import { InputError, type Warn } from '#core/errors.ts';
import { type DecimalMark, plainSpelling } from '#core/language/text/numbers.ts';
import { isUnit } from './table-units.ts';

export const TABLE_LIMITS = { characters: 200_000, rows: 1000, cell: 2000 };

export interface Row {
  line: number;
  cells: string[];
}

/** Typesetters and spreadsheets put these within a number, and plain blanks between numbers. */
const NARROW_IN_NUMBER =
  /(?<=\d)[\u00a0\u2007\u2009\u200a\u202f](?=\d{3}(?!\d))|(?<=[.,](?:\d{3}){1,5})[\u2009\u202f](?=\d)/g;
const LONGEST_UNIT = 60;
const GROUP_HEAD = /^[+-]?[1-9]\d{0,2}( \d{3}){0,4}$/;
const GROUP_TAIL = /^\d{3}(?![\d:])/;

function delimiterOf(lines: readonly string[]): string {
  const filled = lines.filter((line) => !/^\s*([#$]|$)/.test(line)).slice(-TABLE_LIMITS.rows);
  // In "LIQUID 0 -12,000" the comma is within a number.
  const bare = filled.map((line) => (/^\s*[a-z]\w* +[^ ,]/i.test(line) ? line.replace(/(?<=\d),(?=\d)/g, '') : line));
  const numeric = bare.slice(
    Math.max(
      0,
      bare.findIndex((line) => /(^|[\t;|,])[\s"']*[-+−]?\d[\d.,]*[\s"]*($|[\t;|,])/.test(line)),
    ),
  );
  const separates = (rows: string[]) => (mark: string) =>
    2 * rows.filter((line) => line.trim().includes(mark)).length > rows.length;
  const marks = ['\t', ';', '|', ','];
  return marks.find(separates(bare)) ?? marks.find(separates(numeric)) ?? ' ';
}

/** Cells that blanks separate. A unit stays with the word before it. */
function wordsOf(line: string): string[] {
  const joined = line.includes(' ') ? line.replace(NARROW_IN_NUMBER, '') : line;
  const cells: string[] = [];
  for (const word of joined.trim().split(/\s+/)) {
    const before = cells.at(-1) ?? '';
    const isOpen = before.split(/[[(]/).length > before.split(/[\])]/).length;
    const continues = /^[[(]/.test(word) || isUnit(word) || (/[jl]\b/i.test(before) && /^(mol|K)\b/.test(word));
    if (before && before.length < LONGEST_UNIT && (isOpen || continues)) cells[cells.length - 1] += ` ${word}`;
    else cells.push(word);
  }
  return cells;
}

export function splitRows(text: string, place: string): { rows: Row[]; comments: Row[]; delimiter: string } {
  const lines = text.replace(/^(sep=.|```\w*)$/gim, '').split('\n');
  const delimiter = delimiterOf(lines);
  const table =
    delimiter === ' ' ? lines.map(wordsOf) : Papa.parse<string[]>(lines.join('\n'), { delimiter, newline: '\n' }).data;
  const filled = table
    .map((cells, index) => ({
      line: index + 1,
      cells: cells.map((cell) => plainSpelling(cell.replace(NARROW_IN_NUMBER, '')).replace(/^'/, '')),
    }))
    .filter(({ cells }) => cells.some(Boolean));
  const isComment = ({ cells }: Row): boolean => /^[#$]/.test(cells[0]);
  const rows = filled.filter((row) => !isComment(row));
  const fits = ({ cells }: Row): boolean => cells.every(({ length }) => length <= TABLE_LIMITS.cell);
  if (rows.length <= TABLE_LIMITS.rows && rows.every(fits))
    return { rows, comments: filled.filter(isComment), delimiter };
  const cause = `The table has over ${TABLE_LIMITS.rows} rows, or a cell of over ${TABLE_LIMITS.cell} characters.`;
  throw new InputError(place, cause, 'Keep only the interaction terms.');
}

/** Joins the cells from `from` on that could be the groups of one number, where `wanted` agrees. */
export function joinGroups(cells: readonly string[], from: number, wanted = /./): string[] {
  const joined = cells.slice(0, from + 1);
  for (const cell of cells.slice(from + 1)) {
    const joins = GROUP_HEAD.test(joined[joined.length - 1]) && GROUP_TAIL.test(cell) && wanted.test(cell);
    if (joins) joined[joined.length - 1] += ` ${cell}`;
    else joined.push(cell);
  }
  return joined;
}

/** Nobody starts a number with a zero, so the "000" of "12 000" can only be a group. */
export const CERTAIN_GROUP = /^0/;

export interface Grouping {
  delimiter: string;
  /** The index of the first value, and the count of columns where there is a heading. */
  firstValue: number;
  width?: number;
  warn?: Warn;
}

/** Where blanks or commas part cells, they may part thousands too. Joins what the table proves, and refuses what it leaves open. */
export function settleGroups(
  rows: readonly Row[],
  { delimiter, firstValue, width, warn }: Grouping,
  place: string,
): Row[] {
  if (delimiter !== ' ' && delimiter !== ',') return [...rows];
  const values = rows.flatMap(({ cells }) => cells.slice(firstValue));
  const digitsOf = (cell: string): number => /^[+-]?([\d ]*)/.exec(cell)?.[1].replaceAll(' ', '').length ?? 0;
  const isGrouped = (cell: string): boolean => /^[+-]?\d{1,3} \d{3}/.test(cell);
  const longestPlain = values.reduce((most, cell) => Math.max(most, isGrouped(cell) ? 0 : digitsOf(cell)), 0);
  const provenWidths = rows
    .filter(({ cells }) => cells.slice(firstValue).some(isGrouped))
    .map(({ cells }) => cells.length);
  const isRegular = rows.every(({ cells }) => cells.length === width);
  return rows.map(({ line, cells }) => {
    const joined = joinGroups(cells, firstValue);
    if (joined.length === cells.length) return { line, cells };
    const number = joined.find((cell, at) => cell !== cells[at]) ?? '';
    const isCertain = joinGroups(cells, firstValue, CERTAIN_GROUP).length < cells.length;
    // Some styles leave four digits ungrouped, but none leaves five.
    const isApart = longestPlain >= Math.min(digitsOf(number), 5) && provenWidths.length === 0;
    const [where, spelt] = [`${place}, line ${line}`, number.replaceAll(' ', delimiter)];
    if (!isCertain && isApart) return { line, cells };
    if (!isCertain && delimiter === ',' && isRegular) {
      warn?.({
        place: where,
        cause: `"${spelt}" is read as separate cells.`,
        remedy: 'If it is one number, remove the comma.',
      });
      return { line, cells };
    }
    const isProven = provenWidths.includes(joined.length) && !provenWidths.includes(cells.length);
    if (delimiter === ' ' && (isProven || (joined.length === width && cells.length > width)))
      return { line, cells: joined };
    const cause = `"${spelt}" could be one number or separate cells.`;
    throw new InputError(where, cause, 'Write thousands with no separator, and part cells by tabs or semicolons.');
  });
}

/** Where blanks part cells, the pieces of a formula must not pass for cells. */
export function refuseLoosePieces({ line, cells }: Row, place: string): void {
  const isPiece = (cell: string, at: number): boolean =>
    (/^[+-]$/.test(cell) && /^[\d.]/.test(cells[at + 1] ?? '')) ||
    (/^[+-][\d.,]+\*?T$/i.test(cell) &&
      /^[+-]?\d[\d., ]*$/.test(cells[at - 1] ?? '') &&
      at > 0 &&
      cells[at - 1].length > 2);
  const at = cells.findIndex(isPiece);
  if (at < 0) return;
  const cause = `"${cells[at]}" could be a cell of its own, or part of the one beside it.`;
  throw new InputError(`${place}, line ${line}`, cause, 'Part the cells by tabs or semicolons.');
}

const GROUPED = /^[1-9]\d{0,2}[.,]\d{3}$/;

/** The mark that the numbers themselves prove. `4,794` and `1.412` prove nothing, while `1.234.567` proves the other. */
export function provenMark(values: readonly string[]): DecimalMark | undefined {
  const numbers = values.flatMap((cell) => cell.match(/[\d.,]+(?:[ed][+-]?\d)?/gi) ?? []);
  const marks = numbers.flatMap((digits) => {
    const last = digits.match(/[.,](?=\d)/g)?.at(-1);
    if (!last || GROUPED.test(digits) || !/\d[.,]\d/.test(digits)) return [];
    if (!/^[1-9]\d{0,2}(\.\d{3})+$|^[1-9]\d{0,2}(,\d{3})+$/.test(digits)) return last;
    return last === '.' ? ',' : '.';
  });
  return new Set(marks).size === 1 ? (marks[0] as DecimalMark) : undefined;
}

/** With no proof of the mark, a constant of "-12.000" J/mol is as likely twelve thousand as twelve. */
export function refuseGroupedConstant(cell: string, place: string): void {
  const [, digits = ''] = /^[+-]? ?([\d.,]+)(?= ?[+-]|$)/.exec(cell) ?? [];
  if (!GROUPED.test(digits)) return;
  const [decimal, whole] = [digits.replace(',', '.'), digits.replace(/[.,]/, '')];
  throw new InputError(
    place,
    `"${digits}" could mean ${decimal} or ${whole}.`,
    `Write ${decimal}0 or ${whole}, or name the unit if it is kJ/mol.`,
  );
}
