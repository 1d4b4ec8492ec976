import type { Blocks, Pattern } from './sparse.ts';
import { ownersOf, type Supernodes, supernodesOf } from './supernodes.ts';

/**
 * A direct solver for matrices with a symmetric pattern, supernode by supernode. It does not pivot, which suits the
 * definite and quasi-definite matrices of finite elements. The analysis serves any number of factorings.
 *
 * Each supernode has a dense panel of L, and one of Uᵀ with the same shape, both stored row by row. The loops take four
 * rows at a time, since a load costs more than the arithmetic.
 */
export class SparseLu {
  private readonly pattern: Pattern;
  private readonly parts: number;
  private readonly shape: Supernodes;
  /** For each entry, the place of its transpose. */
  private readonly mirror: Int32Array;
  /** For each panel: its first unknown, where its rows start in `rows`, and where its entries start. */
  private readonly firsts: Int32Array;
  private readonly starts: Int32Array;
  private readonly offsets: Int32Array;
  private readonly rows: Int32Array;
  /** The panel of each unknown. */
  private readonly owners: Int32Array;
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  private readonly inversePivots: Float64Array;
  private readonly work: Float64Array;
  /** Room to note where rows lie in a panel. */
  private readonly places: Int32Array;

  constructor(pattern: Pattern, parts = 1) {
    this.pattern = pattern;
    this.parts = parts;
    this.shape = supernodesOf(pattern);
    const { columns } = pattern;
    const [mirror, next] = [new Int32Array(columns.length), pattern.starts];
    for (let row = 0, slot = 0; slot < columns.length; row++) {
      for (; slot < next[row + 1]; slot++) {
        let other = next[columns[slot]];
        while (other < columns.length && columns[other] !== row) other++;
        mirror[slot] = other;
      }
    }
    const { reach } = this.shape;
    const [firsts, starts] = [this.shape.firsts, reach.starts].map((ofNodes) => ofNodes.map((node) => node * parts));
    const [rows, offsets] = [new Int32Array(parts * reach.columns.length), new Int32Array(firsts.length)];
    for (let at = 0, row = 0; row < rows.length; at++)
      for (let part = 0; part < parts; part++) rows[row++] = reach.columns[at] * parts + part;
    let entries = 0;
    for (let panel = 1; panel < firsts.length; panel++)
      offsets[panel] = entries += (firsts[panel] - firsts[panel - 1]) * (starts[panel] - starts[panel - 1]);
    [this.mirror, this.firsts, this.starts, this.offsets, this.rows] = [mirror, firsts, starts, offsets, rows];
    this.owners = ownersOf(firsts);
    const size = this.owners.length;
    [this.lower, this.upper] = [new Float64Array(entries), new Float64Array(entries)];
    [this.inversePivots, this.work, this.places] = [
      new Float64Array(size),
      new Float64Array(size),
      new Int32Array(size),
    ];
  }

  factor(blocks: Blocks): this {
    const panels = this.firsts.length - 1;
    this.lower.fill(0);
    this.upper.fill(0);
    for (let panel = 0; panel < panels; panel++) this.addEntries(panel, blocks);
    for (let panel = 0; panel < panels; panel++) {
      this.factorPanel(panel);
      this.updateLaterPanels(panel);
    }
    return this;
  }

  solve(rightSide: Float64Array, solution: Float64Array = new Float64Array(rightSide.length)): Float64Array {
    const { parts, work } = this;
    const { order } = this.shape;
    const [nodes, panels] = [order.length, this.firsts.length - 1];
    for (let part = 0; part < parts; part++) {
      for (let place = 0; place < nodes; place++) work[place * parts + part] = rightSide[part * nodes + order[place]];
    }
    for (let panel = 0; panel < panels; panel++) this.substituteForwards(panel);
    for (let panel = panels - 1; panel >= 0; panel--) this.substituteBackwards(panel);
    for (let part = 0; part < parts; part++) {
      for (let place = 0; place < nodes; place++) solution[part * nodes + order[place]] = work[place * parts + part];
    }
    return solution;
  }

  private addEntries(panel: number, blocks: Blocks): void {
    const { pattern, parts, mirror, firsts, starts, rows, places, lower, upper } = this;
    const { order, rank } = this.shape;
    const first = firsts[panel];
    const width = firsts[panel + 1] - first;
    for (let row = starts[panel], at = this.offsets[panel]; row < starts[panel + 1]; row++, at += width)
      places[rows[row]] = at;
    for (let column = 0; column < width; column++) {
      const node = order[Math.floor((first + column) / parts)];
      for (let part = 0; part < parts; part++) {
        const inRow = blocks[column % parts][part];
        const inColumn = blocks[part][column % parts];
        for (let slot = pattern.starts[node]; slot < pattern.starts[node + 1]; slot++) {
          const other = rank[pattern.columns[slot]] * parts + part;
          if (other < first + column) continue;
          if (inRow) upper[places[other] + column] = inRow[slot];
          if (inColumn) lower[places[other] + column] = inColumn[mirror[slot]];
        }
      }
    }
  }

  /** Doolittle's elimination within a panel that has had all its updates. */
  private factorPanel(panel: number): void {
    const { lower, upper, inversePivots } = this;
    const first = this.firsts[panel];
    const width = this.firsts[panel + 1] - first;
    const end = this.offsets[panel + 1];
    for (let column = 0, top = this.offsets[panel]; column < width; column++, top += width) {
      let pivot = lower[top + column];
      for (let k = 0; k < column; k++) pivot -= lower[top + k] * upper[top + k];
      const inverse = (inversePivots[first + column] = 1 / pivot);
      for (let at = top + width; at < end; at += width) {
        let l = lower[at + column];
        let u = upper[at + column];
        for (let k = 0; k < column; k++) {
          l -= lower[at + k] * upper[top + k];
          u -= upper[at + k] * lower[top + k];
        }
        lower[at + column] = l * inverse;
        upper[at + column] = u;
      }
    }
  }

  private updateLaterPanels(panel: number): void {
    const { firsts, starts, offsets, rows, places, lower, upper } = this;
    const width = firsts[panel + 1] - firsts[panel];
    const end = starts[panel + 1];
    for (let from = starts[panel] + width, to = from; from < end; from = to) {
      const target = this.owners[rows[from]];
      const targetWidth = firsts[target + 1] - firsts[target];
      while (to < end && rows[to] < firsts[target + 1]) to++;
      for (let row = from, there = starts[target]; row < end; row++) {
        while (rows[there] < rows[row]) there++;
        places[row - from] = offsets[target] + (there - starts[target]) * targetWidth - firsts[target];
      }
      this.subtractProducts(lower, upper, panel, from, to);
      this.subtractProducts(upper, lower, panel, from, to);
    }
  }

  /**
   * Takes the products of a panel's rows in `own`, from `from` on, with its rows in `other` up to `to`, from the
   * panel of `own` whose rows `places` has. A block at an edge repeats its last row or column, and drops those sums.
   */
  private subtractProducts(own: Float64Array, other: Float64Array, panel: number, from: number, to: number): void {
    const { rows, places } = this;
    const width = this.firsts[panel + 1] - this.firsts[panel];
    const top = this.offsets[panel] + (from - this.starts[panel]) * width;
    const last = this.starts[panel + 1] - from - 1;
    for (let i = 0; i <= last; i += 4) {
      const a = top + i * width;
      const b = i + 1 <= last ? a + width : a;
      const c = i + 2 <= last ? b + width : b;
      const d = i + 3 <= last ? c + width : c;
      // Entries above the diagonal of the target are never read.
      for (let j = 0, count = Math.min(to - from, i + 4); j < count; j += 2) {
        const p = top + j * width;
        const q = j + 1 < count ? p + width : p;
        let ap = 0;
        let bp = 0;
        let cp = 0;
        let dp = 0;
        let aq = 0;
        let bq = 0;
        let cq = 0;
        let dq = 0;
        for (let k = 0; k < width; k++) {
          const x = other[p + k];
          const y = other[q + k];
          ap += own[a + k] * x;
          aq += own[a + k] * y;
          bp += own[b + k] * x;
          bq += own[b + k] * y;
          cp += own[c + k] * x;
          cq += own[c + k] * y;
          dp += own[d + k] * x;
          dq += own[d + k] * y;
        }
        const left = rows[from + j];
        own[places[i] + left] -= ap;
        if (b > a) own[places[i + 1] + left] -= bp;
        if (c > b) own[places[i + 2] + left] -= cp;
        if (d > c) own[places[i + 3] + left] -= dp;
        if (q === p) break;
        const right = rows[from + j + 1];
        own[places[i] + right] -= aq;
        if (b > a) own[places[i + 1] + right] -= bq;
        if (c > b) own[places[i + 2] + right] -= cq;
        if (d > c) own[places[i + 3] + right] -= dq;
      }
    }
  }

  private substituteForwards(panel: number): void {
    const { rows, lower, work } = this;
    const first = this.firsts[panel];
    const width = this.firsts[panel + 1] - first;
    const end = this.starts[panel + 1];
    let at = this.offsets[panel];
    for (let row = 0; row < width; row++, at += width) {
      let sum = work[first + row];
      for (let k = 0; k < row; k++) sum -= lower[at + k] * work[first + k];
      work[first + row] = sum;
    }
    let row = this.starts[panel] + width;
    for (; row + 4 <= end; row += 4, at += 4 * width) {
      let a = 0;
      let b = 0;
      let c = 0;
      let d = 0;
      for (let k = 0; k < width; k++) {
        const x = work[first + k];
        a += lower[at + k] * x;
        b += lower[at + width + k] * x;
        c += lower[at + 2 * width + k] * x;
        d += lower[at + 3 * width + k] * x;
      }
      work[rows[row]] -= a;
      work[rows[row + 1]] -= b;
      work[rows[row + 2]] -= c;
      work[rows[row + 3]] -= d;
    }
    for (; row < end; row++, at += width) {
      let sum = 0;
      for (let k = 0; k < width; k++) sum += lower[at + k] * work[first + k];
      work[rows[row]] -= sum;
    }
  }

  private substituteBackwards(panel: number): void {
    const { rows, upper, work, inversePivots } = this;
    const first = this.firsts[panel];
    const width = this.firsts[panel + 1] - first;
    const below = this.starts[panel] + width;
    let row = this.starts[panel + 1];
    let at = this.offsets[panel + 1];
    while (row - 4 >= below) {
      row -= 4;
      at -= 4 * width;
      const a = work[rows[row]];
      const b = work[rows[row + 1]];
      const c = work[rows[row + 2]];
      const d = work[rows[row + 3]];
      for (let k = 0; k < width; k++)
        work[first + k] -=
          upper[at + k] * a +
          upper[at + width + k] * b +
          (upper[at + 2 * width + k] * c + upper[at + 3 * width + k] * d);
    }
    while (row > below) {
      const x = work[rows[--row]];
      at -= width;
      for (let k = 0; k < width; k++) work[first + k] -= upper[at + k] * x;
    }
    for (let own = width - 1; own >= 0; own--) {
      const x = (work[first + own] *= inversePivots[first + own]);
      at -= width;
      for (let k = 0; k < own; k++) work[first + k] -= upper[at + k] * x;
    }
  }
}
