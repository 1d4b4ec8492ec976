import { InputError } from '#core/errors.ts';
import { holds } from './condition.ts';
import {
  atomsOf,
  constituentsOf,
  type Database,
  type Located,
  named,
  type Parameter,
  parameterLabel,
  type Phase,
  placeOf,
  VACANCY,
} from './database.ts';
import { functionsOf } from './functions.ts';
import { isEnergyKind, MOBILITY_KINDS } from './kinds.ts';

export function requireElements(database: Database, elements: readonly string[], place: string): void {
  const missing = elements.find((element) => !named(database.elements, element));
  if (missing !== undefined) {
    const known = database.elements.map(({ name }) => name).join(', ');
    throw new InputError(place, `The database has no element "${missing.slice(0, 24)}".`, `Choose from ${known}.`);
  }
  if (new Set(elements).size < elements.length) {
    throw new InputError(place, 'An element is named twice.', 'Choose different elements.');
  }
}

function settled({ conditional = [], ...phase }: Phase, elements: readonly string[]): Phase {
  const isChosen = (name: string): boolean => name === VACANCY || elements.includes(name);
  for (const { when, change } of conditional) if (holds(when, isChosen)) Object.assign(phase, change);
  return phase;
}

/** The part of a phase that these elements make; undefined if they cannot form it. */
export function phaseWithin(database: Database, phase: Phase, elements: readonly string[]): Phase | undefined {
  const atoms = (constituent: string): string[] => Object.keys(atomsOf(database, constituent) ?? { '': 1 });
  const belongs = (constituent: string): boolean => atoms(constituent).every((atom) => elements.includes(atom));
  // Nobody can tell which elements form a phase whose constituents could not be read.
  if (phase.defect && phase.sublattices.every(({ constituents }) => constituents.length === 0)) return phase;
  const sublattices = phase.sublattices.map(({ sites, constituents }) => ({
    sites,
    constituents: constituents.filter(belongs),
  }));
  const present = [...new Set(sublattices.flatMap(({ constituents }) => constituents))];
  if (sublattices.some(({ constituents }) => constituents.length === 0)) return undefined;
  if (present.every((constituent) => atoms(constituent).length === 0)) return undefined;
  const applies = (parameter: Parameter): boolean => {
    const listed = constituentsOf(parameter);
    const fits = listed.length === sublattices.length;
    const occurs = (name: string, index: number): boolean =>
      name === '*' ||
      (fits ? sublattices[index].constituents.includes(name) : belongs(name)) ||
      // An unknown name may be a misspelling of one of ours, so its term is kept, to be reported.
      (!atomsOf(database, name) && !phase.sublattices.some(({ constituents }) => constituents.includes(name)));
    const diffuses = parameter.diffusing === undefined || belongs(parameter.diffusing);
    return diffuses && listed.every((names, index) => names.every((name) => occurs(name, index)));
  };
  return { ...settled(phase, elements), sublattices, parameters: phase.parameters.filter(applies) };
}

export function requirePhase(database: Database, name: string, elements: readonly string[]): Phase {
  const whole = named(database.phases, name);
  const phase = whole && phaseWithin(database, whole, elements);
  if (phase?.defect) throw new InputError(placeOf(phase, name), phase.defect, 'Correct it, or leave the phase out.');
  if (phase) return phase;
  const cause = whole ? `${elements.join(' and ')} cannot form this phase.` : 'The database has no such phase.';
  const others = database.phases.filter((other) => phaseWithin(database, other, elements)).map((other) => other.name);
  throw new InputError(name.slice(0, 40), cause, others.length ? `Choose from ${others.join(', ')}.` : 'Add one.');
}

function unlocated<T extends Located>(entry: T): T {
  const copy = { ...entry };
  delete copy.line;
  return copy;
}

/** A self-contained copy of sound phases, with only the functions, species and disordered parts that they need. */
export function subsystem(database: Database, elements: readonly string[], names: readonly string[]): Database {
  const table = functionsOf(database);
  const wanted = new Set(
    names.flatMap((name) => [name, requirePhase(database, name, elements).disorderedPart ?? name]),
  );
  const called = new Set<string>();
  const phases = [...wanted].map((name) => {
    const phase = requirePhase(database, name, elements);
    const parameters = phase.parameters.filter((parameter) => {
      try {
        for (const callee of table.compile(parameter, parameterLabel(name, parameter)).calls) called.add(callee);
        return true;
      } catch (error) {
        if (isEnergyKind(parameter.kind)) throw error;
        return false;
      }
    });
    // What is left of a set of mobilities with a faulty member would give a wrong diffusivity.
    const isMobility = ({ kind }: Parameter): boolean => MOBILITY_KINDS.includes(kind);
    const isComplete = parameters.filter(isMobility).length === phase.parameters.filter(isMobility).length;
    const kept = parameters.filter((parameter) => isComplete || !isMobility(parameter));
    const copy = { ...unlocated(phase), parameters: kept.map(unlocated) };
    delete copy.suspended;
    return names.includes(name) ? copy : { ...copy, suspended: true };
  });
  const needed = table.closure(called);
  const constituents = phases.flatMap((phase) => phase.sublattices.flatMap((sublattice) => sublattice.constituents));
  const species = (database.species ?? []).filter(({ name }) => constituents.includes(name)).map(unlocated);
  return {
    elements: database.elements.filter(({ name }) => elements.includes(name)),
    ...(species.length > 0 && { species }),
    functions: database.functions.filter(({ name }) => needed.has(name)).map(unlocated),
    phases,
  };
}
