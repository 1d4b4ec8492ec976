import { InputError } from '#core/errors.ts';
import type { Grid, Samples } from '#core/language/grid/grid.ts';
import { packSamples } from '#core/language/text/packing.ts';
import type { FieldInfo, Simulation } from '#core/simulation/simulation.ts';
import { samplesOf, settableFields } from './apply.ts';
import { automaticThreshold, phaseValuesOf } from './phases.ts';
import { checkSampleCount, type InitialField, type InitialState } from './section.ts';

export interface Sampled {
  cells: readonly number[];
  spacing: readonly number[];
  values: Samples;
}

/** The spacing is in metres if it is `calibrated`, and else gives the proportions of a pixel. */
export interface Picture extends Sampled {
  calibrated: boolean;
}

/** Data whose size is within this factor of the box's is taken to be in the same unit of length. */
const COMPARABLE = 16;

function embedded({ cells, spacing, values }: Sampled, source: string, formula: string, grid?: Grid): InitialField {
  checkSampleCount(cells, source);
  if (values.some((value) => !Number.isFinite(value))) {
    throw new InputError(
      source,
      'Some of its values are not finite numbers.',
      'Fill them in, or take an earlier frame.',
    );
  }
  const scale = grid ? (cells[0] * spacing[0]) / (grid.cells[0] * grid.spacing[0]) : Infinity;
  return {
    formula,
    data: {
      source: source.slice(0, 400),
      fit: scale > 1 / COMPARABLE && scale < COMPARABLE ? 'keep' : 'stretch',
      cells: [...cells],
      spacing: [...spacing],
      precision: values instanceof Float64Array ? 'f64' : 'f32',
      samples: packSamples(values),
    },
  };
}

/** The field of that name, or else the phase field, or else the first. */
export function targetField(simulation: Simulation, name?: string): FieldInfo {
  const fields = settableFields(simulation);
  const field = name
    ? fields.find((info) => info.name === name)
    : (fields.find(({ kind }) => kind === 'phase') ?? fields[0]);
  if (field) return field;
  const remedy = `Choose from ${fields.map((info) => info.name).join(', ')}.`;
  throw new InputError('field', `The model does not start from a field "${name?.slice(0, 40)}".`, remedy);
}

/** Which array fills which field: those of the same name, or a lone array into the target field. */
export function matchArrays(
  simulation: Simulation,
  arrays: readonly string[],
  source: string,
  only?: string,
): [string, string][] {
  const wanted = only ? [targetField(simulation, only)] : settableFields(simulation);
  const pairs = wanted.flatMap(({ name }): [string, string][] => {
    const array = arrays.includes(name) ? name : arrays.find((other) => other.toLowerCase() === name.toLowerCase());
    const taken = array !== name && simulation.fields.some((field) => field.name === array);
    return array && !taken ? [[name, array]] : [];
  });
  if (pairs.length > 0) return pairs;
  if (arrays.length === 1) return [[targetField(simulation, only).name, arrays[0]]];
  const cause = arrays.length
    ? `None of its arrays (${arrays.slice(0, 12).join(', ')}) has the name of a field.`
    : 'It has no scalar array.';
  throw new InputError(source, cause, `Give it one named ${wanted.map(({ name }) => name).join(' or ')}.`);
}

export function stateFromArrays(simulation: Simulation, fields: [string, Sampled][], source: string): InitialState {
  return Object.fromEntries(fields.map(([name, data]) => [name, embedded(data, source, 'value', simulation.grid)]));
}

/** The field whose front is the interface, where a picture can set it. */
export function pictureField(simulation: Simulation): FieldInfo {
  const front = settableFields(simulation).find(({ name }) => name === simulation.physics.front?.field);
  return front ?? targetField(simulation);
}

/** Imported data as two phases. Without a threshold of its own or one that is given, the best is found. */
export function asPhases(field: InitialField, threshold = field.threshold, invert = false): InitialField {
  threshold ??= field.data && automaticThreshold(samplesOf(field.data, 'data'));
  return { formula: 'phase', threshold, invert, data: field.data };
}

/** Bright parts are the solid or the particles. In a field that has no phases, black to white spans its range. */
export function stateFromPicture(
  simulation: Simulation,
  field: FieldInfo,
  picture: Picture,
  source: string,
): InitialState {
  const { grid, units } = simulation;
  if (picture.cells.length === 3 && grid.cells.length < 3) {
    const count = picture.cells[2];
    throw new InputError(
      source,
      `It is a stack of ${count} slices, and the domain is ${grid.cells.length}-D.`,
      `Make the domain 3-D, save one slice alone, or give "liquidus initial" a --slice from 0 to ${count - 1}.`,
    );
  }
  const isLine = grid.cells.length === 1 && picture.cells[1] === 1;
  if (isLine) picture = { ...picture, cells: [picture.cells[0]], spacing: [picture.spacing[0]] };
  const isToScale = picture.calibrated && units.length === 'm';
  const spacing = picture.spacing.map((step) => (isToScale ? step : grid.spacing[0] * (step / picture.spacing[0])));
  const [low, high] = field.range ?? [0, 1];
  const greys = embedded(
    { ...picture, spacing },
    source,
    low === 0 && high === 1 ? 'value' : `${low} + ${high - low}*value`,
  );
  const hasPhases = phaseValuesOf(simulation, field.name) !== undefined;
  return { [field.name]: hasPhases ? asPhases(greys, automaticThreshold(picture.values)) : greys };
}
