import { coordinateOf, type Grid, type Samples, triple, type Triple } from '#core/language/grid/grid.ts';

/** Samples at the cell centres and on the walls, so that a level set runs right up to the walls. */
export interface Lattice {
  size: Triple;
  /** Of the nodes along each axis. */
  coordinates: number[][];
  /** The field less the level: positive inside. */
  heights: Float32Array;
}

export function latticeOf(grid: Grid, values: Samples, level: number, inside: 'above' | 'below' = 'above'): Lattice {
  const { cells, origin, spacing, walls } = grid;
  const inner = triple((axis) => cells[axis] ?? 1);
  const rim = triple((axis) => Number(axis < cells.length));
  const size = triple((axis) => inner[axis] + 2 * rim[axis]);
  const strides = [1, size[0], size[0] * size[1]];
  const heights = new Float32Array(strides[2] * size[2]);
  const sign = inside === 'above' ? 1 : -1;
  for (let k = 0, from = 0; k < inner[2]; k++) {
    for (let j = 0; j < inner[1]; j++) {
      const row = rim[0] + (j + rim[1]) * strides[1] + (k + rim[2]) * strides[2];
      for (let i = 0; i < inner[0]; i++) heights[row + i] = sign * (values[from++] - level);
    }
  }
  cells.forEach((count, axis) => {
    const [stride, periodic] = [strides[axis], walls[axis][0] === 'periodic'];
    for (let block = 0; block < heights.length; block += stride * size[axis]) {
      for (let wall = block; wall < block + stride; wall++) {
        const [first, last] = [heights[wall + stride], heights[wall + count * stride]];
        heights[wall] = periodic ? (first + last) / 2 : first;
        heights[wall + (count + 1) * stride] = periodic ? (first + last) / 2 : last;
      }
    }
  });
  const coordinates = cells.map((count, axis) => [
    origin[axis],
    ...Array.from({ length: count }, (_, index) => coordinateOf(grid, axis, index)),
    origin[axis] + count * spacing[axis],
  ]);
  return { size, coordinates, heights };
}

/** How far from a node of height `from` towards one of height `to` the level lies; never quite at either node. */
export function crossing(from: number, to: number): number {
  const fraction = from / (from - to);
  return Number.isNaN(fraction) ? 0.5 : Math.min(1 - 1e-4, Math.max(1e-4, fraction));
}

/**
 * The pieces of the level line in a square, as [from, to] sides, with the inside on their left. Corners run
 * anticlockwise, and side n joins corner n to the next. Inside corners that only face each other stay apart.
 */
export function squareCuts(inside: readonly boolean[]): [number, number][] {
  return [0, 1, 2, 3].flatMap((side): [number, number][] => {
    if (!inside[side] || inside[(side + 1) % 4]) return [];
    let entry = (side + 3) % 4;
    while (inside[entry]) entry = (entry + 3) % 4;
    return [[side, entry]];
  });
}
