import { InputError } from '#core/errors.ts';

/** A parsed formula. Operators are calls too: `a + b` is `{op: '+', args: [a, b]}`. `at` is an offset in the text. */
export type Expr =
  | { readonly kind: 'number'; readonly value: number }
  | { readonly kind: 'name'; readonly name: string; readonly at?: number }
  | { readonly kind: 'call'; readonly op: string; readonly args: readonly Expr[]; readonly at?: number };

export type Operand = Expr | number;

export class FormulaError extends InputError {
  /** Offset of the offending character, counted from zero. */
  readonly at: number | undefined;

  constructor(at: number | undefined, cause: string, remedy: string) {
    super(at === undefined ? 'formula' : `character ${at + 1}`, cause, remedy);
    this.at = at;
  }
}

export function toExpr(operand: Operand): Expr {
  return typeof operand === 'number' ? { kind: 'number', value: operand } : operand;
}

export function variable(name: string): Expr {
  return { kind: 'name', name };
}

export function call(op: string, ...args: Operand[]): Expr {
  return { kind: 'call', op, args: args.map(toExpr) };
}

/** The sum of one term or more. */
export function total(terms: readonly Expr[]): Expr {
  return terms.reduce((sum, term) => call('+', sum, term));
}

/** Rebuilds a tree from its leaves up. A shared subtree is visited once and stays shared. */
export function rewrite(root: Expr, rule: (node: Expr) => Expr): Expr {
  const done = new Map<Expr, Expr>();
  const visit = (node: Expr): Expr => {
    let result = done.get(node);
    if (!result) {
      result = rule(node.kind === 'call' ? { ...node, args: node.args.map(visit) } : node);
      done.set(node, result);
    }
    return result;
  };
  return visit(root);
}

export function substitute(root: Expr, values: Readonly<Record<string, Operand>>): Expr {
  return rewrite(root, (node) =>
    node.kind === 'name' && Object.hasOwn(values, node.name) ? toExpr(values[node.name]) : node,
  );
}

export function namesIn(root: Expr): Set<string> {
  const names = new Set<string>();
  rewrite(root, (node) => {
    if (node.kind === 'name') names.add(node.name);
    return node;
  });
  return names;
}
