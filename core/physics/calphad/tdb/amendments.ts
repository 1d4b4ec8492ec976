import { readCondition } from '../condition.ts';
import type { Change, Phase } from '../database.ts';
import { abbreviates } from './commands.ts';
import { tdbNumber } from './ranges.ts';

/** Hints for other programs' minimisers, which leave the energy alone. */
const HINTS = [
  'COMPOSITION_SETS',
  'MAJOR_CONSTITUENT',
  'STATUS_BITS',
  'FRACTION_LIMITS',
  'DEFAULT_STABLE',
  'NEW_CONSTITUENT',
];

export interface Amendment {
  line: number;
  code: string;
  /** The phase that it names, or `@` for those that carry its code. */
  target: string;
  change: Change;
  /** What stands between IF and THEN. */
  condition?: string;
}

function changeOf([spelt = '', ...rest]: string[], line: number): Change | undefined {
  const [action] = spelt.split(',');
  const values = rest.length > 1 ? rest.map((word) => word.replace(/,{1,9}$/, '')) : (rest[0]?.split(',') ?? []);
  if (abbreviates(action, 'MAGNETIC_ORDERING') && action.length > 2) {
    const [antiferromagnetic, structure] = values.filter(Boolean).map(tdbNumber);
    if (antiferromagnetic <= 0 && structure > 0) return { magnetic: { antiferromagnetic, structure } };
    return { defect: `MAGNETIC, on line ${line}, needs two numbers such as -3 and 0.28.` };
  }
  if (abbreviates(action, 'DISORDERED_PART') && values[0]) return { disorderedPart: values[0] };
  if (HINTS.some((hint) => abbreviates(action, hint))) return undefined;
  return { defect: `The amendment ${action.slice(0, 40)}, on line ${line}, is not modelled.` };
}

type Warn = (line: number, message: string, concerns?: Phase) => void;

/** A TYPE_DEFINITION; undefined where it does not touch an energy. */
export function readAmendment(text: string, line: number, warn: Warn): Amendment | undefined {
  const words = text.slice(2).split(' ');
  const start = words.findIndex((word, at) => words[at - 1] === 'GES' && abbreviates(word, 'AMEND_PHASE_DESCRIPTION'));
  if (start < 0) {
    if (/\b(GES|A_P_D|MAGNETIC|DIS_PART)\b/.test(text))
      warn(line, 'This type definition is not known, and is skipped.');
    return undefined;
  }
  const [title = '', ...rest] = words.slice(start + 1);
  const change = changeOf(rest, line);
  const before = words.slice(0, start - 1).join(' ');
  const condition = /^IF\b/.test(before) ? before.replace(/^IF ?| ?\bTHEN$/g, '') : undefined;
  return change && { line, code: text[0], target: title.split(':')[0], change, condition };
}

export interface AmendmentScope {
  phases: ReadonlyMap<string, Phase>;
  /** The phases that carry each type code. */
  carriers: ReadonlyMap<string, Phase[]>;
  species: ReadonlyMap<string, unknown>;
  warn: Warn;
}

const subjectOf = ({ change }: Amendment): string => Object.keys(change)[0];
const differ = (a: Amendment, b: Amendment): boolean => JSON.stringify(a.change) !== JSON.stringify(b.change);

/** The amendments of one subject that hold for a phase, in the order of the file. */
function chosenFor(phase: Phase, offered: Amendment[], scope: AmendmentScope, warn: Warn): Amendment[] {
  const { name } = phase;
  const isCarried = ({ code }: Amendment): boolean => scope.carriers.get(code)?.includes(phase) ?? false;
  const own = offered.filter((entry) => entry.target === '@' || (entry.target === name && isCarried(entry)));
  const naming = offered.filter(({ target }) => target === name);
  // The code that joins an ordered phase to its disordered part may be carried by either of them.
  if (subjectOf(offered[0]) !== 'magnetic' && naming.length > 0) {
    return offered.filter(({ target }) => target === name || target === '@');
  }
  if (own.length > 0) return own;
  if (naming.length > 0) {
    for (const { line, code } of naming) warn(line, `${name} does not carry the type code ${code}, but is amended.`);
    return naming;
  }
  // Thermo-Calc amends the phase that is named, and pycalphad those that carry the code.
  const [first] = offered;
  const rival = offered.find((other) => differ(first, other));
  if (!rival) {
    warn(
      first.line,
      `This names ${first.target}, and is applied to ${name} too, which carries its code ${first.code}.`,
    );
    return offered;
  }
  if (subjectOf(first) === 'magnetic' && !hasMagnetism(phase)) return [];
  const defect = `Its type codes are defined in two ways, on lines ${first.line} and ${rival.line}, and neither names it.`;
  return [{ ...first, condition: undefined, change: { defect } }];
}

function hasMagnetism({ parameters }: Phase): boolean {
  return parameters.some(({ kind }) => kind === 'TC' || kind === 'BMAGN');
}

function amend(phase: Phase, chosen: Amendment[], { species }: AmendmentScope, warn: Warn): void {
  for (const [index, entry] of chosen.entries()) {
    const { line, change, condition: text } = entry;
    const earlier = chosen[index - 1];
    if (earlier && differ(earlier, entry) && !change.defect) {
      warn(line, `${phase.name} is amended otherwise on line ${earlier.line}; this later one holds.`);
    }
    if (text === undefined) {
      if (phase.conditional) phase.conditional.push({ when: { all: [] }, change });
      else Object.assign(phase, change);
      continue;
    }
    const when = readCondition(text, (word) => /^[A-Z]{1,2}$/.test(word) && !species.has(word));
    if (when) {
      (phase.conditional ??= []).push({ when, change });
      warn(line, `${phase.name} is amended only if the chosen elements meet the condition ${text.slice(0, 60)}.`);
    } else {
      phase.defect ??= `The condition on line ${line} is not made of elements, NOT, and AND or OR kept apart by brackets.`;
    }
  }
}

/** Gives each phase what the type definitions mean for it. Its parameters must have been read. */
export function applyAmendments(amendments: readonly Amendment[], scope: AmendmentScope): void {
  const offers = new Map<Phase, Amendment[]>();
  for (const entry of amendments) {
    const { line, code, target, change } = entry;
    const [carriers = [], named] = [scope.carriers.get(code), scope.phases.get(target)];
    if (named && carriers.length === 0) {
      scope.warn(line, `No phase carries the type code ${code}, so this does not apply to ${target}.`, named);
      continue;
    }
    for (const phase of new Set(named && !change.magnetic ? [named] : [...carriers, ...(named ? [named] : [])])) {
      if (!offers.has(phase)) offers.set(phase, []);
      if (phase.name !== change.disorderedPart) offers.get(phase)?.push(entry);
    }
  }
  for (const [phase, offered] of offers) {
    for (const subject of new Set(offered.map(subjectOf))) {
      const matters = subject !== 'magnetic' || hasMagnetism(phase);
      const warn: Warn = (line, message) => void (matters && scope.warn(line, message, phase));
      const alike = offered.filter((entry) => subjectOf(entry) === subject);
      amend(phase, chosenFor(phase, alike, scope, warn), scope, warn);
    }
  }
}
