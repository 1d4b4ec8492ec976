import { InputError, type Warn } from '#core/errors.ts';
import { cleanText } from '#core/language/text/decode.ts';
import { type DecimalMark, parseNumber, plainSpelling, toSignificant } from '#core/language/text/numbers.ts';
import { csvOf } from './csv.ts';
import { constituentsOf, isLiquid, type Phase } from './database.ts';
import { type Coefficients, coefficientsOf, type Interaction, mixingPlaces } from './interactions.ts';
import {
  CERTAIN_GROUP,
  joinGroups,
  provenMark,
  refuseGroupedConstant,
  refuseLoosePieces,
  type Row,
  settleGroups,
  splitRows,
  TABLE_LIMITS,
} from './table-cells.ts';
import { isUnit, splitUnit, type Statement, TableUnits, unitsIn } from './table-units.ts';
import { MAX_ORDER } from './terms.ts';

export { TABLE_LIMITS };

/** J/mol. A table with no unit, whose terms all stay below this, is more likely in kJ. */
const SUSPICIOUSLY_SMALL = 100;

export interface TableOptions {
  /** The phases that the table may name, cut down to the two elements. */
  phases: readonly Phase[];
  /** The phase of rows that name none. */
  phase?: string;
  /** The table's odd terms multiply (x_B − x_A), against the alphabet, so their signs are changed. */
  reversed?: boolean;
  place?: string;
  /** Is told of units that are converted, or in doubt. */
  warn?: Warn;
}

type Column = 'phase' | 'constituents' | 'order' | 'a' | 'b' | 'c' | 'formula' | 'unit' | 'note' | number;

const HEADINGS: [Column, RegExp][] = [
  ['phase', /^phases?( name)?$/],
  ['constituents', /^(constituents?|elements|pair)$/],
  ['order', /^(order|[vνnki]|nu|term|parameter|degree)$/],
  ['a', /^a$/],
  ['b', /^b( ?\*? ?t)?$/],
  ['c', /^c( ?\*? ?t ?\*? ?ln ?t?)?$/],
  ['formula', /^(formula|value|expression|l)$/],
  ['unit', /^units?$/],
  ['note', /^(notes?|comments?|remarks?|ref\.?|references?|source)$/],
];

/** The order in `1`, `L1`, `L_1`, `¹L` or `L(1)`. */
function orderIn(text: string, bare: boolean): number | undefined {
  const match = /^(?:l[ _^(]{0,2}(\d{1,3})\)?|\^?(\d{1,3}) ?l|(\d{1,3})(?:[.,]0+)?)$/i.exec(text);
  const digits = match?.[1] ?? match?.[2] ?? (bare ? match?.[3] : undefined);
  return digits === undefined ? undefined : Number(digits);
}

function columnOf(heading: string): Column | undefined {
  const name = heading.toLowerCase().replace(/ ?(\[.*|\((?!\d\)).*|([/,_ ]| in ) ?(k?j|k?cal|m?ev)(\b|_).*)$/, '');
  return orderIn(name, false) ?? HEADINGS.find(([, pattern]) => pattern.test(name))?.[0];
}

/** Without a heading: perhaps the phase, perhaps the order, then a, b and c or one formula. */
function impliedColumns(rows: readonly Row[], delimiter: string): Column[] {
  const named = /^[a-z]/i.test(rows[0].cells[0]) && orderIn(rows[0].cells[0], false) === undefined;
  const rest = rows.map(({ cells }) => cells.slice(named ? 1 : 0));
  const width = Math.max(...rest.map((cells) => cells.findLastIndex(Boolean) + 1));
  const orders = rest.map(([first = '']) => orderIn(first, true) ?? Infinity);
  // Four cells suggest an order, unless the first two may be the groups of one number.
  const isWide =
    width > 3 && (delimiter !== ' ' || rest.some((cells) => joinGroups(cells.slice(0, 2), 0).length === 2));
  const ordered = width > 1 && orders.every((order) => order <= MAX_ORDER) && (isWide || orders.includes(0));
  const start: Column[] = [...(named ? (['phase'] as const) : []), ...(ordered ? (['order'] as const) : [])];
  const values = rest.map((cells) => cells.slice(ordered ? 1 : 0));
  if (!values.flat().some((cell) => /t/i.test(splitUnit(cell)[0]))) return [...start, 'a', 'b', 'c'];
  return ordered || width === 1 ? [...start, 'formula'] : [...start, ...Array(width).keys()];
}

interface Layout {
  columns: Column[];
  titles: Row[];
  /** The heading, and any row of units under it. */
  headings: Row[];
  body: Row[];
}

function layout(rows: Row[], delimiter: string, place: string): Layout {
  const joined = (body: Row[]): Row[] =>
    body.map(({ line, cells }) => ({ line, cells: delimiter === ' ' ? joinGroups(cells, 0, CERTAIN_GROUP) : cells }));
  const isValue = (column: Column | undefined): boolean => column === 'a' || column === 'formula' || column === 0;
  const isNumeric = (cell: string): boolean => /^[+-]? ?[.,]?\d[^a-z]*([edt]|$)/i.test(cell) && !/[a-z]{3}/i.test(cell);
  const holdsNumber = ({ cells }: Row): boolean => cells.some((cell) => isNumeric(splitUnit(cell)[0]));
  // A title can hold the word "a" as well, so the heading is the row that names the most columns.
  const counts = rows.map((row) => {
    const named = row.cells.map(columnOf).filter((column) => column !== undefined);
    return named.some(isValue) && !holdsNumber(row) ? named.length : 0;
  });
  const first = counts.findIndex(Boolean);
  const end = rows.findIndex((row, index) => index > first && counts[index - 1] > 0 && holdsNumber(row));
  const at = first < 0 ? first : counts.indexOf(Math.max(...counts.slice(0, end < 0 ? undefined : end)));
  if (at < 0) {
    const start = Math.max(0, rows.findIndex(holdsNumber));
    const body = joined(rows.slice(start));
    return {
      columns: body.length > 0 ? impliedColumns(body, delimiter) : [],
      titles: rows.slice(0, start),
      headings: [],
      body,
    };
  }
  const columns = rows[at].cells.map((heading) => {
    const column = heading === '' ? undefined : columnOf(heading);
    const where = `${place}, line ${rows[at].line}`;
    if (heading === '' || column !== undefined) return column;
    const remedy = 'Use phase, constituents, order, a, b, c, formula, unit or note; or phase, L0, L1 and so on.';
    throw new InputError(where, `The column "${heading.slice(0, 30)}" is not known.`, remedy);
  });
  const twice = columns.find(
    (column, index) => column !== undefined && column !== 'note' && columns.indexOf(column) < index,
  );
  if (twice !== undefined) throw new InputError(place, `There are two columns for "${twice}".`, 'Remove one.');
  const under = rows.at(at + 1)?.cells;
  const hasUnits = under?.every((cell) => isUnit(cell) || /^([[(]?-[\])]?)?$/.test(cell));
  const headings = rows.slice(at, at + (hasUnits ? 2 : 1));
  const isRepeated = ({ cells }: Row): boolean => headings.some((heading) => heading.cells.join() === cells.join());
  const body = joined(rows.slice(at + 1).filter((row) => !isRepeated(row)));
  if (hasUnits && delimiter === ' ') {
    const remedy = 'Put each unit in its heading, as in "a (kJ/mol)", or part the cells by tabs.';
    throw new InputError(
      `${place}, line ${headings[1].line}`,
      'Blanks do not show which column has which unit.',
      remedy,
    );
  }
  return {
    columns: columns.map(
      (column, index) =>
        column ?? (index === 0 && !columns.includes('phase') && body[0]?.cells[0] ? 'phase' : undefined),
    ) as Column[],
    titles: rows.slice(0, at),
    headings,
    body,
  };
}

function phaseNamed(text: string, phases: readonly Phase[], place: string): Phase {
  const squeezed = (name: string): string => name.toUpperCase().replace(/[^A-Z0-9]/g, '');
  const wanted = squeezed(text);
  const exact = phases.filter(({ name }) => name === text.toUpperCase() || squeezed(name) === wanted);
  const near = phases.filter((phase) => (wanted === 'L' ? isLiquid(phase) : squeezed(phase.name).startsWith(wanted)));
  const found = exact.length > 0 ? exact : near;
  if (wanted && found.length === 1) return found[0];
  const cause = text ? `"${text.slice(0, 30)}" does not name one phase.` : 'The row names no phase.';
  throw new InputError(place, cause, `Choose from ${phases.map(({ name }) => name).join(', ')}.`);
}

function placeIn(phase: Phase, text: string, order: number, place: string): string {
  const places = mixingPlaces(phase);
  const given = text
    .toUpperCase()
    .replace(/ ?: ?/g, ':')
    .replace(/[ ,;-]+/g, ',');
  const sorted = constituentsOf({ constituents: given }).join(':');
  if (sorted !== given && order % 2 === 1) {
    const cause = `With ${text} out of alphabetical order, the sign of this odd term is ambiguous.`;
    throw new InputError(
      place,
      cause,
      `Write ${sorted}, and give the term that multiplies the difference in that order.`,
    );
  }
  const inTable = phase.parameters.map((own) => constituentsOf(own).join(':')).filter((own) => own.includes(','));
  const bare = (constituents: string): string => constituents.replace(/:VA$/, '');
  const found = text
    ? [...places, ...inTable].find((own) => bare(own) === bare(sorted))
    : places.length === 1 && places[0];
  if (found) return found;
  if (places.length === 0) throw new InputError(place, `Nothing mixes in ${phase.name}.`, 'Remove the row.');
  throw new InputError(
    place,
    `The row does not say where in ${phase.name} the term acts.`,
    `In a column "constituents", give ${places.join(' or ')}.`,
  );
}

/** A term as a paper prints it: `−9019 + 4.794T`, or `46800 − 90.8 T + 10 T ln T`. */
export function readTerm(text: string, place: string, mark?: DecimalMark): Interaction['value'] {
  const spelt = plainSpelling(text)
    .toUpperCase()
    .replace(
      /(?<![\w.,])[.,]?\d[\d.,]*(?:[ '’]\d{3}(?!\d)[\d.,]*)*(?:[ED][+-]?\d+| ?[X×*·] ?10\^\(?[+-]?\d+\)?)?/g,
      (digits) => String(parseNumber(digits, place, mark)).toUpperCase(),
    )
    .replace(/[×·]/g, '*')
    .replace(/(?<![A-Z_])T ?\*? ?(?:LN|LOG) ?(?:\(T\)|T\b)/g, 'T*LN(T)')
    .replace(/(?<![\w.])([\d.]+(?:E[+-]?\d+)?) ?(?=T\b)/g, '$1*');
  return (!/[\w.] [\w.]/.test(spelt) && coefficientsOf(spelt)) || spelt;
}

function scaled(value: Interaction['value'], factor: number): Interaction['value'] {
  if (factor === 1) return value;
  if (typeof value === 'string') return factor === -1 ? `-(${value})` : `${factor}*(${value})`;
  // Rounded, so that 0.008566 kJ is 8.566 J to the last digit.
  return value.map((size) => (factor === -1 ? 0 - size : toSignificant(size * factor, 15))) as Coefficients;
}

const isValueColumn = (column: Column | undefined): boolean =>
  typeof column === 'number' || ['a', 'b', 'c', 'formula'].includes(column ?? '');

interface Values {
  columns: Column[];
  /** The rows of terms, with each number in one cell. */
  body: Row[];
  /** A cell in J/mol. That of a, b or c is the one coefficient that is not zero. */
  valueOf(row: Row, column: Column): Interaction['value'];
  units: TableUnits;
  /** Notes, and comments among the rows. */
  remarks: Statement[];
}

function readValues(text: string, place: string, warn?: Warn): Values {
  const { rows, comments, delimiter } = splitRows(cleanText(text), place);
  const { columns, titles, headings, body: loose } = layout(rows, delimiter, place);
  const at = (line: number): string => `${place}, line ${line}`;
  const firstValue = Math.max(0, columns.findIndex(isValueColumn));
  if (delimiter === ' ') for (const row of loose) refuseLoosePieces(row, place);
  const body = settleGroups(loose, { delimiter, firstValue, width: headings.at(0)?.cells.length, warn }, place);
  const values = body.flatMap(({ cells }) => cells.filter((_, index) => isValueColumn(columns[index])));
  const proven = provenMark(values);
  const hasPoint = values.some((cell) => splitUnit(cell)[0].includes('.'));
  const mark = proven ?? (delimiter === ';' && !hasPoint ? ',' : undefined);
  // A file of commas has no other decimal mark than the point, and one that writes 9019 does not write 1.093.
  const isMarkKnown = proven || (delimiter === ',' && hasPoint) || values.some((cell) => /^[+-]? ?\d{4}/.test(cell));
  const captions = [...titles, ...comments].flatMap(({ line, cells }) =>
    (delimiter === ' ' ? [cells.join(' ')] : cells).map((own) => ({
      text: own.replace(/^[#$] ?/, ''),
      place: at(line),
      line,
    })),
  );
  const isAbove = ({ line }: { line: number }): boolean => line < (body.at(0)?.line ?? 0);
  const units = new TableUnits(captions.filter(isAbove));
  const notes = body.flatMap(({ line, cells }) => {
    const isFootnote = !cells.some((cell, index) => cell && isValueColumn(columns[index]));
    return cells
      .filter((_, index) => isFootnote || columns[index] === 'note')
      .map((own) => ({ text: own, place: at(line) }));
  });
  for (const { line, cells } of headings.slice(0, 1)) {
    for (const heading of cells.filter((cell, index) => isValueColumn(columns[index]) && /[[(](?!\d\)|-)/.test(cell))) {
      if (unitsIn(heading, at(line)).length > 0) continue;
      warn?.({
        place: at(line),
        cause: `"${heading}" names no unit that is known.`,
        remedy: 'Use J, kJ, cal or kcal per mole.',
      });
    }
  }

  function valueOf({ line, cells }: Row, column: Column): Interaction['value'] {
    const index = columns.indexOf(column);
    const [cell, unit] = splitUnit(cells[index]);
    const slot = typeof column === 'string' ? ['a', 'b', 'c'].indexOf(column) : -1;
    const value =
      slot < 0
        ? readTerm(cell, at(line), mark)
        : ([0, 0, 0].with(slot, parseNumber(cell, at(line), mark)) as Coefficients);
    if (typeof value !== 'string' && !value.some(Boolean)) return value;
    const ofRow = cells[columns.indexOf('unit')] ?? '';
    if (ofRow && !isUnit(ofRow)) {
      throw new InputError(
        at(line),
        `The unit "${ofRow.slice(0, 30)}" is not known.`,
        'Use J, kJ, cal or kcal per mole.',
      );
    }
    const statements = [unit, ofRow].map((own) => ({ text: own, place: at(line) }));
    const above = headings.map((row) => ({ text: (row.cells[index] ?? '').replaceAll('_', '/'), place: at(row.line) }));
    const size = units.sizeOf([...statements, ...above], at(line));
    if (!isMarkKnown && size < 1000 && slot < 1) refuseGroupedConstant(cell, at(line));
    return scaled(value, size);
  }
  return { columns, body, valueOf, units, remarks: [...captions.filter((own) => !isAbove(own)), ...notes] };
}

/** Says what was converted, and where the unit may be another than the one that was taken. */
function reportUnits(units: TableUnits, remarks: Statement[], rows: Interaction[], place: string, warn: Warn): void {
  for (const [{ name, size }, where] of units.used) {
    if (size !== 1)
      warn({ place: where, cause: `Values in ${name} are multiplied by ${size}, to give J/mol.`, remedy: '' });
  }
  const remedy = 'If the terms are in that unit, say so in a title or a heading.';
  for (const remark of remarks) {
    const [unit] = /\b(kJ|k?cal|m?eV)\b/i.exec(remark.text) ?? [];
    const isUsed = [...units.used.keys()].some(({ name }) => name.toLowerCase() === `${unit?.toLowerCase()}/mol`);
    if (unit && !isUsed) warn({ place: remark.place, cause: `This remark names ${unit}, and is not applied.`, remedy });
  }
  const constants = rows.map(({ value }) => (typeof value === 'string' ? Infinity : Math.abs(value[0])));
  if (units.used.size === 0 && constants.some(Boolean) && Math.max(...constants) < SUSPICIOUSLY_SMALL) {
    const cause = `The terms are read as J/mol, although all are under ${SUSPICIOUSLY_SMALL}.`;
    warn({ place, cause, remedy: 'If they are in kJ/mol, say so in a title or a heading.' });
  }
}

/** Reads Redlich–Kister terms from CSV, or from cells pasted out of a spreadsheet or a paper. */
export function readInteractionTable(text: string, options: TableOptions): Interaction[] {
  const { phases, reversed, place = 'table', warn } = options;
  if (text.length > TABLE_LIMITS.characters) {
    throw new InputError(place, `The table has over ${TABLE_LIMITS.characters} characters.`, 'Keep only the terms.');
  }
  const { columns, body, valueOf, units, remarks } = readValues(text, place, warn);
  const found: Interaction[] = [];
  let phaseName = options.phase ?? '';
  for (const row of body) {
    const { line, cells } = row;
    const where = `${place}, line ${line}`;
    const cell = (column: Column): string => (cells[columns.indexOf(column)] ?? '').replace(/^-$/, '');
    const stray = cells.find((own, index) => own !== '' && columns[index] === undefined);
    if (stray) {
      const remedy = 'Remove it, or give its column a heading. With decimal commas, separate cells by semicolons.';
      throw new InputError(where, `"${stray.slice(0, 30)}" belongs to no column.`, remedy);
    }
    // A merged cell names its phase once, for the rows below as well.
    const phase = phaseNamed((phaseName = cell('phase') || phaseName), phases, where);
    const add = (order: number | undefined, value: Interaction['value']): void => {
      if (order === undefined || order > MAX_ORDER) {
        throw new InputError(where, `"${cell('order')}" is not an order.`, `Give a whole number up to ${MAX_ORDER}.`);
      }
      const constituents = placeIn(phase, cell('constituents'), order, where);
      found.push({ phase: phase.name, constituents, order, value: scaled(value, reversed && order % 2 ? -1 : 1) });
    };
    for (const column of columns) if (typeof column === 'number' && cell(column)) add(column, valueOf(row, column));
    const letters = ['a', 'b', 'c'] as const;
    const next = found.filter((own) => own.phase === phase.name).length;
    const order = columns.includes('order') ? orderIn(cell('order'), true) : next;
    if (cell('formula') && letters.some(cell)) {
      throw new InputError(where, 'The row has both coefficients and a formula.', 'Keep one of them.');
    }
    if (cell('formula')) add(order, valueOf(row, 'formula'));
    else if (letters.some(cell)) {
      add(order, letters.map((letter, at) => (cell(letter) ? valueOf(row, letter)[at] : 0)) as Coefficients);
    }
  }
  if (found.length === 0) {
    throw new InputError(place, 'The table has no terms.', 'Give rows such as "LIQUID, 0, -9019, 4.794".');
  }
  units.requireAgreement();
  if (warn) reportUnits(units, remarks, found, place, warn);
  return found;
}

export function writeInteractionTable(rows: readonly Interaction[]): string {
  const data = rows.map(({ phase, constituents, order, value }) =>
    typeof value === 'string'
      ? [phase, constituents, order, '', '', '', value]
      : [phase, constituents, order, ...value, ''],
  );
  return csvOf(['phase', 'constituents', 'order', 'a', 'b', 'c', 'formula'], data);
}
