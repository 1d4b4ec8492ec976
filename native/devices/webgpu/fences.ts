import type { Node } from '#core/language/stencil/graph.ts';
import { nodesOf } from '#core/language/stencil/schedule.ts';

const isSum = ({ op }: Node): boolean => op === 'add' || op === 'sub';

/** What is left without signs and constant factors. */
function unscaled(node: Node): Node {
  if (node.op === 'neg') return unscaled(node.args[0]);
  return node.op === 'mul' && node.args[0].op === 'constant' ? unscaled(node.args[1]) : node;
}

/**
 * The ids of the sums that have to be rounded where they stand. Metal may regroup sums, and then gathers a term that
 * appears on both sides of one. That would make b of (a + b) − a, and join the two halves of a split period.
 */
export function fencedSums(roots: readonly Node[]): Set<number> {
  const fenced = new Set<number>();
  const terms = new Map<Node, Set<Node>>();
  for (const sum of nodesOf(roots).filter(isSum)) {
    const sides = sum.args.map(unscaled);
    const [left, right] = sides.map((side) => terms.get(side) ?? new Set(side.op === 'constant' ? [] : [side]));
    const all = new Set([...left, ...right]);
    if (all.size < left.size + right.size) for (const side of sides.filter(isSum)) fenced.add(side.id);
    terms.set(sum, all.add(sum));
  }
  return fenced;
}
