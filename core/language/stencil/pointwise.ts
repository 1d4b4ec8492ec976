import type { ScalarFunction } from '../expression/functions.ts';
import type { Elementary } from './elementary.ts';
import { type Arithmetic, constantOf, type Graph, isMask, type Node } from './graph.ts';

const DIRECT: Record<string, Arithmetic> = {
  '+': 'add',
  '-': 'sub',
  '*': 'mul',
  '/': 'div',
  '<': 'lt',
  '<=': 'le',
  neg: 'neg',
  min: 'min',
  max: 'max',
  abs: 'abs',
  sqrt: 'sqrt',
  floor: 'floor',
};

export function asReal(graph: Graph, node: Node): Node {
  return isMask(node) ? graph.apply('select', node, 1, 0) : node;
}

function asMask(graph: Graph, node: Node): Node {
  return isMask(node) ? node : graph.apply('lt', 0, graph.apply('abs', node));
}

/** One function of the formula language, applied to scalars. `exact` is its definition, for constant arguments. */
export function applyPointwise(graph: Graph, math: Elementary, op: string, exact: ScalarFunction, args: Node[]): Node {
  const values = args.map(constantOf);
  if (values.every((value) => value !== undefined)) return graph.constant(exact(values[0], values[1], values[2]));
  const reals = args.map((arg) => asReal(graph, arg));
  const [a, b, c] = reals;
  switch (op) {
    case '>':
      return graph.apply('lt', b, a);
    case '>=':
      return graph.apply('le', b, a);
    case 'and':
    case 'or':
      return graph.apply(op, asMask(graph, args[0]), asMask(graph, args[1]));
    case 'if':
      return graph.apply('select', asMask(graph, args[0]), b, c);
    case 'clamp':
      // Every back end returns the second operand if that is NaN, so this order lets one through at no cost.
      return graph.apply('min', c, graph.apply('max', b, a));
    case 'sign':
      return graph.apply('sub', asReal(graph, graph.apply('lt', 0, a)), asReal(graph, graph.apply('lt', a, 0)));
    case '^':
      return math.power(a, b);
    case 'atan2':
      return math.atan2(a, b);
    case 'exp':
    case 'ln':
    case 'sin':
    case 'cos':
    case 'tan':
    case 'tanh':
    case 'atan':
    case 'acos':
      return math[op](a);
    default:
      return graph.apply(DIRECT[op], ...reals);
  }
}
