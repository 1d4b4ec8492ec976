import { expect, test } from 'vitest';
import { Trend } from '#core/numerics/nonlinear/trend.ts';

const parabola = (time) => Float64Array.of(1 - 2 * time + 3 * time ** 2);

test('uneven steps along a parabola foretell it, also from a checkpoint', () => {
  const trend = new Trend();
  const times = [0, 0.5, 0.75, 2];
  times.slice(1).forEach((time, step) => trend.record(time - times[step], parabola(times[step]), parabola(time)));
  for (const each of [trend, new Trend({ values: {}, arrays: trend.save() })])
    expect(each.after(3, parabola(2))![0]).toBeCloseTo(66, 12);
});

test('a checkpoint without a trend gives no guess', () => {
  expect(new Trend({ values: {}, arrays: { u: parabola(0) } }).after(1, parabola(0))).toBeUndefined();
});
