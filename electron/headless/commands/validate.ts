import { InputError, messageOf } from '#core/errors.ts';
import { formatNumber } from '#core/language/text/numbers.ts';
import { createLab, runValidationCase, validationCases } from '#core/project/validation.ts';
import type { DeviceChoice } from '#core/simulation/device.ts';
import type { ValidationCase } from '#core/simulation/validation/case.ts';
import type { ValidationResult } from '#core/simulation/validation/result.ts';
import { openSolver } from '#native/run/open-solver.ts';
import { printAside, printResult, type Register, table, withDeviceOptions } from '../command.ts';

interface Options extends DeviceChoice {
  full?: boolean;
  only?: string;
  plots?: boolean;
}

/** `only` is a part of a case's id, title or source, or the whole id of one of its checks. */
async function chosenCases({ full, only = '' }: Options): Promise<ValidationCase[]> {
  const cases = await validationCases();
  const text = only.toLowerCase();
  const matching = cases.filter(
    ({ id, title, source }) => `${id}\n${title}\n${source}`.toLowerCase().includes(text) || text.startsWith(`${id}/`),
  );
  const chosen = matching.filter((entry) => full || !entry.full);
  if (chosen.length > 0) return chosen;
  if (matching.length > 0) throw new InputError('--only', `Only long cases match "${only}".`, 'Add --full.');
  const remedy = `The cases are ${cases.map(({ id }) => id).join(', ')}.`;
  throw new InputError('--only', `No case matches "${only}".`, remedy);
}

/** A case that cannot finish fails, and the others still run. */
async function resultsOf(entry: ValidationCase, device: DeviceChoice): Promise<ValidationResult[]> {
  try {
    return await runValidationCase(entry, createLab(openSolver, device));
  } catch (error) {
    printAside(`error: ${entry.id}: ${messageOf(error)}`);
    const figures = { expected: 1, measured: 0, tolerance: 0, pass: false };
    return [{ id: `${entry.id}/finished`, source: entry.source, label: 'The case runs to its end', ...figures }];
  }
}

function rowOf({ id, source, expected, measured, tolerance, relation = 'within', pass }: ValidationResult): string[] {
  const bound = { within: '', 'at-least': '≥ ', 'at-most': '≤ ' }[relation];
  const wanted = `${bound}${formatNumber(expected, 6)}${tolerance ? ` ± ${formatNumber(tolerance, 2)}` : ''}`;
  return [pass ? 'pass' : 'FAIL', id, wanted, formatNumber(measured, 6), source];
}

export const register: Register = (program) => {
  const command = withDeviceOptions(program.command('validate'))
    .description('hold the solvers against published and exact values')
    .option('--full', 'include the cases that take minutes')
    .option('--only <text>', 'the cases whose id, title or source holds this text')
    .option('--plots', 'include the curves of each check in the JSON');
  command.action(async (options: Options) => {
    const { backend, threads, adapter, plots } = options;
    const cases = await chosenCases(options);
    const results: ValidationResult[] = [];
    for (const [index, entry] of cases.entries()) {
      printAside(`[${index + 1}/${cases.length}] ${entry.id}: ${entry.title}`);
      results.push(...(await resultsOf(entry, { backend, threads, adapter })));
    }
    const passed = results.filter(({ pass }) => pass).length;
    const text = table([['', 'Check', 'Expected', 'Measured', 'Source'], ...results.map(rowOf)]);
    const value = plots ? results : results.map((result) => ({ ...result, plot: undefined }));
    printResult(command, value, `${text}\n\n${passed} of ${results.length} checks pass.`);
    if (passed < results.length) process.exitCode = 1;
  });
};
