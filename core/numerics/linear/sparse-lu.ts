import { dissectionOrder } from './dissection.ts';
import { type Blocks, type Pattern, rowCount } from './sparse.ts';

/**
 * A direct solver for matrices with a symmetric pattern, row by row along the elimination tree. It does not pivot,
 * which suits the definite and quasi-definite matrices of finite elements. The analysis serves any number of factorings.
 */
export class SparseLu {
  private readonly pattern: Pattern;
  private readonly parts: number;
  private readonly order: Int32Array;
  private readonly rank: Int32Array;
  /** For each entry, the place of its transpose. */
  private readonly mirror: Int32Array;
  private readonly parent: Int32Array;
  /** Column j of L and row j of U share their indices. */
  private readonly starts: Int32Array;
  private readonly indices: Int32Array;
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  private readonly pivots: Float64Array;
  private readonly work: Float64Array;

  constructor(pattern: Pattern, parts = 1) {
    const { starts, columns } = pattern;
    const size = rowCount(pattern) * parts;
    this.pattern = pattern;
    this.parts = parts;
    this.order = dissectionOrder(pattern);
    this.rank = new Int32Array(this.order.length);
    this.order.forEach((node, place) => (this.rank[node] = place));
    this.mirror = new Int32Array(columns.length);
    for (let row = 0, slot = 0; row < starts.length - 1; row++) {
      for (; slot < starts[row + 1]; slot++) this.mirror[slot] = columns.indexOf(row, starts[columns[slot]]);
    }
    this.parent = new Int32Array(size).fill(-1);
    this.starts = this.analyse(size);
    this.indices = new Int32Array(this.starts[size]);
    [this.lower, this.upper] = [new Float64Array(this.starts[size]), new Float64Array(this.starts[size])];
    [this.pivots, this.work] = [new Float64Array(size), new Float64Array(size)];
  }

  factor(blocks: Blocks): this {
    const { pattern, parts, order, rank, mirror, parent, starts, indices, lower, upper, pivots } = this;
    const size = pivots.length;
    const [column, row] = [new Float64Array(size), new Float64Array(size)];
    const [ends, visited, path] = [starts.slice(), new Int32Array(size).fill(-1), new Int32Array(size)];
    for (let k = 0; k < size; k++) {
      const node = order[Math.floor(k / parts)];
      let top = size;
      visited[k] = k;
      for (let part = 0; part < parts; part++) {
        const inRow = blocks[k % parts][part];
        const inColumn = blocks[part][k % parts];
        for (let slot = pattern.starts[node]; slot < pattern.starts[node + 1]; slot++) {
          let j = rank[pattern.columns[slot]] * parts + part;
          if (j > k) continue;
          if (inRow) row[j] = inRow[slot];
          if (inColumn && j < k) column[j] = inColumn[mirror[slot]];
          let length = 0;
          for (; visited[j] !== k; j = parent[j]) {
            path[length++] = j;
            visited[j] = k;
          }
          while (length > 0) path[--top] = path[--length];
        }
      }
      let pivot = row[k];
      row[k] = 0;
      for (; top < size; top++) {
        const j = path[top];
        const u = column[j];
        const l = row[j] / pivots[j];
        const end = ends[j]++;
        column[j] = row[j] = 0;
        for (let slot = starts[j]; slot < end; slot++) {
          const i = indices[slot];
          column[i] -= lower[slot] * u;
          row[i] -= upper[slot] * l;
        }
        pivot -= l * u;
        indices[end] = k;
        lower[end] = l;
        upper[end] = u;
      }
      pivots[k] = pivot;
    }
    return this;
  }

  solve(rightSide: Float64Array, solution: Float64Array = new Float64Array(rightSide.length)): Float64Array {
    const { parts, order, starts, indices, lower, upper, pivots, work } = this;
    const nodes = order.length;
    for (let part = 0; part < parts; part++) {
      for (let place = 0; place < nodes; place++) work[place * parts + part] = rightSide[part * nodes + order[place]];
    }
    for (let j = 0; j < work.length; j++) {
      const value = work[j];
      for (let slot = starts[j], end = starts[j + 1]; slot < end; slot++) work[indices[slot]] -= lower[slot] * value;
    }
    for (let j = work.length - 1; j >= 0; j--) {
      let sum = work[j];
      for (let slot = starts[j], end = starts[j + 1]; slot < end; slot++) sum -= upper[slot] * work[indices[slot]];
      work[j] = sum / pivots[j];
    }
    for (let part = 0; part < parts; part++) {
      for (let place = 0; place < nodes; place++) solution[part * nodes + order[place]] = work[place * parts + part];
    }
    return solution;
  }

  /** Builds the elimination tree, and returns where each column of the factor starts. */
  private analyse(size: number): Int32Array {
    const { pattern, parts, order, rank, parent } = this;
    const [starts, visited] = [new Int32Array(size + 1), new Int32Array(size)];
    for (let k = 0; k < size; k++) {
      const node = order[Math.floor(k / parts)];
      visited[k] = k;
      for (let slot = pattern.starts[node]; slot < pattern.starts[node + 1]; slot++) {
        // The other unknowns of a node lie on the way from its first.
        for (let j = rank[pattern.columns[slot]] * parts; j < k && visited[j] !== k; j = parent[j]) {
          if (parent[j] < 0) parent[j] = k;
          starts[j + 1]++;
          visited[j] = k;
        }
      }
    }
    for (let j = 0; j < size; j++) starts[j + 1] += starts[j];
    return starts;
  }
}
