import type { Command } from 'commander';
import { InputError } from '#core/errors.ts';
import { defaultsOf } from '#core/language/parameters/read.ts';
import { formatQuantity } from '#core/language/parameters/units.ts';
import { csvText } from '#core/language/text/csv.ts';
import { formatNumber } from '#core/language/text/numbers.ts';
import { lackOf, measure, type MeasurementResult, MEASUREMENTS } from '#core/results/analysis/index.ts';
import { column } from '#core/results/analysis/measurement.ts';
import { columnRows, readingRows, type Rows } from '#core/results/analysis/tables.ts';
import type { Simulation } from '#core/simulation/simulation.ts';
import { writeWhole } from '#native/files/storage/files.ts';
import { openRun } from '#native/files/storage/run-folder.ts';
import { type CaseOptions, parseAssignment, withCaseOptions } from '../cases.ts';
import { numberFrom, printResult, type Register, table } from '../command.ts';

const PRINTED_ROWS = 60;

interface Options extends CaseOptions {
  frame: number;
  history?: boolean;
  out?: string;
}

function printOffer(command: Command, simulation: Simulation): void {
  const offered = MEASUREMENTS.filter((measurement) => !lackOf(measurement, simulation)).map(
    ({ id, title, method, options }) => ({
      id,
      title,
      method,
      options: defaultsOf(options(simulation)),
    }),
  );
  const rows = offered.map(({ id, title, options }) => [id, title, Object.keys(options).join(', ')]);
  printResult(command, offered, table([['Name', 'Measures', 'Options for --set'], ...rows]));
}

function aligned({ columns, rows }: Rows): string {
  const textOf = (cell: string | number | null): string =>
    typeof cell === 'string' ? cell : formatNumber(cell ?? NaN, Number.isInteger(cell) ? 15 : 5);
  return table([columns, ...rows.map((row) => row.map(textOf))]);
}

function describe({ frame, readings, table: details, notes }: MeasurementResult, { units }: Simulation): string {
  const count = details?.columns[0].values.length ?? 0;
  return [
    `Frame ${frame.index}, t = ${formatQuantity(frame.time, units.time)}`,
    aligned(readingRows(readings)),
    details && count > 0 && count <= PRINTED_ROWS && aligned(columnRows(details.columns, 'readable')),
    details && count > PRINTED_ROWS && `${details.title}: ${count} rows, which --out and --json give.`,
    notes.join('\n'),
  ]
    .filter(Boolean)
    .join('\n\n');
}

function jsonOf({ measurement, frame, readings, table: details, notes }: MeasurementResult): unknown {
  const columns = details?.columns ?? [];
  return {
    measurement,
    frame,
    readings: Object.fromEntries(readings.map(({ name, value }) => [name, value])),
    table: Object.fromEntries(columns.map(({ name, values }) => [name, values])),
    units: Object.fromEntries([...columns, ...readings].map(({ name, unit }) => [name, unit])),
    notes,
  };
}

function csvOf({ readings, table: details }: MeasurementResult): string {
  const asRow = readings.map(({ name, label, value, unit }) => column(name, label, [value], unit));
  const { columns, rows } = columnRows(details?.columns ?? asRow, 'stored');
  return csvText([columns, ...rows]);
}

export const register: Register = (program) => {
  const command = withCaseOptions(program.command('measure <dir> [measurement]'))
    .description('measure a stored frame of a run; with no measurement, list those that it offers')
    .option('--frame <n>', 'counted from 0, or back from -1', numberFrom(-1e6, 1e6, 'whole number'), -1)
    .option('--history', 'measure the frames before it too, and give the readings against time')
    .option('--out <file>', 'write the table to a .csv file');
  command.action(
    async (folder: string, measurement: string | undefined, { frame, history, set = [], out }: Options) => {
      if (out !== undefined && !/\.csv$/i.test(out)) {
        throw new InputError('--out', 'Tables are written as CSV.', 'End the name with .csv.');
      }
      const run = await openRun(folder);
      if (measurement === undefined) return printOffer(command, run.simulation);
      const result = await measure(run, {
        measurement,
        frame,
        history,
        options: Object.fromEntries(set.map(parseAssignment)),
      });
      if (out) await writeWhole(out, csvOf(result));
      printResult(command, jsonOf(result), describe(result, run.simulation));
    },
  );
};
