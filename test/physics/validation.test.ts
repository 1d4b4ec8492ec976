import { expect, test } from 'vitest';
import { runValidationCase } from '#core/simulation/validation/case.ts';
import { VALIDATION_CASES } from '#core/project/validation.ts';

test.each(VALIDATION_CASES.filter((entry) => !entry.full))('$id', async (entry) => {
  const results = await runValidationCase(entry, { threads: 1 });
  expect(results.length).toBeGreaterThan(0);
  expect(results.filter((result) => !result.pass).map((result) => ({ ...result, plot: undefined }))).toEqual([]);
});
