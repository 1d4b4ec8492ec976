/** A set of numbers below a bound, which is cleared and walked at a cost that follows its own size. */
export class NodeSet {
  readonly members: Int32Array;
  readonly has: Uint8Array;
  count = 0;

  constructor(bound: number) {
    this.members = new Int32Array(bound);
    this.has = new Uint8Array(bound);
  }

  static whole(bound: number): NodeSet {
    const set = new NodeSet(bound);
    for (let node = 0; node < bound; node++) set.add(node);
    return set;
  }

  add(node: number): void {
    if (this.has[node]) return;
    this.has[node] = 1;
    this.members[this.count++] = node;
  }

  /** Adds the columns of one row of a sparse matrix. */
  addRow(starts: Int32Array, columns: Int32Array, row: number): void {
    for (let slot = starts[row], end = starts[row + 1]; slot < end; slot++) this.add(columns[slot]);
  }

  /** Sets a vector to zero at the members. */
  zero(vector: Float64Array): void {
    for (let index = 0; index < this.count; index++) vector[this.members[index]] = 0;
  }

  clear(): void {
    while (this.count > 0) this.has[this.members[--this.count]] = 0;
  }
}
