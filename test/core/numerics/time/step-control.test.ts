import { expect, test } from 'vitest';
import { controlledSteps, stepOrHalve, type StepRule } from '#core/numerics/time/step-control.ts';

/** A rule that accepts steps up to `longest` and halves the others. */
function run(interval: number, first: number, longest: number, more: Partial<StepRule> = {}) {
  const tried: number[] = [];
  const attempt: StepRule['attempt'] = (length, proposal) => {
    tried.push(length);
    return length <= longest ? { accepted: true, proposal } : { accepted: false, proposal: length / 2 };
  };
  return { tried, ...controlledSteps(interval, first, { attempt, failure: () => undefined, ...more }) };
}

test('steps are cut evenly to fit the interval, and the proposal outlives that', () => {
  expect(run(1, 0.3, 1)).toEqual({ tried: [0.25, 0.25, 0.25, 0.25], proposal: 0.3, accepted: 4, rejected: 0 });
});

test('a rejected step takes no time', () => {
  expect(run(1, 2, 0.5)).toEqual({ tried: [1, 0.5, 0.5], proposal: 0.5, accepted: 2, rejected: 1 });
});

test('round-off adds no step, except without slack', () => {
  expect(run(0.1 + 0.2, 0.3, 1).accepted).toBe(1);
  expect(run(0.1 + 0.2, 0.3, 1, { slack: 0 }).accepted).toBe(2);
});

test('the rule hears of rejections in a row, and can give up', () => {
  const heard: number[] = [];
  run(1, 1, 0.25, { failure: (_, inARow) => void heard.push(inARow) });
  expect(heard).toEqual([1, 2, 0, 0, 0, 0]);
  expect(() => run(1, 1, 0, { failure: (_, inARow) => (inARow > 3 ? new Error('no') : undefined) })).toThrow('no');
});

test('a fixed step is halved only where it fails, and ten times at most', () => {
  const taken: number[] = [];
  const shortest = stepOrHalve(1, (length) => {
    const accepted = taken.length > 0 || length <= 0.25;
    if (accepted) taken.push(length);
    return accepted;
  });
  expect([shortest, taken]).toEqual([0.25, [0.25, 0.25, 0.5]]);
  expect(stepOrHalve(1, (length) => length <= 2 ** -10)).toBe(2 ** -10);
  expect(() => stepOrHalve(1, (length) => length < 2 ** -10)).toThrow('does not converge');
});
