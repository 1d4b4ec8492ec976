import { expect, test } from 'vitest';
import { KFold } from '#core/physics/anisotropy/forms.ts';
import {
  convexityLimit,
  foldEnergy,
  foldFlux,
  foldPhase,
  Harmonic,
  leastFoldStiffness,
} from '#core/physics/anisotropy/k-fold.ts';

test.each([2, 5, 6, 7])('the explicit step has the library’s flux and energy for %i folds', (folds) => {
  const [library, [real, imaginary]] = [new KFold(folds, 0.02, 0.4), foldPhase(folds, 0.02, 0.4)];
  for (const [x, y] of [
    [1, 0],
    [-0.3, 0.8],
    [-2e-9, -1e-9],
  ]) {
    const length = Math.hypot(x, y);
    expect(foldEnergy(x, y, folds, real, imaginary)).toBeCloseTo(library.at(x, y) / length, 12);
    expect(foldFlux(x, y, folds, real, imaginary) / length).toBeCloseTo(library.jet[0] / length, 12);
  }
});

test.each([2, 5, 6])('the harmonic of %i folds is that of the angle from the arms', (folds) => {
  const [w0, w1] = foldPhase(folds, 0.02, 0.4);
  const { real, imaginary } = new Harmonic().of(Math.cos(2.2), Math.sin(2.2), folds, w0, w1);
  expect(real).toBeCloseTo(0.02 * Math.cos(folds * 1.8), 14);
  expect(imaginary).toBeCloseTo(0.02 * Math.sin(folds * 1.8), 14);
});

test('the stiffness along an arm vanishes at the limit of convexity', () => {
  expect(convexityLimit(4)).toBe(1 / 15);
  expect(leastFoldStiffness(6, convexityLimit(6))).toBeCloseTo(0, 14);
});
