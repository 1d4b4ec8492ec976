import { InputError } from '#core/errors.ts';
import { compileFormula } from '../expression/evaluate.ts';
import { parseFormula } from '../expression/parse.ts';
import { FormulaError } from '../expression/tree.ts';
import type { FormulaSpec, Measure, Members, Spec, ValueOf } from './spec.ts';
import { formatQuantity, parseQuantity } from './units.ts';

const MOLE_FRACTION: Measure = { above: 0, below: 1 };

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function childPath(path: string, key: string | number): string {
  return path ? `${path}.${key}` : String(key);
}

function shown(value: unknown): string {
  if (typeof value === 'string') return `"${value.slice(0, 40)}"`;
  return Array.isArray(value) ? 'A list' : isRecord(value) ? 'An object' : String(value);
}

function mismatch(place: string, value: unknown, wanted: string, remedy: string): InputError {
  return new InputError(place, `${shown(value)} is not ${wanted}.`, remedy);
}

/** The allowed range in words, or nothing if there is none. */
export function describeRange({ min, max, above, below, unit = '' }: Measure): string {
  const bounds = { above, 'at least': min, below, 'at most': max };
  return Object.entries(bounds)
    .flatMap(([words, bound]) => (bound === undefined ? [] : [`${words} ${formatQuantity(bound, unit, 10)}`]))
    .join(' and ');
}

/** A number, or text with an optional unit. `assumed` is the unit of a bare number in text. */
export function readNumber(measure: Measure, given: unknown, place: string, assumed?: string): number {
  const { unit = '', absolute, min = -Infinity, max = Infinity, above = -Infinity, below = Infinity } = measure;
  const value = typeof given === 'string' ? parseQuantity(given, { unit, absolute, assumed }, place) : given;
  if (typeof value !== 'number' || !Number.isFinite(value)) throw mismatch(place, given, 'a number', 'Give a number.');
  if (measure.integer && !Number.isInteger(value)) throw mismatch(place, value, 'a whole number', 'Round it.');
  if (value < min || value > max || value <= above || value >= below) {
    const cause = `${formatQuantity(value, unit, 6)} is out of range.`;
    throw new InputError(place, cause, `Give a value ${describeRange(measure).replace(/^at/, 'of at')}.`);
  }
  return value;
}

/** Runs `action`, and moves a formula's error to the parameter that holds the formula. */
export function atFormula<T>(place: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof FormulaError)) throw error;
    const where = error.at === undefined ? '' : `At character ${error.at + 1}: `;
    throw new InputError(place, where + error.cause, error.remedy);
  }
}

function readFormula(spec: FormulaSpec, given: unknown, place: string): string {
  const source = typeof given === 'number' ? String(given) : given;
  if (typeof source !== 'string') throw mismatch(place, given, 'a formula', 'Give it as text.');
  if (source.trim() === '' && spec.default === '') return '';
  atFormula(place, () => {
    const tree = parseFormula(source);
    if (spec.variables) compileFormula(tree, spec.variables);
  });
  return source;
}

function readComposition(given: unknown, place: string): Record<string, number> {
  if (!isRecord(given)) throw mismatch(place, given, 'a composition', 'Write it like {"MG": 0.18}.');
  const entries = Object.entries(given).map(([element, fraction]) => {
    if (!/^[a-z]{1,2}$/i.test(element)) throw mismatch(place, element, 'an element symbol', 'Write it like MG.');
    return [element.toUpperCase(), readNumber(MOLE_FRACTION, fraction, childPath(place, element))];
  });
  return Object.fromEntries(entries);
}

export function unknownKey(place: string, key: string, members: Members): InputError {
  const names = Object.keys(members);
  const near = names.find((name) => name.toLowerCase().startsWith(key.toLowerCase().slice(0, 4)));
  const remedy = `${near ? `Did you mean "${near}"? ` : ''}The settings here are ${names.join(', ')}.`;
  return new InputError(childPath(place, key.slice(0, 40)), 'There is no such setting.', remedy);
}

function readMembers(members: Members, given: unknown, place: string): Record<string, unknown> {
  if (!isRecord(given)) throw mismatch(place, given, 'a group of settings', 'Give an object in braces.');
  const stray = Object.keys(given).find((key) => !Object.hasOwn(members, key));
  if (stray !== undefined) throw unknownKey(place, stray, members);
  return Object.fromEntries(
    Object.entries(members).map(([key, spec]) => [key, readAny(spec, given[key], childPath(place, key))]),
  );
}

function readAny(spec: Spec, stored: unknown, place: string): unknown {
  if (spec.kind === 'group') return readMembers(spec.members, stored === undefined ? {} : stored, place);
  const given = stored === undefined ? spec.default : stored;
  switch (spec.kind) {
    case 'number':
      return readNumber(spec, given, place);
    case 'automatic':
      return typeof given === 'string' && /^\s*auto\s*$/i.test(given) ? 'auto' : readNumber(spec, given, place);
    case 'vector':
      if (!Array.isArray(given) || !spec.lengths.includes(given.length)) {
        const cause = `This takes a list of ${spec.lengths.join(' or ')} numbers.`;
        throw new InputError(place, cause, `Write it like [${spec.default.join(', ')}].`);
      }
      return given.map((entry, index) => readNumber(spec, entry, childPath(place, index)));
    case 'boolean':
      if (typeof given !== 'boolean') throw mismatch(place, given, 'true or false', 'Give one of those.');
      return given;
    case 'choice':
      if (typeof given === 'string' && Object.hasOwn(spec.options, given)) return given;
      throw mismatch(place, given, 'one of the choices', `Choose from ${Object.keys(spec.options).join(', ')}.`);
    case 'text':
      if (typeof given !== 'string') throw mismatch(place, given, 'text', 'Put it in quotes.');
      if (given.length <= spec.maxLength) return given;
      throw new InputError(place, `The text has over ${spec.maxLength} characters.`, 'Shorten it.');
    case 'formula':
      return readFormula(spec, given, place);
    case 'composition':
      return readComposition(given, place);
    case 'data':
      if (given === undefined) throw new InputError(place, 'This is missing.', 'Start from a preset, which has it.');
      return spec.read(given, place);
    case 'list':
      if (!Array.isArray(given)) throw mismatch(place, given, 'a list', 'Give a list in square brackets.');
      if (given.length > spec.maxItems) {
        throw new InputError(place, `The list has over ${spec.maxItems} items.`, 'Remove some.');
      }
      return given.map((item, index) => readMembers(spec.members, item, childPath(place, index)));
  }
}

/** Checks a stored value against its declaration and returns a copy, in SI, with defaults for what it omits. */
export function readValue<S extends Spec>(spec: S, stored: unknown, place = ''): ValueOf<S> {
  return readAny(spec, stored, place) as ValueOf<S>;
}

/** The declared default of each member that has one. */
export function defaultsOf(members: Members): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(members).flatMap(([name, spec]) => ('default' in spec ? [[name, spec.default]] : [])),
  );
}
