import type { Series } from '#core/simulation/solver.ts';
import { withinPercent } from '#core/simulation/validation/result.ts';
import type { Lab, ValidationCase } from '#core/simulation/validation/case.ts';
import { fallingEnergyCheck } from '#core/simulation/validation/on-mesh.ts';
import { seriesOf } from '#core/simulation/validation/runs.ts';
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
    const errors: number[] = [];
    for (const spacing of spacings) {
      const grid = { 'domain.cells': [Math.round(1 / spacing), Math.round(0.5 / spacing)], 'domain.spacing': spacing };
      errors.push((await presetSeries('pfhub-7a', grid, lab, 1)).error[1]);
    }
    const curves = [
      { label: 'Liquidus', role: 'measured' as const, x: spacings, y: errors },
      { label: 'FiPy', role: 'expected' as const, x: spacings, y: [6.75e-3, 1.39e-3, 3.37e-4] },
    ];
    const plot = { xLabel: 'Grid spacing', yLabel: 'L² error', logX: true, logY: true, curves };
    return [
      {
        name: 'order',
        label: 'Order in space',
        expected: 2,
        tolerance: 0.2,
        measured: Math.log2(errors[1] / errors[2]),
        plot,
      },
      { name: 'error', label: 'L² error at a spacing of 0.0025', ...withinPercent(5, 3.37e-4), measured: errors[2] },
    ];
  },
};

const criticalNucleus: ValidationCase = {
  id: 'pfhub-8a',
  title: 'A seed grows above the critical radius and melts below it',
  source: 'Wu et al. 2021',
  async run(lab) {
    const small = { 'domain.cells': [160, 160], 'nuclei.placed': [{ position: [20, 20] }], 'time.end': 100 };
    const [below, above] = [
      await presetSeries('pfhub-8a', { ...small, 'nuclei.radius': 4.95 }, lab, 20),
      await presetSeries('pfhub-8a', { ...small, 'nuclei.radius': 5.05 }, lab, 20),
    ];
    const curves = Object.entries({ '0.99 r*': below, '1.01 r*': above }).map(([label, { time, solidFraction }]) => ({
      label,
      role: 'measured' as const,
      x: time,
      y: solidFraction,
    }));
    const growth = ({ solidFraction }: Series): number => solidFraction[20] / solidFraction[0];
    return [
      {
        name: 'melts',
        label: 'Growth of a seed of 0.99 r*',
        expected: 1,
        tolerance: 0,
        relation: 'at-most',
        measured: growth(below),
        plot: { xLabel: 'Time', yLabel: 'Solid fraction', curves },
      },
      {
        name: 'grows',
        label: 'Growth of a seed of 1.01 r*',
        expected: 1,
        tolerance: 0,
        relation: 'at-least',
        measured: growth(above),
      },
    ];
  },
};

const ripening: ValidationCase = {
  id: 'pfhub-2b',
  title: 'Derived equations keep the solute and lower the free energy',
  source: 'Jokisaari et al. 2017',
  async run(lab) {
    const series = await presetSeries('pfhub-2b', { 'time.end': 4 }, lab, 20);
    return [
      { ...fallingEnergyCheck(series), name: 'energy', tolerance: 0 },
      {
        name: 'solute',
        label: 'Change of the mean composition',
        expected: 0,
        tolerance: lab.device.backend === 'webgpu' ? 1e-5 : 1e-12,
        measured: series.mean_c[20] - series.mean_c[0],
      },
    ];
  },
};

export const CASES: readonly ValidationCase[] = [manufactured, criticalNucleus, ripening];
