import type { Samples } from '#core/language/grid/grid.ts';
import type { MeshFields } from '#core/numerics/mesh/mesh.ts';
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

export interface MeshResult extends MeshFields {
  series: Series;
}

export function runOnMesh(trial: Trial, lab: Lab, samples = 1): Promise<MeshResult> {
  return withSolver(trial, lab.on({ threads: lab.device.threads }), async (solver, simulation) => {
    const series = await recordSeries(solver, simulation, samples);
    return { series, ...solver.meshFields!() };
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

/** The checks of all the items, in their order. */
export async function checksOfEach<Item>(
  items: readonly Item[],
  run: (item: Item) => Promise<Check[]>,
): Promise<Check[]> {
  return (await inTurn(items, run)).flat();
}

/** WebGPU has no double precision. */
export const bestPrecision = ({ device }: Lab): 'f32' | 'f64' => (device.backend === 'webgpu' ? 'f32' : 'f64');
