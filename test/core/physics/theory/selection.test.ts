import { expect, test } from 'vitest';
import { ivantsovPeclet, ivantsovSupersaturation } from '#core/physics/theory/ivantsov.ts';
import { oseenSupersaturation, pecletInFlow } from '#core/physics/theory/oseen.ts';
import { mullinsSekerkaLength } from '#core/physics/theory/selection.ts';

test.each([2, 3])('with no flow, Oseen’s relation is Ivantsov’s in %i-D', (dimensions) => {
  for (const peclet of [1e-5, 0.1, 20]) {
    expect(oseenSupersaturation(peclet, 0, 1, dimensions) / ivantsovSupersaturation(peclet, dimensions)).toBeCloseTo(
      1,
      5,
    );
  }
});

test('a paraboloid in a flow agrees with SciPy’s nested quadrature of the stream function', () => {
  expect(oseenSupersaturation(0.1, 0.5, 0.1, 3)).toBeCloseTo(0.1544472, 6);
});

test.each([2, 3])(
  'a flow onto the tip raises the Péclet number in %i-D, over the whole range of the page',
  (dimensions) => {
    for (const undercooling of [0.001, 0.3, 0.99]) {
      for (const flow of [
        { ratio: 0.1, prandtl: 100 },
        { ratio: 1000, prandtl: 0.001 },
      ]) {
        expect(pecletInFlow(undercooling, flow, dimensions)).toBeGreaterThan(ivantsovPeclet(undercooling, dimensions));
      }
    }
  },
);

test('the Mullins–Sekerka length is 2π√(d₀ℓ)', () => {
  // Müller 2005 has d₀ = 0.0025, D = 0.75, V = 0.153553 and ℓ = 9.77.
  expect(0.0025 * mullinsSekerkaLength((0.153553 * 0.0025) / 0.75)).toBeCloseTo(
    2 * Math.PI * Math.sqrt(0.0025 * 9.77),
    3,
  );
});
