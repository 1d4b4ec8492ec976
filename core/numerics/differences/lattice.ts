import { cellCount, type Grid } from '#core/language/grid/grid.ts';

/** For each axis, the index of every cell's two neighbours. At a wall a cell is its own neighbour, as in a mirror. */
export interface Lattice {
  count: number;
  up: Int32Array[];
  down: Int32Array[];
}

export function latticeOf(cells: readonly number[], periodic: readonly boolean[]): Lattice {
  const count = cellCount(cells);
  const neighbours = (direction: number): Int32Array[] =>
    cells.map((length, axis) => {
      const stride = cellCount(cells.slice(0, axis));
      return new Int32Array(count).map((_, cell) => {
        const next = (Math.floor(cell / stride) % length) + direction;
        if (next >= 0 && next < length) return cell + direction * stride;
        return periodic[axis] ? cell - direction * (length - 1) * stride : cell;
      });
    });
  return { count, up: neighbours(1), down: neighbours(-1) };
}

export function periodicAxes({ walls }: Pick<Grid, 'walls'>): boolean[] {
  return walls.map(([lower]) => lower === 'periodic');
}

/** Adds to each cell what flows in through its faces. `faces[axis][cell]` is the conductance of its upper face. */
export function addInflow(
  { up }: Lattice,
  faces: readonly Float64Array[],
  field: Float64Array,
  sum: Float64Array,
): void {
  for (let axis = 0; axis < up.length; axis++) {
    const above = up[axis];
    const conductance = faces[axis];
    for (let cell = 0; cell < above.length; cell++) {
      const next = above[cell];
      const flow = conductance[cell] * (field[next] - field[cell]);
      sum[cell] += flow;
      sum[next] -= flow;
    }
  }
}

/** The sum over all faces of the squared jump of a field. */
export function squaredDifferences({ up }: Lattice, field: Float64Array): number {
  return up.reduce(
    (total, above) => field.reduce((sum, value, cell) => sum + (field[above[cell]] - value) ** 2, total),
    0,
  );
}
