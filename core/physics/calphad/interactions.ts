import { InputError } from '#core/errors.ts';
import { constituentsOf, type Database, type Parameter, parameterKey, type Phase, piecesOf } from './database.ts';
import { PhaseModel } from './phase-model.ts';
import { phaseWithin } from './subsystem.ts';

/** a + b T + c T ln T, in J/mol. */
export type Coefficients = [a: number, b: number, c: number];

/** One Redlich–Kister term. */
export interface Interaction {
  phase: string;
  /** In alphabetical order, which is also the order of the difference in odd terms. */
  constituents: string;
  order: number;
  /** A formula where the term has another form than a + b T + c T ln T. */
  value: Coefficients | string;
}

const FACTORS = ['', '*T', '*T*LN(T)'];
const TERM =
  /([+-]?)(?:((?:\d+(?:\.\d*)?|\.\d+)(?:E[+-]?\d+)?)(\*T(\*L(?:N|OG)\(T\))?)?|(T)(\*L(?:N|OG)\(T\))?)(?=[+-]|$)/y;

export function coefficientsOf(formula: string): Coefficients | undefined {
  const text = formula.toUpperCase().replace(/\s/g, '');
  const sums: Coefficients = [0, 0, 0];
  TERM.lastIndex = 0;
  do {
    const match = TERM.exec(text);
    if (!match) return undefined;
    const [, sign, size = '1', times, log, bare, bareLog] = match;
    sums[log || bareLog ? 2 : times || bare ? 1 : 0] += Number(sign + size);
  } while (TERM.lastIndex < text.length);
  return sums;
}

export function formulaOf(value: Interaction['value']): string {
  if (typeof value === 'string') return value;
  const terms = value.map((size, at) =>
    size ? `${size < 0 ? '' : '+'}${String(size).toUpperCase()}${FACTORS[at]}` : '',
  );
  return terms.join('').replace(/^\+/, '') || '0';
}

function isBinaryTerm(parameter: Parameter): boolean {
  const mixing = constituentsOf(parameter).filter((names) => names.length > 1);
  return parameter.kind === 'G' && mixing.length === 1 && mixing[0].length === 2;
}

/** The terms that a table can hold: those of two constituents, with one formula for all temperatures. */
export function interactionsOf(phase: Phase): Interaction[] {
  return phase.parameters
    .filter((parameter) => isBinaryTerm(parameter) && piecesOf(parameter.value).length === 1)
    .map((parameter) => {
      const [{ formula }] = piecesOf(parameter.value);
      const constituents = constituentsOf(parameter).join(':');
      return { phase: phase.name, constituents, order: parameter.order, value: coefficientsOf(formula) ?? formula };
    })
    .sort((a, b) => a.constituents.localeCompare(b.constituents) || a.order - b.order);
}

/** Every place where two constituents of a phase mix, such as `AL,MG:VA`, up to a handful. */
export function mixingPlaces({ sublattices }: Phase): string[] {
  return sublattices.flatMap(({ constituents }, mixing) => {
    const sorted = constituents.toSorted();
    const pairs = sorted.flatMap((first, at) => sorted.slice(at + 1).map((second) => `${first},${second}`));
    const choices = sublattices.map((other, at) => (at === mixing ? pairs : other.constituents));
    const places = choices.reduce((heads, names) =>
      heads.slice(0, 16).flatMap((head) => names.map((name) => `${head}:${name}`)),
    );
    return places.slice(0, 16);
  });
}

/** A copy in which these are the phase's only tabulated terms. Its other parameters stay. */
export function withPhaseInteractions(phase: Phase, rows: readonly Interaction[]): Phase {
  const asParameter = ({ constituents, order, value }: Interaction): Parameter => ({
    kind: 'G',
    constituents,
    order,
    value: formulaOf(value),
  });
  const added = rows.map(asParameter);
  const replaced = new Set([...interactionsOf(phase).map(asParameter), ...added].map(parameterKey));
  return { ...phase, parameters: [...phase.parameters.filter((own) => !replaced.has(parameterKey(own))), ...added] };
}

/** The phases that two elements can form, cut down to them. */
export function binaryPhases(database: Database, elements: readonly string[]): Phase[] {
  return database.phases.flatMap((phase) => phaseWithin(database, phase, elements) ?? []);
}

/** Replaces the tables of the phases that the rows name, and brings those phases into the diagram. */
export function withInteractions(
  database: Database,
  elements: readonly string[],
  rows: readonly Interaction[],
): Database {
  const keys = rows.map(({ phase, constituents, order }) => `L${order} of ${phase} (${constituents})`);
  const twice = keys.find((key, index) => keys.indexOf(key) !== index);
  if (twice) throw new InputError('table', `${twice} is given twice.`, 'Keep one of the rows.');
  const phases = database.phases.map((phase) => {
    const own = rows.filter((row) => row.phase === phase.name);
    if (own.length === 0) return phase;
    const changed = withPhaseInteractions(phase, own);
    delete changed.suspended;
    return changed;
  });
  const result = { ...database, phases };
  // A formula that cannot be evaluated is refused here, while the user still has the table in hand.
  for (const name of new Set(rows.map(({ phase }) => phase))) new PhaseModel(result, name, elements).at(1000);
  return result;
}
