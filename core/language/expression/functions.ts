import { FormulaError } from './tree.ts';

export type ScalarFunction = (a: number, b: number, c: number) => number;

/** 1 or 0, or NaN where an operand is one and so neither holds. */
const truth = (yes: boolean, no: boolean): number => (yes ? 1 : no ? 0 : NaN);
const isTrue = (a: number): boolean => Math.abs(a) > 0;

/**
 * Every pointwise operation of the language. A function's `length` is its number of arguments; true is 1. A NaN
 * reaches the result unless that does not depend on it, as in the other branch of `if`, or in `0 and NaN`.
 */
export const FUNCTIONS: ReadonlyMap<string, ScalarFunction> = new Map<string, ScalarFunction>([
  ['+', (a, b) => a + b],
  ['-', (a, b) => a - b],
  ['*', (a, b) => a * b],
  ['/', (a, b) => a / b],
  ['^', (a, b) => a ** b],
  ['neg', (a) => -a],
  ['<', (a, b) => truth(a < b, a >= b)],
  ['<=', (a, b) => truth(a <= b, a > b)],
  ['>', (a, b) => truth(a > b, a <= b)],
  ['>=', (a, b) => truth(a >= b, a < b)],
  ['and', (a, b) => truth(isTrue(a) && isTrue(b), a === 0 || b === 0)],
  ['or', (a, b) => truth(isTrue(a) || isTrue(b), a === 0 && b === 0)],
  ['if', (condition, yes, no) => (condition === 0 ? no : isTrue(condition) ? yes : NaN)],
  ['min', (a, b) => Math.min(a, b)],
  ['max', (a, b) => Math.max(a, b)],
  ['clamp', (a, low, high) => Math.min(Math.max(a, low), high)],
  ['abs', Math.abs],
  ['sign', Math.sign],
  ['floor', Math.floor],
  ['sqrt', Math.sqrt],
  ['exp', Math.exp],
  ['ln', Math.log],
  ['sin', Math.sin],
  ['cos', Math.cos],
  ['tan', Math.tan],
  ['tanh', Math.tanh],
  ['atan', Math.atan],
  ['atan2', Math.atan2],
  ['acos', Math.acos],
]);

export function checkArity(op: string, expected: number, given: number, at: number | undefined): void {
  if (given === expected) return;
  const noun = expected === 1 ? 'argument' : 'arguments';
  throw new FormulaError(at, `${op} takes ${expected} ${noun}, not ${given}.`, 'Separate arguments with commas.');
}

export function functionFor(op: string, argumentCount: number, at: number | undefined): ScalarFunction {
  const found = FUNCTIONS.get(op);
  if (!found) {
    const known = [...FUNCTIONS.keys()].filter((name) => /^\w+$/.test(name) && !['neg', 'and', 'or'].includes(name));
    throw new FormulaError(at, `There is no function "${op}" here.`, `Use one of ${known.join(', ')}.`);
  }
  checkArity(op, found.length, argumentCount, at);
  return found;
}
