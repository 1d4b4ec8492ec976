import { functionFor } from './functions.ts';
import { type Expr, FormulaError } from './tree.ts';

export type Evaluator = (values: ArrayLike<number>) => number;

export function unknownName(node: Extract<Expr, { kind: 'name' }>, known: Iterable<string>): FormulaError {
  const names = [...known].join(', ');
  return new FormulaError(node.at, `"${node.name}" is not defined.`, names ? `Use ${names}.` : 'Use numbers only.');
}

/** Turns a pointwise formula into a function of `variables`, in their order. Built from closures: no code is run. */
export function compileFormula(root: Expr, variables: readonly string[]): Evaluator {
  if (root.kind === 'number') return () => root.value;
  if (root.kind === 'name') {
    const index = variables.indexOf(root.name);
    if (index < 0) throw unknownName(root, variables);
    return (values) => values[index];
  }
  const apply = functionFor(root.op, root.args.length, root.at);
  const [a, b, c] = root.args.map((argument) => compileFormula(argument, variables));
  if (c) return (values) => apply(a(values), b(values), c(values));
  if (b) return (values) => apply(a(values), b(values), 0);
  return (values) => apply(a(values), 0, 0);
}

export function evaluate(root: Expr, values: Readonly<Record<string, number>> = {}): number {
  return compileFormula(root, Object.keys(values))(Object.values(values));
}
