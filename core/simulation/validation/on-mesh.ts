import type { MeshFields } from '#core/numerics/mesh/mesh.ts';
import type { Series } from '../solver.ts';
import type { Lab } from './case.ts';
import type { Check } from './result.ts';
import { recordSeries, withSolver } from './runs.ts';
import type { Trial } from './trial.ts';

export interface MeshResult extends MeshFields {
  series: Series;
}

export function runOnMesh(trial: Trial, lab: Lab, samples = 1): Promise<MeshResult> {
  return withSolver(trial, lab.on({ threads: lab.device.threads }), async (solver, simulation) => {
    const series = await recordSeries(solver, simulation, samples);
    return { series, ...solver.meshFields!() };
  });
}

export function historyPlot(series: Series, name: string, yLabel: string): Check['plot'] {
  return { xLabel: 'Time', yLabel, curves: [{ label: 'Liquidus', role: 'measured', x: series.time, y: series[name] }] };
}

export function massCheck(means: readonly number[], tolerance = 1e-10): Check {
  const measured = Math.max(...means.map((mean) => Math.abs(mean - means[0])));
  return { name: 'mass', label: 'Drift of the mean composition', expected: 0, tolerance, measured };
}

export function fallingEnergyCheck(series: Series): Check {
  const { freeEnergy } = series;
  const measured = Math.max(...freeEnergy.slice(1).map((energy, index) => energy - freeEnergy[index]));
  const plot = historyPlot(series, 'freeEnergy', 'Free energy');
  return {
    name: 'energy-falls',
    label: 'Greatest rise of the free energy',
    expected: 0,
    tolerance: 1e-12,
    relation: 'at-most',
    measured,
    plot,
  };
}

/** That the free energy falls at each sample by what has been dissipated, or more. The tolerance is a share of it. */
export function energyInequalityCheck(name: string, label: string, runs: readonly Series[]): Check {
  const rises = runs.flatMap(({ freeEnergy, dissipated }) => {
    const sums = freeEnergy.map((energy, index) => energy + dissipated[index]);
    return sums.slice(1).map((sum, index) => (sum - sums[index]) / Math.abs(freeEnergy[0]));
  });
  return { name, label, expected: 0, tolerance: 1e-8, relation: 'at-most', measured: Math.max(...rises) };
}

/** That the counts of a solver do not grow: they differ by two at the most. */
export function levelCountsCheck(name: string, yLabel: string, xLabel: string, x: number[], y: number[]): Check {
  const plot = { xLabel, yLabel, logX: true, curves: [{ label: 'Liquidus', role: 'measured' as const, x, y }] };
  const label = `Spread of the ${yLabel[0].toLowerCase()}${yLabel.slice(1)}`;
  return { name, label, expected: 0, tolerance: 2, measured: Math.max(...y) - Math.min(...y), plot };
}

export const successiveDifferences = (values: readonly number[]): number[] =>
  values.slice(1).map((value, index) => Math.abs(value - values[index]));
