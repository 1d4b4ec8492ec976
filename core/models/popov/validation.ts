import { sampleOn } from '#core/language/grid/grid.ts';
import type { Series } from '#core/simulation/solver.ts';
import { type Check, type ValidationPlot, withinPercent } from '#core/simulation/validation/result.ts';
import type { Lab, ValidationCase } from '#core/simulation/validation/case.ts';
import { conservationCheck, inTurn, recordSeries, seriesOf, withSolver } from '#core/simulation/validation/runs.ts';
import { presetWith, type Trial } from '#core/simulation/validation/trial.ts';

const source = 'Popov, Regel and Wilcox 2000';

function settlingCheck(name: string, label: string, series: Series, column: string, expected: number): Check {
  const { time } = series;
  return {
    name,
    label,
    ...withinPercent(0.2, expected),
    measured: series[column].at(-1)!,
    plot: {
      xLabel: 'Time (s)',
      yLabel: 'Composition',
      curves: [
        { label: 'Liquidus', role: 'measured', x: time, y: series[column] },
        { label: 'Phase diagram', role: 'expected', x: [0, time.at(-1)!], y: [expected, expected] },
      ],
    },
  };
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
    const checks = await inTurn(tieLines, async ([temperature, solid, liquid]) => {
      const series = await seriesOf(presetWith('lens-equilibrium', { 'parameters.temperature': temperature }), lab, 60);
      return [
        settlingCheck(`solid-${temperature}`, `Solid at ${temperature} K`, series, 'leftComposition', solid),
        settlingCheck(`liquid-${temperature}`, `Liquid at ${temperature} K`, series, 'rightComposition', liquid),
      ];
    });
    const sealed = { 'thermal.mode': 'insulated', 'parameters.startComposition': 0.36, 'time.end': 30 };
    const insulated = await seriesOf(presetWith('lens-equilibrium', sealed), lab, 10);
    return [
      ...checks.flat(),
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
    return [
      settlingCheck('alpha', 'α at 1150 K', series, 'leftComposition', alpha),
      settlingCheck('beta', 'β at 1150 K', series, 'rightComposition', beta),
      {
        name: 'lever-rule',
        label: 'Fraction of α',
        expected: (beta - 0.7) / (beta - alpha),
        tolerance: 0.005,
        measured: series.alphaFraction.at(-1)!,
      },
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
      plot: {
        xLabel: 'x (m)',
        yLabel: 'Composition',
        curves: [{ label: 'Liquidus', role: 'measured', x: [...x], y: [...c] }],
      },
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
      return {
        name: `period-${period}`,
        label: `Time between ${times.length} bands in the crystal, s`,
        ...withinPercent(5, period),
        measured: (times.at(-1)! - times[0]) / (times.length - 1),
        plot,
      };
    });
    const { times, plot } = await bandTimes(presetWith('gradient-freezing', SLOW_SOLID), lab);
    return [
      ...forced,
      {
        name: 'steady',
        label: 'Bands with a steady furnace',
        expected: 0,
        tolerance: 0,
        measured: times.length,
        plot,
      },
    ];
  },
};

export const CASES: readonly ValidationCase[] = [equilibrium, twoSolids, striations];
