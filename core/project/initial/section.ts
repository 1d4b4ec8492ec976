import { InputError } from '#core/errors.ts';
import { cellCount } from '#core/language/grid/grid.ts';
import { jsonSchemaOf } from '#core/language/parameters/json-schema.ts';
import { childPath, isRecord, readValue } from '#core/language/parameters/read.ts';
import {
  boolean,
  choice,
  data,
  formulaText,
  group,
  number,
  text,
  type ValueOf,
  vector,
} from '#core/language/parameters/spec.ts';

/** Samples of one field (4096² or 256³) and of all, characters of packed data in one case, fields, and the size of a file. */
export const INITIAL_LIMITS = {
  samples: 2 ** 24,
  allSamples: 2 ** 26,
  characters: 24_000_000,
  fields: 32,
  fileBytes: 200e6,
};

export const INITIAL_VARIABLES = [
  'value',
  'random',
  'x',
  'y',
  'z',
  'r',
  'Lx',
  'Ly',
  'Lz',
  'dx',
  'nm',
  'um',
  'phase',
] as const;

export const initialFormulaSpec = formulaText({
  label: 'Formula',
  help:
    'The field at the start. x, y, z and r are measured from the lower corner, in the length unit of the case; ' +
    'Lx, Ly and Lz are the sides of the box and dx is a cell. nm and um are lengths: write 50*nm. value is the ' +
    "imported data, or else the model's own initial state. phase is the model's own phase value on that side of the " +
    'threshold. random is uniform between -1 and 1 in each cell.',
  default: 'value',
  variables: INITIAL_VARIABLES,
});

const AXES = [1, 2, 3];

export const importedSpec = group(
  { label: 'Imported data', help: 'A copy of a frame, a VTK image or a picture, kept in the case.' },
  {
    source: text({ label: 'Source', help: 'Where the data came from.', default: '', maxLength: 400 }),
    fit: choice({
      label: 'Placement',
      help: "Data that keeps its size starts at the lower corner; beyond it the model's own initial state applies.",
      options: { stretch: 'Fill the box', keep: 'Keep its size' },
      default: 'stretch',
    }),
    cells: vector({
      label: 'Cells',
      help: 'Samples on each axis.',
      integer: true,
      min: 1,
      default: [1],
      lengths: AXES,
    }),
    spacing: vector({ label: 'Spacing', help: 'The distance between samples.', above: 0, default: [1], lengths: AXES }),
    precision: choice({ label: 'Precision', help: 'Of the samples.', options: { f32: '', f64: '' }, default: 'f32' }),
    samples: text({
      label: 'Samples',
      help: 'Little-endian, x fastest, sorted into byte planes, compressed with zlib, in base64.',
      default: '',
      maxLength: INITIAL_LIMITS.characters,
    }),
  },
);

export type Imported = ValueOf<typeof importedSpec>;

export const thresholdSpec = number({
  label: 'Threshold',
  help: 'Data above it is the solid or the particles, and the rest is the matrix. With "none", 0 to 1 is spread between the two.',
  default: 0.5,
});

const invertSpec = boolean({
  label: 'Invert',
  help: 'The dark parts are the solid or the particles.',
  default: false,
});

export interface InitialField {
  formula: string;
  /** These two shape the formula's `phase`. They leave `value` as it is. */
  threshold?: number | 'none';
  invert?: boolean;
  data?: Imported;
}

/** By field name. A field that is not listed starts as its model says. */
export type InitialState = Record<string, InitialField>;

export function checkSampleCount(cells: readonly number[], place: string): void {
  if (cellCount(cells) <= INITIAL_LIMITS.samples) return;
  const cause = `${cells.join(' × ')} samples are more than a case can hold (4096² or 256³).`;
  throw new InputError(place, cause, 'Crop the data, or thin it.');
}

function readImported(stored: unknown, place: string): Imported {
  const imported = readValue(importedSpec, stored, place);
  checkSampleCount(imported.cells, childPath(place, 'cells'));
  if (imported.fit === 'keep' && imported.spacing.length !== imported.cells.length) {
    throw new InputError(childPath(place, 'spacing'), 'An axis has no spacing.', 'Give one for each entry of cells.');
  }
  return imported;
}

function readField(stored: unknown, place: string): InitialField {
  const given: Record<string, unknown> = isRecord(stored) ? stored : { formula: stored };
  const { formula, threshold, invert, data: imported, ...rest } = given;
  const [stray] = Object.keys(rest);
  if (stray !== undefined) {
    const remedy = 'Use formula, threshold, invert or data.';
    throw new InputError(childPath(place, stray.slice(0, 40)), 'There is no such setting.', remedy);
  }
  const field: InitialField = { formula: readValue(initialFormulaSpec, formula, childPath(place, 'formula')) };
  if (threshold !== undefined)
    field.threshold =
      threshold === 'none' ? threshold : readValue(thresholdSpec, threshold, childPath(place, 'threshold'));
  if (invert !== undefined) field.invert = readValue(invertSpec, invert, childPath(place, 'invert'));
  if (imported !== undefined) field.data = readImported(imported, childPath(place, 'data'));
  return field;
}

function readInitial(stored: unknown, place: string): InitialState {
  if (!isRecord(stored) || Object.keys(stored).length > INITIAL_LIMITS.fields) {
    const cause = `This takes up to ${INITIAL_LIMITS.fields} fields, by name.`;
    throw new InputError(place, cause, 'Write it like {"phi": {"formula": "x < Lx/4"}}.');
  }
  const fields = Object.entries(stored)
    .filter(([, field]) => field !== null)
    .map(([name, field]) => [name, readField(field, childPath(place, name.slice(0, 40)))] as const);
  const characters = fields.reduce((sum, [, field]) => sum + (field.data?.samples.length ?? 0), 0);
  if (characters > INITIAL_LIMITS.characters) {
    const cause = `The imported data packs to over ${INITIAL_LIMITS.characters / 1e6} MB, the most that a case holds.`;
    throw new InputError(place, cause, 'Import fewer fields, or a smaller frame.');
  }
  const samples = fields.reduce((sum, [, field]) => sum + (field.data ? cellCount(field.data.cells) : 0), 0);
  if (samples > INITIAL_LIMITS.allSamples) {
    const cause = 'The imported data has more samples than a case can hold (four fields of 4096² or 256³).';
    throw new InputError(place, cause, 'Import fewer fields, or a smaller frame.');
  }
  return Object.fromEntries(fields);
}

export const initialSpec = data<InitialState>({
  label: 'Initial state',
  help: "Replaces the model's own initial state, field by field, with a formula or imported data.",
  editor: 'initial',
  default: {},
  read: readInitial,
  schema: () => ({
    type: 'object',
    additionalProperties: {
      type: 'object',
      properties: {
        formula: jsonSchemaOf(initialFormulaSpec),
        threshold: { anyOf: [jsonSchemaOf(thresholdSpec), { const: 'none' }] },
        invert: jsonSchemaOf(invertSpec),
        data: jsonSchemaOf(importedSpec),
      },
      additionalProperties: false,
    },
  }),
});
