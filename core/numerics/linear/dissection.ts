import { type Pattern, rowCount } from './sparse.ts';

const SMALLEST_PART = 12;

/** An order of elimination with little fill: George's nested dissection, with levels of a search as separators. */
export function dissectionOrder(pattern: Pattern): Int32Array {
  const { starts, columns } = pattern;
  const size = rowCount(pattern);
  const order = new Int32Array(size);
  /** The number of the part or search that a node was last in; -1 once it is placed. */
  const marks = new Int32Array(size);
  const levels = new Int32Array(size);
  let [unplaced, lastMark] = [size, 0];

  const search = (root: number): number[] => {
    const [within, found] = [marks[root], [root]];
    marks[root] = ++lastMark;
    levels[root] = 0;
    for (let index = 0; index < found.length; index++) {
      const node = found[index];
      for (let slot = starts[node]; slot < starts[node + 1]; slot++) {
        const next = columns[slot];
        if (marks[next] !== within) continue;
        marks[next] = lastMark;
        levels[next] = levels[node] + 1;
        found.push(next);
      }
    }
    return found;
  };

  const separatorOf = (part: number[]): number[] => {
    const middle = levels[part[part.length >> 1]];
    if (part.length <= SMALLEST_PART || middle === levels[part.at(-1)!]) return part;
    return part.filter((node) => {
      if (levels[node] !== middle) return false;
      for (let slot = starts[node]; slot < starts[node + 1]; slot++) {
        if (marks[columns[slot]] === lastMark && levels[columns[slot]] > middle) return true;
      }
      return false;
    });
  };

  // Each turn takes the piece that holds this node, and places a separator of it last.
  for (let node = 0; node < size; node++) {
    while (marks[node] >= 0) {
      const farthest = search(node).at(-1)!;
      for (const placed of separatorOf(search(farthest))) {
        marks[placed] = -1;
        order[--unplaced] = placed;
      }
    }
  }
  return order;
}
