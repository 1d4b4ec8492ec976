import { caseOfPreset, presetById } from '#core/project/presets.ts';
import type { Samples } from '#core/language/grid/grid.ts';
import { type Case, CASE_FORMAT, readCase, withSettings } from '#core/project/case.ts';
import { stepsTo } from '#core/project/preflight.ts';
import type { DeviceChoice } from '../device.ts';
import type { Series } from '../solver.ts';
import type { Check } from './result.ts';
import { recordSeries, withSolver } from './case.ts';

/** A case of a model from its sections, with some settings then replaced by path. */
export function caseOf(model: string, sections: object, changes: Record<string, unknown> = {}): Case {
  return withSettings(readCase({ format: CASE_FORMAT, model, ...sections }), changes);
}

export function presetWith(id: string, settings: Record<string, unknown> = {}): Case {
  return withSettings(caseOfPreset(presetById(id)), settings);
}

export function seriesOf(settings: Case, device: DeviceChoice, samples: number): Promise<Series> {
  return withSolver(settings, device, (solver, simulation) => recordSeries(solver, simulation, samples));
}

export interface EndState {
  fields: Record<string, Samples>;
  observables: Record<string, number>;
}

export function endStateOf(settings: Case, device: DeviceChoice): Promise<EndState> {
  return withSolver(settings, device, async (solver, { endTime, timeStep, fields: infos }) => {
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
