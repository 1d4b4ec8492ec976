import { expect, test } from 'vitest';
import { type CycleSteps, type Linked, linkedLevels, vCycle } from '#core/numerics/linear/v-cycle.ts';

/** −u″ = f on 2ᵏ intervals of (0, 1), with u = 0 at both ends. */
type Line = Linked<{ intervals: number; f: Float64Array; u: Float64Array }>;

const residualAt = ({ intervals, f, u }: Line, i: number): number =>
  f[i] + intervals ** 2 * (u[i - 1] - 2 * u[i] + u[i + 1]);

// Relaxing the odd points makes the cycle cyclic reduction, which is exact.
const STEPS: CycleSteps<Line> = {
  smooth(line) {
    for (let i = 1; i < line.intervals; i += 2) line.u[i] += residualAt(line, i) / (2 * line.intervals ** 2);
  },
  restrict(fine, coarse) {
    for (let i = 1; i < coarse.intervals; i++) coarse.f[i] = residualAt(fine, 2 * i) / 2;
  },
  correct(fine, coarse) {
    for (let i = 1; i < coarse.intervals; i++) fine.u[2 * i] += coarse.u[i];
  },
};

const linesOf = (...counts: number[]): Line[] =>
  linkedLevels(
    counts.map((intervals) => ({ intervals })),
    ({ intervals }) => ({ f: new Float64Array(intervals + 1), u: new Float64Array(intervals + 1) }),
  );

test('one cycle of cyclic reduction gives the exact cubic', () => {
  const [finest] = linesOf(16, 8, 4, 2);
  finest.f.set(finest.f.map((_, i) => (6 * i) / 16));
  vCycle(STEPS, finest);
  finest.u.forEach((u, i) => expect(u).toBeCloseTo(i / 16 - (i / 16) ** 3, 14));
});

test('it smooths forwards on the way down and backwards on the way up, and solves the coarsest level if it can', () => {
  const visits: string[] = [];
  const smooth = ({ intervals }: Line, direction: number): void => void visits.push(`${intervals}: ${direction}`);
  const solveCoarsest = ({ intervals }: Line): void => void visits.push(`${intervals}: solved`);
  vCycle({ ...STEPS, smooth, solveCoarsest }, linesOf(8, 4, 2)[0]);
  expect(visits).toEqual(['8: 1', '4: 1', '2: solved', '4: -1', '8: -1']);
});
