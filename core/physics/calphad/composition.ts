import { type Database, named } from './database.ts';

export type Masses = readonly [solvent: number, solute: number];

/** Undefined where the database lacks a mass. */
export function massesOf(database: Database, elements: readonly string[]): Masses | undefined {
  const [solvent, solute] = elements.map((element) => named(database.elements, element)?.mass);
  return solvent && solute ? [solvent, solute] : undefined;
}

export function weightFraction(x: number, [solvent, solute]: Masses): number {
  return (x * solute) / (x * solute + (1 - x) * solvent);
}

export function moleFraction(weight: number, [solvent, solute]: Masses): number {
  return weightFraction(weight, [solute, solvent]);
}
