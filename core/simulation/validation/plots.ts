import type { Series } from '../solver.ts';
import type { Curve, ValidationPlot } from './result.ts';

export const measuredCurve = (x: number[], y: number[], label = 'Liquidus'): Curve => ({
  label,
  role: 'measured',
  x,
  y,
});

export const expectedCurve = (x: number[], y: number[], label: string): Curve => ({ label, role: 'expected', x, y });

/** An expected value, drawn from the first `x` to the last. */
export const levelLine = (x: number[], level: number, label: string): Curve =>
  expectedCurve([x[0], x.at(-1)!], [level, level], label);

export const plotOf = (xLabel: string, yLabel: string, curves: Curve[]): ValidationPlot => ({ xLabel, yLabel, curves });

export const logLogPlot = (xLabel: string, yLabel: string, curves: Curve[]): ValidationPlot => ({
  ...plotOf(xLabel, yLabel, curves),
  logX: true,
  logY: true,
});

export const historyPlot = (series: Series, name: string, yLabel: string): ValidationPlot =>
  plotOf('Time', yLabel, [measuredCurve(series.time, series[name])]);

/** Errors beside the line that a method of this order would give. */
export function orderPlot(order: number, sizes: number[], errors: number[]): ValidationPlot {
  const ideal = sizes.map((size) => errors[0] * (size / sizes[0]) ** order);
  const curves = [measuredCurve(sizes, errors), expectedCurve(sizes, ideal, `Order ${order}`)];
  return logLogPlot('Step or spacing', 'Error', curves);
}
