import { expect, test } from 'vitest';
import { prepareCase } from '#core/project/case.ts';
import { caseOfPreset, presetById } from '#core/project/presets.ts';
import { mayUseGpu } from '#native/run/look-ahead.ts';
import { smallDendrite } from '../../support/runs.ts';

test('GPUs are looked for early only where the solver would look for them', () => {
  const implicit = caseOfPreset(presetById('nickel-dendrite'));
  expect([implicit.solver.precision, prepareCase(implicit).plan().kind]).toEqual(['f32', 'scheme']);
  expect(mayUseGpu(implicit, {})).toBe(false);
  expect(mayUseGpu(smallDendrite(), {})).toBe(true);
  expect(mayUseGpu(smallDendrite(), { backend: 'wasm' })).toBe(false);
  expect(mayUseGpu(smallDendrite({ 'solver.precision': 'f64' }), {})).toBe(false);
  expect(mayUseGpu(smallDendrite({ 'domain.cells': [70] }), {})).toBe(false);
});
