import * as z from 'zod';
import { InputError } from '#core/errors.ts';
import { data, type DataSpec, type Json } from '#core/language/parameters/spec.ts';
import { type Database, named, parameterKey } from './database.ts';
import { requireElements } from './subsystem.ts';
import { MAX_PIECES } from './tdb/ranges.ts';
import { MAX_ORDER } from './terms.ts';

/** What a case embeds as `material`. */
export interface Material {
  name: string;
  /** The solvent, then the solute, in capitals. */
  elements: [string, string];
  /** The phases that the simulation uses. The database may hold others, for the diagram. */
  solid: string;
  liquid: string;
  source: string;
  database: Database;
}

const MATERIAL_LIMITS = { characters: 500_000, phases: 100, functions: 2000, parameters: 600 };

const name = z.string().regex(/^[A-Z0-9_][A-Z0-9_+\-/.()]{0,39}$/, 'Expected a name in capitals');
const piece = z.strictObject({ from: z.number(), to: z.number(), formula: z.string() });
const piecewise = z.union([
  z.string(),
  z
    .array(piece)
    .min(1)
    .max(MAX_PIECES)
    .refine(
      (pieces) => pieces.every(({ from, to }, index) => from < to && from === (pieces[index - 1]?.to ?? from)),
      'Expected ranges that rise and follow one another',
    ),
]);
const parameter = z.strictObject({
  kind: name,
  constituents: z.string().max(400),
  order: z.int().min(0).max(MAX_ORDER),
  diffusing: name.optional(),
  value: piecewise,
});

function distinct<T extends z.ZodType>(entry: T, most: number, key: (value: z.output<T>) => string): z.ZodArray<T> {
  const list = z.array(entry).max(most);
  return list.refine((entries) => new Set(entries.map(key)).size === entries.length, 'An entry is given twice');
}

const byName = (entry: { name: string }): string => entry.name;
const phase = z.strictObject({
  name,
  state: z.enum(['liquid', 'gas']).optional(),
  sublattices: z
    .array(z.strictObject({ sites: z.number().positive().max(1e6), constituents: distinct(name, 40, String).min(1) }))
    .min(1)
    .max(12),
  magnetic: z.strictObject({ antiferromagnetic: z.number(), structure: z.number().positive() }).optional(),
  disorderedPart: name.optional(),
  suspended: z.boolean().optional(),
  parameters: distinct(parameter, MATERIAL_LIMITS.parameters, parameterKey),
});
const element = z.strictObject({
  name,
  mass: z.number().min(0),
  reference: z.string().max(60).optional(),
  enthalpy: z.number().optional(),
  entropy: z.number().optional(),
});
const species = z.strictObject({ name, atoms: z.record(name, z.number().positive()), charge: z.number().optional() });
const schema = z.strictObject({
  name: z.string().max(200),
  elements: z.tuple([name, name]),
  solid: name,
  liquid: name,
  source: z.string().max(2000),
  database: z.strictObject({
    elements: distinct(element, 20, byName),
    species: distinct(species, 200, byName).optional(),
    functions: distinct(z.strictObject({ name, value: piecewise }), MATERIAL_LIMITS.functions, byName),
    phases: distinct(phase, MATERIAL_LIMITS.phases, byName),
  }),
});

/** Checks the shape of stored data. Its formulas are checked when a phase is first used. */
export function readMaterial(stored: unknown, place = 'material'): Material {
  const remedy = 'Correct it, or choose the alloy again on the Material page.';
  const result = schema.safeParse(stored);
  if (!result.success) {
    const [{ path, message }] = result.error.issues;
    const steps = path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`));
    throw new InputError(place + steps.join(''), `${message.slice(0, 200)}.`, remedy);
  }
  const material: Material = result.data;
  if (JSON.stringify(material).length > MATERIAL_LIMITS.characters) {
    throw new InputError(
      place,
      `The material has over ${MATERIAL_LIMITS.characters} characters.`,
      'Keep fewer phases.',
    );
  }
  requireElements(material.database, material.elements, `${place}.elements`);
  for (const role of ['solid', 'liquid'] as const) {
    if (named(material.database.phases, material[role])) continue;
    const remedy = `Choose from ${material.database.phases.map(byName).join(', ')}.`;
    throw new InputError(`${place}.${role}`, `The material has no phase ${material[role]}.`, remedy);
  }
  if (material.solid === material.liquid) {
    throw new InputError(`${place}.solid`, 'The solid and the liquid are the same phase.', 'Choose two phases.');
  }
  return material;
}

export const materialSpec: DataSpec<Material> = data({
  label: 'Material',
  help: 'The two elements, the solid and the liquid, and their Gibbs energies.',
  essential: true,
  editor: 'material',
  read: readMaterial,
  schema: () => Object.fromEntries(Object.entries(z.toJSONSchema(schema)).filter(([key]) => key !== '$schema')) as Json,
});
