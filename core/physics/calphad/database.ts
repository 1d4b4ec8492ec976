/** Thermodynamic data as plain JSON: what a TDB file says, and what a case embeds. Names are in capitals. */

import type { Condition } from './condition.ts';

export const VACANCY = 'VA';
/** J/(mol K), as in the ideal entropy of mixing of the SGTE data. */
export const GAS_CONSTANT = 8.3145;
export const DEFAULT_LIMITS = { from: 298.15, to: 6000 };

export interface Piece {
  from: number;
  to: number;
  formula: string;
}

/** A function of T: one formula, or one for each range. The first and last pieces also hold outside their ranges. */
export type Piecewise = string | Piece[];

/** Only entries that were read from a file have these. An entry with a defect spoils whatever needs it. */
export interface Located {
  line?: number;
  defect?: string;
}

export interface ChemicalElement {
  name: string;
  /** g/mol. Zero where it is not known. */
  mass: number;
  /** The phase that is stable at 298.15 K, and there H − H(0 K) and S. */
  reference?: string;
  enthalpy?: number;
  entropy?: number;
}

export interface Species extends Located {
  name: string;
  atoms: Record<string, number>;
  charge?: number;
}

export interface NamedFunction extends Located {
  name: string;
  value: Piecewise;
}

export interface Parameter extends Located {
  /** G, TC, BMAGN, or a mobility such as MQ. */
  kind: string;
  /** As in a TDB file: `AL,MG:VA`. Their order within a sublattice means nothing: the alphabet decides. */
  constituents: string;
  order: number;
  /** The species whose mobility this is. */
  diffusing?: string;
  value: Piecewise;
}

export interface Sublattice {
  sites: number;
  constituents: string[];
}

export interface Phase extends Located {
  name: string;
  state?: 'liquid' | 'gas';
  sublattices: Sublattice[];
  /** Inden, Hillert and Jarl's model: −1 and 0.4 for bcc, −3 and 0.28 for the rest. */
  magnetic?: { antiferromagnetic: number; structure: number };
  disorderedPart?: string;
  /** Left out of diagrams unless it is asked for. */
  suspended?: boolean;
  parameters: Parameter[];
  /** Changes that a file makes only for some choices of elements. `phaseWithin` settles them, so no case has any. */
  conditional?: { when: Condition; change: Change }[];
}

export type Change = Pick<Phase, 'magnetic' | 'disorderedPart' | 'defect'>;

export interface Database {
  elements: ChemicalElement[];
  species?: Species[];
  functions: NamedFunction[];
  phases: Phase[];
}

const indexes = new WeakMap<object, Map<string, unknown>>();

/** The list must not change afterwards: it is indexed once. */
export function named<T extends { name: string }>(entries: readonly T[] | undefined, name: string): T | undefined {
  if (!entries) return undefined;
  if (!indexes.has(entries)) indexes.set(entries, new Map(entries.map((entry) => [entry.name, entry])));
  return indexes.get(entries)?.get(name) as T | undefined;
}

/** The constituents of each sublattice, in alphabetical order. */
export function constituentsOf({ constituents }: Pick<Parameter, 'constituents'>): string[][] {
  return constituents.split(':').map((sublattice) => sublattice.split(',').sort());
}

/** Equal for two parameters that state the same term. */
export function parameterKey(parameter: Parameter): string {
  const { kind, diffusing = '', order } = parameter;
  return `${kind}&${diffusing}(${constituentsOf(parameter).join(':')};${order})`;
}

export function parameterLabel(phase: string, { kind, diffusing, constituents, order }: Parameter): string {
  return `${kind}(${phase}${diffusing ? `&${diffusing}` : ''},${constituents};${order})`;
}

export function piecesOf(value: Piecewise): Piece[] {
  return typeof value === 'string' ? [{ ...DEFAULT_LIMITS, formula: value }] : value;
}

export function placeOf({ line }: Located, label: string): string {
  return line === undefined ? label : `line ${line}, ${label}`;
}

export function isLiquid(phase: Pick<Phase, 'name' | 'state'>): boolean {
  return phase.state === 'liquid' || (phase.state === undefined && phase.name.startsWith('LIQ'));
}

/** The atoms of a constituent; undefined if it is neither an element nor a species. */
export function atomsOf(database: Database, constituent: string): Record<string, number> | undefined {
  if (constituent === VACANCY) return {};
  if (named(database.elements, constituent)) return { [constituent]: 1 };
  return named(database.species, constituent)?.atoms;
}

/** `AL` as chemists write it: `Al`. */
export function symbolOf(element: string): string {
  return element.charAt(0) + element.slice(1).toLowerCase();
}
