import type { DeviceChoice } from '../device.ts';
import type { Simulation } from '../model.ts';
import { type Case, prepareCase } from '#core/project/case.ts';
import { stepsTo } from '#core/project/preflight.ts';
import { type Check, passes, type ValidationResult } from './result.ts';
import { openSolver } from '#native/run/open-solver.ts';
import type { Series, Solver } from '../solver.ts';

/** Runs the product's own solver and holds it against published or exact values. */
export interface ValidationCase {
  id: string;
  title: string;
  /** Authors and year. */
  source: string;
  /** Too slow for the tests: it runs under `validate --full` only. */
  full?: boolean;
  run(device: DeviceChoice): Promise<Check[]>;
}

export async function runValidationCase(entry: ValidationCase, device: DeviceChoice): Promise<ValidationResult[]> {
  return (await entry.run(device)).map((check) => {
    const { name, ...figures } = check;
    return { id: `${entry.id}/${name}`, source: entry.source, ...figures, pass: passes(check) };
  });
}

export async function withSolver<T>(
  settings: Case,
  device: DeviceChoice,
  use: (solver: Solver, simulation: Simulation) => Promise<T>,
): Promise<T> {
  const simulation = prepareCase(settings);
  const solver = await openSolver(simulation, device);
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
