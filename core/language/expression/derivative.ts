import { functionFor } from './functions.ts';
import { parseFormula } from './parse.ts';
import { simplify } from './simplify.ts';
import { call, type Expr, substitute, toExpr } from './tree.ts';

/** d(op(a, b, c)) in terms of the arguments and their derivatives da, db, dc. Steps and comparisons are flat. */
const RULES = new Map(
  Object.entries({
    '+': 'da + db',
    '-': 'da - db',
    '*': 'da * b + a * db',
    '/': 'da / b - a * db / b^2',
    '^': 'b * a^(b - 1) * da + db * a^b * ln(abs(a))',
    neg: '-da',
    if: 'if(a, db, dc)',
    min: 'if(a < b, da, db)',
    max: 'if(a > b, da, db)',
    clamp: 'if(a < b, db, if(a > c, dc, da))',
    abs: 'sign(a) * da',
    sqrt: 'da / (2 * sqrt(a))',
    exp: 'exp(a) * da',
    ln: 'da / a',
    sin: 'cos(a) * da',
    cos: '-sin(a) * da',
    tan: 'da / cos(a)^2',
    tanh: '(1 - tanh(a)^2) * da',
    atan: 'da / (1 + a^2)',
    atan2: '(b * da - a * db) / (a^2 + b^2)',
    acos: '-da / sqrt(1 - a^2)',
  }).map(([op, text]) => [op, parseFormula(text)]),
);

/** The exact partial derivative of a pointwise formula with respect to one name. */
export function derivative(root: Expr, name: string): Expr {
  const done = new Map<Expr, Expr>();
  const differentiate = (node: Expr): Expr => {
    if (node.kind !== 'call') return toExpr(Number(node.kind === 'name' && node.name === name));
    let result = done.get(node);
    if (!result) {
      functionFor(node.op, node.args.length, node.at);
      const [a, b = a, c = a] = node.args;
      const [da, db = da, dc = da] = node.args.map(differentiate);
      result = substitute(RULES.get(node.op) ?? toExpr(0), { a, b, c, da, db, dc });
      done.set(node, result);
    }
    return result;
  };
  return simplify(differentiate(root));
}

/** c[0] + v (c[1] + v (…)), by Horner's rule. */
export function polynomial(coefficients: readonly (Expr | number)[], v: Expr): Expr {
  if (coefficients.length === 0) return toExpr(0);
  return coefficients.map(toExpr).reduceRight((higher, coefficient) => call('+', coefficient, call('*', v, higher)));
}
