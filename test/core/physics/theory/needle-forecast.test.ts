import { expect, test } from 'vitest';
import { forecastNeedle, forecastNeedleAtSpeed } from '#core/physics/theory/needle-forecast.ts';
import { steadyDendrite } from '#core/physics/theory/steady-dendrite.ts';

// None of these values is among those that were fitted.
test.each([
  [2, undefined, 0.3, 0.009],
  [2, undefined, 0.79, 0.045],
  [2, 0.15, 0.6, 0.02],
  [2, 2.5, 0.72, 0.008],
  [2, 0.7, 0.08, 0.055],
  [3, undefined, 0.45, 0.013],
  [3, 0.1, 0.1, 0.03],
  [3, 1.5, 0.71, 0.02],
])('the forecast follows the solver in %i-D at k = %s, Ω = %f and ε = %f', (dimensions, partition, omega, epsilon) => {
  const solved = steadyDendrite(omega, epsilon, { partition, dimensions });
  const forecast = forecastNeedle({ supersaturation: omega, anisotropy: epsilon, partition, dimensions });
  for (const name of ['peclet', 'sigma', 'speed', 'ivantsovRadius', 'tipRadius']) {
    expect(Math.abs(forecast[name] / solved[name] - 1), name).toBeLessThan(0.01);
  }
});

const MELTS = [2, 3].flatMap((dimensions) =>
  [undefined, 0, 0.3, 3, 10, 100].flatMap((partition) =>
    [0, 0.003, 0.005, 0.02, 0.06, 0.066, 0.1].map((anisotropy) => ({ dimensions, partition, anisotropy })),
  ),
);

test('everywhere the forecast is finite, and no tip is slower in a colder melt or with more anisotropy', () => {
  for (const melt of MELTS) {
    let before = 0;
    for (const supersaturation of [-1, 0, 0.01, 0.1, 0.3, 0.5, 0.7, 0.85, 1, 2]) {
      const needle = forecastNeedle({ ...melt, supersaturation });
      const place = JSON.stringify({ ...melt, supersaturation });
      expect(
        Object.values(needle).every((value) => value > 0 && value < Infinity),
        place,
      ).toBe(true);
      expect(needle.tipRadius, place).toBeLessThanOrEqual(needle.ivantsovRadius);
      expect(needle.speed, place).toBeGreaterThanOrEqual(before);
      const sharper = forecastNeedle({ ...melt, supersaturation, anisotropy: 1.01 * melt.anisotropy });
      expect(sharper.speed / needle.speed, place).toBeGreaterThanOrEqual(1);
      expect(sharper.speed / needle.speed, place).toBeLessThan(1.025);
      before = needle.speed;
    }
  }
});

test('an imposed speed gives back the free needle of that speed, and always has σ = 2Dd₀/VR²', () => {
  for (const melt of MELTS) {
    const free = forecastNeedle({ ...melt, supersaturation: 0.4 });
    expect(forecastNeedleAtSpeed({ ...melt, speed: free.speed }).tipRadius / free.tipRadius).toBeCloseTo(1, 4);
    for (const speed of [1e-20, 1e-4, 100]) {
      const { sigma, ivantsovRadius, peclet } = forecastNeedleAtSpeed({ ...melt, speed });
      expect((sigma * speed * ivantsovRadius ** 2) / 2).toBeCloseTo(1, 8);
      expect((speed * ivantsovRadius) / (2 * peclet)).toBeCloseTo(1, 8);
    }
  }
});
