import { InputError } from '#core/errors.ts';
import { BinaryPhase } from './binary-phase.ts';
import { reportPhases } from './check.ts';
import { type Database, isLiquid, named, symbolOf } from './database.ts';
import { type Material, readMaterial } from './material.ts';
import { requireElements, subsystem } from './subsystem.ts';

export function alloyName(elements: readonly string[]): string {
  return elements.map(symbolOf).join('–');
}

/** The phases that take part unless the user says otherwise. */
export function standardPhases(database: Database, elements: readonly string[]): string[] {
  return reportPhases(database, elements).flatMap(({ name, standard, problem }) => (standard && !problem ? name : []));
}

/** The solid into which the pure solvent freezes; failing that, any solution. */
export function primarySolid(
  database: Database,
  elements: readonly string[],
  liquid: string,
  names: readonly string[],
): string | undefined {
  const melt = new BinaryPhase(database, liquid, elements);
  const solids = names
    .map((name) => new BinaryPhase(database, name, elements))
    .filter(({ name, model }) => name !== liquid && !isLiquid(model.phase) && model.phase.state !== 'gas');
  const rich = solids.filter(({ range, model }) => range[0] < 1e-9 && !model.disordered);
  if (rich.length === 0) return (solids.find(({ isCompound }) => !isCompound) ?? solids.at(0))?.name;
  // Of phases that describe the same crystal, one that dissolves the solute comes first.
  rich.sort((a, b) => Number(a.isCompound) - Number(b.isCompound));
  let best = rich[0];
  for (let temperature = 200; temperature < 4500; temperature += 20) {
    const energy = (phase: BinaryPhase): number => phase.at(temperature).hull[0].g;
    const lowest = rich.reduce((a, b) => (energy(b) < energy(a) - 1e-6 ? b : a));
    if (energy(melt) <= energy(lowest) + 1e-6) break;
    best = lowest;
  }
  return best.name;
}

export interface MaterialChoice {
  elements: [string, string];
  source: string;
  /** The phases of the diagram. Each of these has a sensible default. */
  phases?: readonly string[];
  solid?: string;
  liquid?: string;
}

/** The part of a database that a case embeds. */
export function materialFrom(database: Database, choice: MaterialChoice): Material {
  const { elements, source } = choice;
  requireElements(database, elements, 'elements');
  const names = choice.phases ?? standardPhases(database, elements);
  const liquid = choice.liquid ?? names.find((name) => isLiquid(named(database.phases, name) ?? { name }));
  const solid = choice.solid ?? (liquid && primarySolid(database, elements, liquid, names));
  if (!liquid || !solid) {
    const cause = `There is no usable ${liquid ? 'solid' : 'liquid'} for ${alloyName(elements)}.`;
    throw new InputError('phases', cause, 'Choose other elements or phases.');
  }
  const part = subsystem(database, elements, [...new Set([liquid, solid, ...names])]);
  return readMaterial({ name: alloyName(elements), elements, solid, liquid, source, database: part });
}
