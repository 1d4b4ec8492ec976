import { expect, test } from 'vitest';
import { derivative } from '#core/language/expression/derivative.ts';
import { evaluate } from '#core/language/expression/evaluate.ts';
import { formula, parseFormula } from '#core/language/expression/parse.ts';
import { simplify } from '#core/language/expression/simplify.ts';
import { call, variable } from '#core/language/expression/tree.ts';

test.each([
  ['1 + 2 * 3', 7],
  ['-2^2', -4],
  ['2^3^2', 512],
  ['2**-1', 0.5],
  ['8 / 4 / 2', 1],
  ['3 − 1 - 1', 1],
  ['if(1 < 2 and 2 <= 1, 5, 6)', 6],
  ['cos(π)', -1],
])('%s is %d', (text, value) => {
  expect(evaluate(parseFormula(text))).toBe(value);
});

test.each([
  ['1 + * 2', 'character 5'],
  ['2 x', 'character 3'],
  ['sin(1', 'character 4'],
  ['1 + constructor', 'character 5'],
  ['toString(1)', 'character 1'],
  ['min(1)', 'takes 2 arguments'],
  ['('.repeat(500), 'nested'],
  ['1+'.repeat(5000), 'operators'],
])('points at the fault in formula %#', (text, message) => {
  expect(() => evaluate(parseFormula(text))).toThrow(message);
});

test.each([
  'x^3 / (1 + x)',
  'x^x',
  'exp(sin(x)) * cos(x) - tan(x)',
  'ln(x) * sqrt(x)',
  'tanh(2 * x) + atan(x) + acos(x) + atan2(x, 1 - x)',
  'max(x, 0.1) * min(x, 2) * abs(-x) * clamp(x, 0, 1) * if(x > 0, x, 1)',
])('the derivative of %s matches a central difference', (text) => {
  const tree = parseFormula(text);
  const difference = (evaluate(tree, { x: 0.4 + 1e-6 }) - evaluate(tree, { x: 0.4 - 1e-6 })) / 2e-6;
  expect(evaluate(derivative(tree, 'x'), { x: 0.4 })).toBeCloseTo(difference, 7);
});

test('interpolated values enter as trees, and constants fold', () => {
  const folded = simplify(formula`${-2}^2 * ${formula`a + b`} + 0 * c`);
  expect(folded).toMatchObject(call('*', 4, call('+', variable('a'), variable('b'))));
});
