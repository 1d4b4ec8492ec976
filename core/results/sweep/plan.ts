import { InputError } from '#core/errors.ts';
import type { Measure } from '#core/language/parameters/spec.ts';
import { shownUnit } from '#core/language/parameters/units.ts';
import { formatNumber } from '#core/language/text/numbers.ts';
import { type Case, caseSpec, prepareCase, withSettings } from '#core/project/case.ts';
import { modelById } from '#core/project/models.ts';
import { type Machine, preflight } from '#core/project/preflight.ts';
import type { Refinement } from '#core/simulation/simulation.ts';
import { checkRunCount, type SweepValue, type Variable, variableAt } from './values.ts';

/** The relative change of an answer that "Check convergence" accepts, unless told otherwise. */
export const DEFAULT_TOLERANCE = 0.05;
export const TOLERANCE: Measure = { above: 0, below: 1, displayUnit: '%' };

/** What it takes to start a compute process and compile its kernels. */
const START_SECONDS = 1;

export interface SweepAxis {
  path: string;
  values: SweepValue[];
}

/** With the case, this fixes every run of a sweep. */
export type SweepDesign =
  | { kind: 'parameters'; axes: SweepAxis[] }
  | { kind: 'convergence'; refinements: Refinement['id'][]; tolerance: number };

export interface SweepPoint {
  label: string;
  /** What differs from the case, by path. */
  settings: Record<string, unknown>;
}

export const SWEEP_FORMAT = 1;

/** The content of a sweep's file. */
export interface Sweep {
  format: typeof SWEEP_FORMAT;
  title: string;
  created: string;
  /** The case of the project that it was started from. */
  caseId?: string;
  design: SweepDesign;
  points: SweepPoint[];
  case: Case;
}

export function runIdsOf(sweep: string, points: readonly SweepPoint[]): string[] {
  return points.map((_, index) => `${sweep}-run-${index + 1}`);
}

export function variableOf(settings: Case, path: string): Variable {
  return variableAt(caseSpec(modelById(settings.model)), settings, path);
}

export function describeValue(variable: Variable, value: SweepValue): string {
  if (typeof value !== 'number') return variable.options?.[String(value)] ?? String(value);
  const { unit, factor } = shownUnit(variable.measure ?? {}, value);
  return `${formatNumber(value / factor, 8)}${unit === '°' ? '' : ' '}${unit}`.trim();
}

/** Every combination, with the first axis changing fastest. */
function gridPoints(settings: Case, axes: SweepAxis[]): SweepPoint[] {
  if (axes.length < 1 || axes.length > 2 || axes[0].path === axes[1]?.path) {
    throw new InputError('sweep', 'A sweep varies one setting, or two different ones.', 'Choose them.');
  }
  checkRunCount(axes[0].values.length * (axes[1]?.values.length ?? 1), 'sweep');
  const [first, second] = axes.map(({ path, values }) => {
    const variable = variableOf(settings, path);
    return values.map((value) => ({ label: describeValue(variable, value), settings: { [path]: value } }));
  });
  if (!second) return first;
  return second.flatMap((b) =>
    first.map((a) => ({ label: `${a.label}, ${b.label}`, settings: { ...a.settings, ...b.settings } })),
  );
}

function refinedPoints(settings: Case, wanted: string[]): SweepPoint[] {
  const offered = prepareCase(settings).refinements;
  const points = [...new Set(wanted)].map((id) => offered.find((refinement) => refinement.id === id));
  if (!points.length || points.includes(undefined)) {
    const remedy = offered.length ? `Choose from ${offered.map(({ id }) => id).join(', ')}.` : 'Use a sweep instead.';
    throw new InputError('convergence', 'This case does not offer that refinement.', remedy);
  }
  const refined = (points as Refinement[]).map(({ label, settings: changes }) => ({ label, settings: changes }));
  return [{ label: 'As it is', settings: {} }, ...refined];
}

export function pointsOf(settings: Case, design: SweepDesign): SweepPoint[] {
  return design.kind === 'parameters' ? gridPoints(settings, design.axes) : refinedPoints(settings, design.refinements);
}

export function caseAt(settings: Case, point: SweepPoint): Case {
  return withSettings(settings, { ...point.settings, title: point.label.slice(0, 200) });
}

function titleOf(settings: Case, design: SweepDesign): string {
  if (design.kind === 'convergence') return 'Convergence check';
  return `${design.axes.map(({ path }) => variableOf(settings, path).label).join(' × ')} sweep`;
}

/** The cost of all the runs. Throws for the first that could not start, so that a sweep never fails halfway on that. */
export function checkPoints(
  settings: Case,
  points: SweepPoint[],
  machine: Machine,
): { seconds: number; diskBytes: number } {
  const total = { seconds: 0, diskBytes: 0 };
  for (const point of points) {
    const { findings, estimate } = preflight(caseAt(settings, point), machine);
    const error = findings.find(({ severity }) => severity === 'error');
    if (error) throw new InputError(error.place, `The run “${point.label}” cannot start. ${error.cause}`, error.remedy);
    total.seconds += START_SECONDS + (estimate?.seconds ?? 0);
    total.diskBytes += estimate?.diskBytes ?? 0;
  }
  return total;
}

/** Throws an InputError unless every run can start. */
export function planSweep(settings: Case, design: SweepDesign, machine: Machine): Omit<Sweep, 'created'> {
  const points = pointsOf(settings, design);
  checkPoints(settings, points, machine);
  return { format: SWEEP_FORMAT, title: titleOf(settings, design), design, points, case: settings };
}
