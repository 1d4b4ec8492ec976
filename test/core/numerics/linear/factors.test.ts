import { expect, test } from 'vitest';
import { randomSequence } from '#core/language/stencil/noise.ts';
import { Space } from '#core/numerics/elements/space.ts';
import { PairedLu } from '#core/numerics/linear/paired-lu.ts';
import {
  addProduct,
  combined,
  diagonalSlots,
  multiplyBlocks,
  pairAt,
  partsOf,
  patternOf,
} from '#core/numerics/linear/sparse.ts';
import { SparseLu } from '#core/numerics/linear/sparse-lu.ts';
import { largestMagnitude } from '#core/numerics/linear/vectors.ts';
import { boxMesh, discMesh } from '#core/numerics/mesh/shapes.ts';

const random = randomSequence(1);
const distance = (a, b) => largestMagnitude(combined(1, a, -1, b));
const line = new Space(boxMesh({ cells: [40], spacing: [1], origin: [0] })).pattern;

/** Unsymmetric blocks with a heavy diagonal, a solution, and its right side by plain products. */
function systemOn(pattern, parts, isAbsent?) {
  const diagonal = diagonalSlots(pattern);
  const indices = [...Array(parts).keys()];
  const blocks = indices.map((i) =>
    indices.map((j) => {
      const block = Float64Array.from(pattern.columns, () => random());
      if (i === j) for (const slot of diagonal) block[slot] += 10 * parts;
      return isAbsent?.(i, j) ? undefined : block;
    }),
  );
  const x = new Float64Array(parts * diagonal.length).map(() => random());
  const rightSide = new Float64Array(x.length);
  blocks.forEach((row, i) =>
    row.forEach(
      (block, j) => block && addProduct(partsOf(rightSide, parts)[i], 1, pattern, block, partsOf(x, parts)[j]),
    ),
  );
  return { blocks, x, rightSide };
}

test.each([
  ['a line', line],
  ['a disc', new Space(discMesh([0, 0], 1, 7), 2).pattern],
  ['separate pieces', patternOf(7, Int32Array.of(0, 5, 5, 2, 1, 3, 4, 4, 6, 6), 2)],
])('the direct solver inverts one matrix after another on %s', (_, pattern) => {
  for (const parts of [1, 2, 3]) {
    const solver = new SparseLu(pattern, parts);
    for (const isAbsent of [undefined, (i, j) => i === j + 1]) {
      const { blocks, x, rightSide } = systemOn(pattern, parts, isAbsent);
      expect(distance(solver.factor(blocks).solve(rightSide), x)).toBeLessThan(1e-12);
    }
  }
});

test.each([1, 2, 3, 4])('a product of %i by as many blocks is the sum of their own', (parts) => {
  for (const isAbsent of [undefined, (i, j) => i === 3 && j !== 0]) {
    const { blocks, x, rightSide } = systemOn(line, parts, isAbsent);
    const product = x.slice();
    multiplyBlocks(line, blocks, x, product);
    expect(distance(product, rightSide)).toBeLessThan(1e-12);
  }
});

test.each([
  [
    'a line whose nodes are out of order',
    patternOf(
      11,
      Int32Array.from({ length: 20 }, (_, place) => (7 * Math.ceil(place / 2)) % 11),
      2,
    ),
  ],
  ['a ring of four, whose fill they keep', patternOf(4, Int32Array.of(0, 1, 1, 2, 2, 3, 3, 0), 2)],
])('incomplete factors are exact on %s', (_, pattern) => {
  const { blocks, x, rightSide } = systemOn(pattern, 2);
  const [factors, found] = [new PairedLu(pattern), new Float64Array(x.length)];
  factors.factor(pairAt(systemOn(pattern, 2).blocks, 0)!);
  expect(factors.factor(pairAt(blocks, 0)!)).toBe(true);
  factors.solve(rightSide, found);
  expect(distance(found, x)).toBeLessThan(1e-12);
});

test('incomplete factors refuse a pivot that all but vanishes', () => {
  const [nearlySingular, none] = [Float64Array.of(1, 1, 1, 1.001), new Float64Array(4)];
  const factors = new PairedLu(patternOf(2, Int32Array.of(0, 1), 2));
  expect(factors.factor([nearlySingular, none, none, Float64Array.of(1, 0, 0, 1)])).toBe(false);
});
