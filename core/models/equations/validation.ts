import type { Series } from '#core/simulation/solver.ts';
import type { Lab, ValidationCase } from '#core/simulation/validation/case.ts';
import { fallingEnergyCheck } from '#core/simulation/validation/checks.ts';
import { atLeast, atMost, compare, within, withinPercent, zeroWithin } from '#core/simulation/validation/compare.ts';
import { ordersOf } from '#core/simulation/validation/measures.ts';
import { expectedCurve, logLogPlot, measuredCurve, plotOf } from '#core/simulation/validation/plots.ts';
import { inTurn, seriesOf } from '#core/simulation/validation/runs.ts';
import { presetWith } from '#core/simulation/validation/trial.ts';

function presetSeries(preset: string, settings: Record<string, unknown>, lab: Lab, samples: number): Promise<Series> {
  const precision = lab.device.backend === 'webgpu' ? { 'solver.precision': 'f32' } : {};
  return seriesOf(presetWith(preset, { ...settings, ...precision }), lab, samples);
}

const manufactured: ValidationCase = {
  id: 'pfhub-7a',
  title: 'A manufactured solution converges at second order',
  source: 'PFHub, Wheeler et al. 2019; values of Guyer with FiPy',
  async run(lab) {
    const spacings = [0.01, 0.005, 0.0025];
    const errors = await inTurn(spacings, async (spacing) => {
      const grid = { 'domain.cells': [Math.round(1 / spacing), Math.round(0.5 / spacing)], 'domain.spacing': spacing };
      return (await presetSeries('pfhub-7a', grid, lab, 1)).error[1];
    });
    const curves = [measuredCurve(spacings, errors), expectedCurve(spacings, [6.75e-3, 1.39e-3, 3.37e-4], 'FiPy')];
    const plot = logLogPlot('Grid spacing', 'L² error', curves);
    return [
      compare('order', 'Order in space', ordersOf(errors)[1], within(0.2, 2), plot),
      compare('error', 'L² error at a spacing of 0.0025', errors[2], withinPercent(5, 3.37e-4)),
    ];
  },
};

const criticalNucleus: ValidationCase = {
  id: 'pfhub-8a',
  title: 'A seed grows above the critical radius and melts below it',
  source: 'Wu et al. 2021',
  async run(lab) {
    const small = { 'domain.cells': [160, 160], 'nuclei.placed': [{ position: [20, 20] }], 'time.end': 100 };
    const [below, above] = await inTurn([4.95, 5.05], (radius) =>
      presetSeries('pfhub-8a', { ...small, 'nuclei.radius': radius }, lab, 20),
    );
    const curves = Object.entries({ '0.99 r*': below, '1.01 r*': above }).map(([label, { time, solidFraction }]) =>
      measuredCurve(time, solidFraction, label),
    );
    const growth = ({ solidFraction }: Series): number => solidFraction[20] / solidFraction[0];
    const plot = plotOf('Time', 'Solid fraction', curves);
    return [
      compare('melts', 'Growth of a seed of 0.99 r*', growth(below), atMost(1), plot),
      compare('grows', 'Growth of a seed of 1.01 r*', growth(above), atLeast(1)),
    ];
  },
};

const ripening: ValidationCase = {
  id: 'pfhub-2b',
  title: 'Derived equations keep the solute and lower the free energy',
  source: 'Jokisaari et al. 2017',
  async run(lab) {
    const series = await presetSeries('pfhub-2b', { 'time.end': 4 }, lab, 20);
    const roundOff = zeroWithin(lab.device.backend === 'webgpu' ? 1e-5 : 1e-12);
    return [
      { ...fallingEnergyCheck(series), name: 'energy', tolerance: 0 },
      compare('solute', 'Change of the mean composition', series.mean_c[20] - series.mean_c[0], roundOff),
    ];
  },
};

export const CASES: readonly ValidationCase[] = [manufactured, criticalNucleus, ripening];
