import { InputError } from '#core/errors.ts';
import type { Box, Frame, Grid } from '#core/language/grid/grid.ts';
import type { MeshFields } from '#core/numerics/mesh/mesh.ts';
import type { FieldInfo, ObservableInfo, Physics, Quantity, Simulation } from '#core/simulation/simulation.ts';
import type { Series } from '#core/simulation/solver.ts';
import type { Case } from './case.ts';
import type { FrameEntry, RunRecord } from './run.ts';

export interface RunContents {
  record: RunRecord;
  case: Case;
  frames: FrameEntry[];
  series: Series;
}

export interface FrameRequest {
  index: number;
  fields: string[];
  /** The part to read, in cells of the stored frame: a slice or a zoomed view. The whole frame by default. */
  box?: Box;
  /** Every n-th sample is taken, with n the smallest that keeps a field within this many. */
  maxSamples?: number;
  /** For a run on a mesh: send the mesh too, with the values at its vertices. */
  withMesh?: boolean;
}

/** `grid` describes the samples that were sent, and `stored` the whole frame on disk. */
export interface FrameView extends Frame {
  stored: Grid;
  onMesh?: MeshFields;
}

/** A run as figures and exports see it, wherever it is kept. */
export interface StoredRun extends RunContents {
  simulation: Simulation;
  grid(index: number): Promise<Grid>;
  frame(request: FrameRequest): Promise<FrameView>;
}

/** Frames count from 0, or back from -1 for the last. */
export function frameAt({ frames }: StoredRun, position: number): FrameEntry {
  const entry = frames.at(position);
  if (entry) return entry;
  if (frames.length === 0) throw new InputError('frame', 'The run has stored no frame yet.', 'Let it run first.');
  throw new InputError(
    'frame',
    `The run has no frame ${position}.`,
    `Choose from 0 to ${frames.length - 1}, or -1 for the last.`,
  );
}

/** At most `count` of the frames, evenly spread, with the first and the last. */
export function spreadOver(frames: FrameEntry[], count: number): FrameEntry[] {
  if (frames.length <= count) return frames;
  return Array.from({ length: count }, (_, index) => frames[Math.round((index * (frames.length - 1)) / (count - 1))]);
}

export function named<Known extends Quantity>(known: readonly Known[], name: string, noun: string): Known {
  const found = known.find((quantity) => quantity.name === name);
  if (found) return found;
  const remedy = `Choose from ${known.map((quantity) => quantity.name).join(', ')}.`;
  throw new InputError(noun, `The run has no ${noun} "${name.slice(0, 40)}".`, remedy);
}

/** The columns of the run's series. */
export function seriesQuantities({ simulation, series }: Pick<StoredRun, 'simulation' | 'series'>): Quantity[] {
  return [
    { name: 'step', label: 'Step', symbol: '', unit: '' },
    { name: 'time', label: 'Time', symbol: 't', unit: simulation.units.time },
    ...simulation.observables,
  ].filter(({ name }) => Object.hasOwn(series, name));
}

/** A rate has no value before the second sample, so the zero that is stored for it is not drawn. */
export function plottedValues(series: Series, { name, rateOf }: ObservableInfo): number[] {
  return rateOf && series[name].length > 0 ? series[name].with(0, NaN) : series[name];
}

/** The field of that name, or else the one that the model shows first. */
export function fieldOf({ simulation: { fields } }: StoredRun, name = ''): FieldInfo {
  return name ? named(fields, name, 'field') : fields[0];
}

export type Front = NonNullable<Physics['front']>;

/** The model's interface; or, given a level, the surface on which a field has it. */
export function frontOf({ simulation }: StoredRun, field: FieldInfo, level?: number): Front {
  if (level !== undefined) return { field: field.name, level, solid: 'above' };
  if (simulation.physics.front) return simulation.physics.front;
  throw new InputError('level', 'The model has no interface of its own.', 'Give a level of the field.');
}

/** Whether a run is best seen in 3-D: a volume, or a surface. */
export function isSpatial({ grid, mesh }: Simulation): boolean {
  return grid.cells.length === 3 || mesh?.kind === 'surface';
}
