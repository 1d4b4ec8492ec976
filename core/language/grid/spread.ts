import { triple, type Triple } from './grid.ts';

const COUNT = 2048;
/** With the even steps along x, these make a lattice that is even in 1-D, 2-D and 3-D, and aliases with no pattern. */
const TURNS = [Math.SQRT2, Math.sqrt(3)];

/** Points spread evenly between two corners, for means over a box that need no visit to every cell. */
export function spreadPoints(low: readonly number[], sides: readonly number[]): Triple[] {
  return Array.from({ length: COUNT }, (_, index) =>
    triple((axis) => {
      const part = axis === 0 ? (index + 0.5) / COUNT : ((index + 0.5) * TURNS[axis - 1]) % 1;
      return axis < sides.length ? low[axis] + part * sides[axis] : 0;
    }),
  );
}
