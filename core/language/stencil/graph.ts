import type { Triple } from '../grid/grid.ts';

/**
 * The few operations that a back end has to provide. Comparisons, `and` and `or` give masks; the rest give reals.
 * A comparison with NaN must be false. `min` and `max` need keep a NaN in their second operand only.
 */
export const ARITHMETIC = {
  add: (a: number, b: number) => a + b,
  sub: (a: number, b: number) => a - b,
  mul: (a: number, b: number) => a * b,
  div: (a: number, b: number) => a / b,
  neg: (a: number) => -a,
  min: (a: number, b: number) => Math.min(a, b),
  max: (a: number, b: number) => Math.max(a, b),
  abs: Math.abs,
  sqrt: Math.sqrt,
  floor: Math.floor,
  /** 2^a, for a whole number in the range of normal exponents. */
  pow2: (a: number) => 2 ** a,
  /** floor(log2 a), for a positive normal number. */
  exponent: (a: number) => Math.floor(Math.log2(a)),
  lt: (a: number, b: number) => Number(a < b),
  le: (a: number, b: number) => Number(a <= b),
  and: (a: number, b: number) => Number(a !== 0 && b !== 0),
  or: (a: number, b: number) => Number(a !== 0 || b !== 0),
  select: (mask: number, a: number, b: number) => (mask !== 0 ? a : b),
} satisfies Record<string, (a: number, b: number, c: number) => number>;

export type Arithmetic = keyof typeof ARITHMETIC;

export type Leaf =
  | { op: 'constant'; value: number }
  /** `slot` is twice the field's index, plus one for the buffer that the step writes. */
  | { op: 'load'; slot: number; offset: Triple }
  /** The cell's index in the whole grid, as a real. */
  | { op: 'index'; axis: number }
  | { op: 'signal'; index: number }
  | { op: 'noise'; streamKey: number }
  /** A flux that the kernel has stored, on the cell's upper or lower face. */
  | { op: 'face'; flux: number; lower: boolean };

export type Node = (Leaf | { op: Arithmetic }) & {
  readonly id: number;
  readonly args: readonly Node[];
  /** The same in every cell, so that it can be worked out ahead of the loop. */
  readonly uniform: boolean;
};

export function isMask(node: { op: string }): boolean {
  return node.op === 'lt' || node.op === 'le' || node.op === 'and' || node.op === 'or';
}

export function constantOf(node: Node | undefined): number | undefined {
  return node?.op === 'constant' ? node.value : undefined;
}

/** A product with 2, 4, 8 and so on, which is not rounded. */
function isExactProduct({ op, args }: Node): boolean {
  const factor = op === 'mul' ? (constantOf(args[0]) ?? 0) : 0;
  return factor > 1 && factor === 2 ** Math.round(Math.log2(factor));
}

/** Builds straight-line code. Equal nodes are one node, and constants fold in double precision as they are met. */
export class Graph {
  private readonly nodes = new Map<string, Node>();

  get size(): number {
    return this.nodes.size;
  }

  leaf(leaf: Leaf): Node {
    const uniform = leaf.op === 'constant' || leaf.op === 'signal';
    return this.intern(Object.values(leaf).join(' '), (id) => ({ ...leaf, id, args: [], uniform }));
  }

  constant(value: number): Node {
    return this.leaf({ op: 'constant', value });
  }

  apply(op: Arithmetic, ...operands: (Node | number)[]): Node {
    const args = operands.map((operand) => (typeof operand === 'number' ? this.constant(operand) : operand));
    const values = args.map(constantOf);
    // A mask cannot hold a NaN, so a comparison with one stays in the graph.
    if (values.every((value) => value !== undefined) && !(isMask({ op }) && values.some(Number.isNaN))) {
      return this.constant(ARITHMETIC[op](values[0], values[1], values[2]));
    }
    // Constants first, then by age: a + b and b + a become one node.
    const rank = (node: Node): number => (node.op === 'constant' ? -1 : node.id);
    if (['add', 'mul', 'and', 'or'].includes(op)) args.sort((a, b) => rank(a) - rank(b));
    const key = `${op} ${args.map((arg) => arg.id).join(' ')}`;
    const uniform = args.every((arg) => arg.uniform);
    return this.simpler(op, args) ?? this.intern(key, (id) => ({ op, id, args, uniform }));
  }

  sum(terms: readonly Node[]): Node {
    return terms.reduce((total, term) => this.apply('add', total, term), this.constant(0));
  }

  private intern(key: string, create: (id: number) => Node): Node {
    const node = this.nodes.get(key) ?? create(this.nodes.size);
    this.nodes.set(key, node);
    return node;
  }

  private simpler(op: Arithmetic, [a, b, c]: readonly Node[]): Node | undefined {
    const [first, second] = [constantOf(a), constantOf(b)];
    switch (op) {
      case 'add':
        if (a === b) return this.apply('mul', 2, a);
        return first === 0 ? b : this.factored(op, a, b);
      case 'sub':
        if (a === b) return this.constant(0);
        if (first === 0) return this.apply('neg', b);
        if (second === 0) return a;
        // Only a sum fuses with a product on its left. Fusing an exact product changes no bit.
        return second !== undefined && isExactProduct(a) ? this.apply('add', -second, a) : this.factored(op, a, b);
      case 'mul':
        if (first === 0 || first === 1) return first === 0 ? a : b;
        if (first === undefined || b.op !== 'mul' || b.args[0].op !== 'constant') return undefined;
        return this.apply('mul', first * b.args[0].value, b.args[1]);
      case 'div':
        if (first === 0) return a;
        return second === undefined ? undefined : this.apply('mul', 1 / second, a);
      case 'neg':
        return a.op === 'neg' ? a.args[0] : undefined;
      case 'and':
        return first === undefined ? undefined : first ? b : a;
      case 'or':
        return first === undefined ? undefined : first ? a : b;
      case 'select':
        if (first !== undefined) return first ? b : c;
        return b === c ? b : undefined;
      default:
        return undefined;
    }
  }

  /** k a ± k b → k (a ± b), which gathers the grid spacings of a stencil into one factor. */
  private factored(op: 'add' | 'sub', a: Node, b: Node): Node | undefined {
    const shared = a.op === 'mul' && b.op === 'mul' && a.args[0].op === 'constant' && a.args[0] === b.args[0];
    return shared ? this.apply('mul', a.args[0], this.apply(op, a.args[1], b.args[1])) : undefined;
  }
}
