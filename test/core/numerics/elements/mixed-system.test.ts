import { expect, test } from 'vitest';
import { randomSequence } from '#core/language/stencil/noise.ts';
import { mixedBlocks, MixedSystem } from '#core/numerics/elements/mixed-system.ts';
import { Space } from '#core/numerics/elements/space.ts';
import { combined, multiplyBlocks, stacked } from '#core/numerics/linear/sparse.ts';
import { SparseLu } from '#core/numerics/linear/sparse-lu.ts';
import { largestMagnitude } from '#core/numerics/linear/vectors.ts';
import { boxMesh, discMesh } from '#core/numerics/mesh/shapes.ts';

const disc = new Space(discMesh([0, 0], 16, 16));

test.each([
  ['a short step', 1, 1, 20],
  ['a step that reaches across the mesh', 1e6, 1, 20],
  // The matrix turns singular about length · curvature² = 4.
  ['a step on which incomplete factors converge too slowly', 10, -0.623, 300],
  ['a step on which they break down', 10, -0.633, 300],
])('%s is solved', (_, length, curvature, mostIterations) => {
  const terms = { flow: combined(length, disc.stiffness), kappa: 1 };
  const blocks = mixedBlocks(disc, { ...terms, curvature: combined(curvature, disc.mass) });
  const x = new Float64Array(2 * disc.size).map(randomSequence(1));
  const [rightSide, found] = [x.slice(), x.slice()];
  multiplyBlocks(disc.pattern, blocks, x, rightSide);
  const solve = new MixedSystem(disc, disc.mass).solverFor({ ...terms, curvature: Math.max(0, curvature) });
  expect(solve(blocks, rightSide, found, 1e-8)).toBeLessThan(mostIterations);
  expect(largestMagnitude(combined(1, found, -1, x))).toBeLessThan(1e-4);
});

test('nearly singular incomplete factors do not pass a wrong answer off as converged', () => {
  const even = boxMesh({ cells: [28, 28], spacing: [1, 1], origin: [0, 0] });
  const graded = new Space({ ...even, points: even.points.map((x) => (x * x) / 20 + x / 10) });
  const terms = { flow: combined(0.72, graded.stiffness), kappa: 0.2 };
  const blocks = mixedBlocks(graded, { ...terms, curvature: combined(-1, graded.mass) });
  const load = graded.volumes.map((volume, node) => volume * Math.sin(graded.mesh.points[3 * node] / 4));
  const [rightSide, found] = [stacked(load, load), stacked(load, load)];
  const exact = new SparseLu(graded.pattern, 2).factor(blocks).solve(rightSide);
  new MixedSystem(graded, graded.mass).solverFor({ ...terms, curvature: 0 })(blocks, rightSide, found, 1e-3);
  expect(largestMagnitude(combined(1, found, -1, exact))).toBeLessThan(0.1 * largestMagnitude(exact));
});

test('linear triangles integrate polynomials of the fourth degree exactly', () => {
  const space = new Space(boxMesh({ cells: [2, 3], spacing: [1, 1], origin: [0, 0] }));
  const [x, y] = [0, 1].map((axis) => space.mesh.points.filter((_, index) => index % 3 === axis));
  const xy = space.sample((a, b) => a * b);
  const product = (a, b) => a.reduce((sum, value, index) => sum + value * b[index], 0);
  // Over [0, 2] × [0, 3]: ∫ x²y = 12, ∫ x²y² = 24 and ∫ x³y = 18.
  expect(product(space.load(xy), x)).toBeCloseTo(12, 12);
  expect(product(space.times(space.massWith(xy), x), y)).toBeCloseTo(24, 12);
  expect(space.squareIn(space.massWith(xy), x)).toBeCloseTo(18, 12);
});
