import type { Sampler } from '#core/language/grid/grid.ts';
import type { Settings } from './parameters.ts';
import { kelvinOf, type Scales } from './scales.ts';

/** The true signed distance, for x, y ≥ 0. The shortcut f/|∇f| blunts a slender tip so much that it stalls. */
export function distanceToEllipse(a: number, b: number, x: number, y: number): number {
  if (a === b) return Math.hypot(x, y) - a;
  let [cos, sin] = [Math.SQRT1_2, Math.SQRT1_2];
  // Each round moves to the nearest point of the circle of curvature, whose centre lies on the evolute.
  for (let round = 0; round < 5; round++) {
    const [centreX, centreY] = [((a * a - b * b) * cos ** 3) / a, ((b * b - a * a) * sin ** 3) / b];
    const ratio = Math.hypot(a * cos - centreX, b * sin - centreY) / Math.hypot(x - centreX, y - centreY);
    cos = Math.max(0, Math.min(1, (centreX + (x - centreX) * ratio) / a));
    sin = Math.max(0, Math.min(1, (centreY + (y - centreY) * ratio) / b));
    const length = Math.hypot(cos, sin);
    [cos, sin] = [cos / length, sin / length];
  }
  return Math.hypot(x - a * cos, y - b * sin) * ((x / a) ** 2 + (y / b) ** 2 < 1 ? -1 : 1);
}

function seedPhase({ solid }: Settings, { width, isSphere }: Scales): Sampler {
  const [a, b = a] = solid.semiAxes;
  // Farther out than this the profile is 1 to the last digit.
  const reach = 60 * width;
  return (x, y) => {
    if (x > a + reach || y > b + reach) return 1;
    const distance = isSphere ? x - a : distanceToEllipse(a, b, x, y);
    return solid.profile === 'step' ? Number(distance >= 0) : (1 + Math.tanh(distance / (2 * Math.SQRT2 * width))) / 2;
  };
}

/** The temperature and u that go with a phase field, or the u that goes with a given temperature. */
export function fieldUnder(
  field: string,
  given: ReadonlyMap<string, Sampler>,
  settings: Settings,
  scales: Scales,
): Sampler {
  const phi = given.get('phi') ?? seedPhase(settings, scales);
  const temperature = given.get('temperature');
  const u: Sampler = temperature
    ? (x, y, z) => (temperature(x, y, z) - scales.meltingPoint) / scales.undercooling
    : (x, y, z) => (settings.solid.temperature === 'melt' ? -1 : -phi(x, y, z));
  if (field === 'temperature') return (x, y, z) => kelvinOf(scales, u(x, y, z));
  return field === 'u' ? u : phi;
}
