import { describeProblem, problemOf } from '#core/errors.ts';
import { formatNumber } from '#core/language/text/numbers.ts';
import { BinaryPhase } from './binary-phase.ts';
import {
  constituentsOf,
  type Database,
  isLiquid,
  type Located,
  named,
  parameterLabel,
  type Phase,
  type Piecewise,
} from './database.ts';
import { functionsOf, UndefinedFunctionError } from './functions.ts';
import { isEnergyKind } from './kinds.ts';
import { PhaseModel } from './phase-model.ts';
import { phaseWithin } from './subsystem.ts';
import type { Defect } from './tdb/commands.ts';
import type { TdbFile } from './tdb/read.ts';

export interface PhaseReport {
  name: string;
  /** Such as `(AL,MG)1(VA)1`. */
  formula: string;
  liquid: boolean;
  /** Whether diagrams include it unless told otherwise. Gases, glasses and phases that the file rejects are left out. */
  standard: boolean;
  /** Why it cannot be used, if it cannot. */
  problem?: string;
  warnings: string[];
}

/** A glass has the liquid's energy for the pure elements, and is no equilibrium phase. */
const GLASS = /AMORPH/;

function strayParameters(phase: Phase): Defect[] {
  if (phase.defect) return [];
  return phase.parameters.flatMap((parameter): Defect[] => {
    const listed = constituentsOf(parameter);
    const { line } = parameter;
    const label = parameterLabel(phase.name, parameter);
    if (listed.length !== phase.sublattices.length) {
      const message = `${label} does not have the phase's ${phase.sublattices.length} sublattices.`;
      return parameter.constituents === '*' && parameter.diffusing ? [] : [{ line, severity: 'error', message }];
    }
    const stray = listed.flatMap((names, index) =>
      names.filter((name) => name !== '*' && !phase.sublattices[index].constituents.includes(name)),
    );
    const message = `${label} is not used: the phase has no ${stray[0]} on that sublattice.`;
    return stray.length > 0 ? [{ line, severity: 'warning', message }] : [];
  });
}

/** Everything that is wrong with a file, by line, and the functions that it calls but never defines. */
export function checkDatabase({ database, defects }: TdbFile): { defects: Defect[]; undefinedFunctions: string[] } {
  const table = functionsOf(database);
  const found: Defect[] = defects.map(({ line, severity, message }) => ({ line, severity, message }));
  const missing = new Set<string>();
  const seen = new Set<unknown>();
  const attempt = (entry: Located & { value: Piecewise }, label: string): void => {
    try {
      table.compile(entry, label);
    } catch (error) {
      if (seen.has(error)) return;
      seen.add(error);
      if (error instanceof UndefinedFunctionError) for (const name of error.missing) missing.add(name);
      const { place, cause } = problemOf(error);
      const [, line = entry.line, subject = place] = /^line (\d+), (.*)/.exec(place) ?? [];
      found.push({
        line: line === undefined ? line : Number(line),
        severity: 'error',
        message: `${subject}: ${cause}`,
      });
    }
  };
  for (const entry of database.functions) attempt(entry, entry.name);
  for (const { name, line, defect } of [...database.phases, ...(database.species ?? [])]) {
    if (defect) found.push({ line, severity: 'error', message: `${name}: ${defect}` });
  }
  for (const phase of database.phases) {
    for (const parameter of phase.parameters) attempt(parameter, parameterLabel(phase.name, parameter));
    for (const defect of strayParameters(phase)) found.push(defect);
  }
  const distinct = new Map(found.map((defect) => [`${defect.line} ${defect.message}`, defect]));
  return {
    defects: [...distinct.values()].sort((a, b) => (a.line ?? 0) - (b.line ?? 0)),
    undefinedFunctions: [...missing].sort(),
  };
}

const MOST_END_MEMBERS = 5000;

function missingEndMembers(phase: Phase): string[] {
  const stated = phase.parameters.filter(({ kind }) => kind === 'G').map(({ constituents }) => constituents);
  const patterns = stated.filter((text) => text.includes('*')).map((text) => text.split(':'));
  const members = phase.sublattices.reduce<string[][]>(
    (heads, { constituents }) =>
      heads.slice(0, MOST_END_MEMBERS).flatMap((head) => constituents.map((name) => [...head, name])),
    [[]],
  );
  const exact = new Set(stated);
  return members
    .filter((member) => !patterns.some((pattern) => pattern.every((name, at) => name === '*' || name === member[at])))
    .map((member) => member.join(':'))
    .filter((member) => !exact.has(member));
}

/** What a sound phase takes as zero, or leaves out. */
export function phaseWarnings({ phase, disordered }: PhaseModel): string[] {
  const warnings: string[] = [];
  // The end members of an ordered phase hold only the energy of ordering, which is rightly zero for most.
  const missing = missingEndMembers(disordered ?? phase);
  if (missing.length > 0) {
    const list = missing.slice(0, 4).join(', ') + (missing.length > 4 ? ` and ${missing.length - 4} more` : '');
    warnings.push(`No Gibbs energy is given for ${list}; zero is used, which can make the phase wrongly stable.`);
  }
  if (!phase.magnetic && !disordered?.magnetic && phase.parameters.some(({ kind }) => kind === 'TC')) {
    warnings.push('The phase has TC but is not declared MAGNETIC for these elements, so it has no magnetic energy.');
  }
  return warnings;
}

/** Of the defects that reading found, those that bear on the energy of this phase. */
export function defectsOf({ database, defects }: TdbFile, { phase, disordered }: PhaseModel): Defect[] {
  if (defects.length === 0) return [];
  const table = functionsOf(database);
  const parts = disordered ? [phase, disordered] : [phase];
  const energies = parts.flatMap(({ parameters }) => parameters).filter(({ kind }) => isEnergyKind(kind));
  const calls = energies.flatMap((parameter) => {
    try {
      return table.compile(parameter, phase.name).calls;
    } catch (error) {
      // A TC may be faulty in a phase that has no use for it.
      problemOf(error);
      return [];
    }
  });
  const functions = [...table.closure(calls)].map((name) => named(database.functions, name));
  const lines = new Set([...parts, ...energies, ...functions].flatMap((entry) => entry?.line ?? []));
  return defects.filter(({ line = 0, concerns = line }) => lines.has(concerns));
}

/** The phases that these elements can form, usable or not. A phase's warnings include its share of `defects`. */
export function reportPhases(database: Database, elements: readonly string[], defects: Defect[] = []): PhaseReport[] {
  return database.phases.flatMap((whole) => {
    const phase = phaseWithin(database, whole, elements);
    if (!phase) return [];
    const { name, sublattices, suspended, state } = phase;
    const formula = sublattices.map(({ sites, constituents }) => `(${constituents.join()})${sites}`).join('');
    const report = {
      name,
      formula,
      liquid: isLiquid(phase),
      standard: !suspended && state !== 'gas' && !GLASS.test(name),
    };
    try {
      const binary = elements.length === 2 ? new BinaryPhase(database, name, elements) : undefined;
      const model = binary?.model ?? new PhaseModel(database, name, elements);
      model.at(1000);
      const doubts = defectsOf({ database, defects }, model).map(({ line, message }) => `Line ${line}: ${message}`);
      return { ...report, warnings: [...doubts, ...phaseWarnings(model)] };
    } catch (error) {
      return { ...report, problem: describeProblem({ ...problemOf(error), remedy: '' }), warnings: [] };
    }
  });
}

/** Says so if a temperature lies outside the range for which a phase's parameters are stated. */
export function rangeWarning(database: Database, { phase }: PhaseModel, temperature: number): string | undefined {
  const table = functionsOf(database);
  const energies = phase.parameters.filter(({ kind }) => isEnergyKind(kind));
  const own = energies.map((parameter) => table.compile(parameter, phase.name));
  const called = [...table.closure(own.flatMap(({ calls }) => calls))].map((name) => table.byName(name));
  const from = Math.max(...[...own, ...called].map(({ range }) => range[0]));
  const to = Math.min(...[...own, ...called].map(({ range }) => range[1]));
  if (temperature >= from && temperature <= to) return undefined;
  return `${phase.name} is stated from ${from} to ${to} K, and is extrapolated to ${formatNumber(temperature, 6)} K.`;
}
