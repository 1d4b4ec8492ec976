import { diagonalSlots, type PairedBlocks, type Pattern, rowCount } from './sparse.ts';

/** Empirical: this share of the fill that is dropped goes to the diagonal, which keeps smooth errors in sight. */
const COMPENSATION = 0.8;
/** A pivot whose determinant has fallen below this share of the matrix's own would blow errors up. */
const LEAST_PIVOT = 1e-2;
/** The hub of a fan of triangles would tie all its neighbours to each other. */
const LONGEST_FILLING_ROW = 16;

/** The reverse of Cuthill and McKee's order, front by front, in which an incomplete factoring drops little. */
function frontalOrder({ starts, columns }: Pattern): { order: Int32Array; rank: Int32Array } {
  const [order, rank] = [new Int32Array(starts.length - 1), new Int32Array(starts.length - 1).fill(-1)];
  for (let place = 0, found = 0, root = 0; place < order.length; place++) {
    if (place === found) {
      while (rank[root] >= 0) root++;
      order[(rank[root] = found++)] = root;
    }
    for (let slot = starts[order[place]]; slot < starts[order[place] + 1]; slot++)
      if (rank[columns[slot]] < 0) order[(rank[columns[slot]] = found++)] = columns[slot];
  }
  return { order: order.reverse(), rank: rank.map((place) => order.length - 1 - place) };
}

/** The pattern in the order of elimination, with the fill that its own entries cause. */
function withFill(given: Pattern, order: Int32Array, rank: Int32Array): Pattern & { sources: Int32Array } {
  const starts = new Int32Array(given.starts.length);
  const [columns, sources]: number[][] = [[], []];
  const lastRow = new Int32Array(order.length).fill(-1);
  const insert = (row: number, column: number, source: number): void => {
    if (lastRow[column] === row) return;
    lastRow[column] = row;
    let slot = columns.push(column) - 1;
    for (sources.push(source); slot > starts[row] && columns[slot - 1] > column; slot--) {
      columns[slot] = columns[slot - 1];
      sources[slot] = sources[slot - 1];
    }
    columns[slot] = column;
    sources[slot] = source;
  };
  for (let row = 0; row < order.length; starts[++row] = columns.length) {
    const first = given.starts[order[row]];
    const end = given.starts[order[row] + 1];
    for (let source = first; source < end; source++) insert(row, rank[given.columns[source]], source);
    for (let source = first; source < end; source++) {
      const node = given.columns[source];
      if (rank[node] >= row || given.starts[node + 1] - given.starts[node] > LONGEST_FILLING_ROW) continue;
      for (let slot = given.starts[node]; slot < given.starts[node + 1]; slot++)
        if (rank[given.columns[slot]] > rank[node]) insert(row, rank[given.columns[slot]], -1);
    }
  }
  return { starts, columns: Int32Array.from(columns), sources: Int32Array.from(sources) };
}

/** Relaxed incomplete LU, with one level of fill, for two unknowns at each node, which are eliminated together. */
export class PairedLu {
  private readonly order: Int32Array;
  /** In the order of elimination. */
  private readonly pattern: Pattern;
  /** For each entry, its place in the matrix that is given, or -1 for fill. */
  private readonly sources: Int32Array;
  private readonly diagonal: Int32Array;
  /** Four numbers for each entry: L below the diagonal, U above it, and the inverses of the pivots on it. */
  private readonly factors: Float64Array;
  private readonly work: Float64Array;

  constructor(given: Pattern) {
    const { order, rank } = frontalOrder(given);
    const { sources, ...pattern } = withFill(given, order, rank);
    [this.order, this.pattern, this.sources] = [order, pattern, sources];
    this.diagonal = diagonalSlots(this.pattern);
    [this.factors, this.work] = [new Float64Array(4 * sources.length), new Float64Array(2 * rowCount(given))];
  }

  /** Returns whether the factors are fit for use. */
  factor([topLeft, topRight, bottomLeft, bottomRight]: PairedBlocks): boolean {
    const { sources, diagonal, factors: f } = this;
    const { starts, columns } = this.pattern;
    const slotOfColumn = new Int32Array(diagonal.length).fill(-1);
    f.fill(0);
    for (let row = 0; row < diagonal.length; row++) {
      for (let slot = starts[row]; slot < starts[row + 1]; slot++) {
        slotOfColumn[columns[slot]] = slot;
        if (sources[slot] < 0) continue;
        f[4 * slot] = topLeft[sources[slot]];
        f[4 * slot + 1] = topRight[sources[slot]];
        f[4 * slot + 2] = bottomLeft[sources[slot]];
        f[4 * slot + 3] = bottomRight[sources[slot]];
      }
      const own = 4 * diagonal[row];
      const original = f[own] * f[own + 3] - f[own + 1] * f[own + 2];
      for (let slot = starts[row]; slot < diagonal[row]; slot++) this.eliminate(row, slot, slotOfColumn);
      const first = f[own];
      const determinant = first * f[own + 3] - f[own + 1] * f[own + 2];
      if (!(determinant / original > LEAST_PIVOT)) return false;
      f[own] = f[own + 3] / determinant;
      f[own + 1] /= -determinant;
      f[own + 2] /= -determinant;
      f[own + 3] = first / determinant;
    }
    return true;
  }

  /** Both vectors hold one unknown after the other. */
  solve(rightSide: Float64Array, x: Float64Array): void {
    const { order, diagonal, factors: f, work } = this;
    const { starts, columns } = this.pattern;
    const size = order.length;
    for (let row = 0; row < size; row++) {
      let first = rightSide[order[row]];
      let second = rightSide[size + order[row]];
      for (let slot = starts[row], end = diagonal[row]; slot < end; slot++) {
        const at = 4 * slot;
        const column = 2 * columns[slot];
        first -= f[at] * work[column] + f[at + 1] * work[column + 1];
        second -= f[at + 2] * work[column] + f[at + 3] * work[column + 1];
      }
      work[2 * row] = first;
      work[2 * row + 1] = second;
    }
    for (let row = size - 1; row >= 0; row--) {
      let first = work[2 * row];
      let second = work[2 * row + 1];
      const own = diagonal[row];
      for (let slot = starts[row + 1] - 1; slot > own; slot--) {
        const at = 4 * slot;
        const column = 2 * columns[slot];
        first -= f[at] * work[column] + f[at + 1] * work[column + 1];
        second -= f[at + 2] * work[column] + f[at + 3] * work[column + 1];
      }
      x[order[row]] = work[2 * row] = f[4 * own] * first + f[4 * own + 1] * second;
      x[size + order[row]] = work[2 * row + 1] = f[4 * own + 2] * first + f[4 * own + 3] * second;
    }
  }

  /** Turns the entry at `slot` into one of L, and takes that multiple of an earlier row from this one. */
  private eliminate(row: number, slot: number, slotOfColumn: Int32Array): void {
    const { diagonal, factors: f } = this;
    const { starts, columns } = this.pattern;
    const above = columns[slot];
    const at = 4 * slot;
    const pivot = 4 * diagonal[above];
    const a = f[at] * f[pivot] + f[at + 1] * f[pivot + 2];
    const b = f[at] * f[pivot + 1] + f[at + 1] * f[pivot + 3];
    const c = f[at + 2] * f[pivot] + f[at + 3] * f[pivot + 2];
    const d = f[at + 2] * f[pivot + 1] + f[at + 3] * f[pivot + 3];
    f[at] = a;
    f[at + 1] = b;
    f[at + 2] = c;
    f[at + 3] = d;
    for (let k = diagonal[above] + 1; k < starts[above + 1]; k++) {
      const isKept = slotOfColumn[columns[k]] >= starts[row];
      const target = 4 * (isKept ? slotOfColumn[columns[k]] : diagonal[row]);
      const share = isKept ? 1 : COMPENSATION;
      f[target] -= share * (a * f[4 * k] + b * f[4 * k + 2]);
      f[target + 1] -= share * (a * f[4 * k + 1] + b * f[4 * k + 3]);
      f[target + 2] -= share * (c * f[4 * k] + d * f[4 * k + 2]);
      f[target + 3] -= share * (c * f[4 * k + 1] + d * f[4 * k + 3]);
    }
  }
}
