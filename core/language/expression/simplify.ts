import { FUNCTIONS } from './functions.ts';
import { call, type Expr, rewrite, toExpr } from './tree.ts';

const is = (node: Expr, value: number): boolean => node.kind === 'number' && node.value === value;

function simplifyNode(node: Expr): Expr {
  if (node.kind !== 'call') return node;
  const apply = FUNCTIONS.get(node.op);
  if (apply?.length !== node.args.length) return node;
  const numbers = node.args.flatMap((argument) => (argument.kind === 'number' ? [argument.value] : []));
  if (numbers.length === node.args.length) return toExpr(apply(numbers[0], numbers[1], numbers[2]));
  const [a, b, c] = node.args;
  switch (node.op) {
    case '+':
      return is(a, 0) ? b : is(b, 0) ? a : node;
    case '-':
      return is(b, 0) ? a : is(a, 0) ? simplifyNode(call('neg', b)) : node;
    case '*':
      return is(a, 0) || is(b, 1) ? a : is(b, 0) || is(a, 1) ? b : node;
    case '/':
      return is(a, 0) || is(b, 1) ? a : node;
    case '^':
      return is(b, 0) ? toExpr(1) : is(b, 1) ? a : node;
    case 'neg':
      return a.kind === 'call' && a.op === 'neg' ? a.args[0] : node;
    case 'if':
      if (a.kind === 'number') return Number.isNaN(a.value) ? a : a.value ? b : c;
      return b.kind === 'number' && is(c, b.value) ? b : node;
    default:
      return node;
  }
}

/** Folds constants and drops zeros and ones. Nothing is reordered, so rounding stays as written. */
export function simplify(root: Expr): Expr {
  return rewrite(root, simplifyNode);
}
