import type { BenchReport, Measurement, ScalingTable, SpeedTable } from '#core/api/bench.ts';
import { prepareCase } from '#core/project/case.ts';
import type { Backend, DeviceChoice } from '#core/simulation/device.ts';
import type { Problem } from './problems.ts';
import type { CProgram } from './programs.ts';
import type { Timed, Timer } from './timer.ts';

export const PARTS = ['standard', 'no-skipping', 'late', 'large', 'scaling'] as const;
export type Part = (typeof PARTS)[number];

/** One measurement, which adds itself to the report. */
export interface Task {
  label: string;
  run(): Promise<void>;
}

export interface Bench {
  report: BenchReport;
  timer: Timer;
  parts: readonly Part[];
  /** The best first. */
  backends: Backend[];
  /** The counts of threads on which to time each back end, and the counts of workers for scaling. */
  threadCounts: number[];
  workerCounts: number[];
  hasMpi: boolean;
  wholeBaseline: boolean;
  signal?: AbortSignal;
}

const LATE_SHARE = 0.25;
const plural = (count: number, noun: string): string => `${count} ${noun}${count > 1 ? 's' : ''}`;

function devicesOf({ backends, threadCounts }: Bench): DeviceChoice[] {
  return backends.flatMap((backend): DeviceChoice[] =>
    backend === 'webgpu' ? [{ backend }] : threadCounts.map((threads) => ({ backend, threads })),
  );
}

/** The tasks of one problem. The baseline costs the same at every step, so by default it takes only the first few. */
export function speedTasks(bench: Bench, problem: Problem, baseline?: CProgram): Task[] {
  const { report, timer, threadCounts } = bench;
  const { id, dimensions, side, sampleSteps } = problem;
  const baselineSteps = bench.wholeBaseline ? problem.steps : sampleSteps * (report.full ? 4 : 1);
  const baselines = new Map<number, number>();
  let answers: Record<string, number> = {};

  const rowsOf = (suffix: string, title: string): SpeedTable['rows'] => {
    if (!report.speeds.some((table) => table.id === id + suffix))
      report.speeds.push({ id: id + suffix, title, rows: [] });
    return report.speeds.find((table) => table.id === id + suffix)!.rows;
  };
  const rated = ({ measurement }: Timed): Measurement => {
    const reference = baselines.get(measurement.backend === 'webgpu' ? threadCounts.at(-1)! : measurement.threads);
    return { ...measurement, speedup: reference && measurement.mlups / reference };
  };
  const differenceOf = ({ series }: Timed): number | undefined => {
    const row = series.step.indexOf(baselineSteps);
    if (row < 0 || baselines.size === 0) return undefined;
    return Math.max(...Object.entries(answers).map(([name, value]) => Math.abs(series[name][row] / value - 1)));
  };
  const bandwidthShareOf = ({ measurement: { backend, threads, mlups } }: Timed): number | undefined => {
    const measured = backend === 'webgpu' ? undefined : report.bandwidth.find((entry) => entry.threads === threads);
    return measured && (prepareCase(problem.standard).cost.bytesPerCell * mlups * 1e6) / measured.bytesPerSecond;
  };
  const onEach = (part: Part, run: (device: DeviceChoice) => Promise<unknown>): Task[] =>
    (bench.parts.includes(part) ? devicesOf(bench) : []).map((device) => ({
      label: `${id}, ${part}: ${device.backend}${device.threads ? ` on ${plural(device.threads, 'thread')}` : ''}`,
      run: async () => void (await run(device)),
    }));

  const size = (count: number): string => `${count}${dimensions === 2 ? '²' : '³'} cells`;
  const title = `${dimensions}-D dendrite, ${size(side)}`;
  const largeSide = Math.round(side * 10 ** (1 / dimensions));
  let late = { folder: '', share: 0 };

  const baselineTask = (threads: number): Task => ({
    label: `${id}: plain C on ${plural(threads, 'thread')}`,
    async run() {
      const printed = await baseline!.run([side, baselineSteps, ...problem.physics], threads, bench.signal);
      const mlups = printed('mlups');
      baselines.set(threads, mlups);
      answers = { tipPosition: printed('tip_m'), solidFraction: printed('solid_fraction') };
      const cells = side ** dimensions;
      rowsOf('', title).push({
        backend: 'baseline',
        threads,
        ranks: 1,
        cells,
        steps: baselineSteps,
        mlups,
        speedup: 1,
      });
    },
  });
  const growTask: Task = {
    label: `${id}: growing the late stage`,
    run: async () => void (late = await timer.grow(problem.crowded, problem.steps / 2, LATE_SHARE)),
  };
  const needsBaseline = baseline && bench.parts.some((part) => part !== 'scaling');

  return [
    ...(needsBaseline ? threadCounts.filter((threads) => threads === 1 || baseline.isThreaded) : []).map(baselineTask),
    ...onEach('standard', async (device) => {
      const timed = await timer.time(problem.standard, device, problem.steps);
      rowsOf('', title).push({ ...rated(timed), difference: differenceOf(timed) });
    }),
    ...onEach('no-skipping', async (device) => {
      const timed = await timer.time(problem.unskipped(), device, 4 * sampleSteps);
      rowsOf('/no-skipping', `${title}, no tile skipped`).push({ ...rated(timed), difference: differenceOf(timed) });
    }),
    ...(bench.parts.includes('late') ? [growTask] : []),
    ...onEach('late', async (device) => {
      const timed = await timer.time(problem.crowded, device, 8 * sampleSteps, late.folder);
      rowsOf('/late', `${title}, ${Math.round(100 * late.share)} % of them in the interface`).push(rated(timed));
    }),
    ...onEach('large', async (device) => {
      const settings = problem.unskipped(new Array(dimensions).fill(largeSide));
      const timed = await timer.time(settings, device, dimensions === 2 ? 64 : 12);
      const rows = rowsOf('/large', `${dimensions}-D, ten times as large: ${size(largeSide)}, no tile skipped`);
      rows.push({ ...rated(timed), bandwidthShare: bandwidthShareOf(timed) });
      if (dimensions < 3 || device.threads !== threadCounts.at(-1)) return;
      // On smaller grids the buffers for output are still growing, and would count as bytes of the cells.
      const peakAt = async (times: number): Promise<number> =>
        (await timer.time(problem.unskipped([largeSide, largeSide, times * largeSide]), device, 4)).peakBytes;
      const [twice, fourTimes] = [await peakAt(2), await peakAt(4)];
      const bytesPerCell = (fourTimes - twice) / (2 * timed.measurement.cells);
      const constantBytes = 2 * twice - fourTimes;
      report.memory.push({ backend: timed.measurement.backend, bytesPerCell, constantBytes });
    }),
  ];
}

/** On the best CPU back end, with no tile skipped, so that every worker has the same load. */
export function scalingTasks(bench: Bench, { side, sampleSteps, unskipped }: Problem): Task[] {
  const { report, timer, workerCounts } = bench;
  if (!bench.parts.includes('scaling')) return [];
  const backend = bench.backends.find((name) => name !== 'webgpu');
  const kinds: ScalingTable['kind'][] = report.full ? ['strong', 'weak'] : ['strong'];
  const overs: ScalingTable['over'][] = report.full && bench.hasMpi ? ['threads', 'ranks'] : ['threads'];
  let alone: Measurement | undefined;
  const task = (table: ScalingTable, workers: number): Task => ({
    label: `${table.kind} scaling: ${plural(workers, table.over.slice(0, -1))}`,
    async run() {
      const settings = unskipped([side, side, table.kind === 'weak' ? side * workers : side]);
      const measure = async (): Promise<Measurement> =>
        (
          await timer.time(
            settings,
            { backend, threads: 1, [table.over]: workers },
            (report.full ? 12 : 4) * sampleSteps,
          )
        ).measurement;
      const measurement = workers === 1 ? (alone ??= await measure()) : await measure();
      if (workers === 1) report.scaling.push(table);
      table.rows.push({ ...measurement, workers, gain: measurement.mlups / alone!.mlups });
    },
  });
  return kinds
    .flatMap((kind) => overs.map((over): ScalingTable => ({ kind, over, rows: [] })))
    .flatMap((table) => workerCounts.map((workers) => task(table, workers)));
}
