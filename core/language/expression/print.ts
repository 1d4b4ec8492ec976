import { PRECEDENCE, SIGN_PRECEDENCE } from './parse.ts';
import type { Expr } from './tree.ts';

const ATOM = 9;

/** How tightly a node holds together, for deciding on brackets. */
export function precedenceOf(node: Expr): number {
  if (node.kind === 'number') return node.value < 0 ? SIGN_PRECEDENCE : ATOM;
  if (node.kind === 'name') return ATOM;
  return node.op === 'neg' ? SIGN_PRECEDENCE : (PRECEDENCE.get(node.op) ?? ATOM);
}

/** Text that parses back to a tree with the same value, bit for bit. */
export function printFormula(node: Expr): string {
  if (node.kind === 'number') return String(node.value);
  if (node.kind === 'name') return node.name;
  const own = precedenceOf(node);
  if (own === ATOM) return `${node.op}(${node.args.map(printFormula).join(', ')})`;
  const side = (child: Expr, minimum: number): string =>
    precedenceOf(child) < minimum ? `(${printFormula(child)})` : printFormula(child);
  const [a, b] = node.args;
  if (node.op === 'neg') return `-${side(a, own + 1)}`;
  if (node.op === '^') return `${side(a, ATOM)}^${side(b, ATOM)}`;
  return `${side(a, own)} ${node.op} ${side(b, own + 1)}`;
}
