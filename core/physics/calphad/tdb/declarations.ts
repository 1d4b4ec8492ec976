import type { ChemicalElement, Parameter, Phase, Species } from '../database.ts';
import { TDB_LIMITS } from './commands.ts';
import type { Symmetry } from './permutations.ts';
import { tdbNumber } from './ranges.ts';

const MAX_SUBLATTICES = 12;

const UNMODELLED_OPTIONS: Record<string, string> = {
  Y: 'The ionic liquid (option Y)',
  I: 'A phase with charged constituents (option I)',
  A: 'The aqueous model (option A)',
  Q: 'The quasichemical model (option Q)',
};

export function readElement(text: string): ChemicalElement {
  const [name, reference, ...numbers] = text.split(' ');
  const [mass, enthalpy, entropy] = [0, 1, 2].map((index) => tdbNumber(numbers[index]) || 0);
  return { name, mass: Math.max(mass, 0), reference: reference?.slice(0, 60), enthalpy, entropy };
}

export function readSpecies(text: string, line: number, elements: ReadonlySet<string>): Species {
  const [name, formula = ''] = text.split(' ');
  const [body, charge] = formula.split('/');
  const species: Species = { name, atoms: {}, line };
  if (charge) species.charge = Number(/^[+-]$/.test(charge) ? `${charge}1` : charge) || 0;
  let rest = body.slice(0, 200);
  do {
    const element = [rest.slice(0, 2), rest.slice(0, 1)].find((symbol) => elements.has(symbol) || symbol === 'VA');
    if (!element) return { ...species, defect: `The formula of ${name} is not made of declared elements.` };
    const [count] = /^[\d.]*/.exec(rest.slice(element.length)) ?? [''];
    const amount = count === '' ? 1 : tdbNumber(count);
    if (!(amount > 0)) return { ...species, defect: `The formula of ${name} has the amount "${count}".` };
    if (element !== 'VA') species.atoms[element] = (species.atoms[element] ?? 0) + amount;
    rest = rest.slice(element.length + count.length);
  } while (rest !== '');
  return species;
}

export interface PhaseDeclaration {
  phase: Phase;
  codes: string;
  symmetry?: Symmetry;
  warnings: string[];
}

export function readPhase(text: string, line: number): PhaseDeclaration {
  const [title, codes = '', count, ...ratios] = text.split(' >', 1)[0].split(' ');
  const [name, option = ''] = title.split(':');
  const phase: Phase = { name, sublattices: [], parameters: [], line };
  if (option === 'L' || option === 'Y') phase.state = 'liquid';
  if (option === 'G' || name === 'GAS') phase.state = 'gas';
  const words = ratios.findIndex((ratio) => Number.isNaN(tdbNumber(ratio)));
  const given = ratios.slice(0, words < 0 ? undefined : words).map(tdbNumber);
  const sites = given.slice(0, tdbNumber(count));
  const warnings: string[] = [];
  // If it is the count that is wrong, the constituents will not fit it.
  if (sites.length > 0 && given.length > sites.length) {
    warnings.push(`${name} has ${given.length} site ratios for ${count} sublattices; the first ${count} are used.`);
  }
  if (!/^[LGFB]?$/.test(option) && !Object.hasOwn(UNMODELLED_OPTIONS, option)) {
    warnings.push(`The option ${option.slice(0, 20)} of ${name} is not known, and is ignored.`);
  }
  if (sites.length !== tdbNumber(count) || sites.length === 0 || !sites.every((ratio) => ratio > 0 && ratio <= 1e6)) {
    phase.defect = 'PHASE needs a name, type codes, the number of sublattices and a positive site ratio for each.';
  } else if (sites.length > MAX_SUBLATTICES) phase.defect = `The phase has over ${MAX_SUBLATTICES} sublattices.`;
  else phase.sublattices = sites.map((ratio) => ({ sites: ratio, constituents: [] }));
  if (Object.hasOwn(UNMODELLED_OPTIONS, option)) phase.defect = `${UNMODELLED_OPTIONS[option]} is not modelled.`;
  return { phase, codes, warnings, symmetry: option === 'F' || option === 'B' ? option : undefined };
}

function namesIn(list: string): string[] {
  return list.split(/[ ,%]+/, TDB_LIMITS.names).filter(Boolean);
}

export function readConstituents(text: string): { name: string; lists: string[][] } {
  const [opening, name] = /^([^ :]*)(?::[A-Z](?= ?:))? ?:?/.exec(text) ?? ['', ''];
  const lists = text.slice(opening.length).split('>', 1)[0].split(':', 100).map(namesIn);
  return { name, lists: lists.at(-1)?.length ? lists : lists.slice(0, -1) };
}

const KIND_SPELLINGS = new Map(Object.entries({ L: 'G', BM: 'BMAGN', BMAG: 'BMAGN' }));

export interface ParameterHead {
  kind: string;
  phase: string;
  /** Absent when only the phase could be made out. */
  parameter?: Omit<Parameter, 'value'>;
  rest: string;
}

/** Reads `G(FCC_A1,AL,MG:VA;1)`, `MQ(FCC_A1&MG,AL:*)` or `MQ&MG(FCC_A1,AL:*)`. */
export function readParameterHead(text: string): ParameterHead | undefined {
  const opening = /^(\w+)(?:&([^ (]+))? ?\( ?([^ ,&:;)]+)(?::[A-Z])?(?: ?& ?([^ ,;)]+))? ?/.exec(text);
  if (!opening) return undefined;
  const [matched, kind, before, phase, after] = opening;
  const array = /^,([^;()]{1,400})(?:; ?(\d{1,2})? ?)?\)/.exec(text.slice(matched.length));
  const lists = array?.[1].split(':').map(namesIn);
  if (!array || !lists || lists.some((names) => names.length === 0)) return { kind, phase, rest: '' };
  const diffusing = (before ?? after)?.replace(/#\d$/, '');
  const parameter = {
    kind: KIND_SPELLINGS.get(kind) ?? kind,
    constituents: lists.join(':'),
    order: Number(array[2] ?? 0),
    ...(diffusing && { diffusing }),
  };
  return { kind, phase, parameter, rest: text.slice(matched.length + array[0].length).trim() };
}
