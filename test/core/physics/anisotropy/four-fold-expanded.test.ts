import { expect, test } from 'vitest';
import { evaluate } from '#core/language/expression/evaluate.ts';
import { rewrite, toExpr, variable } from '#core/language/expression/tree.ts';
import { KFold } from '#core/physics/anisotropy/forms.ts';
import { expandedDivergence, expandedDivergenceAt } from '#core/physics/anisotropy/four-fold-expanded.ts';

test('the formula and the numbers both give the Hessian of γ²/2, contracted with that of φ', () => {
  const derivatives = { dx: 0.7, dy: -0.3, dxx: 1.1, dyy: -0.4, dxy: 0.9 };
  const { dx, dy, dxx, dyy, dxy } = derivatives;
  const form = new KFold(4, 0.04);
  form.at(dx, dy);
  const exact = form.jet[3] * dxx + 2 * form.jet[4] * dxy + form.jet[6] * dyy;
  const filled = rewrite(expandedDivergence(variable('phi'), 0.04), (node) =>
    node.op in derivatives ? toExpr(derivatives[node.op]) : node,
  );
  expect(evaluate(filled)).toBeCloseTo(exact, 10);
  expect(expandedDivergenceAt(dx, dy, dxx, dyy, dxy, 0.04)).toBeCloseTo(exact, 10);
});
