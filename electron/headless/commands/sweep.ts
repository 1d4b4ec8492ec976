import { join } from 'node:path';
import { InputError } from '#core/errors.ts';
import { readNumber } from '#core/language/parameters/read.ts';
import { csvText } from '#core/language/text/csv.ts';
import { formatNumber } from '#core/language/text/numbers.ts';
import { type Case, prepareCase } from '#core/project/case.ts';
import type { StoredRun } from '#core/project/stored-run.ts';
import { countFindings } from '#core/project/verdict/finding.ts';
import { describeComparison, describeVerdict } from '#core/results/sweep/outcome.ts';
import { DEFAULT_TOLERANCE, planSweep, type SweepDesign, TOLERANCE, variableOf } from '#core/results/sweep/plan.ts';
import type { SweepReport } from '#core/results/sweep/report.ts';
import { resultTable, sheetsOf } from '#core/results/sweep/tables.ts';
import { readValues } from '#core/results/sweep/values.ts';
import type { DeviceChoice } from '#core/simulation/device.ts';
import { exportFigure } from '#native/files/figure/files.ts';
import { inside, writeWhole } from '#native/files/storage/files.ts';
import { openRun } from '#native/files/storage/run-folder.ts';
import { thisMachine } from '#native/run/machine.ts';
import { SWEEPS_FOLDER } from '../../services/sweep-store.ts';
import { type CaseOptions, loadCase, withCaseOptions } from '../cases.ts';
import { describeFinding, printAside, printResult, type Register, table, withDeviceOptions } from '../command.ts';
import { sweepIn } from '../sweeping.ts';

interface SweepOptions extends CaseOptions, DeviceChoice {
  out: string;
  vary?: string[];
  convergence?: string | true;
  tolerance?: string;
}

function designOf(settings: Case, { vary, convergence, tolerance }: SweepOptions): SweepDesign {
  if (!vary === !convergence || (vary && tolerance !== undefined)) {
    const remedy = 'Give --vary PATH=VALUES once or twice, or else --convergence, which may take --tolerance.';
    throw new InputError('sweep', 'It is not clear what to run.', remedy);
  }
  if (vary) {
    const axes = vary.map((assignment) => {
      const [, path, text] = /^([^=]+)=(.*)$/s.exec(assignment) ?? [];
      const remedy = 'Write it like --vary parameters.temperature=760,770,780.';
      if (!path) throw new InputError('--vary', `"${assignment.slice(0, 60)}" is not PATH=VALUES.`, remedy);
      const variable = variableOf(settings, path);
      return { path: variable.path, values: readValues(variable, text) };
    });
    return { kind: 'parameters', axes };
  }
  const offered = prepareCase(settings).refinements.map(({ id }) => id);
  return {
    kind: 'convergence',
    refinements: typeof convergence === 'string' ? (convergence.trim().split(/[\s,]+/) as typeof offered) : offered,
    tolerance: readNumber(TOLERANCE, tolerance ?? DEFAULT_TOLERANCE, '--tolerance'),
  };
}

function describe(report: SweepReport): string {
  const { columns, rows } = resultTable(report, countFindings);
  const cells = rows.map((row) => row.map((cell) => (typeof cell === 'number' ? formatNumber(cell, 5) : (cell ?? ''))));
  const results = table([columns, ...cells]);
  if (report.design.kind !== 'convergence') return results;
  const { title, advice } = describeVerdict(report.converged, report.design.tolerance, report.hasWarnings);
  const lines = report.comparisons.map((comparison) => describeComparison(comparison, report.observables));
  return [results, '', ...lines, `${title}. ${advice}`].join('\n');
}

/** The table and the sheets of pictures, beside the sweep's own file. */
async function writeSummaries(out: string, id: string, report: SweepReport): Promise<string[]> {
  const { columns, rows } = resultTable(report);
  const files = new Map<string, string | Uint8Array>([[`${id}.csv`, `\ufeff${csvText([columns, ...rows])}`]]);
  const open = async (run: string): Promise<StoredRun> => openRun(await inside(out, 'runs', run));
  for (const [page, sheet] of sheetsOf(report, report.fields[0].name).entries()) {
    files.set(`${id}${page ? `-page-${page + 1}` : ''}.png`, (await exportFigure(sheet, 'png', open)).bytes);
  }
  for (const [name, content] of files) await writeWhole(await inside(out, SWEEPS_FOLDER, name), content);
  return [...files.keys()].map((name) => join(out, SWEEPS_FOLDER, name));
}

export const register: Register = (program) => {
  const command = program
    .command('sweep <case>')
    .description('run a case over one or two parameters, or check its convergence; repeat the command to resume')
    .requiredOption('--out <dir>', 'the project folder for the runs, the table and the pictures')
    .option(
      '--vary <path=values>',
      'a list such as 760,770,780 or a range such as "2 to 10 step 2 nm"; give it once or twice',
      (assignment, earlier: string[] = []) => [...earlier, assignment],
    )
    .option('--convergence [refinements]', 'rerun better resolved: any of interface,grid,step (default: all)')
    .option('--tolerance <change>', 'the largest relative change that counts as converged (default: 5%)');
  withDeviceOptions(withCaseOptions(command));
  command.action(async (name: string, options: SweepOptions) => {
    const { out, backend, threads, adapter } = options;
    const settings = await loadCase(name, options);
    const planned = planSweep(settings, designOf(settings, options), thisMachine());
    const { id, report } = await sweepIn(out, planned, { backend, threads, adapter });
    const files = await writeSummaries(out, id, report);
    const { points, comparisons, converged, hasWarnings } = report;
    const complete = points.every(({ status }) => status === 'completed');
    const runs = points.map(({ run, ...point }) => ({ ...point, folder: join(out, 'runs', run) }));
    const verdict = report.design.kind === 'convergence' ? { converged: converged ?? null, comparisons } : {};
    printResult(
      command,
      { status: complete ? 'completed' : 'incomplete', runs, hasWarnings, ...verdict, files },
      describe(report),
    );
    for (const { label, findings } of points) {
      for (const finding of findings) printAside(`${label}: ${describeFinding(finding)}`);
    }
    printAside(complete ? `Wrote ${files.join(', ')}` : 'Some runs are not complete. Repeat the command to go on.');
    process.exitCode = complete ? 0 : 1;
  });
};
