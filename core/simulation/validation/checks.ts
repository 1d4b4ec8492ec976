import type { Series } from '../solver.ts';
import { atMost, compare, type Target, withinPercent, zeroWithin } from './compare.ts';
import { driftOf, increments, ordersOf, spanOf } from './measures.ts';
import { historyPlot, measuredCurve, orderPlot, plotOf } from './plots.ts';
import type { Check, ValidationPlot } from './result.ts';

/** Where the plot's first curve ends. */
export function finalValueCheck(name: string, label: string, target: Target, plot: ValidationPlot): Check {
  return compare(name, label, plot.curves[0].y.at(-1)!, target, plot);
}

/** That the plot's first curve ends within `percent` of where its second does. */
export function sameEndCheck(name: string, label: string, percent: number, plot: ValidationPlot): Check {
  return finalValueCheck(name, label, withinPercent(percent, plot.curves[1].y.at(-1)!), plot);
}

/** That the plot's first curve is within `percent` of its second at every point. */
export function sameCurveCheck(name: string, label: string, percent: number, plot: ValidationPlot): Check {
  const [measured, expected] = plot.curves;
  const errors = measured.y.map((value, index) => Math.abs(value / expected.y[index] - 1));
  return compare(name, label, 100 * Math.max(...errors), zeroWithin(percent), plot);
}

/** The lowest order between successive errors, each at half the size of the one before. */
export function orderCheck(name: string, label: string, order: Target, sizes: number[], errors: number[]): Check {
  return compare(name, label, Math.min(...ordersOf(errors)), order, orderPlot(order.expected, sizes, errors));
}

/** The drift is absolute, since a mean composition may be zero. */
export function massCheck(means: readonly number[], tolerance = 1e-10): Check {
  return compare('mass', 'Drift of the mean composition', driftOf(means), zeroWithin(tolerance));
}

export function conservationCheck(name: string, values: number[]): Check {
  const drift = driftOf(values.map((value) => value / values[0]));
  return compare(name, `Relative drift of the ${name}`, drift, zeroWithin(1e-10));
}

export function fallingEnergyCheck(series: Series): Check {
  const rise = Math.max(...increments(series.freeEnergy));
  const plot = historyPlot(series, 'freeEnergy', 'Free energy');
  return compare('energy-falls', 'Greatest rise of the free energy', rise, atMost(0, 1e-12), plot);
}

/** That the free energy falls at each sample by what has been dissipated, or more. The tolerance is a share of it. */
export function energyInequalityCheck(name: string, label: string, runs: readonly Series[]): Check {
  const rises = runs.flatMap(({ freeEnergy, dissipated }) => {
    const sums = freeEnergy.map((energy, index) => energy + dissipated[index]);
    return increments(sums).map((rise) => rise / Math.abs(freeEnergy[0]));
  });
  return compare(name, label, Math.max(...rises), atMost(0, 1e-8));
}

/** That the counts of a solver do not grow: they differ by two at the most. */
export function levelCountsCheck(name: string, yLabel: string, xLabel: string, x: number[], y: number[]): Check {
  const plot = { ...plotOf(xLabel, yLabel, [measuredCurve(x, y)]), logX: true };
  const label = `Spread of the ${yLabel[0].toLowerCase()}${yLabel.slice(1)}`;
  return compare(name, label, spanOf(y), zeroWithin(2), plot);
}
