/** Where a sparse matrix has entries: row r has the sorted columns from `starts[r]` up to `starts[r + 1]`. */
export interface Pattern {
  starts: Int32Array;
  columns: Int32Array;
}

export interface SparseMatrix extends Pattern {
  values: Float64Array;
}

/** A matrix of several unknowns at each node. Its blocks share one symmetric pattern; vectors hold one unknown after another. */
export type Blocks = readonly (readonly (Float64Array | undefined)[])[];

/** The four blocks that tie two unknowns to two others, row by row. */
export type PairedBlocks = readonly [Float64Array, Float64Array, Float64Array, Float64Array];

export const rowCount = ({ starts }: Pattern): number => starts.length - 1;

/** For each number below `size`, the places at which `list` holds it. */
export function placesIn(list: Int32Array, size: number): Pattern {
  const [starts, columns] = [new Int32Array(size + 1), new Int32Array(list.length)];
  for (let place = 0; place < list.length; place++) starts[list[place] + 1]++;
  for (let row = 0; row < size; row++) starts[row + 1] += starts[row];
  const filled = starts.slice();
  for (let place = 0; place < list.length; place++) columns[filled[list[place]]++] = place;
  return { starts, columns };
}

/** Couples all the unknowns within each run of `width` entries of `groups`. */
export function patternOf(size: number, groups: Int32Array, width: number): Pattern {
  const { starts: firstGroup, columns: members } = placesIn(groups, size);
  const [starts, columns, lastRow] = [
    new Int32Array(size + 1),
    new Int32Array(groups.length * width),
    new Int32Array(size).fill(-1),
  ];
  for (let row = 0, end = 0; row < size; starts[++row] = end) {
    for (let member = firstGroup[row]; member < firstGroup[row + 1]; member++) {
      const first = members[member] - (members[member] % width);
      for (let place = first; place < first + width; place++) {
        const column = groups[place];
        if (lastRow[column] === row) continue;
        lastRow[column] = row;
        let slot = end++;
        for (; slot > starts[row] && columns[slot - 1] > column; slot--) columns[slot] = columns[slot - 1];
        columns[slot] = column;
      }
    }
  }
  return { starts, columns: columns.slice(0, starts[size]) };
}

/** The place of an entry that the pattern has. */
export function slotOf({ starts, columns }: Pattern, row: number, column: number): number {
  let slot = starts[row];
  while (columns[slot] < column) slot++;
  return slot;
}

/** The place of each row's diagonal entry. The columns need not be sorted. */
export function diagonalSlots({ starts, columns }: Pattern): Int32Array {
  const slots = starts.slice(0, -1);
  for (let row = 0; row < slots.length; row++)
    while (slots[row] < columns.length && columns[slots[row]] !== row) slots[row]++;
  return slots;
}

/** For each group, the places of its `width`² entries, row by row. */
export function slotsOf(pattern: Pattern, groups: Int32Array, width: number): Int32Array {
  const slots = new Int32Array(groups.length * width);
  for (let place = 0; place < groups.length; place++) {
    const start = place - (place % width);
    for (let k = 0; k < width; k++) slots[place * width + k] = slotOf(pattern, groups[place], groups[start + k]);
  }
  return slots;
}

/** product += factor · A x. */
export function addProduct(
  product: Float64Array,
  factor: number,
  { starts, columns }: Pattern,
  values: Float64Array,
  x: Float64Array,
): Float64Array {
  for (let row = 0, slot = 0; row < starts.length - 1; row++) {
    let sum = 0;
    for (const end = starts[row + 1]; slot < end; slot++) sum += values[slot] * x[columns[slot]];
    product[row] += factor * sum;
  }
  return product;
}

/** Row `row` of a matrix, times x. */
export function rowTimes({ starts, columns }: Pattern, values: Float64Array, row: number, x: Float64Array): number {
  let sum = 0;
  for (let slot = starts[row], end = starts[row + 1]; slot < end; slot++) sum += values[slot] * x[columns[slot]];
  return sum;
}

/** Adds `factor` times row `row` of a matrix to `target`. */
export function addRowTo(
  target: Float64Array,
  factor: number,
  { starts, columns, values }: SparseMatrix,
  row: number,
): void {
  for (let slot = starts[row], end = starts[row + 1]; slot < end; slot++)
    target[columns[slot]] += factor * values[slot];
}

export function partsOf(vector: Float64Array, count: number): Float64Array[] {
  const size = vector.length / count;
  return Array.from({ length: count }, (_, part) => vector.subarray(part * size, (part + 1) * size));
}

export function stacked(...parts: Float64Array[]): Float64Array {
  const vector = new Float64Array(parts.length * parts[0].length);
  parts.forEach((part, index) => vector.set(part, index * part.length));
  return vector;
}

/** The blocks among the unknowns `first` and `first` + 1, if all four are there. */
export function pairAt(blocks: Blocks, first: number): PairedBlocks | undefined {
  const four = blocks.slice(first, first + 2).flatMap((row) => row.slice(first, first + 2));
  const [a, b, c, d] = four;
  return a && b && c && d && [a, b, c, d];
}

/** Four products in one pass over the pattern. */
function multiplyPair(
  { starts, columns }: Pattern,
  [a, b, c, d]: PairedBlocks,
  [x, y]: Float64Array[],
  [top, bottom]: Float64Array[],
): void {
  for (let row = 0, slot = 0; row < top.length; row++) {
    let first = 0;
    let second = 0;
    for (const end = starts[row + 1]; slot < end; slot++) {
      const column = columns[slot];
      first += a[slot] * x[column] + b[slot] * y[column];
      second += c[slot] * x[column] + d[slot] * y[column];
    }
    top[row] = first;
    bottom[row] = second;
  }
}

export function multiplyBlocks(pattern: Pattern, blocks: Blocks, x: Float64Array, product: Float64Array): void {
  const [given, results] = [partsOf(x, blocks.length), partsOf(product.fill(0), blocks.length)];
  for (let first = 0; first < blocks.length; first += 2) {
    const pair = pairAt(blocks, first);
    if (pair) multiplyPair(pattern, pair, given.slice(first), results.slice(first));
    blocks.slice(first, first + 2).forEach((row, i) =>
      row.forEach((block, j) => {
        const isDone = pair && (j === first || j === first + 1);
        if (block && !isDone) addProduct(results[first + i], 1, pattern, block, given[j]);
      }),
    );
  }
}

/** a·x + b·y, of vectors or of matrices with one pattern. */
export function combined(
  a: number,
  x: Float64Array,
  b = 0,
  y = x,
  sum: Float64Array = new Float64Array(x.length),
): Float64Array {
  for (let i = 0; i < sum.length; i++) sum[i] = a * x[i] + b * y[i];
  return sum;
}

export function diagonalMatrix(pattern: Pattern, diagonal: ArrayLike<number>): Float64Array {
  const values = new Float64Array(pattern.columns.length);
  for (let row = 0; row < diagonal.length; row++) values[slotOf(pattern, row, row)] = diagonal[row];
  return values;
}

export function transposed({ starts, columns, values }: SparseMatrix, columnCount: number): SparseMatrix {
  const rows = new Int32Array(columns.length);
  for (let row = 0, slot = 0; row < starts.length - 1; row++) while (slot < starts[row + 1]) rows[slot++] = row;
  const { starts: turned, columns: slots } = placesIn(columns, columnCount);
  const turnedValues = new Float64Array(values.length);
  for (let at = 0; at < slots.length; at++) {
    turnedValues[at] = values[slots[at]];
    slots[at] = rows[slots[at]];
  }
  return { starts: turned, columns: slots, values: turnedValues };
}

/** Its pattern follows from theirs alone, and its columns are not sorted. */
export function matrixProduct(a: SparseMatrix, b: SparseMatrix, columnCount: number): SparseMatrix {
  const { starts: leftStarts, columns: middles, values: leftValues } = a;
  const { starts: rightStarts, columns: rightColumns, values: rightValues } = b;
  let most = 0;
  for (let left = 0; left < middles.length; left++) most += rightStarts[middles[left] + 1] - rightStarts[middles[left]];
  const [starts, columns, values] = [new Int32Array(leftStarts.length), new Int32Array(most), new Float64Array(most)];
  const slotOfColumn = new Int32Array(columnCount).fill(-1);
  for (let row = 0, end = 0; row < starts.length - 1; starts[++row] = end) {
    for (let left = leftStarts[row], first = end; left < leftStarts[row + 1]; left++) {
      const factor = leftValues[left];
      for (let right = rightStarts[middles[left]], last = rightStarts[middles[left] + 1]; right < last; right++) {
        const column = rightColumns[right];
        if (slotOfColumn[column] < first) {
          slotOfColumn[column] = end;
          columns[end++] = column;
        }
        values[slotOfColumn[column]] += factor * rightValues[right];
      }
    }
  }
  return { starts, columns: columns.slice(0, starts.at(-1)), values: values.slice(0, starts.at(-1)) };
}

/** R A P: a matrix on the coarser level of a multigrid method. */
export function galerkinProduct(restriction: SparseMatrix, a: SparseMatrix, prolongation: SparseMatrix): SparseMatrix {
  return matrixProduct(restriction, matrixProduct(a, prolongation, rowCount(restriction)), rowCount(restriction));
}
