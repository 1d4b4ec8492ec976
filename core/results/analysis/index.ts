import { InputError, problemOf } from '#core/errors.ts';
import { readValue } from '#core/language/parameters/read.ts';
import { group } from '#core/language/parameters/spec.ts';
import type { FrameEntry } from '#core/project/run.ts';
import { frameAt, spreadOver, type StoredRun } from '#core/project/stored-run.ts';
import type { Simulation } from '#core/simulation/simulation.ts';
import { interfaceArea } from './area.ts';
import { coarsening } from './coarsening.ts';
import { histogram } from './histogram.ts';
import { column, type Measured, type Measurement } from './measurement.ts';
import { particles } from './particles.ts';
import { primarySpacing } from './primary-spacing.ts';
import { lineProfile } from './profile.ts';
import { secondarySpacing } from './secondary-spacing.ts';
import { microsegregation } from './segregation.ts';
import { structureFactor } from './structure.ts';
import { dendriteTip } from './tip.ts';

export const MEASUREMENTS: readonly Measurement[] = [
  lineProfile,
  histogram,
  dendriteTip,
  primarySpacing,
  secondarySpacing,
  interfaceArea,
  microsegregation,
  particles,
  structureFactor,
  coarsening,
];

export interface MeasurementRequest {
  measurement: string;
  /** Counted from 0, or back from -1 for the last. */
  frame: number;
  /** Those left out take their defaults. */
  options: Record<string, unknown>;
  /** Also measure the frames before it, and give the readings against time in place of the table. */
  history?: boolean;
}

export interface MeasurementResult extends Required<Omit<Measured, 'table'>>, Pick<Measured, 'table'> {
  measurement: string;
  frame: FrameEntry;
}

const MAX_HISTORY = 100;

export function measurementById(id: string): Measurement {
  const found = MEASUREMENTS.find((measurement) => measurement.id === id);
  if (found) return found;
  const remedy = `Choose from ${MEASUREMENTS.map((measurement) => measurement.id).join(', ')}.`;
  throw new InputError('measurement', `There is no measurement "${id.slice(0, 40)}".`, remedy);
}

/** What a run lacks for a measurement, if anything. Measurements work on a grid, which would distort a surface. */
export function lackOf(measurement: Measurement, simulation: Simulation): string | undefined {
  return simulation.mesh?.kind === 'surface' ? 'a flat domain' : measurement.lacks?.(simulation);
}

async function historyOf(
  run: StoredRun,
  last: FrameEntry,
  measureAt: (frame: FrameEntry) => Promise<Measured>,
): Promise<Measured> {
  const latest = await measureAt(last);
  const earlier = run.frames.slice(0, run.frames.indexOf(last) + 1);
  const frames = spreadOver(earlier, MAX_HISTORY);
  const rows: number[][] = [];
  for (const frame of frames) {
    // An early frame may not show the thing yet, which leaves a gap in the history.
    const measured = frame === last ? latest : await measureAt(frame).catch((error) => void problemOf(error));
    rows.push(measured?.readings.map(({ value }) => value) ?? []);
  }
  const times = frames.map(({ time }) => time);
  const columns = latest.readings.map(({ name, label, unit }, index) => {
    const values = rows.map((row) => row[index] ?? NaN);
    return column(name, label, values, unit);
  });
  const thinned = frames === earlier ? [] : [`The history has ${frames.length} of the ${earlier.length} frames.`];
  return {
    ...latest,
    notes: [...(latest.notes ?? []), ...thinned],
    table: {
      title: 'History',
      columns: [column('time', 'Time', times, run.simulation.units.time), ...columns],
      chart: { x: 'time', y: [columns[0].name] },
    },
  };
}

export async function measure(run: StoredRun, request: MeasurementRequest): Promise<MeasurementResult> {
  const measurement = measurementById(request.measurement);
  const { id, title, method } = measurement;
  const lacking = lackOf(measurement, run.simulation);
  if (lacking) throw new InputError(id, `This measurement needs ${lacking}.`, 'Choose another one.');
  const spec = group({ label: title, help: method }, measurement.options(run.simulation));
  const options = readValue(spec, request.options);
  const frame = frameAt(run, request.frame);
  const measureAt = (at: FrameEntry): Promise<Measured> => measurement.measure(run, at, options);
  const overTime = request.history && !measurement.spansFrames;
  const measured = await (overTime ? historyOf(run, frame, measureAt) : measureAt(frame));
  return { measurement: id, frame, marks: [], notes: [], ...measured };
}
