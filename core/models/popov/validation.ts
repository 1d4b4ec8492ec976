import { sampleOn } from '#core/language/grid/grid.ts';
import type { Series } from '#core/simulation/solver.ts';
import type { Lab, ValidationCase } from '#core/simulation/validation/case.ts';
import { conservationCheck, sameEndCheck } from '#core/simulation/validation/checks.ts';
import { compare, exactly, within, withinPercent } from '#core/simulation/validation/compare.ts';
import { levelLine, measuredCurve, plotOf } from '#core/simulation/validation/plots.ts';
import type { Check, ValidationPlot } from '#core/simulation/validation/result.ts';
import { checksOfEach, inTurn, recordSeries, seriesOf, withSolver } from '#core/simulation/validation/runs.ts';
import { presetWith, type Trial } from '#core/simulation/validation/trial.ts';

const source = 'Popov, Regel and Wilcox 2000';

function settlingCheck(name: string, label: string, series: Series, column: string, expected: number): Check {
  const { time } = series;
  const curves = [measuredCurve(time, series[column]), levelLine(time, expected, 'Phase diagram')];
  return sameEndCheck(name, label, 0.2, plotOf('Time (s)', 'Composition', curves));
}

const equilibrium: ValidationCase = {
  id: 'lens-equilibrium',
  title: 'Relaxation onto the phase diagram (Table 3)',
  source,
  async run(lab) {
    const tieLines = [
      [1000, 0.32779, 0.48051],
      [610, 0.97716, 0.9926],
      [1230, 0.005626, 0.0091814],
    ];
    const checks = await checksOfEach(tieLines, async ([temperature, solid, liquid]) => {
      const series = await seriesOf(presetWith('lens-equilibrium', { 'parameters.temperature': temperature }), lab, 60);
      return [
        settlingCheck(`solid-${temperature}`, `Solid at ${temperature} K`, series, 'leftComposition', solid),
        settlingCheck(`liquid-${temperature}`, `Liquid at ${temperature} K`, series, 'rightComposition', liquid),
      ];
    });
    const sealed = { 'thermal.mode': 'insulated', 'parameters.startComposition': 0.36, 'time.end': 30 };
    const insulated = await seriesOf(presetWith('lens-equilibrium', sealed), lab, 10);
    return [
      ...checks,
      conservationCheck('solute', insulated.meanComposition),
      conservationCheck('enthalpy', insulated.enthalpy),
    ];
  },
};

const twoSolids: ValidationCase = {
  id: 'two-solids',
  title: 'Two solids reach their solvus lines and the lever rule',
  source,
  async run(lab) {
    const changes = {
      'parameters.temperature': 1150,
      'parameters.startComposition': 0.7,
      'thermal.amplitude': 0,
      'time.end': 600,
    };
    const series = await seriesOf(presetWith('two-solids', changes), lab, 60);
    const [alpha, beta] = [0.28, 0.86];
    const fraction = series.alphaFraction.at(-1)!;
    return [
      settlingCheck('alpha', 'α at 1150 K', series, 'leftComposition', alpha),
      settlingCheck('beta', 'β at 1150 K', series, 'rightComposition', beta),
      compare('lever-rule', 'Fraction of α', fraction, within(0.005, (beta - 0.7) / (beta - alpha))),
    ];
  },
};

/** The time at which the front last passed each band of solute in the final crystal. */
function bandTimes(settings: Trial, lab: Lab): Promise<{ times: number[]; plot: ValidationPlot }> {
  return withSolver(settings, lab, async (solver, simulation) => {
    const { time, tipPosition } = await recordSeries(solver, simulation, 600);
    const c = await solver.read('composition', solver.owned);
    const x = sampleOn(solver.grid, (at) => at);
    // The pile-up in the interface is no band.
    const [from, to] = [tipPosition[0], tipPosition.at(-1)! - 1e-5];
    const bands = x.filter((at, i) => at > from && at < to && c[i] > Math.max(c[i - 1], c[i + 1]));
    return {
      times: Array.from(bands, (at) => time[tipPosition.findLastIndex((position) => position < at)]),
      plot: plotOf('x (m)', 'Composition', [measuredCurve([...x], [...c])]),
    };
  });
}

/** A hundredth of the paper's diffusivity, at which the older bands are neither erased nor shifted. */
const SLOW_SOLID = { 'parameters.solidDiffusivity': 1e-13 };

const striations: ValidationCase = {
  id: 'striations',
  title: 'One striation for each period of the furnace',
  source,
  full: true,
  async run(lab) {
    const forced = await inTurn([3, 2], async (period) => {
      const { times, plot } = await bandTimes(
        presetWith('striations', { ...SLOW_SOLID, 'thermal.amplitude': 20, 'thermal.period': period }),
        lab,
      );
      const label = `Time between ${times.length} bands in the crystal, s`;
      const interval = (times.at(-1)! - times[0]) / (times.length - 1);
      return compare(`period-${period}`, label, interval, withinPercent(5, period), plot);
    });
    const { times, plot } = await bandTimes(presetWith('gradient-freezing', SLOW_SOLID), lab);
    return [...forced, compare('steady', 'Bands with a steady furnace', times.length, exactly(0), plot)];
  },
};

export const CASES: readonly ValidationCase[] = [equilibrium, twoSolids, striations];
