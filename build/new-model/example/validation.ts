import type { ValidationCase } from '#core/simulation/validation/case.ts';
import { compare, withinPercent } from '#core/simulation/validation/compare.ts';
import { finalRate } from '#core/simulation/validation/measures.ts';
import { seriesOf } from '#core/simulation/validation/runs.ts';
import { presetWith } from '#core/simulation/validation/trial.ts';

export const CASES: readonly ValidationCase[] = [
  {
    id: 'my-model',
    title: 'A round grain loses area at a constant rate',
    source: 'Allen and Cahn 1979',
    async run(lab) {
      const { size, time } = await seriesOf(presetWith('my-model'), lab, 2);
      // With dR/dt = −1/R a disc loses 2π in a unit of time, and the box holds a quarter of it.
      const measured = -finalRate(time, size, 1);
      return [compare('rate', 'Area lost in a unit of time', measured, withinPercent(3, Math.PI / 2))];
    },
  },
];
