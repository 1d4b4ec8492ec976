import { expect, test } from 'vitest';
import { runValidationCase, validationCases } from '#core/project/validation.ts';
import { labOn } from '../../support/cases.ts';

test.each((await validationCases()).filter((entry) => !entry.full))('$id', async (entry) => {
  const results = await runValidationCase(entry, labOn({ threads: 1 }));
  expect(results.length).toBeGreaterThan(0);
  expect(results.filter((result) => !result.pass).map((result) => ({ ...result, plot: undefined }))).toEqual([]);
});
