import type { Finding } from '#core/simulation/simulation.ts';
import { type Figure, FIGURE_FORMAT, MAX_PANELS, readFigure } from '../figure/document.ts';
import { withUnit } from '../view/scale.ts';
import { describeValue } from './plan.ts';
import type { PointReport, SweepReport } from './report.ts';
import type { SweepValue } from './values.ts';

export interface Table {
  columns: string[];
  rows: (string | number | undefined)[][];
}

const inFull = (findings: Finding[]): string =>
  findings.map(({ severity, cause }) => `${severity}: ${cause}`).join(' ');

/** One row for each run, in SI. */
export function resultTable({ variables, observables, points }: SweepReport, writeFindings = inFull): Table {
  const settingsOf = ({ label, settings }: PointReport): (string | number)[] =>
    variables.length
      ? variables.map((variable) => {
          const value = settings[variable.path] as SweepValue;
          return typeof value === 'number' ? value : describeValue(variable, value);
        })
      : [label];
  return {
    columns: [
      ...(variables.length ? variables.map(({ label, measure }) => withUnit(label, measure?.unit ?? '')) : ['Run']),
      ...observables.map(({ label, unit }) => withUnit(label, unit)),
      'Status',
      'Findings',
    ],
    rows: points.map((point) => [
      ...settingsOf(point),
      ...observables.map(({ name }) => point.observables[name]),
      point.status,
      writeFindings(point.findings),
    ]),
  };
}

/** One row for each refinement and observable of a convergence check. */
export function comparisonTable({ comparisons, observables }: SweepReport): Table {
  const headings = new Map(observables.map(({ name, label, unit }) => [name, withUnit(label, unit)]));
  return {
    columns: ['Refinement', 'Observable', 'As it is', 'Refined', 'Change (%)'],
    rows: comparisons.flatMap(({ label, movements }) =>
      movements.map(({ observable, value, refined, change }) => [
        label,
        headings.get(observable),
        value,
        refined,
        Number((100 * change).toFixed(2)),
      ]),
    ),
  };
}

/** A sweep of two parameters is laid out as their table, if that fits. */
export function sheetColumns({ design, points }: SweepReport): number {
  const across = design.kind === 'parameters' ? design.axes[0].values.length : points.length;
  return across <= 6 ? across : 5;
}

/** The last frame of every complete run, on as many pages as they need. */
export function sheetsOf(report: SweepReport, field: string): Figure[] {
  const done = report.points.filter(({ status }) => status === 'completed');
  const columns = sheetColumns(report);
  const perPage = MAX_PANELS - (MAX_PANELS % columns);
  const look = report.dimensions === 1 ? { kind: 'profile' } : { kind: 'field', colorBar: 'below' };
  const panels = done.map(({ run, label }) => ({ ...look, run, title: label.slice(0, 200), field: field }));
  return Array.from({ length: Math.ceil(done.length / perPage) }, (_, page) =>
    readFigure({
      format: FIGURE_FORMAT,
      title: report.title.slice(0, 200),
      run: done[0].run,
      width: 55 * columns,
      columns,
      letters: 'none',
      dpi: 200,
      panels: panels.slice(page * perPage, (page + 1) * perPage),
    }),
  );
}
