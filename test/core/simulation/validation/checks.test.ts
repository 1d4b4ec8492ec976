import { expect, test } from 'vitest';
import { conservationCheck, orderCheck, sameCurveCheck, sameEndCheck } from '#core/simulation/validation/checks.ts';
import { atLeast, atMost, compare, type Target, within, withinPercent } from '#core/simulation/validation/compare.ts';
import { finalRate } from '#core/simulation/validation/measures.ts';
import { levelLine, measuredCurve, plotOf } from '#core/simulation/validation/plots.ts';
import { passes } from '#core/simulation/validation/result.ts';

test('each target admits the values that its name says', () => {
  const admitted = (target: Target): number[] =>
    [-5, -4, -3, -2].filter((value) => passes(compare('', '', value, target)));
  expect(admitted(within(1, -4))).toEqual([-5, -4, -3]);
  expect(admitted(withinPercent(50, -2))).toEqual([-3, -2]);
  expect(admitted(atLeast(-3, 1))).toEqual([-4, -3, -2]);
  expect(admitted(atMost(-4))).toEqual([-5, -4]);
});

test('two curves are compared at their ends, or where they differ most', () => {
  const plot = plotOf('x', 'y', [measuredCurve([0, 1], [2, 5]), levelLine([0, 0.5, 1], 4, 'Level')]);
  expect(plot.curves[1]).toEqual({ label: 'Level', role: 'expected', x: [0, 1], y: [4, 4] });
  expect(sameEndCheck('', '', 25, plot)).toMatchObject({ measured: 5, expected: 4, tolerance: 1 });
  expect(sameCurveCheck('', '', 25, plot)).toMatchObject({ measured: 50, expected: 0, tolerance: 25 });
});

test('an order and a drift are the worst along the way, and a final rate forgets the start', () => {
  expect(orderCheck('', '', atLeast(2), [8, 4, 2, 1], [32, 8, 4, 1]).measured).toBe(1);
  expect(conservationCheck('', [4, 2, 5]).measured).toBe(0.5);
  expect(finalRate([0, 1, 2, 3], [0, 1, 4, 9], 2)).toBe(4);
});
