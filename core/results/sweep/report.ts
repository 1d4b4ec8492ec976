import { prepareCase } from '#core/project/case.ts';
import type { RunFinding, RunStatus } from '#core/project/run.ts';
import { warningsAmong } from '#core/project/verdict/finding.ts';
import type { ObservableInfo, Simulation } from '#core/simulation/simulation.ts';
import type { Series } from '#core/simulation/solver.ts';
import { type Answers, answersOf, type Comparison, compareRuns } from './outcome.ts';
import { type Sweep, type SweepDesign, type SweepPoint, variableOf } from './plan.ts';
import type { Variable } from './values.ts';

export interface SweepSummary extends Pick<Sweep, 'title' | 'created' | 'caseId'> {
  id: string;
  runs: string[];
  kind: SweepDesign['kind'];
}

export interface PointReport extends SweepPoint {
  run: string;
  /** `missing` is a run that was deleted, or not yet made. */
  status: RunStatus | 'missing';
  /** Empty until the run is complete. */
  observables: Answers;
  findings: RunFinding[];
}

export interface SweepReport extends Pick<Simulation, 'fields' | 'physics' | 'units'> {
  dimensions: number;
  caseTitle: string;
  title: string;
  design: SweepDesign;
  /** One for each axis. */
  variables: Variable[];
  observables: ObservableInfo[];
  points: PointReport[];
  /** One for each refinement whose run is complete, once the unrefined run is. */
  comparisons: Comparison[];
  /** Of a convergence check: false as soon as one comparison fails, true once all have passed. */
  converged?: boolean;
  /** Some run has a warning. */
  hasWarnings: boolean;
}

export interface RunResult extends Pick<PointReport, 'run' | 'status'> {
  findings?: RunFinding[];
  /** Of a complete run. */
  series?: Series;
}

/** `results` follows `sweep.points`. */
export function reportOf({ title, design, points: planned, case: settings }: Sweep, results: RunResult[]): SweepReport {
  const { observables, fields, physics, units, grid } = prepareCase(settings);
  const points = results.map(({ series, findings = [], ...run }, index): PointReport => ({
    ...planned[index],
    ...run,
    observables: series ? answersOf(series, observables) : {},
    findings,
  }));
  const report = {
    title,
    caseTitle: settings.title,
    design,
    observables,
    points,
    fields,
    physics,
    units,
    dimensions: grid.cells.length,
    hasWarnings: points.some(({ findings }) => warningsAmong(findings).length > 0),
  };
  if (design.kind === 'parameters') {
    return { ...report, variables: design.axes.map(({ path }) => variableOf(settings, path)), comparisons: [] };
  }
  const [base, ...refined] = results.map(({ series }) => series);
  const comparisons = refined.flatMap((series, index) =>
    base && series ? [compareRuns([base, series], observables, points[index + 1].label, design.tolerance)] : [],
  );
  const passed = comparisons.every(({ converged }) => converged);
  const converged = passed && comparisons.length < refined.length ? undefined : passed;
  return { ...report, variables: [], comparisons, converged };
}
