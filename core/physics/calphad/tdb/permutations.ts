import { constituentsOf, type Parameter, type Phase } from '../database.ts';

/** Options F and B: each parameter also stands for those that the lattice's symmetry makes of it. */
export type Symmetry = 'F' | 'B';

const CORNERS = [0, 1, 2, 3];
const ALL_ORDERS = CORNERS.reduce<number[][]>(
  (heads) => heads.flatMap((head) => CORNERS.filter((at) => !head.includes(at)).map((at) => [...head, at])),
  [[]],
);
/** The fcc tetrahedron is regular. In the bcc one, the first two corners are second neighbours, as are the last two. */
const ORDERS: Record<Symmetry, number[][]> = { F: ALL_ORDERS, B: ALL_ORDERS.filter(([a, b]) => a < 2 === b < 2) };

export function symmetryDefect({ sublattices }: Phase, symmetry: Symmetry): string | undefined {
  const shapes = sublattices.slice(0, 4).map(({ sites, constituents }) => `${sites} ${constituents.toSorted()}`);
  if (shapes.length === 4 && new Set(shapes).size === 1) return undefined;
  return `Option ${symmetry} needs the first four sublattices to have the same sites and constituents.`;
}

/** The parameter, and then each distinct permutation of it. */
export function permutationsOf(parameter: Parameter, symmetry: Symmetry): Parameter[] {
  const lists = constituentsOf(parameter);
  if (lists.length < 4) return [parameter];
  // The order of such a term says which of its two sublattices is weighted, and a permutation can swap them.
  if (parameter.order > 0 && lists.slice(0, 4).filter(({ length }) => length > 1).length > 1) {
    const defect = `A reciprocal term of order ${parameter.order} can be permuted in two ways under option ${symmetry}.`;
    return [{ ...parameter, defect }];
  }
  const arrays = ORDERS[symmetry].map((order) => [...order.map((at) => lists[at]), ...lists.slice(4)].join(':'));
  return [parameter, ...[...new Set(arrays)].slice(1).map((constituents) => ({ ...parameter, constituents }))];
}
