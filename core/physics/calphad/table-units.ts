import { InputError } from '#core/errors.ts';

export interface EnergyUnit {
  name: string;
  /** J/mol in one of it. */
  size: number;
}

/** The calorie is the thermochemical one. */
const UNITS: [RegExp, EnergyUnit][] = [
  [/^(j|joules?|дж|焦耳?)$/iu, { name: 'J/mol', size: 1 }],
  [/^(kj|kilojoules?|кдж|千焦耳?)$/iu, { name: 'kJ/mol', size: 1000 }],
  [/^(cal|calories?|кал)$/iu, { name: 'cal/mol', size: 4.184 }],
  [/^(kcal|kilocalories?|ккал|千卡)$/iu, { name: 'kcal/mol', size: 4184 }],
];

const NAME = String.raw`(?:[km]?j|(?:kilo)?joules?|k?cal|(?:kilo)?calories?|m?ev|m?ry|к?дж|к?кал)`;
const PER = String.raw`(?: ?[/·⋅*.]? ?\(?| per )`;
const AMOUNT = String.raw`(?:[km]?mol|моль|lb|g[ .-]?at|at(?:om|\b)|k?g\b|c?m\^?-?3|f\.?u\b)`;
const WORD_START = String.raw`(?<![a-zа-я_])`;
const BEFORE_UNIT = String.raw`(?<=^|[[(,/:] ?|\b(?:in|units?|of) |\d ?)`;
const AFTER_UNIT = String.raw`(?= ?(?:\.?$|[\])/,;]|[·⋅*]? ?K\b|deg|and\b|per\b))`;
/** "J." may be a journal and "KJ" an author, so a name counts only with its amount, or set off as a unit. */
const MENTION = new RegExp(
  [`${WORD_START}(${NAME})${PER}(${AMOUNT})`, `${BEFORE_UNIT}(${NAME})${AFTER_UNIT}`, '(千焦耳?|焦耳?|千卡)'].join('|'),
  'giu',
);
/** These spellings mean nothing else wherever they stand. */
const BARE_MENTION = /(?<![A-Za-z])(kJ|[kK]cal|[kK]ilojoules?|[kK]ilocalories?|[cC]alories)(?![A-Za-z])/g;
/** The ways in which a table says that its values are scaled. */
const MULTIPLIERS = {
  // Not a pressure or a temperature, such as 10^5 Pa.
  powerOfTen: /(?<![\d.])(10 ?\^(?!\d+ ?(Pa|bar|K)\b)|10[36](?= ?k?J)|1[eE][+-]?\d(?!\d* ?Pa))/,
  factor: /[×x*/] ?10+\b(?!\^)/,
  beforeUnit: /\b10{2,} ?(k?J|k?cal)/,
  overRT: /\/ ?RT?\b|\bunits of RT?\b/,
  inWords: /thousands/,
};
const MULTIPLIER = new RegExp(
  Object.values(MULTIPLIERS)
    .map(({ source }) => source)
    .join('|'),
);

/** A unit after a number or a formula, as in `-12 kJ/mol` or `8.6 J/(mol K)`. */
const SUFFIX = new RegExp(
  String.raw`(?<=[\dT)] ?)[[(]?${WORD_START}${NAME}(?:${PER}(?:${AMOUNT}|k\b).*|[\])]?)$`,
  'iu',
);
const WHOLE_UNIT = new RegExp(String.raw`^[[(]?${NAME}(?:${PER}(?:${AMOUNT}|k\b).*|[\])]?)$`, 'iu');

export function isUnit(cell: string): boolean {
  return WHOLE_UNIT.test(cell);
}

/** A cell's value, and the text of its unit. */
export function splitUnit(cell: string): [value: string, unit: string] {
  const at = cell.search(SUFFIX);
  return at < 0 ? [cell, ''] : [cell.slice(0, at).trim(), cell.slice(at)];
}

/** The units that a title, heading or cell names. Refuses one that cannot be turned into J/mol. */
export function unitsIn(text: string, place: string): EnergyUnit[] {
  const refuse = (spelt: string): InputError =>
    new InputError(place, `"${spelt}" cannot be turned into J/mol.`, 'Give the terms in J, kJ, cal or kcal per mole.');
  const multiplier = MULTIPLIER.exec(text);
  if (multiplier) throw refuse(text.slice(multiplier.index, multiplier.index + 24));
  const source = /\b(?:from|originally in) (k?cal(ories)?|kJ)\b/i.exec(text);
  if (source) {
    const cause = `"${source[0]}" leaves open which unit the terms are in now.`;
    throw new InputError(place, cause, 'Name only their present unit.');
  }
  const mentions = [...text.matchAll(MENTION), ...text.matchAll(BARE_MENTION)];
  const units = mentions.map(([whole, ...groups]) => {
    const [name, amount = 'mol'] = groups.filter(Boolean);
    const unit = UNITS.find(([pattern]) => pattern.test(name))?.[1];
    if (unit && /^(mol|моль|g[ .-]?at|f\.?u)$/iu.test(amount)) return unit;
    throw refuse(whole);
  });
  return [...new Set(units)];
}

export interface Statement {
  text: string;
  place: string;
}

/** Settles the unit of each value from what the table says of it, and never by the value's size. */
export class TableUnits {
  /** Where each unit that was used is first stated. */
  readonly used = new Map<EnergyUnit, string>();
  private readonly titles: { unit: EnergyUnit; place: string }[];
  private unstated: string | undefined;

  constructor(titles: readonly Statement[]) {
    this.titles = titles.flatMap(({ text, place }) => unitsIn(text, place).map((unit) => ({ unit, place })));
  }

  /** J/mol in one unit of a value that is not zero, from its cell, its row and its heading, or else the title. */
  sizeOf(statements: readonly Statement[], place: string): number {
    const own = statements.flatMap(({ text, place }) => unitsIn(text, place).map((unit) => ({ unit, place })));
    const [first, ...others] = own.length > 0 ? own : this.titles;
    const rival = others.find(({ unit }) => unit !== first.unit);
    if (rival) {
      const cause = `The value could be in ${first.unit.name} or in ${rival.unit.name}: the table names both.`;
      throw new InputError(place, cause, 'Give each column one unit in its heading, as in "a (kJ/mol)".');
    }
    if (!first) this.unstated ??= place;
    else if (!this.used.has(first.unit)) this.used.set(first.unit, first.place);
    return first?.unit.size ?? 1;
  }

  /** Papers often give a in kJ and b in J, so one value's unit says nothing of another's. */
  requireAgreement(): void {
    const other = [...this.used.keys()].find(({ size }) => size !== 1);
    if (other && this.unstated) {
      const cause = `Some values are in ${other.name}, but one here has no unit, and could be in ${other.name} or J/mol.`;
      throw new InputError(this.unstated, cause, 'Give every column its unit, or give one for all in a title.');
    }
    const overruled = this.titles.find(({ unit }) => unit.size !== 1 && !this.used.has(unit));
    if (overruled && this.used.size > 0) {
      const cause = `The title says ${overruled.unit.name}, but the headings or cells say otherwise.`;
      throw new InputError(overruled.place, cause, 'Remove the unit that is wrong.');
    }
  }
}
