import type { Samples } from '#core/language/grid/grid.ts';
import { stepsTo } from '../sections.ts';
import type { Simulation } from '../simulation.ts';
import type { Series, Solver } from '../solver.ts';
import type { Lab } from './case.ts';
import type { Check } from './result.ts';
import type { Trial } from './trial.ts';

export async function withSolver<T>(
  trial: Trial,
  lab: Lab,
  use: (solver: Solver, simulation: Simulation) => Promise<T>,
): Promise<T> {
  const simulation = lab.prepare(trial);
  const solver = await lab.open(simulation);
  try {
    return await use(solver, simulation);
  } finally {
    await solver.dispose();
  }
}

/** Advances to the end time, and returns the observables now and at `samples` evenly spaced steps. */
export async function recordSeries(solver: Solver, simulation: Simulation, samples: number): Promise<Series> {
  const first = solver.step;
  const last = stepsTo(simulation.endTime, simulation.timeStep);
  const series: Series = {};
  for (let sample = 0; sample <= samples; sample++) {
    await solver.advance(first + Math.round(((last - first) * sample) / samples) - solver.step);
    const row = { step: solver.step, time: solver.time, ...(await solver.observe()) };
    for (const [name, value] of Object.entries(row)) (series[name] ??= []).push(value);
  }
  return series;
}

export function seriesOf(trial: Trial, lab: Lab, samples: number): Promise<Series> {
  return withSolver(trial, lab, (solver, simulation) => recordSeries(solver, simulation, samples));
}

export interface EndState {
  fields: Record<string, Samples>;
  observables: Record<string, number>;
}

export function endStateOf(trial: Trial, lab: Lab): Promise<EndState> {
  return withSolver(trial, lab, async (solver, { endTime, timeStep, fields: infos }) => {
    await solver.advance(stepsTo(endTime, timeStep));
    const fields: EndState['fields'] = {};
    for (const { name } of infos) fields[name] = await solver.read(name, solver.owned);
    return { fields, observables: await solver.observe() };
  });
}

/** One run after another, since each may take all the threads. */
export async function inTurn<Item, Result>(
  items: readonly Item[],
  run: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  for (const item of items) results.push(await run(item));
  return results;
}

export const average = (values: readonly number[]): number =>
  values.reduce((sum, value) => sum + value) / values.length;

export function rmsDifference(a: Samples, b: Samples): number {
  return Math.sqrt(average(Array.from(a, (value, cell) => (value - b[cell]) ** 2)));
}

/** The lowest order between successive errors, each at half the size of the one before. */
export function orderCheck(
  name: string,
  label: string,
  order: number,
  slack: number,
  sizes: number[],
  errors: number[],
): Check {
  const ideal = sizes.map((size) => errors[0] * (size / sizes[0]) ** order);
  return {
    name,
    label,
    expected: order,
    tolerance: slack,
    relation: 'at-least',
    measured: Math.min(...errors.slice(1).map((error, index) => Math.log2(errors[index] / error))),
    plot: {
      xLabel: 'Step or spacing',
      yLabel: 'Error',
      logX: true,
      logY: true,
      curves: [
        { label: 'Liquidus', role: 'measured', x: sizes, y: errors },
        { label: `Order ${order}`, role: 'expected', x: sizes, y: ideal },
      ],
    },
  };
}

export function conservationCheck(name: string, values: number[]): Check {
  const measured = Math.max(...values.map((value) => Math.abs(value / values[0] - 1)));
  return { name, label: `Relative drift of the ${name}`, expected: 0, tolerance: 1e-10, measured };
}
