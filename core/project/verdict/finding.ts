import { formatNumber } from '#core/language/text/numbers.ts';
import type { Finding } from '#core/simulation/simulation.ts';
import type { RunFinding, RunRecord } from '../run.ts';

/** A finding that holds now. A run keeps the first of each kind. */
export type Verdict = Finding & { kind: string };

/** The observables at a sample, with `step` and `time`. */
export type Row = Record<string, number>;

export const inPercent = (fraction: number): string => `${formatNumber(100 * fraction, 2)} %`;

/** Warnings first. A record from before runs had findings may still have its one warning. */
export function findingsOfRun({ findings, warning }: Pick<RunRecord, 'findings' | 'warning'>): RunFinding[] {
  const all = findings ?? (warning ? [{ kind: 'limit', severity: 'warning', ...warning } as const] : []);
  return all.toSorted((a, b) => Number(a.severity === 'note') - Number(b.severity === 'note'));
}

export function warningsAmong<Found extends Finding>(findings: readonly Found[]): Found[] {
  return findings.filter(({ severity }) => severity !== 'note');
}

/** Such as `2 warnings, 1 note`. Empty if there are none. */
export function countFindings(findings: readonly Finding[]): string {
  const warnings = warningsAmong(findings).length;
  return Object.entries({ warning: warnings, note: findings.length - warnings })
    .filter(([, count]) => count > 0)
    .map(([word, count]) => `${count} ${word}${count > 1 ? 's' : ''}`)
    .join(', ');
}
