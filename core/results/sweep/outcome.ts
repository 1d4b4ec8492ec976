import { formatNumber } from '#core/language/text/numbers.ts';
import type { ObservableInfo } from '#core/simulation/simulation.ts';
import type { Series } from '#core/simulation/solver.ts';

/** A rate between two samples is noisy, so its final value is its mean over this last part of the run. */
const RATE_WINDOW = 0.25;
/** Below this fraction of its own largest size, a value has decayed to nothing and its digits are round-off. */
const NEGLIGIBLE = 1e-6;

export type Answers = Record<string, number>;

function interpolate(xs: number[], ys: number[], x: number): number {
  const upper = Math.max(
    1,
    xs.findIndex((sample) => sample >= x),
  );
  return ys[upper - 1] + ((ys[upper] - ys[upper - 1]) * (x - xs[upper - 1])) / (xs[upper] - xs[upper - 1]);
}

/** The observables at `time`, which is the end of the run unless runs with different steps are compared. */
export function answersOf(series: Series, observables: ObservableInfo[], time = series.time.at(-1) ?? 0): Answers {
  const at = (name: string, when: number): number => interpolate(series.time, series[name] ?? [], when);
  const start = time * (1 - RATE_WINDOW);
  const entries = observables.map(({ name, rateOf }) => {
    const value = rateOf ? (at(rateOf, time) - at(rateOf, start)) / (time - start) : at(name, time);
    return [name, value] as const;
  });
  return Object.fromEntries(entries.filter(([, value]) => Number.isFinite(value)));
}

export interface Movement {
  observable: string;
  value: number;
  refined: number;
  /** The difference over the larger of the two sizes. Positive if refining raises the value. */
  change: number;
}

export interface Comparison {
  label: string;
  /** The largest change first. */
  movements: Movement[];
  converged: boolean;
}

/** How far the featured observables move from one run to its refinement, at the last time that both reached. */
export function compareRuns(
  [base, refined]: [Series, Series],
  observables: ObservableInfo[],
  label: string,
  tolerance: number,
): Comparison {
  const time = Math.min(...[base, refined].map((series) => series.time.at(-1) ?? 0));
  const featured = observables.filter((observable) => observable.featured);
  const judged = featured.length ? featured : observables;
  const [before, after] = [base, refined].map((series) => answersOf(series, judged, time));
  const movements = Object.keys(before)
    .filter((name) => name in after)
    .map((name) => {
      const largest = (base[name] ?? []).reduce((most, value) => Math.max(most, Math.abs(value) || 0), 0);
      const size = Math.max(Math.abs(before[name]), Math.abs(after[name]));
      const change = size > NEGLIGIBLE * largest ? (after[name] - before[name]) / size : 0;
      return { observable: name, value: before[name], refined: after[name], change };
    })
    .sort((a, b) => Math.abs(b.change) - Math.abs(a.change));
  return { label, movements, converged: movements.length > 0 && Math.abs(movements[0].change) <= tolerance };
}

export function percent(fraction: number): string {
  return `${formatNumber(Math.abs(fraction) < 5e-6 ? 0 : 100 * fraction, 2)} %`;
}

/** One sentence on a comparison, such as "Thinner interface: tip speed moves by 41 %." */
export function describeComparison({ label, movements: [worst] }: Comparison, observables: ObservableInfo[]): string {
  if (!worst) return `${label}: the runs share no observable.`;
  const name = observables.find((observable) => observable.name === worst.observable)?.label ?? worst.observable;
  return `${label}: ${name[0].toLowerCase()}${name.slice(1)} moves by ${percent(Math.abs(worst.change))}.`;
}

/** Runs that share a fault, such as a box that is too small, can agree with each other and all be wrong. */
export function describeVerdict(
  converged: boolean | undefined,
  tolerance: number,
  hasWarnings = false,
): { title: string; advice: string } {
  const limit = percent(tolerance);
  if (converged === undefined) return { title: 'No verdict yet', advice: 'It comes when the runs are complete.' };
  if (!converged) {
    const advice = `An answer moves by more than ${limit}. Take the refined case, and check that.`;
    return { title: 'Not converged', advice: hasWarnings ? `${advice} The runs have warnings too.` : advice };
  }
  const advice = `No refinement moves an answer by more than ${limit}.`;
  return hasWarnings
    ? {
        title: 'Converged, with warnings',
        advice: `${advice} But runs that share a fault can agree and still be wrong.`,
      }
    : { title: 'Converged', advice };
}
