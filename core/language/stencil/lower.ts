import { unknownName } from '../expression/evaluate.ts';
import { checkArity, functionFor } from '../expression/functions.ts';
import { type Expr, FormulaError } from '../expression/tree.ts';
import { Elementary } from './elementary.ts';
import { constantOf, Graph, type Node } from './graph.ts';
import { streamKey } from './noise.ts';
import { averaged, CENTRE, moved, type OperatorContext, OPERATORS, type Site, type Value } from './operators.ts';
import { applyPointwise, asReal } from './pointwise.ts';
import { costOf, nodesOf } from './schedule.ts';

type Call = Extract<Expr, { kind: 'call' }>;

/** Storing a flux and loading it twice costs about this many operations. */
const WORTH_SHARING = 12;
const KERNEL_LIMITS = { operations: 50_000, nesting: 1000 };

/** A flux on the upper face of each cell along `axis`, worked out once for both cells that share the face. */
export interface FaceFlux {
  axis: number;
  value: Node;
}

/** What the names of one kernel mean. */
export interface Scope {
  dimensions: number;
  spacing: number;
  precision: 'f32' | 'f64';
  shareFaces: boolean;
  definitions: Readonly<Record<string, Expr>>;
  /** For messages. */
  names: readonly string[];
  /** The slot that holds a field, or the constant that stands for it. Undefined if there is no such field yet. */
  field(name: string, next: boolean): { slot: number } | { value: number } | undefined;
  /** Signals, coordinates and constants. */
  other(graph: Graph, name: string, site: Site): Node | undefined;
}

function placeOf(expr: Expr): number | undefined {
  return expr.kind === 'number' ? undefined : expr.at;
}

/** Turns the formulas of one kernel into straight-line code for one cell. */
export class Lowering implements OperatorContext {
  readonly graph = new Graph();
  readonly fluxes: FaceFlux[] = [];
  readonly axes: number[];
  readonly spacing: number;
  private readonly scope: Scope;
  private readonly math: Elementary;
  private readonly lowered = new Map<Expr, Map<string, Value>>();
  private readonly open = new Set<string>();
  private depth = 0;

  constructor(scope: Scope) {
    this.scope = scope;
    this.axes = [0, 1, 2].slice(0, scope.dimensions);
    this.spacing = scope.spacing;
    this.math = new Elementary(this.graph, scope.precision);
  }

  scalar(expr: Expr, site: Site = CENTRE): Node {
    const value = this.value(expr, site);
    if (!Array.isArray(value)) return asReal(this.graph, value);
    throw new FormulaError(placeOf(expr), 'This is a vector, but a scalar belongs here.', 'Use div, dot or norm.');
  }

  vector(expr: Expr, site: Site): Node[] {
    const value = this.value(expr, site);
    if (Array.isArray(value)) return value.map((component) => asReal(this.graph, component));
    throw new FormulaError(placeOf(expr), 'This is a scalar, but a vector belongs here.', 'Use grad or vec.');
  }

  wholeNumber(expr: Expr): number {
    const value = constantOf(this.scalar(expr));
    if (value !== undefined && Number.isInteger(value)) return value;
    throw new FormulaError(placeOf(expr), 'This has to be a fixed whole number.', 'Write it like 1.');
  }

  faceFluxes(flux: Expr, site: Site, axis: number): [Node, Node] {
    const onFace = (distance: number): Node => this.vector(flux, moved(site, axis, distance))[axis];
    // Lowering both faces also proves that neither reaches too far.
    const [value, lower] = [onFace(0.5), onFace(-0.5)];
    const shares = this.scope.shareFaces && !site.some(Boolean) && costOf([value]) > WORTH_SHARING;
    if (!shares || nodesOf([value]).some((node) => node.op === 'face')) return [value, lower];
    let stored = this.fluxes.findIndex((known) => known.value === value && known.axis === axis);
    if (stored < 0) stored = this.fluxes.push({ axis, value }) - 1;
    return [
      this.graph.leaf({ op: 'face', flux: stored, lower: false }),
      this.graph.leaf({ op: 'face', flux: stored, lower: true }),
    ];
  }

  private value(expr: Expr, site: Site): Value {
    if (expr.kind === 'number') return this.graph.constant(expr.value);
    const bySite = this.lowered.get(expr) ?? new Map<string, Value>();
    let value = bySite.get(site.join());
    if (value) return value;
    this.depth++;
    if (this.depth > KERNEL_LIMITS.nesting || this.graph.size > KERNEL_LIMITS.operations) {
      throw new FormulaError(undefined, 'The equations are too large to compile.', 'Simplify them.');
    }
    if (site.some((distance) => Math.abs(distance) > 1)) {
      throw new FormulaError(expr.at, 'These derivatives reach beyond the next cell.', 'Give the inner one a pass.');
    }
    value = expr.kind === 'name' ? this.named(expr, site) : this.called(expr, site);
    this.depth--;
    this.lowered.set(expr, bySite.set(site.join(), value));
    return value;
  }

  private load(name: string, next: boolean, site: Site): Node | undefined {
    const source = this.scope.field(name, next);
    if (!source) return undefined;
    if ('value' in source) return this.graph.constant(source.value);
    return averaged(this.graph, site, (offset) => this.graph.leaf({ op: 'load', slot: source.slot, offset }));
  }

  private named(expr: Extract<Expr, { kind: 'name' }>, site: Site): Value {
    const { name } = expr;
    if (!Object.hasOwn(this.scope.definitions, name)) {
      const found = this.load(name, false, site) ?? this.scope.other(this.graph, name, site);
      if (!found) throw unknownName(expr, this.scope.names);
      return found;
    }
    if (this.open.has(name)) throw new FormulaError(expr.at, `"${name}" is defined by itself.`, 'Break the circle.');
    this.open.add(name);
    const value = this.value(this.scope.definitions[name], site);
    this.open.delete(name);
    return value;
  }

  private called(expr: Call, site: Site): Value {
    const { op, args, at } = expr;
    if (op === 'next') return this.next(expr, site);
    if (op === 'noise') return this.noise(expr, site);
    const operator = OPERATORS.get(op);
    if (operator) {
      checkArity(op, Math.min(Math.max(args.length, operator.arity[0]), operator.arity[1]), args.length, at);
      return operator.apply(this, args, site);
    }
    const exact = functionFor(op, args.length, at);
    const values = args.map((arg) => this.value(arg, site));
    const component = (axis: number): Node => {
      const scalars = values.map((value) => (Array.isArray(value) ? value[axis] : value));
      return applyPointwise(this.graph, this.math, op, exact, scalars);
    };
    return values.some(Array.isArray) ? this.axes.map(component) : component(0);
  }

  private next({ args, at }: Call, site: Site): Node {
    const found = args.length === 1 && args[0].kind === 'name' ? this.load(args[0].name, true, site) : undefined;
    if (found) return found;
    throw new FormulaError(at, 'next takes a field that an earlier pass has advanced.', 'Reorder the passes.');
  }

  private noise({ args, at }: Call, site: Site): Node {
    if (args.length > 1) checkArity('noise', 1, args.length, at);
    if (site.some(Boolean)) throw new FormulaError(at, 'Noise cannot be differentiated.', 'Give it a pass of its own.');
    return this.graph.leaf({ op: 'noise', streamKey: streamKey(args[0] ? this.wholeNumber(args[0]) : 0) });
  }
}
