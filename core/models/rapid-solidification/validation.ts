import { speedPlot } from '#core/physics/solidification/validation/tip-speed.ts';
import { flatFront } from '#core/physics/theory/rapid-front.ts';
import type { Series } from '#core/simulation/solver.ts';
import type { ValidationCase } from '#core/simulation/validation/case.ts';
import { atLeast, compare, within, withinPercent } from '#core/simulation/validation/compare.ts';
import type { ValidationPlot } from '#core/simulation/validation/result.ts';
import { inTurn, seriesOf } from '#core/simulation/validation/runs.ts';
import { presetWith } from '#core/simulation/validation/trial.ts';
import { SECTIONS } from './parameters.ts';
import { scalesOf } from './scales.ts';

const SOURCE = 'Ji, Dorari, Clarke and Karma 2023';
const MELTING_POINT = 933;

/** The mean change of a column from one burst to the next. A burst takes the front from under V_p to over 2 V_p. */
function perBurst(speeds: ValidationPlot, pullingSpeed: number, column: number[]): number {
  const starts: number[] = [];
  let isSlow = false;
  for (const [sample, speed] of speeds.curves[0].y.entries()) {
    if (speed < pullingSpeed) isSlow = true;
    if (!isSlow || speed < 2 * pullingSpeed) continue;
    starts.push(column[sample]);
    isSlow = false;
  }
  return (starts.at(-1)! - starts[0]) / (starts.length - 1);
}

const speedsOf = (series: Series, pullingSpeed: number): ValidationPlot => ({
  ...speedPlot(series, 'Speed (m/s)', 'Pulling speed', pullingSpeed),
  xLabel: 'Time (s)',
});

/** Above 3.5 m/s T(V) falls, so a flat front is stable in a gradient. The spacing is half the automatic one. */
const steadyFront: ValidationCase = {
  id: 'rapid-steady-front',
  title: 'A time-stepped front at 5 m/s, against the steady solution',
  source: SOURCE,
  async run(lab) {
    const speed = 5;
    const fine = { 'domain.cells': [256], 'domain.spacing': 1.5e-9 };
    const settings = presetWith('rapid-front-oscillation', {
      ...fine,
      'thermal.pullingSpeed': speed,
      'time.end': 2e-6,
    });
    const exact = flatFront(scalesOf(lab.settings(settings, SECTIONS)).alloy, speed, 'full');
    const { tipTemperature, peakComposition } = await seriesOf(settings, lab, 1);
    return [
      compare('partition', 'k(V)', 1 / peakComposition[1], withinPercent(2, exact.partition)),
      compare('temperature', 'T − T_M, K', tipTemperature[1] - MELTING_POINT, withinPercent(1, exact.temperature)),
    ];
  },
};

/** The expected values come from a separate program that solves the same equations. */
const cycle: ValidationCase = {
  id: 'rapid-banding-cycle',
  title: 'The banding cycle of a flat front, against an independent solution',
  source: SOURCE,
  async run(lab) {
    const series = await seriesOf(presetWith('rapid-front-oscillation', { 'time.end': 1.9e-5 }), lab, 950);
    const plot = speedsOf(series, 1);
    const secondHalf = (values: number[]): number[] => values.slice(values.length / 2);
    const speeds = secondHalf(plot.curves[0].y);
    const temperatures = secondHalf(series.tipTemperature).map((value) => value - MELTING_POINT);
    return [
      compare('period', 'Period, µs', 1e6 * perBurst(plot, 1, series.time), withinPercent(5, 8.8), plot),
      compare('coldest', 'Lowest T − T_M, K', Math.min(...temperatures), within(2, -64)),
      compare('hottest', 'Highest T − T_M, K', Math.max(...temperatures), within(2, -28)),
      compare('slowest', 'Lowest speed, m/s', Math.min(...speeds), withinPercent(5, 0.085)),
      compare('fastest', 'Highest speed, m/s', Math.max(...speeds), atLeast(20)),
    ];
  },
};

const bands: ValidationCase = {
  id: 'rapid-band-spacing',
  title: 'Band spacing in Al–3 % Cu at 0.96 m/s, with reconstructed alloy data',
  source: SOURCE,
  full: true,
  run(lab) {
    const runs = [
      ['frozen', 'rapid-bands-frozen', 2, 'in a frozen gradient'],
      ['latent-heat', 'rapid-bands', 0.5, 'with latent heat'],
    ] as const;
    return inTurn(runs, async ([name, preset, published, how]) => {
      const series = await seriesOf(presetWith(preset), lab, 500);
      const plot = speedsOf(series, 0.96);
      const measured = 1e6 * perBurst(plot, 0.96, series.tipPosition);
      return compare(name, `Band spacing ${how}, µm`, measured, withinPercent(30, published), plot);
    });
  },
};

export const CASES: readonly ValidationCase[] = [steadyFront, cycle, bands];
