import { Option } from 'commander';
import type { BenchReport, Measurement } from '#core/api/bench.ts';
import { formatBytes } from '#core/language/parameters/units.ts';
import { formatNumber } from '#core/language/text/numbers.ts';
import { type BenchOptions, runBench } from '#native/bench/index.ts';
import { PARTS } from '#native/bench/plan.ts';
import { Failure } from '#native/files/storage/failure.ts';
import { checkOrdinary } from '#native/files/storage/files.ts';
import { MAX_WORKERS } from '../../services/service.ts';
import { numberFrom, printAside, printResult, type Register, table } from '../command.ts';

const shown = (value: number | undefined, unit = '', digits = 3): string =>
  value === undefined ? '' : formatNumber(value, digits) + unit;
const percent = (share: number | undefined): string => shown(share && 100 * share, ' %', 2);

const SPLIT = ['kernels', 'copies', 'communication', 'output'] as const;
const splitOf = ({ timings }: Measurement): string[] =>
  SPLIT.map((part) => (timings ? `${Math.round((100 * timings[part]) / (timings.solve + timings.output))} %` : ''));

/** Leaves out the columns that no row fills. */
function section(title: string, head: string[], rows: string[][]): string {
  const filled = (row: string[]): string[] => row.filter((_, column) => rows.some((cells) => cells[column]));
  return `${title}\n${table([head, ...rows].map(filled))}`;
}

function reportText({ version, cpu, bandwidth, speeds, scaling, memory, notes }: BenchReport): string {
  const facts = [
    `Liquidus ${version} on ${cpu}`,
    ...bandwidth.map(
      ({ threads, bytesPerSecond }) => `Memory bandwidth, threads ${threads}: ${formatBytes(bytesPerSecond)}/s`,
    ),
    ...memory.map(
      ({ backend, bytesPerCell, constantBytes }) =>
        `Memory in 3-D, ${backend}: ${shown(bytesPerCell)} bytes a cell and ${formatBytes(constantBytes)}`,
    ),
  ];
  const speedHead = ['Back end', 'Threads', 'Steps', 'MLUP/s', 'Speed-up', 'Differs by', 'Of bandwidth', ...SPLIT];
  const speedRow = (row: Measurement): string[] => [
    ...[row.backend, row.threads, row.steps].map(String),
    ...[shown(row.mlups), shown(row.speedup, '×'), percent(row.difference), percent(row.bandwidthShare)],
    ...splitOf(row),
  ];
  const scalings = scaling.map(({ kind, over, rows }) =>
    section(
      `${kind === 'strong' ? 'Strong' : 'Weak'} scaling over ${over}, ${rows[0]?.backend}, 3-D with no tile skipped`,
      ['Workers', 'Cells', 'MLUP/s', 'Gain', ...SPLIT],
      rows.map((row) => [
        String(row.workers),
        String(row.cells),
        shown(row.mlups),
        shown(row.gain, '×'),
        ...splitOf(row),
      ]),
    ),
  );
  const tables = speeds.map(({ title, rows }) => section(title, speedHead, rows.map(speedRow)));
  return [facts.join('\n'), ...tables, ...scalings, notes.join('\n')].join('\n\n').trim();
}

export const register: Register = (program) => {
  const command = program
    .command('bench')
    .description('time each back end against plain C and the memory bandwidth')
    .option('--full', 'add one thread, no skipping, a late stage, a large grid, memory and ranks; takes minutes')
    .addOption(new Option('--parts <name...>', 'only these parts').choices(PARTS))
    .option('--threads <n>', 'the most threads or ranks to use', numberFrom(1, MAX_WORKERS, 'whole number'))
    .option('--baseline <file.c>', 'build and time this C source as the baseline')
    .option('--whole-baseline', 'run the baseline for all the steps of each case, not only the first');
  command.action(async (options: BenchOptions) => {
    if (options.baseline) await checkOrdinary(options.baseline);
    const interruption = new AbortController();
    const reason = new Failure({ place: '', cause: 'The benchmark was interrupted.', remedy: '' });
    for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => interruption.abort(reason));
    const report = await runBench({
      ...options,
      signal: interruption.signal,
      onProgress: ({ doing, progress }) => printAside(`${String(Math.round(100 * progress)).padStart(3)} %  ${doing}`),
    });
    printResult(command, report, reportText(report));
  });
};
