import { InputError } from '#core/errors.ts';
import { choice, type ChoiceSpec, type Measure, type Members, type ValuesOf } from '#core/language/parameters/spec.ts';
import { readableUnit } from '#core/language/parameters/units.ts';
import type { Field } from '#core/numerics/measure/sampling.ts';
import type { FrameEntry } from '#core/project/run.ts';
import type { Front, StoredRun } from '#core/project/stored-run.ts';
import type { FieldInfo, Simulation } from '#core/simulation/simulation.ts';

interface Named {
  name: string;
  label: string;
  unit: string;
}

/** In the units of the case. NaN where the frame does not show it; a note then says why. */
export interface Reading extends Named {
  value: number;
}

export interface Column extends Named {
  values: number[];
}

export interface Table {
  title: string;
  columns: Column[];
  /** Columns to chart, by name. `label` names the y axis, and `reference` columns are theory to compare with. */
  chart?: { x: string; y: string[]; reference?: string[]; label?: string; style?: 'steps' | 'points'; log?: boolean };
}

export interface Measured {
  readings: Reading[];
  table?: Table;
  /** What was measured, as lines to lay over the map: x and y in turn. */
  marks?: number[][];
  notes?: string[];
}

export interface MeasurementDeclaration<Options extends Members> {
  id: string;
  title: string;
  /** The method, in a sentence or two. */
  method: string;
  /** What the run lacks for it, if anything. */
  lacks?(simulation: Simulation): string | undefined;
  /** It reads many frames already, so it has no history of its own. */
  spansFrames?: boolean;
  options(simulation: Simulation): Options;
  measure(run: StoredRun, frame: FrameEntry, options: ValuesOf<Options>): Promise<Measured>;
}

export type Measurement = MeasurementDeclaration<Members>;

export function defineMeasurement<Options extends Members>(declaration: MeasurementDeclaration<Options>): Measurement {
  return declaration as unknown as Measurement;
}

export function reading(name: string, label: string, value: number, unit = ''): Reading {
  return { name, label, value, unit };
}

export function column(name: string, label: string, values: ArrayLike<number>, unit = ''): Column {
  return { name, label, values: Array.from(values), unit };
}

/** A unit to a whole power from -1 to 3. A pure number stays one. */
export function powerOf(unit: string, power: number): string {
  if (!unit || power === 0) return '';
  return power === -1 ? `1/${unit}` : `${unit}${['', '²', '³'][power - 1]}`;
}

/** For an option that is a place or a length, which is typed in the unit that suits the box. */
export function inLengths({ grid, units }: Simulation): Measure {
  return { unit: units.length, displayUnit: readableUnit(grid.cells[0] * grid.spacing[0], units.length).unit };
}

export function fieldOption({ fields }: Simulation, preferred = fields[0].name): ChoiceSpec {
  const options = Object.fromEntries(fields.map(({ name, label }) => [name, label]));
  return choice({ label: 'Field', help: 'The field to measure.', options, default: preferred });
}

export function lacksFront({ physics }: Simulation): string | undefined {
  return physics.front ? undefined : 'a model with an interface';
}

export function lacksArms(simulation: Simulation): string | undefined {
  return simulation.grid.cells.length < 2 ? 'a run in 2-D or 3-D' : lacksFront(simulation);
}

/** At full resolution. */
export async function readField(run: StoredRun, { index }: FrameEntry, name: string): Promise<Field> {
  const { grid, fields } = await run.frame({ index, fields: [name] });
  return { grid, values: fields[name] };
}

export interface Solid extends Field {
  /** Whether the field has a natural range. */
  bounded: boolean;
}

/**
 * The front's field, shifted to be positive in the solid and zero on the interface. Where the field has a natural
 * range, the pure solid is at 1 and the pure melt at -1.
 */
export function solidOf({ grid, values }: Field, { level, solid }: Front, range?: FieldInfo['range']): Solid {
  const slope = (solid === 'above' ? 1 : -1) / (range ? Math.max(range[1] - level, level - range[0]) : 1);
  const depth = new Float32Array(values.length);
  for (let cell = 0; cell < depth.length; cell++) depth[cell] = (values[cell] - level) * slope;
  return { grid, values: depth, bounded: !!range };
}

export async function readSolid(run: StoredRun, frame: FrameEntry): Promise<Solid> {
  const {
    physics: { front },
    fields,
  } = run.simulation;
  if (!front) throw new InputError('measurement', 'The model has no interface.', 'Measure the whole field instead.');
  return solidOf(
    await readField(run, frame, front.field),
    front,
    fields.find(({ name }) => name === front.field)?.range,
  );
}
