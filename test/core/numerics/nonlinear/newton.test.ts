import { expect, test } from 'vitest';
import { largestMagnitude } from '#core/numerics/linear/vectors.ts';
import { newton, type NewtonSystem, updateBelow } from '#core/numerics/nonlinear/newton.ts';

/** Newton's method on one unknown, whose update is `step`, at three linear iterations each. */
function run(start: number, step: (x: number) => number, more: Partial<NewtonSystem> = {}) {
  const [x, effort] = [Float64Array.of(start), { newtonIterations: 0, linearIterations: 0 }];
  const solve = (update: Float64Array): number => {
    update[0] = step(x[0]);
    return 3;
  };
  const convergence = newton(x, { solve, test: updateBelow(1e-9, largestMagnitude), ...more }, effort);
  return { convergence, x: x[0], ...effort };
}

const heron = (x: number): number => (2 - x * x) / (2 * x);

test('it finds √2 from 1 in five iterations, and counts them', () => {
  const x = expect.closeTo(Math.SQRT2, 14);
  expect(run(1, heron)).toEqual({ convergence: 'converged', x, newtonIterations: 5, linearIterations: 15 });
});

test('out of tries, it stands on Heron’s iterate', () => {
  expect(run(1, heron, { mostIterations: 2 })).toMatchObject({
    convergence: 'undecided',
    x: expect.closeTo(17 / 12, 14),
  });
});

test('on the arctangent it diverges from 2, unless it is damped', () => {
  const step = (x: number): number => -Math.atan(x) * (1 + x * x);
  expect(run(2, step)).toMatchObject({ convergence: 'diverged', newtonIterations: 4 });
  const damping = (update: Float64Array): number => Math.min(1, 1 / Math.abs(update[0]));
  expect(run(2, step, { damping })).toMatchObject({ convergence: 'converged', x: expect.closeTo(0, 14) });
});

test('a failed solve or an update that is no number ends it', () => {
  expect(run(1, heron, { solve: () => Infinity })).toMatchObject({
    convergence: 'diverged',
    x: 1,
    linearIterations: 0,
  });
  expect(run(1, () => NaN)).toMatchObject({ convergence: 'diverged', newtonIterations: 1 });
});
