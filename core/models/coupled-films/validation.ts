import type { ValidationCase } from '#core/simulation/validation/case.ts';
import { fallingEnergyCheck, massCheck, orderCheck } from '#core/simulation/validation/checks.ts';
import { atLeast, compare, within, withinPercent } from '#core/simulation/validation/compare.ts';
import type { Check } from '#core/simulation/validation/result.ts';
import { inTurn, runOnMesh } from '#core/simulation/validation/runs.ts';
import { caseOf } from '#core/simulation/validation/trial.ts';
import { manufacturedField } from './equations.ts';

const FILM_LINE = { parameters: { gradientEnergy: 0.005, shift: 1 }, domain: { cells: [50], spacing: 0.02 } };

const films: ValidationCase = {
  id: 'coupled-films',
  title: 'Two coupled fields: growth factors and a manufactured solution',
  source: 'Al-Musawi and Harfash 2024',
  async run(lab) {
    const shape = '(cos(pi * x) - cos(3 * pi * x))';
    const rippled = {
      'parameters.temperature': 0.8,
      'parameters.start1': `1e-4 * ${shape}`,
      'parameters.start2': `2e-4 * ${shape}`,
      'time.step': 1e-3,
    };
    const { fields } = await runOnMesh(caseOf('coupled-films', FILM_LINE, { ...rippled, 'time.end': 0.02 }), lab);
    const growth = (waves: number): Check => {
      const [h, step, temperature, gradientEnergy, coupling, blend] = [0.02, 1e-3, 0.8, 0.005, 0.5, 0.5];
      const amplitude = fields.phi2.reduce(
        (sum, value, i) => sum + (value - fields.phi1[i]) * Math.cos((waves * Math.PI * i) / 50) * (i % 50 ? 2 * h : h),
        0,
      );
      // The factor of one step of the scheme, linearised about zero, with θᵢ = σ = 1.
      const k2 = (4 / h ** 2) * Math.sin((waves * Math.PI * h) / 2) ** 2;
      const explicit = 1 - blend + 2 * coupling;
      const factor = (1 + step * k2 * explicit) / (1 + step * k2 * (gradientEnergy * k2 + temperature - blend));
      const label = `Growth of the mode ${waves}π in 20 steps`;
      return compare(`mode-${waves}`, label, Math.abs(amplitude) / 1e-4, within(1e-4, factor ** 20));
    };
    const { series } = await runOnMesh(
      caseOf('coupled-films', FILM_LINE, { ...rippled, 'time.end': 0.5, 'parameters.degenerate': true }),
      lab,
      50,
    );
    const errors = await inTurn([10, 20, 40], async (cells) => {
      const parameters = { temperature: 4, coupling: 1, shift: 1, manufactured: true };
      const exact = caseOf('coupled-films', {
        parameters,
        domain: { cells: [cells], spacing: 1 / cells },
        time: { end: 1, step: 0.4 / cells ** 2 },
      });
      const { phi1 } = (await runOnMesh(exact, lab)).fields;
      return Math.max(...phi1.map((value, i) => Math.abs(value - manufacturedField(0, i / cells, 1))));
    });
    return [
      growth(1),
      growth(3),
      fallingEnergyCheck(series),
      compare('energy', 'Energy at t = 0.5 (an independent code)', series.freeEnergy[50], within(1e-3, 1.34206)),
      massCheck(series.meanPhi1, 1e-12),
      compare('manufactured', 'Greatest error on 40 cells (an independent code)', errors[2], withinPercent(5, 3.85e-4)),
      orderCheck('order', 'Order of the manufactured solution', atLeast(2, 0.3), [0.1, 0.05, 0.025], errors),
    ];
  },
};

export const CASES: readonly ValidationCase[] = [films];
