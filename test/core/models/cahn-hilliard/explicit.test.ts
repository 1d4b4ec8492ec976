import { expect, test } from 'vitest';
import { rmsDifference } from '#core/simulation/validation/measures.ts';
import { caseOf, endStateOf } from '../../../support/cases.ts';

test('with a logarithmic free energy, explicit steps grow a ripple at the rate of linear theory', async () => {
  const [cells, spacing, end, interaction] = [32, 0.5, 2, 3];
  const k = (2 * Math.PI) / (cells * spacing);
  const ripple = (amplitude) =>
    Array.from({ length: cells }, (_, i) => 0.5 + amplitude * Math.cos(k * (i + 0.5) * spacing));
  const settings = caseOf('cahn-hilliard', {
    parameters: { freeEnergy: 'logarithmic', height: 1, interaction, mean: 0.5, start: `0.5 + 1e-4 * cos(${k} * x)` },
    method: { name: 'explicit', precision: 'f64' },
    domain: { cells: [cells], spacing },
    time: { end, step: 1e-3 },
  });
  // −k²(f″ + κk²), with f″ = 4 − 2χ and the k² of the second difference.
  const square = ((2 / spacing) * Math.sin((k * spacing) / 2)) ** 2;
  const rate = -square * (4 - 2 * interaction + square);
  const { fields } = await endStateOf(settings, { backend: 'wasm', threads: 1 });
  expect(rmsDifference(fields.composition, ripple(1e-4 * Math.exp(rate * end)))).toBeLessThan(1e-7);
});
