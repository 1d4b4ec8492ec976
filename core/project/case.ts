import { InputError } from '#core/errors.ts';
import { jsonSchemaOf } from '#core/language/parameters/json-schema.ts';
import { specAt, splitPath, withValue } from '#core/language/parameters/paths.ts';
import { isRecord, readValue } from '#core/language/parameters/read.ts';
import { group, type GroupSpec, type Json, number, text, type ValuesOf } from '#core/language/parameters/spec.ts';
import type { Model } from '#core/simulation/model.ts';
import type { Simulation, Twin } from '#core/simulation/simulation.ts';
import { withInitialState } from './initial/apply.ts';
import { initialSpec } from './initial/section.ts';
import { modelById, MODELS } from './models.ts';

export const CASE_FORMAT = 1;

const HEADING = {
  title: text({ label: 'Title', help: 'The name of this case.', default: 'Untitled', maxLength: 200 }),
  notes: text({ label: 'Notes', help: 'Anything worth remembering.', default: '', maxLength: 20_000, multiline: true }),
};

const COMMON = {
  initial: initialSpec,
  output: group(
    { label: 'Output', help: 'What a run stores.' },
    {
      frames: number({
        label: 'Frames',
        help: 'How many times the fields are stored, evenly up to the end time, besides the start.',
        integer: true,
        min: 1,
        max: 100_000,
        default: 40,
      }),
      samples: number({
        label: 'Samples',
        help: 'How many times the observables are recorded, besides the start.',
        integer: true,
        min: 1,
        max: 1_000_000,
        default: 200,
      }),
    },
  ),
  seed: number({
    label: 'Random seed',
    help: 'The same seed gives the same noise and the same random placement.',
    integer: true,
    min: 0,
    max: 2 ** 32 - 1,
    default: 1,
  }),
};

/** One self-contained simulation set-up. The other sections are those that its model declares. */
export interface Case extends ValuesOf<typeof HEADING>, ValuesOf<typeof COMMON> {
  format: typeof CASE_FORMAT;
  model: string;
  [section: string]: unknown;
}

/** The declaration of everything in a case but `format` and `model`. */
export function caseSpec(model: Model): GroupSpec {
  return group({ label: model.title, help: model.summary }, { ...HEADING, ...model.sections, ...COMMON });
}

/** Checks parsed JSON and fills in defaults, or throws an InputError. */
export function readCase(stored: unknown): Case {
  if (!isRecord(stored) || stored.format === undefined) {
    throw new InputError('format', 'This is not a Liquidus case.', 'Make one with "liquidus new", or in the app.');
  }
  const { format, model: id, ...settings } = stored;
  if (format !== CASE_FORMAT) {
    const newer = typeof format === 'number' && format > CASE_FORMAT;
    throw newer
      ? new InputError('format', `The case has format ${format}, from a newer Liquidus.`, 'Update Liquidus to open it.')
      : new InputError('format', 'The format is not one that Liquidus has had.', `Set it to ${CASE_FORMAT}.`);
  }
  delete settings.$schema;
  const model = modelById(id);
  return { format, model: model.id, ...readValue(caseSpec(model), settings) } as Case;
}

/** A checked copy with settings replaced, by path. Values may be numbers in SI or text with a unit. */
export function withSettings(original: Case, settings: Readonly<Record<string, unknown>>): Case {
  const spec = caseSpec(modelById(original.model));
  const changed = Object.entries(settings).reduce((current, [path, value]) => {
    const keys = splitPath(path);
    const namesElement = specAt(spec, path).kind === 'composition' && /^[a-z]{1,2}$/i.test(keys.at(-1) ?? '');
    return withValue(current, namesElement ? path.replace(/\w+$/, (symbol) => symbol.toUpperCase()) : path, value);
  }, original);
  return readCase(changed);
}

/** Throws an InputError where the case cannot be set up. */
export function prepareCase(settings: Case): Simulation {
  const model = modelById(settings.model);
  const simulation = model.prepare(settings as unknown as Parameters<Model['prepare']>[0]);
  return withInitialState(simulation, settings.initial, settings.seed);
}

export function caseJsonSchema(): Json {
  const variants = MODELS.map((model) => {
    const { properties, required, ...rest } = jsonSchemaOf(caseSpec(model));
    const identity = { $schema: { type: 'string' }, format: { const: CASE_FORMAT }, model: { const: model.id } };
    return {
      ...rest,
      properties: { ...identity, ...(properties as Record<string, Json>) },
      required: ['format', 'model', ...(required as string[])],
    };
  });
  return { $schema: 'https://json-schema.org/draft/2020-12/schema', title: 'Liquidus case', oneOf: variants };
}

/** The case that poses the same problem in the twin's model. Throws an InputError if there is none. */
export function twinCase({ title, initial, output, seed }: Case, { name, model, sections, obstacle }: Twin): Case {
  if (obstacle) throw new InputError('', `This case has no ${name}.`, obstacle);
  return readCase({
    format: CASE_FORMAT,
    model,
    title: `${title.slice(0, 150)}, ${name}`,
    initial,
    output,
    seed,
    ...sections,
  });
}
