import { dissectionOrder } from './dissection.ts';
import type { Pattern } from './sparse.ts';

/** Empirical: the most nodes of a supernode, and the share of its entries that may be zeros kept for its sake. */
const [WIDEST, MOST_ZEROS] = [24, 0.1];

/** The shape of a matrix's factors. A supernode is a run of nodes whose columns of L are stored as one dense panel. */
export interface Supernodes {
  /** The nodes in the order of elimination, and each one's place in it. All that follows is by these places. */
  order: Int32Array;
  rank: Int32Array;
  /** The first node of each supernode, and last the number of nodes. */
  firsts: Int32Array;
  /** For each supernode its own nodes, and then the later ones that they reach. */
  reach: Pattern;
}

/** The elimination tree, and the entries of each column of L below the diagonal. */
function treeOf(
  { starts, columns }: Pattern,
  order: Int32Array,
  rank: Int32Array,
): Record<'parent' | 'counts', Int32Array> {
  const [parent, counts, visited] = [
    new Int32Array(order.length).fill(-1),
    new Int32Array(order.length),
    new Int32Array(order.length),
  ];
  for (let k = 0; k < order.length; k++) {
    visited[k] = k;
    for (let slot = starts[order[k]]; slot < starts[order[k] + 1]; slot++) {
      for (let j = rank[columns[slot]]; j < k && visited[j] !== k; j = parent[j]) {
        if (parent[j] < 0) parent[j] = k;
        counts[j]++;
        visited[j] = k;
      }
    }
  }
  return { parent, counts };
}

/** A node joins the run before it if it is the parent of that run's last, and so reaches all that the run does. */
function firstsOf(parent: Int32Array, counts: Int32Array): Int32Array {
  const firsts = [0];
  for (let node = 1, zeros = 0; node < parent.length; node++) {
    const width = node - firsts[firsts.length - 1];
    zeros += width * (counts[node] + 1 - counts[node - 1]);
    if (parent[node - 1] === node && width < WIDEST && zeros <= MOST_ZEROS * (width + 1) * (counts[node] + width))
      continue;
    firsts.push(node);
    zeros = 0;
  }
  return Int32Array.from([...firsts, parent.length]);
}

/** For each node, its supernode. */
export function ownersOf(firsts: Int32Array): Int32Array {
  const owners = new Int32Array(firsts[firsts.length - 1]);
  for (let owner = 0, node = 0; node < owners.length; owner++) while (node < firsts[owner + 1]) owners[node++] = owner;
  return owners;
}

function analyse(pattern: Pattern): Supernodes {
  const order = dissectionOrder(pattern);
  const rank = new Int32Array(order.length);
  for (let place = 0; place < order.length; place++) rank[order[place]] = place;
  const { parent, counts } = treeOf(pattern, order, rank);
  const firsts = firstsOf(parent, counts);
  const [owners, starts] = [ownersOf(firsts), new Int32Array(firsts.length)];
  for (let owner = 1; owner < firsts.length; owner++)
    starts[owner] = starts[owner - 1] + firsts[owner] - firsts[owner - 1] + counts[firsts[owner] - 1];
  const [columns, ends, visited] = [
    new Int32Array(starts[starts.length - 1]),
    starts.slice(),
    new Int32Array(firsts.length).fill(-1),
  ];
  for (let k = 0; k < order.length; k++) {
    columns[ends[owners[k]]++] = visited[owners[k]] = k;
    for (let slot = pattern.starts[order[k]]; slot < pattern.starts[order[k] + 1]; slot++) {
      for (
        let j = rank[pattern.columns[slot]];
        j < k && visited[owners[j]] !== k;
        j = parent[firsts[owners[j] + 1] - 1]
      )
        columns[ends[owners[j]]++] = visited[owners[j]] = k;
    }
  }
  return { order, rank, firsts, reach: { starts, columns } };
}

const known = new WeakMap<Pattern, Supernodes>();

/** Of a symmetric pattern. It is worked out once, since a mesh has many matrices. */
export function supernodesOf(pattern: Pattern): Supernodes {
  if (!known.has(pattern)) known.set(pattern, analyse(pattern));
  return known.get(pattern)!;
}
