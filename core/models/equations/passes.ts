import { formula } from '#core/language/expression/parse.ts';
import { call, type Expr, FormulaError, rewrite, variable } from '#core/language/expression/tree.ts';

const FIRST_ORDER = new Set(['grad', 'dx', 'dy', 'dz']);
const DIFFERENCES = new Set([...FIRST_ORDER, 'div', 'lap', 'dxx', 'dyy', 'dzz', 'dxy', 'at', 'strongest']);
const MAX_TEMPORARIES = 48;

/** What a subtree holds that decides where it can be evaluated. */
interface Reach {
  /** The passes that must come before it. */
  level: number;
  /** A first derivative, which a face can take too. */
  slope: boolean;
  /** Anything that only a cell's centre can take. */
  centred: boolean;
}

/** Cuts formulas with nested derivatives into passes that each reach one cell, by storing the inner parts. */
export class PassSplitter {
  /** The temporaries of each pass before the last. */
  readonly passes: Record<string, Expr>[] = [];
  private readonly reaches = new Map<Expr, Reach>();
  private readonly stored = new Map<Expr, Expr>();
  private streams = 0;

  /** Also makes `noise()` white, of unit strength in space and time. Each one written is a source of its own. */
  split(root: Expr, dimensions: number): Expr {
    return rewrite(root, (node) => {
      if (node.kind !== 'call') return node;
      if (node.op === 'noise') {
        const source = node.args.length > 0 ? node : { ...node, args: [this.newStream()] };
        return formula`${source} * sqrt(12 / (dt * spacing^${dimensions}))`;
      }
      if (!DIFFERENCES.has(node.op) || node.args.length === 0) return node;
      const [inner, ...rest] = node.args;
      return { ...node, args: [node.op === 'div' ? this.forFaces(inner) : this.forNeighbours(inner), ...rest] };
    });
  }

  /** They count down from −1, clear of those that users number. */
  private newStream(): Expr {
    this.streams++;
    return formula`${-this.streams}`;
  }

  private reachOf(node: Expr): Reach {
    const known = this.reaches.get(node);
    if (known) return known;
    const below = node.kind === 'call' ? node.args.map((arg) => this.reachOf(arg)) : [];
    const op = node.kind === 'call' ? node.op : '';
    const reach = {
      level: Math.max(0, ...below.map(({ level }) => level)),
      slope: FIRST_ORDER.has(op) || below.some(({ slope }) => slope),
      centred: isCentred(op) || below.some(({ centred }) => centred),
    };
    this.reaches.set(node, reach);
    return reach;
  }

  private forNeighbours(node: Expr): Expr {
    const { slope, centred } = this.reachOf(node);
    return slope || centred ? this.store(node) : node;
  }

  private forFaces(node: Expr): Expr {
    if (node.kind !== 'call' || !this.reachOf(node).centred) return node;
    return isCentred(node.op) ? this.store(node) : call(node.op, ...node.args.map((arg) => this.forFaces(arg)));
  }

  private store(node: Expr): Expr {
    const known = this.stored.get(node);
    if (known) return known;
    if (this.stored.size >= MAX_TEMPORARIES) {
      throw new FormulaError(undefined, `The equations nest over ${MAX_TEMPORARIES} derivatives.`, 'Simplify them.');
    }
    const { level } = this.reachOf(node);
    // Names of users start with a letter.
    const name = `_${this.stored.size}`;
    const temporary = variable(name);
    this.passes[level] = { ...this.passes[level], [name]: node };
    this.stored.set(node, temporary);
    this.reaches.set(temporary, { level: level + 1, slope: false, centred: false });
    return temporary;
  }
}

function isCentred(op: string): boolean {
  return op === 'noise' || (DIFFERENCES.has(op) && !FIRST_ORDER.has(op));
}

/** Whether a rate only moves its field about: a sum of divergences, with constant factors. */
export function isDivergence(node: Expr): boolean {
  if (node.kind !== 'call') return node.kind === 'number' && node.value === 0;
  const [a, b] = node.args;
  if (node.op === '+' || node.op === '-' || node.op === 'neg') return node.args.every(isDivergence);
  if (node.op === '*' && a.kind === 'number') return isDivergence(b);
  if ((node.op === '*' || node.op === '/') && b.kind === 'number') return isDivergence(a);
  return DIFFERENCES.has(node.op) && node.op !== 'at' && node.op !== 'strongest';
}
