import { expect, test } from 'vitest';
import { Space } from '#core/numerics/elements/space.ts';
import { combined } from '#core/numerics/linear/sparse.ts';
import { largestMagnitude } from '#core/numerics/linear/vectors.ts';
import { discMesh } from '#core/numerics/mesh/shapes.ts';
import { LaggedFactors } from '#core/numerics/nonlinear/lagged-factors.ts';

test('factors are kept for a matrix near theirs, and renewed for one far off', () => {
  const space = new Space(discMesh([0, 0], 8, 8));
  const factors = new LaggedFactors<number>(space.pattern);
  const x = new Float64Array(space.size).map((_, node) => Math.sin(node ** 2));
  const factoredAt = [1, 1.01, 1e-3].map((weight) => {
    const [matrix, found] = [combined(1, space.mass, weight, space.stiffness), new Float64Array(space.size)];
    factors.solve(weight, matrix, space.times(matrix, x), found, 1e-9);
    expect(largestMagnitude(combined(1, found, -1, x))).toBeLessThan(1e-7);
    return factors.factoredAt;
  });
  expect(factoredAt).toEqual([1, 1, 1e-3]);
});
