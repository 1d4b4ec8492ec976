import { distanceOn } from '#core/language/grid/distance.ts';
import { type Grid, triple } from '#core/language/grid/grid.ts';
import { vector } from '#core/language/parameters/spec.ts';

export const PLACED_SEEDS = {
  label: 'Placed seeds',
  itemLabel: 'Seed',
  help: 'A seed on a corner between mirror walls stands for a whole crystal.',
  essential: true,
  role: 'seeds',
  maxItems: 200,
} as const;

/** For the seed tables of dimensionless models. */
export const SEED_POSITION = vector({
  label: 'Position',
  help: 'Of its centre. Coordinates that are left out are zero.',
  lengths: [1, 2, 3],
  default: [0, 0],
});

/** The measure of a crystal's turn. */
export const ANGLE = { unit: 'rad', displayUnit: '°', min: -2 * Math.PI, max: 2 * Math.PI, default: 0 };

export interface Placed {
  position: number[];
}

/** Finds the seed nearest to a point, and how far away its centre is: infinitely far if there is none. */
export function nearestSeed<Seed extends Placed>(
  grid: Grid,
  seeds: readonly Seed[],
): (x: number, y: number, z: number) => [number, Seed | undefined] {
  const distance = distanceOn(grid);
  const centres = seeds.map(({ position }) => triple((axis) => (axis < grid.cells.length ? (position[axis] ?? 0) : 0)));
  return (x, y, z) => {
    let [least, nearest] = [Infinity, -1];
    centres.forEach((centre, index) => {
      const own = distance(centre, x, y, z);
      if (own < least) [least, nearest] = [own, index];
    });
    return [least, seeds[nearest]];
  };
}
