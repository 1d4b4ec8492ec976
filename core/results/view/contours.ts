import type { Grid, Samples } from '#core/language/grid/grid.ts';
import { crossing, latticeOf, squareCuts } from './lattice.ts';

/** A level line, with the higher values on its left. An open one ends on walls; a closed one repeats its start. */
export interface Contour {
  /** x and y in turn, in the units of the grid. */
  points: number[];
  closed: boolean;
}

const CUTS = Array.from({ length: 16 }, (_, mask) => squareCuts([0, 1, 2, 3].map((bit) => !!((mask >> bit) & 1))));

/** Marching squares on a 2-D grid. */
export function contourLines(grid: Grid, values: Samples, level: number): Contour[] {
  const { size, coordinates, heights } = latticeOf(grid, values, level);
  const [width, height] = size;
  // An edge is numbered twice its lower node, plus its axis.
  const sides = [0, 3, 2 * width, 1];
  const next = new Map<number, number>();
  for (let j = 0; j < height - 1; j++) {
    for (let node = j * width; node < (j + 1) * width - 1; node++) {
      const lower = +(heights[node] > 0) | (+(heights[node + 1] > 0) << 1);
      const mask = lower | (+(heights[node + width + 1] > 0) << 2) | (+(heights[node + width] > 0) << 3);
      if (mask === 0 || mask === 15) continue;
      // Outside a mesh there are no values, and its edge is no level line.
      if (Number.isNaN(heights[node] + heights[node + 1] + heights[node + width] + heights[node + width + 1])) continue;
      for (const [from, to] of CUTS[mask]) next.set(2 * node + sides[from], 2 * node + sides[to]);
    }
  }

  const [xs, ys] = coordinates;
  function follow(start: number, closed: boolean): Contour {
    const points: number[] = [];
    for (let edge: number | undefined = start; edge !== undefined;) {
      const [node, up] = [edge >> 1, edge & 1];
      const [i, j] = [node % width, Math.floor(node / width)];
      const t = crossing(heights[node], heights[node + (up ? width : 1)]);
      points.push(up ? xs[i] : xs[i] + t * (xs[i + 1] - xs[i]), up ? ys[j] + t * (ys[j + 1] - ys[j]) : ys[j]);
      const following: number | undefined = next.get(edge);
      next.delete(edge);
      edge = following;
    }
    return { points, closed };
  }

  const reached = new Set(next.values());
  const lines = [...next.keys()].filter((edge) => !reached.has(edge)).map((edge) => follow(edge, false));
  for (const edge of next.keys()) lines.push(follow(edge, true));
  return lines;
}
