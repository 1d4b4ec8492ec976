import type { Expr } from '../expression/tree.ts';
import { triple, type Triple } from '../grid/grid.ts';
import type { Graph, Node } from './graph.ts';

/** A scalar, or a vector with one component for each dimension. Arithmetic on vectors goes component by component. */
export type Value = Node | Node[];

/** A place relative to the cell being updated, in cells: a centre, or with one half-integer entry, a face. */
export type Site = Triple;

export const CENTRE: Site = [0, 0, 0];

export interface OperatorContext {
  graph: Graph;
  axes: number[];
  spacing: number;
  scalar(expr: Expr, site: Site): Node;
  vector(expr: Expr, site: Site): Node[];
  /** An argument that has to be known when the kernel is built. */
  wholeNumber(expr: Expr): number;
  /** The normal component of a flux on the upper and on the lower face of a cell. */
  faceFluxes(flux: Expr, site: Site, axis: number): [Node, Node];
}

export function moved(site: Site, axis: number, distance: number): Site {
  return triple((a) => site[a] + (a === axis ? distance : 0));
}

/** The axis to which a face is normal; -1 at a centre. */
function faceAxis(site: Site): number {
  return site.findIndex((entry) => !Number.isInteger(entry));
}

/** The value at a centre, or on a face the mean of its two cells. */
export function averaged(graph: Graph, site: Site, valueAt: (centre: Site) => Node): Node {
  const axis = faceAxis(site);
  if (axis < 0) return valueAt(site);
  return graph.apply('mul', 0.5, graph.apply('add', valueAt(moved(site, axis, -0.5)), valueAt(moved(site, axis, 0.5))));
}

/** Across a face from its two cells; otherwise central, which along a face takes four. */
function partial(context: OperatorContext, f: Expr, site: Site, axis: number): Node {
  const { graph, spacing } = context;
  if (axis >= context.axes.length) return graph.constant(0);
  const difference = (around: Site, reach: number): Node => {
    const [upper, lower] = [reach, -reach].map((distance) => context.scalar(f, moved(around, axis, distance)));
    return graph.apply('div', graph.apply('sub', upper, lower), 2 * reach * spacing);
  };
  return faceAxis(site) === axis ? difference(site, 0.5) : averaged(graph, site, (centre) => difference(centre, 1));
}

function secondPartial(context: OperatorContext, f: Expr, site: Site, first: number, second: number): Node {
  const { graph, spacing } = context;
  if (first >= context.axes.length) return graph.constant(0);
  const reach = first === second ? 0.5 : 1;
  const [upper, lower] = [reach, -reach].map((distance) => partial(context, f, moved(site, first, distance), second));
  return graph.apply('div', graph.apply('sub', upper, lower), 2 * reach * spacing);
}

/** By dimension: weights of the face, edge and corner neighbours that make the leading error isotropic. */
export const LAPLACIAN_WEIGHTS = [[1], [4 / 6, 1 / 6], [14 / 30, 3 / 30, 1 / 30]];

function laplacian(context: OperatorContext, f: Expr, site: Site): Node {
  const { graph, axes, spacing } = context;
  const offsets = axes.reduce(
    (partway, axis) => partway.flatMap((offset) => [-1, 0, 1].map((distance) => moved(offset, axis, distance))),
    [CENTRE],
  );
  const shells = LAPLACIAN_WEIGHTS[axes.length - 1].map((weight, shell) => {
    const members = offsets.filter((offset) => offset.filter(Boolean).length === shell + 1);
    const values = members.map((offset) => triple((a) => site[a] + offset[a])).map((at) => context.scalar(f, at));
    const excess = graph.apply('sub', graph.sum(values), graph.apply('mul', members.length, context.scalar(f, site)));
    return graph.apply('mul', weight / spacing ** 2, excess);
  });
  return graph.sum(shells);
}

function divergence(context: OperatorContext, flux: Expr, site: Site): Node {
  const { graph } = context;
  const gains = context.axes.map((axis) => graph.apply('sub', ...context.faceFluxes(flux, site, axis)));
  return graph.apply('div', graph.sum(gains), context.spacing);
}

function dot({ graph }: OperatorContext, a: Node[], b: Node[]): Node {
  return graph.sum(a.map((component, axis) => graph.apply('mul', component, b[axis])));
}

function strongest(context: OperatorContext, value: Expr, weight: Expr, site: Site): Node {
  const { graph } = context;
  const axis = faceAxis(site);
  const sides = (a: number, distance: number): Site[] => [moved(site, a, -distance), moved(site, a, distance)];
  const [first, ...rivals] = axis < 0 ? [site, ...context.axes.flatMap((a) => sides(a, 1))] : sides(axis, 0.5);
  let [best, most] = [context.scalar(value, first), context.scalar(weight, first)];
  for (const rival of rivals) {
    const strength = context.scalar(weight, rival);
    best = graph.apply('select', graph.apply('lt', most, strength), context.scalar(value, rival), best);
    most = graph.apply('max', most, strength);
  }
  return best;
}

interface Operator {
  /** The least and the most arguments. */
  arity: [number, number];
  apply(context: OperatorContext, args: readonly Expr[], site: Site): Value;
}

const unary = (apply: (context: OperatorContext, f: Expr, site: Site) => Value): Operator => ({
  arity: [1, 1],
  apply: (context, [f], site) => apply(context, f, site),
});
const firstDerivative = (axis: number): Operator => unary((context, f, site) => partial(context, f, site, axis));
const secondDerivative = (a: number, b: number): Operator =>
  unary((context, f, site) => secondPartial(context, f, site, a, b));

/** What kernels add to the pointwise functions, besides `next(field)` and `noise(stream)`. */
export const OPERATORS: ReadonlyMap<string, Operator> = new Map(
  Object.entries<Operator>({
    grad: unary((context, f, site) => context.axes.map((axis) => partial(context, f, site, axis))),
    /** From fluxes on faces, so it conserves. `div(grad(f))` is the plain 3-, 5- or 7-point Laplacian. */
    div: unary(divergence),
    /** The isotropic 9- or 27-point Laplacian. */
    lap: unary(laplacian),
    dx: firstDerivative(0),
    dy: firstDerivative(1),
    dz: firstDerivative(2),
    dxx: secondDerivative(0, 0),
    dyy: secondDerivative(1, 1),
    dzz: secondDerivative(2, 2),
    dxy: secondDerivative(0, 1),
    /** On a face: the mean of a formula over the two cells, rather than the formula of the mean fields. */
    mean: unary((context, f, site) => averaged(context.graph, site, (centre) => context.scalar(f, centre))),
    sum: unary((context, v, site) => context.graph.sum(context.vector(v, site))),
    norm: unary((context, v, site) => {
      const components = context.vector(v, site);
      return context.graph.apply('sqrt', dot(context, components, components));
    }),
    dot: {
      arity: [2, 2],
      apply: (context, [a, b], site) => dot(context, context.vector(a, site), context.vector(b, site)),
    },
    /** Components beyond the grid's dimension are dropped, and missing ones are zero. */
    vec: {
      arity: [1, 3],
      apply: (context, args, site) =>
        context.axes.map((axis) => (args[axis] ? context.scalar(args[axis], site) : context.graph.constant(0))),
    },
    /** `at(f, i, j, k)` is f in a neighbouring cell. */
    at: {
      arity: [2, 4],
      apply(context, [f, ...steps], site) {
        const step = (axis: number): number =>
          steps[axis] && axis < context.axes.length ? context.wholeNumber(steps[axis]) : 0;
        const neighbour = triple((axis) => site[axis] + step(axis));
        return context.scalar(f, neighbour);
      },
    },
    /** `strongest(f, w)` is f from where w is greatest: of a face's two cells, or of a cell and those it touches. */
    strongest: { arity: [2, 2], apply: (context, [value, weight], site) => strongest(context, value, weight, site) },
  }),
);
