import FlatQueue from 'flatqueue';
import type { Plane } from './plane.ts';

/** The half width of the band in which the level set is a distance, in cells. */
export const BAND = 5;

/**
 * A cell that the march has reached, with its two upwind neighbours. What is constant along normals is `share` of
 * `nearer` and the rest of `farther`.
 */
export interface Reached {
  cell: number;
  distance: number;
  nearer: number;
  farther: number;
  share: number;
}

const NEIGHBOURS = [
  [1, 0],
  [-1, 0],
  [0, 1],
  [0, -1],
];

/** Sethian's fast marching: solves |∇d| = 1 out to the edge of the band, from cells whose distances are known. */
export function march(plane: Plane, known: ReadonlyMap<number, number>): Reached[] {
  const settled = new Map(known);
  // A cell may be in it more than once.
  const queue = new FlatQueue();
  const order: Reached[] = [];
  const distanceOf = (cell: number): number => settled.get(cell) ?? Infinity;
  const nearerOf = (a: number, b: number): number => (distanceOf(a) <= distanceOf(b) ? a : b);

  function upwind(cell: number): Reached {
    const alongX = nearerOf(plane.beside(cell, -1, 0), plane.beside(cell, 1, 0));
    const alongY = nearerOf(plane.beside(cell, 0, -1), plane.beside(cell, 0, 1));
    const nearer = nearerOf(alongX, alongY);
    const farther = alongX + alongY - nearer;
    const [low, high] = [distanceOf(nearer), distanceOf(farther)];
    if (high - low >= 1) return { cell, distance: low + 1, nearer, farther: nearer, share: 1 };
    const distance = (low + high + Math.sqrt(2 - (high - low) ** 2)) / 2;
    return { cell, distance, nearer, farther, share: (distance - low) / (2 * distance - low - high) };
  }

  function offerNeighbours(cell: number): void {
    for (const [di, dj] of NEIGHBOURS) {
      const next = plane.beside(cell, di, dj);
      if (settled.has(next)) continue;
      const { distance } = upwind(next);
      if (distance < BAND) queue.push(next, distance);
    }
  }

  for (const cell of known.keys()) offerNeighbours(cell);
  while (queue.length > 0) {
    const cell = queue.pop()!;
    if (settled.has(cell)) continue;
    const reached = upwind(cell);
    settled.set(cell, reached.distance);
    order.push(reached);
    offerNeighbours(cell);
  }
  return order;
}
