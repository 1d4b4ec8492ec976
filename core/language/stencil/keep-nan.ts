import type { Arithmetic, Node } from './graph.ts';
import { nodesOf } from './schedule.ts';

/** Where a mask is surely true, and where surely false. Where a NaN leaves it open, it is neither. */
interface Verdict {
  yes: Node;
  no: Node;
}

const isNumber = (node: Node): boolean =>
  node.op === 'constant' ? !Number.isNaN(node.value) : node.op === 'index' || node.op === 'noise';

/**
 * Copies a finished graph so that no operation drops a NaN. Processors drop one in a comparison, and in the first
 * operand of `min` and `max`. Nothing is simplified or reordered, so every other result keeps its bits.
 */
export class NaNKeeper {
  private readonly copies = new Map<Node, Node>();
  private readonly verdicts = new Map<Node, Verdict>();
  private readonly made = new Map<string, Node>();
  private nextId = 0;

  constructor(roots: readonly Node[]) {
    const nodes = nodesOf(roots);
    for (const { id } of nodes) this.nextId = Math.max(this.nextId, id + 1);
    for (const node of nodes) this.visit(node);
  }

  copyOf(node: Node): Node {
    return this.copies.get(node)!;
  }

  /** For a maximum over cells, which would drop a NaN: infinity takes its place. */
  unbounded(node: Node): Node {
    const value = this.copyOf(node);
    return this.make('select', this.isNotNaN(value), value, this.constant(Infinity));
  }

  private visit(node: Node): void {
    const { op } = node;
    const [a, b, c] = node.args.map((arg) => this.copyOf(arg));
    const [p, q] = node.args.map((arg) => this.verdicts.get(arg)!);
    if (op === 'lt' || op === 'le') {
      this.verdicts.set(node, { yes: this.make(op, a, b), no: this.make(op === 'lt' ? 'le' : 'lt', b, a) });
    } else if (op === 'and' || op === 'or') {
      const [yes, no] = [this.make(op, p.yes, q.yes), this.make(op === 'and' ? 'or' : 'and', p.no, q.no)];
      this.verdicts.set(node, { yes, no });
    } else if (op === 'select') {
      this.copies.set(node, this.make(op, p.yes, b, this.make(op, p.no, c, this.constant(NaN))));
    } else if ((op === 'min' || op === 'max') && !isNumber(a)) {
      this.copies.set(node, this.make('select', this.isNotNaN(a), this.make(op, a, b), a));
    } else {
      this.copies.set(node, { ...node, args: [a, b, c].slice(0, node.args.length) });
    }
  }

  private isNotNaN(node: Node): Node {
    return this.make('le', node, node);
  }

  private constant(value: number): Node {
    return this.once(String(value), (id) => ({ op: 'constant', value, id, args: [], uniform: true }));
  }

  private make(op: Arithmetic, ...args: Node[]): Node {
    const uniform = args.every((arg) => arg.uniform);
    return this.once(`${op} ${args.map(({ id }) => id).join(' ')}`, (id) => ({ op, id, args, uniform }));
  }

  private once(key: string, create: (id: number) => Node): Node {
    if (!this.made.has(key)) this.made.set(key, create(this.nextId++));
    return this.made.get(key)!;
  }
}
