import type { Plane } from './plane.ts';

/** The half width of the band in which the level set is a distance, in cells. */
export const BAND = 5;

/** A binary heap of cells, nearest first. A cell may be in it more than once. */
class Heap {
  private readonly keys: number[] = [];
  private readonly cells: number[] = [];

  get size(): number {
    return this.keys.length;
  }

  push(key: number, cell: number): void {
    const { keys, cells } = this;
    let at = keys.length;
    for (let parent = (at - 1) >> 1; at > 0 && keys[parent] > key; at = parent, parent = (at - 1) >> 1) {
      keys[at] = keys[parent];
      cells[at] = cells[parent];
    }
    keys[at] = key;
    cells[at] = cell;
  }

  pop(): number {
    const { keys, cells } = this;
    const nearest = cells[0];
    const key = keys.pop()!;
    const cell = cells.pop()!;
    if (keys.length === 0) return nearest;
    let at = 0;
    for (let child = 1; child < keys.length; at = child, child = 2 * at + 1) {
      if (child + 1 < keys.length && keys[child + 1] < keys[child]) child++;
      if (keys[child] >= key) break;
      keys[at] = keys[child];
      cells[at] = cells[child];
    }
    keys[at] = key;
    cells[at] = cell;
    return nearest;
  }
}

/** A cell that the march has reached. What is constant along normals is `share` of `first` and the rest of `second`. */
export interface Reached {
  cell: number;
  distance: number;
  first: number;
  second: number;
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
  const heap = new Heap();
  const order: Reached[] = [];
  const distanceOf = (cell: number): number => settled.get(cell) ?? Infinity;
  const nearer = (a: number, b: number): number => (distanceOf(a) <= distanceOf(b) ? a : b);

  function upwind(cell: number): Reached {
    const alongX = nearer(plane.beside(cell, -1, 0), plane.beside(cell, 1, 0));
    const alongY = nearer(plane.beside(cell, 0, -1), plane.beside(cell, 0, 1));
    const first = nearer(alongX, alongY);
    const second = alongX + alongY - first;
    const [low, high] = [distanceOf(first), distanceOf(second)];
    if (high - low >= 1) return { cell, distance: low + 1, first, second: first, share: 1 };
    const distance = (low + high + Math.sqrt(2 - (high - low) ** 2)) / 2;
    return { cell, distance, first, second, share: (distance - low) / (2 * distance - low - high) };
  }

  function offerNeighbours(cell: number): void {
    for (const [di, dj] of NEIGHBOURS) {
      const next = plane.beside(cell, di, dj);
      if (settled.has(next)) continue;
      const { distance } = upwind(next);
      if (distance < BAND) heap.push(distance, next);
    }
  }

  for (const cell of known.keys()) offerNeighbours(cell);
  while (heap.size > 0) {
    const cell = heap.pop();
    if (settled.has(cell)) continue;
    const reached = upwind(cell);
    settled.set(cell, reached.distance);
    order.push(reached);
    offerNeighbours(cell);
  }
  return order;
}
