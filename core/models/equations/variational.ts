import { derivative } from '#core/language/expression/derivative.ts';
import { functionFor } from '#core/language/expression/functions.ts';
import { formula } from '#core/language/expression/parse.ts';
import { simplify } from '#core/language/expression/simplify.ts';
import { call, type Expr, FormulaError, namesIn, substitute, total, variable } from '#core/language/expression/tree.ts';

const FIRST_DERIVATIVES = ['dx', 'dy', 'dz'];
const LAPLACIAN = 'lap';

/** No user can type such a name. */
const symbolOf = (field: string, operator: string): string => `${field}'${operator}`;

/** A free energy density as a plain function of the fields and of symbols for their derivatives. */
export class FreeEnergy {
  private readonly fields: readonly string[];
  private readonly slopes: string[];
  private readonly done = new Map<Expr, Expr | Expr[]>();
  private readonly density: Expr;

  constructor(density: Expr, fields: readonly string[], dimensions: number) {
    this.fields = fields;
    this.slopes = FIRST_DERIVATIVES.slice(0, dimensions);
    this.density = simplify(this.scalar(density));
  }

  /** δF/δu = ∂f/∂u − ∇·∂f/∂∇u + ∇²∂f/∂∇²u. */
  derivative(field: string): Expr {
    const by = (operator: string): Expr => derivative(this.density, symbolOf(field, operator));
    const applied = (operator: string, parts: Expr[], argument: Expr): Expr | number =>
      parts.every((part) => part.kind === 'number') ? 0 : call(operator, argument);
    const [flux, bending] = [this.slopes.map(by), by(LAPLACIAN)];
    const whole = formula`${derivative(this.density, field)} - ${applied('div', flux, call('vec', ...flux))} + ${applied(LAPLACIAN, [bending], bending)}`;
    return this.spelled(simplify(whole), (name, axis) => call(FIRST_DERIVATIVES[axis], name));
  }

  /** With the mean over forward and backward differences, which is the energy that the five-point scheme lowers. */
  discrete(): Expr {
    const oneSided = (way: number): Expr =>
      this.spelled(this.density, (name, axis) => {
        const neighbour = call('at', name, ...[0, 1, 2].map((other) => (other === axis ? way : 0)));
        return formula`${way} * (${neighbour} - ${name}) / spacing`;
      });
    return formula`(${oneSided(1)} + ${oneSided(-1)}) / 2`;
  }

  private spelled(tree: Expr, slope: (field: Expr, axis: number) => Expr): Expr {
    const meanings = this.fields.flatMap((field) => [
      [symbolOf(field, LAPLACIAN), call(LAPLACIAN, variable(field))],
      ...this.slopes.map((operator, axis) => [symbolOf(field, operator), slope(variable(field), axis)]),
    ]);
    return substitute(tree, Object.fromEntries(meanings));
  }

  private scalar(node: Expr): Expr {
    const value = this.value(node);
    if (!Array.isArray(value)) return value;
    throw new FormulaError(
      node.kind === 'number' ? undefined : node.at,
      'This is a vector, but a scalar belongs here.',
      'Use dot or norm.',
    );
  }

  private vector(node: Expr): Expr[] {
    const value = this.value(node);
    return Array.isArray(value) ? value : this.slopes.map(() => value);
  }

  /** By the chain rule. */
  private slope(of: Expr, operator: string, at: number | undefined): Expr {
    const inner = this.scalar(of);
    if ([...namesIn(inner)].some((name) => name.includes("'"))) {
      throw new FormulaError(at, 'A free energy cannot hold a derivative of a derivative.', 'Use lap of a field.');
    }
    if (!this.slopes.includes(operator)) return formula`0`;
    const throughFields = this.fields.map((field) =>
      call('*', derivative(inner, field), variable(symbolOf(field, operator))),
    );
    return total([derivative(inner, operator[1]), ...throughFields]);
  }

  private value(node: Expr): Expr | Expr[] {
    if (node.kind !== 'call') return node;
    const value = this.done.get(node) ?? this.called(node);
    this.done.set(node, value);
    return value;
  }

  private called({ op, args, at }: Extract<Expr, { kind: 'call' }>): Expr | Expr[] {
    const [a, b] = args;
    const dot = (u: Expr, v: Expr): Expr =>
      total(this.vector(u).map((component, axis) => call('*', component, this.vector(v)[axis])));
    // The square of a norm is smooth where the norm itself is not.
    if (op === '^' && a.kind === 'call' && a.op === 'norm')
      return call('^', dot(a.args[0], a.args[0]), call('/', this.scalar(b), 2));
    if (op === 'norm') return call('sqrt', dot(a, a));
    if (op === 'dot') return dot(a, b);
    if (op === 'sum') return total(this.vector(a));
    if (op === 'vec') return this.slopes.map((_, axis) => (args[axis] ? this.scalar(args[axis]) : formula`0`));
    if (op === 'grad') return this.slopes.map((operator) => this.slope(a, operator, at));
    if (FIRST_DERIVATIVES.includes(op)) return this.slope(a, op, at);
    if (op === LAPLACIAN && a.kind === 'name' && this.fields.includes(a.name))
      return variable(symbolOf(a.name, LAPLACIAN));
    if (op === LAPLACIAN) throw new FormulaError(at, 'In a free energy, lap takes a field.', 'Expand it.');
    functionFor(op, args.length, at);
    if (!args.some((arg) => Array.isArray(this.value(arg)))) return call(op, ...args.map((arg) => this.scalar(arg)));
    return this.slopes.map((_, axis) => call(op, ...args.map((arg) => this.vector(arg)[axis])));
  }
}
