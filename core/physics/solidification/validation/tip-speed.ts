import type { Series } from '#core/simulation/solver.ts';
import type { ValidationPlot } from '#core/simulation/validation/result.ts';

/** The mean speed of the tip over the last `samples` intervals. */
export function finalSpeed({ time, tipPosition }: Series, samples: number): number {
  const change = (values: number[]): number => values.at(-1)! - values.at(-1 - samples)!;
  return change(tipPosition) / change(time);
}

/** The speed between samples, against the level that it should settle at. */
export function speedPlot({ time, tipPosition }: Series, yLabel: string, label: string, level: number): ValidationPlot {
  const x = time.slice(1).map((end, index) => (time[index] + end) / 2);
  const y = x.map((_, index) => (tipPosition[index + 1] - tipPosition[index]) / (time[index + 1] - time[index]));
  return {
    xLabel: 'Time',
    yLabel,
    curves: [
      { label: 'Liquidus', role: 'measured', x, y },
      { label, role: 'expected', x: [0, time.at(-1)!], y: [level, level] },
    ],
  };
}
