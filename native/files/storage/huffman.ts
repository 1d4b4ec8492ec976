/** The longest code that DEFLATE allows. */
const MOST_BITS = 15;
/** A symbol sorts with its count, in the low bits of one number. */
const SYMBOL_BITS = 9;
const SYMBOLS = 1 << SYMBOL_BITS;

const leaves = new Int32Array(SYMBOLS);
const [weights, parents, depths] = [0, 1, 2].map(() => new Int32Array(2 * SYMBOLS));

/** The depths of sorted leaves in Huffman's tree, by two queues. No leaf weighs less than `least`. */
function growTree(count: number, least: number): Int32Array {
  for (let leaf = 0; leaf < count; leaf++) weights[leaf] = Math.max(least, leaves[leaf] >> SYMBOL_BITS);
  const root = 2 * count - 2;
  for (let leaf = 0, branch = count, node = count; node <= root; node++) {
    weights[node] = 0;
    for (let side = 0; side < 2; side++) {
      const child = leaf < count && (branch === node || weights[leaf] <= weights[branch]) ? leaf++ : branch++;
      weights[node] += weights[child];
      parents[child] = node;
    }
  }
  depths[root] = 0;
  for (let node = root - 1; node >= 0; node--) depths[node] = depths[parents[node]] + 1;
  return depths;
}

/** DEFLATE packs bits from the low end, but codes from their high end. */
export function reversed(code: number, bits: number): number {
  let result = 0;
  for (let bit = 0; bit < bits; bit++) result = (result << 1) | ((code >> bit) & 1);
  return result;
}

/** Fills `lengths` and `codes` with the canonical code of RFC 1951, 3.2.2, for symbols that come `counts` times. */
export function makeCode(counts: Int32Array, lengths: Uint8Array, codes: Uint16Array): void {
  let count = 0;
  for (let symbol = 0; symbol < counts.length; symbol++) {
    // A code is complete only with two symbols or more.
    if (counts[symbol] > 0 || symbol < 2) leaves[count++] = (counts[symbol] << SYMBOL_BITS) | symbol;
  }
  leaves.subarray(0, count).sort();
  // The rarest leaf lies deepest, and rises if the rare ones count for more.
  for (let least = 1; growTree(count, least)[0] > MOST_BITS;) least *= 2;
  const next = new Int32Array(MOST_BITS + 2);
  lengths.fill(0);
  for (let leaf = 0; leaf < count; leaf++) {
    lengths[leaves[leaf] % SYMBOLS] = depths[leaf];
    next[depths[leaf] + 1]++;
  }
  for (let bits = 1; bits <= MOST_BITS; bits++) next[bits] = (next[bits - 1] + next[bits]) << 1;
  for (let symbol = 0; symbol < counts.length; symbol++) {
    if (lengths[symbol] > 0) codes[symbol] = reversed(next[lengths[symbol]]++, lengths[symbol]);
  }
}
