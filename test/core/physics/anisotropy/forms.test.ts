import { expect, test } from 'vitest';
import { Cubic, KFold, smoothedL1 } from '#core/physics/anisotropy/forms.ts';
import { anisotropyOf, anisotropySpec, convexityCheck } from '#core/physics/anisotropy/settings.ts';
import { extremesOf, outlinesOf, PLANES, wulffDistance } from '#core/physics/anisotropy/shapes.ts';
import { readValue } from '#core/language/parameters/read.ts';

const settingsOf = (given) => readValue(anisotropySpec({ default: 'isotropic' }), given);
const FORMS = {
  'k-fold': new KFold(3, 0.124, 0.3),
  cubic: new Cubic(3, 0.05, 0.3),
  l1: smoothedL1(3, 0.01, 0.3),
  hexagon: anisotropyOf(settingsOf({ form: 'hexagon', rounding: 0.1 }), 3),
};

test.each(Object.entries(FORMS))('the derivatives of the %s form are those of differences', (_, form) => {
  const p = [0.7, -0.4, form.dimensions < 3 ? 0 : 0.5];
  const jetAt = (axis, shift) => [form.at(...p.with(axis, p[axis] + shift)) ** 2 / 2, ...form.jet];
  const [, ...jet] = jetAt(0, 0);
  const hessian = [3, 4, 5, 4, 6, 7, 5, 7, 8].map((at) => jet[at]);
  for (let axis = 0; axis < form.dimensions; axis++) {
    const [after, before] = [jetAt(axis, 1e-5), jetAt(axis, -1e-5)];
    const slopes = after.map((value, index) => (value - before[index]) / 2e-5);
    expect(jet[axis]).toBeCloseTo(slopes[0], 7);
    for (let other = 0; other < form.dimensions; other++)
      expect(hessian[3 * axis + other]).toBeCloseTo(slopes[1 + other], 6);
  }
});

test.each(Object.entries(FORMS))('∇γ of the %s form lies on the Wulff shape', (_, form) => {
  for (const angle of [0.1, 1, 2.5, 4]) {
    const gamma = form.at(Math.cos(angle), Math.sin(angle), form.dimensions < 3 ? 0 : angle - 2);
    const [x, y, z] = form.jet.map((part) => (2 * part) / gamma);
    expect(wulffDistance(form, x, y, z)).toBeCloseTo(2, 6);
  }
  expect(wulffDistance(form, 0, 0, 0)).toBe(0);
});

test.each([
  [{ form: 'k-fold', folds: 6 }, 2, 1 / 35],
  [{ form: 'cubic' }, 3, 1 / 15],
])('%o loses convexity at its limit', (given, dimensions, limit) => {
  for (const share of [0.99, 1.01]) {
    const settings = settingsOf({ ...given, strength: share * limit });
    const form = anisotropyOf(settings, dimensions);
    expect(convexityCheck(settings, extremesOf(form))[0]).toBe(share > 1);
    expect(outlinesOf(form, PLANES.xy).some(({ isConvex }) => !isConvex)).toBe(share > 1);
  }
});

test('a sum with no ellipsoid or no direction is refused by its place', () => {
  const sumOf = (terms) => () => anisotropyOf(settingsOf({ form: 'ellipsoids', terms }), 3);
  expect(sumOf([])).toThrow(/no ellipsoid/);
  expect(sumOf([{ axis: [0, 0, 0] }])).toThrow(/anisotropy.terms.0.axis/);
});
