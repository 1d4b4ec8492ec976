import type { Series } from '#core/simulation/solver.ts';
import { finalRate } from '#core/simulation/validation/measures.ts';
import { levelLine, measuredCurve, plotOf } from '#core/simulation/validation/plots.ts';
import type { ValidationPlot } from '#core/simulation/validation/result.ts';

/** The mean speed of the tip over the last `samples` intervals. */
export const finalSpeed = ({ time, tipPosition }: Series, samples: number): number =>
  finalRate(time, tipPosition, samples);

/** The speed between samples, against the level that it should settle at. */
export function speedPlot({ time, tipPosition }: Series, yLabel: string, label: string, level: number): ValidationPlot {
  const x = time.slice(1).map((end, index) => (time[index] + end) / 2);
  const y = x.map((_, index) => (tipPosition[index + 1] - tipPosition[index]) / (time[index + 1] - time[index]));
  return plotOf('Time', yLabel, [measuredCurve(x, y), levelLine([0, time.at(-1)!], level, label)]);
}
