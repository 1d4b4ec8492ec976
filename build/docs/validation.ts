import { cpus } from 'node:os';
import { formatNumber } from '#core/language/text/numbers.ts';
import { validationCases } from '#core/project/validation.ts';
import type { ValidationResult } from '#core/simulation/validation/result.ts';
import { markdownTable } from './table.ts';

const CASES = await validationCases();

function rowOf({ label, expected, measured, tolerance, relation = 'within', pass }: ValidationResult): string[] {
  const bound = { within: '', 'at-least': '≥ ', 'at-most': '≤ ' }[relation];
  const figures = [bound + formatNumber(expected, 7), formatNumber(measured, 7), formatNumber(tolerance, 2)];
  return [label, ...figures, pass ? 'passes' : 'FAILS'];
}

export function validationPage(results: ValidationResult[]): string {
  const failed = results.filter(({ pass }) => !pass).map(({ id }) => `\`${id}\``);
  const lead = [
    'Each case runs the product’s own solver, and holds it against a published value, an exact solution or an',
    'independent method. `liquidus validate` and the Validation page run them on your own device; those marked long',
    'need `--full`. `npm run docs -- RESULTS.json` writes this page from the output of `liquidus validate --full --json`.',
    '',
    `On ${cpus()[0]?.model.trim()}, ${results.length - failed.length} of ${results.length} checks pass.`,
    ...(failed.length > 0
      ? [`These fail: ${failed.join(', ')}. The page of each model says what is known of the cause.`]
      : []),
  ];
  const cases = CASES.flatMap(({ id, title, source, full }) => {
    const own = results.filter((result) => result.id.startsWith(`${id}/`));
    const table = markdownTable(['Check', 'Expected', 'Measured', 'Tolerance', ''], own.map(rowOf));
    return [`## ${title}`, `\`${id}\`${full ? ', long' : ''}. ${source}.`, own.length > 0 ? table : 'Not run.'];
  });
  return `${['# Validation', lead.join('\n'), ...cases].join('\n\n')}\n`;
}
