import { expect, test } from 'vitest';
import { Graph } from '#core/language/stencil/graph.ts';
import { schedule } from '#core/language/stencil/schedule.ts';

test.each([
  [4, [4, 'index', -2, 'fma']],
  [3, [3, 'index', 'mul', 2, 'sub']],
])('%d x − 2 is fused only if the product is exact', (factor, expected) => {
  const graph = new Graph();
  const root = graph.apply('sub', graph.apply('mul', factor, graph.leaf({ op: 'index', axis: 0 })), 2);
  const written = schedule([root]).map((line) => (line.op === 'constant' ? line.value : line.op));
  expect(written.toSorted()).toEqual(expected.toSorted());
});
