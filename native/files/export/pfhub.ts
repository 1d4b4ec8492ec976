import { strToU8 } from 'fflate';
import { InputError } from '#core/errors.ts';
import { type Frame, sidesOf } from '#core/language/grid/grid.ts';
import { valueAt } from '#core/language/parameters/paths.ts';
import { formatNumber } from '#core/language/text/numbers.ts';
import { bodiesOf } from '#core/numerics/measure/components.ts';
import type { FrameEntry } from '#core/project/run.ts';
import { fieldOf, frameAt, frontOf, named, seriesQuantities, type StoredRun } from '#core/project/stored-run.ts';
import { benchmarkIn, takesSeveralRuns } from '#core/results/export/benchmarks.ts';
import { type Column, csvOf } from '#core/results/export/csv.ts';
import { frameColumns } from '#core/results/export/data.ts';
import { contourLines } from '#core/results/view/contours.ts';
import { readWhole } from '../storage/files.ts';
import { FRAMES_FOLDER, imagePath, readFrameList } from '../storage/frame-list.ts';
import { openRun } from '../storage/run-folder.ts';

export interface Delivery {
  files: Record<string, Uint8Array>;
  /** What PFHub asks for and these runs do not give. */
  gaps: string[];
}

type Run = StoredRun & { folder: string };
type Layout = (runs: Run[], benchmark: string, delivery: Delivery) => Promise<void> | void;

const SNAPSHOT_TIMES = [1e3, 1e4, 1e5, 1e6];
const DENDRITE_END = 1500;
const ERROR_END = 8;
/** Of problem 8a's runs 1, 2 and 3. */
const SEED_RADII = [4.95, 5, 5.05];
const REPEATS = 10;

const history = (run: Run, name: string): number[] => run.series[named(seriesQuantities(run), name, 'observable').name];

const against = (run: Run, columns: Record<string, string>): Column[] =>
  Object.entries({ time: 'time', ...columns }).map(([heading, name]) => [heading, history(run, name)]);

const reaches = (run: Run, time: number, wanted: number): boolean => Math.abs(time - wanted) <= run.simulation.timeStep;

/** The order parameter less the level of its interface, under the name `height`, and as it is under `phi`. */
async function phaseAt(run: Run, { index }: FrameEntry): Promise<Frame> {
  const { field, level } = frontOf(run, fieldOf(run));
  const frame = await run.frame({ index, fields: [field] });
  return { ...frame, fields: { phi: frame.fields[field], height: frame.fields[field].map((value) => value - level) } };
}

const coarsening: Layout = async ([run], benchmark, { files, gaps }) => {
  files[`free_energy_${benchmark}.csv`] = csvOf(against(run, { free_energy: 'freeEnergy' }));
  if (benchmark[0] !== '1') return;
  const stored = await readFrameList(run.folder);
  for (const time of SNAPSHOT_TIMES) {
    const frame = stored.find((entry) => reaches(run, entry.time, time) && entry.file.endsWith('.vti'));
    if (!frame) gaps.push(`There is no frame in one file at t = ${time}. It is optional.`);
    else
      files[`raw_data_${benchmark}.${String(time).padStart(7, '0')}.vti`] = await readWhole(
        await imagePath(run.folder, FRAMES_FOLDER, frame.file),
      );
  }
};

const dendrite: Layout = async ([run], _, { files, gaps }) => {
  const histories = { free_energy: 'freeEnergy', solid_fraction: 'solidFraction', tip_position: 'tipPosition' };
  for (const [heading, name] of Object.entries(histories))
    files[`${heading}.csv`] = csvOf(against(run, { [heading]: name }));
  const entry = run.frames.find(({ time }) => reaches(run, time, DENDRITE_END));
  if (!entry)
    return void gaps.push(`phase_field_${DENDRITE_END}.csv needs a frame at t = ${DENDRITE_END}. Run on to that time.`);
  const { grid, fields } = await phaseAt(run, entry);
  const [{ points } = { points: [] }] = contourLines(grid, fields.height, 0).sort(
    (a, b) => b.points.length - a.points.length,
  );
  files[`phase_field_${DENDRITE_END}.csv`] = csvOf(
    [0, 1].map((axis) => ['xy'[axis], points.filter((_, at) => at % 2 === axis)]),
  );
};

const convergence: Layout = (runs, _, { files, gaps }) => {
  const results = runs.map((run) => {
    const row = history(run, 'time').findLastIndex((time) => reaches(run, time, ERROR_END));
    if (row < 0)
      throw new InputError(run.record.title, `The run has no sample at t = ${ERROR_END}.`, 'Run it to that time.');
    return {
      spacing: run.simulation.grid.spacing[0],
      step: run.simulation.timeStep,
      error: history(run, 'error')[row],
    };
  });
  results.sort((a, b) => b.spacing - a.spacing || b.step - a.step);
  const grids = [...Map.groupBy(results, ({ spacing }) => spacing).values()];
  const studies = [
    ['spatial', 'mesh_size', 'spacing', grids.map((onGrid) => onGrid.at(-1)!)],
    ['temporal', 'time_step', 'step', grids.reduce((most, onGrid) => (onGrid.length >= most.length ? onGrid : most))],
  ] as const;
  for (const [name, heading, key, rows] of studies) {
    files[`${name}.csv`] = csvOf([
      [heading, rows.map((row) => row[key])],
      ['L2_error', rows.map((row) => row.error)],
    ]);
    if (rows.length < 3)
      gaps.push(`${name}.csv needs three or more runs that differ in their ${key}, and has ${rows.length}.`);
  }
};

const SOLID_AND_ENERGY = { fraction: 'solidFraction', energy: 'freeEnergy' };

const singleSeed: Layout = async (runs, _, { files, gaps }) => {
  for (const run of runs) {
    const number = SEED_RADII.indexOf(valueAt(run.case, 'nuclei.radius') as number) + 1;
    if (number === 0 || files[`data_${number}.csv`]) {
      const remedy = `Give one run for each of the radii ${SEED_RADII.join(', ')}.`;
      throw new InputError(run.record.title, 'Its seed has another radius, or that of an earlier run.', remedy);
    }
    files[`data_${number}.csv`] = csvOf(against(run, SOLID_AND_ENERGY));
    const frame = await phaseAt(run, frameAt(run, -1));
    const centred = { ...frame.grid, origin: sidesOf(frame.grid).map((side) => -side / 2) };
    files[`phase_field_${number}.csv`] = csvOf(
      frameColumns({ ...frame, grid: centred, fields: { phi: frame.fields.phi } }),
    );
  }
  for (const [index, radius] of SEED_RADII.entries()) {
    if (!files[`data_${index + 1}.csv`])
      gaps.push(`data_${index + 1}.csv needs a run with a seed of radius ${radius}.`);
  }
};

const manySeeds: Layout = async (runs, _, { files, gaps }) => {
  for (const [index, run] of runs.entries()) {
    // Particles are counted in frames, so each row is a frame at which the observables were sampled too.
    const entries = run.frames.filter(({ step }) => run.series.step.includes(step));
    const rows = entries.map(({ step }) => run.series.step.indexOf(step));
    const counts: number[] = [];
    for (const entry of entries) {
      const { grid, fields } = await phaseAt(run, entry);
      counts.push(bodiesOf({ grid, values: fields.height }).length);
    }
    const sampled = against(run, SOLID_AND_ENERGY).map(([heading, values]): Column => [
      heading,
      rows.map((row) => Number(values[row])),
    ]);
    files[`data_${index + 1}.csv`] = csvOf([...sampled, ['particle_count', counts]]);
    if (rows.length < 50)
      gaps.push(`data_${index + 1}.csv has ${rows.length} rows, and about 100 are asked for. Store 100 frames.`);
  }
  const seeds = new Set(runs.map(({ record }) => record.seed)).size;
  if (seeds < REPEATS) gaps.push(`${REPEATS} runs with different random seeds are asked for, and there are ${seeds}.`);
};

const LAYOUTS: Record<string, Layout> = {
  1: coarsening,
  2: coarsening,
  3: dendrite,
  7: convergence,
  '8a': singleSeed,
  8: manySeeds,
};

/** The facts that PFHub's upload form asks for, as far as a run records them. */
function aboutText(runs: Run[], benchmark: string, gaps: string[]): string {
  const facts = runs.map(
    ({ record: { title, version, device, timings, time, seed }, simulation: { grid, timeStep } }) =>
      [
        `Run: ${title}`,
        `  Code: Liquidus ${version}`,
        `  Hardware: ${device?.name}, ${device?.threads} threads, ${device?.ranks} ranks`,
        `  Back end: ${device?.backend}, ${device?.precision}`,
        `  Wall time: ${formatNumber(timings.solve + timings.output)} s`,
        `  Simulated time: ${formatNumber(time, 8)}, in steps of ${formatNumber(timeStep, 6)}`,
        `  Grid: ${grid.cells.join(' x ')} cells of ${grid.spacing[0]}`,
        `  Random seed: ${seed}`,
      ].join('\n'),
  );
  const form = "Make pfhub.json with PFHub's upload form. It also asks for the peak memory, which is not recorded.";
  return `${[`PFHub benchmark ${benchmark}`, ...facts, ...gaps.map((gap) => `Missing: ${gap}`), form].join('\n\n')}\n`;
}

/** The results of runs of one problem, under the names and headings that PFHub asks for. */
export async function pfhubFiles(folders: readonly string[], asked?: string): Promise<Delivery> {
  const runs: Run[] = await Promise.all(folders.map(async (folder) => ({ ...(await openRun(folder)), folder })));
  const benchmark = benchmarkIn(asked ? `PFHub ${asked}` : runs[0].case.title);
  if (!benchmark) {
    const cause = asked
      ? `There is no layout for "${asked.slice(0, 20)}".`
      : 'The title of the case names no PFHub problem.';
    throw new InputError('benchmark', cause, 'Name one of 1a to 2d, 3a, 7a and 8a to 8c with --benchmark.');
  }
  if (runs.length > 1 && !takesSeveralRuns(benchmark)) {
    throw new InputError('benchmark', `Problem ${benchmark} is delivered as one run.`, 'Leave the others out.');
  }
  const stray = runs.find((run) => !asked && benchmarkIn(run.case.title) !== benchmark);
  if (stray) throw new InputError(stray.record.title, `This is no run of problem ${benchmark}.`, 'Leave it out.');
  const delivery: Delivery = { files: {}, gaps: [] };
  await (LAYOUTS[benchmark] ?? LAYOUTS[benchmark[0]])(runs, benchmark, delivery);
  delivery.files['about.txt'] = strToU8(aboutText(runs, benchmark, delivery.gaps));
  return delivery;
}
