import katex from 'katex';
import { expect, test } from 'vitest';
import { sampleOn } from '#core/language/grid/grid.ts';
import { prepareCase, readCase } from '#core/project/case.ts';
import { withSolver } from '../../../support/cases.ts';

const own = (equations, others = {}) =>
  readCase({
    format: 1,
    model: 'equations',
    parameters: [{ name: 'kappa', value: 0.7 }],
    equations,
    domain: { cells: [40, 24] },
    time: { end: 1, step: 0.01 },
    solver: { precision: 'f64' },
    ...others,
  });

const after = (settings, steps) =>
  withSolver(settings, { backend: 'wasm', threads: 1 }, async (solver) => {
    await solver.advance(steps);
    return { u: await solver.read('u', solver.owned), grid: solver.grid, observed: await solver.observe() };
  });

const worst = (a, b) => Math.max(...a.map((value, cell) => Math.abs(value - b[cell])));
const RIPPLE = '0.3 * cos(x / 3) * sin(y / 2)';

test.each([
  [true, '(u^2 - 1)^2 / 4 + kappa / 2 * norm(grad(u))^2', 'div(grad(u^3 - u - kappa * div(grad(u))))'],
  [false, '(1 + u^2) * dot(grad(u), grad(u)) / 2', 'div((1 + u^2) * grad(u)) - u * norm(grad(u))^2'],
  [false, '(u + lap(u))^2 / 2 + u^4 / 4', '-(u + 2 * lap(u) + lap(lap(u))) - u^3'],
])('a free energy gives the equation derived by hand (conserved: %s) for %s', async (conserved, freeEnergy, rate) => {
  const derived = await after(own({ freeEnergy, fields: [{ name: 'u', conserved, initial: RIPPLE }] }), 50);
  const typed = await after(own({ fields: [{ name: 'u', conserved, initial: RIPPLE, rate }] }), 50);
  expect(worst(derived.u, typed.u)).toBeLessThan(1e-13);
  expect(
    worst(
      derived.u,
      sampleOn(derived.grid, (x, y) => 0.3 * Math.cos(x / 3) * Math.sin(y / 2)),
    ),
  ).toBeGreaterThan(1e-3);
});

test('a fourth-order equation decays at its exact rate, and the stability limit is the exact one', async () => {
  const settings = own({
    fields: [{ name: 'u', initial: 'cos(pi * x / 10)', rate: '-kappa * div(grad(div(grad(u))))' }],
  });
  const { u, grid } = await after(settings, 100);
  const factor = (1 - 0.01 * 0.7 * (2 - 2 * Math.cos(Math.PI / 10)) ** 2) ** 100;
  expect(
    worst(
      u,
      sampleOn(grid, (x) => factor * Math.cos((Math.PI * x) / 10)),
    ),
  ).toBeLessThan(1e-13);
  expect(prepareCase(settings).derived[0].value).toBeCloseTo(2 / (0.7 * 64), 6);
});

test('noise is white with unit strength, and conserves inside div', async () => {
  const walked = await after(
    own(
      { fields: [{ name: 'u', rate: 'noise()' }], observables: [{ name: 'variance', formula: 'u^2' }] },
      { domain: { cells: [200, 200], spacing: 0.5 } },
    ),
    100,
  );
  // t / spacing², with a standard error of 0.7 %.
  expect(Math.abs(walked.observed.variance / 4 - 1)).toBeLessThan(0.03);
  const periodic = { domain: { cells: [40, 24], walls: { x: 'periodic', y: 'periodic' } } };
  const shaken = await after(
    own({ fields: [{ name: 'u', conserved: true, rate: 'div(vec(noise(), noise()))' }] }, periodic),
    100,
  );
  expect(Math.max(...shaken.u)).toBeGreaterThan(0.5);
  expect(Math.abs(shaken.observed.mean_u)).toBeLessThan(1e-14);
});

test('late nuclei appear at their times', async () => {
  const settings = own({ fields: [{ name: 'u' }] }, { nuclei: { random: 5, until: 0.6, radius: 2 } });
  const [early, late, later] = [await after(settings, 0), await after(settings, 64), await after(settings, 128)];
  expect(early.observed.mean_u).toBe(0);
  expect(late.observed.mean_u).toBeGreaterThan(0.03);
  expect(later.observed.mean_u).toBe(late.observed.mean_u);
});

const doubling = Array.from({ length: 40 }, (_, n) => ({ name: `d${n}`, formula: n ? `d${n - 1} + d${n - 1}` : 'u' }));

test.each([
  [{ fields: [{ name: 'u', rate: 'lap(u) + kapa * u' }] }, /fields\.0\.rate: At character 10: "kapa" is not defined/],
  [{ fields: [{ name: 'u', rate: 'u + div(u)' }] }, /fields\.0\.rate: At character 9: This is a scalar/],
  [{ fields: [{ name: 'u', rate: 'u + foo(u)' }] }, /At character 5: There is no function "foo"/],
  [{ fields: [{ name: 'u', initial: 'u' }] }, /fields\.0\.initial: At character 1/],
  [
    { fields: [{ name: 'u' }], freeEnergy: 'u + norm(grad(dx(u)))' },
    /freeEnergy: At character 10: .*derivative of a derivative/,
  ],
  [
    { fields: [{ name: 'u' }], definitions: [{ name: 'g', formula: '2 * sin(u, u)' }] },
    /definitions\.0\.formula: At character 5/,
  ],
  [{ fields: [{ name: 'u' }], definitions: doubling }, /over 20000 terms/],
  [{ fields: [{ name: 'u; exit(1)' }] }, /cannot be a name/],
  [{ fields: [{ name: 'constructor' }] }, /has a meaning already/],
  [{ fields: [{ name: 'kappa' }] }, /used twice/],
])('%# bad input names its place', (equations, message) => {
  expect(() => prepareCase(own(equations))).toThrow(message);
});

test('a conserved field with a source is warned of, and names in any script are typeset', () => {
  const { findings, equations } = prepareCase(
    own({ fields: [{ name: 'φ_liquid', conserved: true, rate: 'kappa * lap(φ_liquid) - 1e-7 * φ_liquid^2' }] }),
  );
  expect(findings).toMatchObject([{ severity: 'warning', place: 'equations.fields.0.rate' }]);
  expect(equations[0].latex).toContain('{\\kappa} \\, \\nabla^2');
  expect(katex.renderToString(equations[0].latex, { strict: false })).toContain('liquid');
});
