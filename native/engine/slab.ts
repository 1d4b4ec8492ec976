import { InputError } from '#core/errors.ts';
import { type Box, type Grid, wholeBox, withRange } from '#core/language/grid/grid.ts';
import type { Communicator, Transfer } from './communicator.ts';

/** By dimension: slabs are cut at multiples of this. Every back end's tile must divide it along the cut axis. */
const SLAB_UNIT = [1, 8, 4];

/** The part of the grid that one rank holds. */
export interface Slab {
  /** The axis across which the grid is cut: the slowest, so that a layer of cells is one piece of memory. */
  axis: 1 | 2;
  box: Box;
  /** The ranks below and above; undefined at a wall. Across a periodic wall a lone rank is its own neighbour. */
  neighbours: readonly [number | undefined, number | undefined];
}

export const slabAxis = ({ cells }: Grid): Slab['axis'] => (cells.length === 3 ? 2 : 1);

export function slabOf(grid: Grid, { rank, size }: Pick<Communicator, 'rank' | 'size'>): Slab {
  const axis = slabAxis(grid);
  const whole = wholeBox(grid.cells);
  const unit = SLAB_UNIT[grid.cells.length - 1];
  const layers = Math.ceil(whole.to[axis] / unit);
  if (size > layers) {
    const cause = `This grid can be shared by ${layers} rank${layers > 1 ? 's' : ''} at most, not ${size}.`;
    throw new InputError('domain.cells', cause, 'Start fewer ranks, or put more cells along the last axis.');
  }
  const edge = (index: number): number => Math.min(whole.to[axis], Math.round((index * layers) / size) * unit);
  const periodic = grid.walls[axis]?.[0] === 'periodic';
  const neighbour = (other: number): number | undefined =>
    periodic || (other >= 0 && other < size) ? (other + size) % size : undefined;
  return {
    axis,
    box: withRange(whole, axis, edge(rank), edge(rank + 1)),
    neighbours: [neighbour(rank - 1), neighbour(rank + 1)],
  };
}

export function hasNeighbours({ neighbours }: Slab): boolean {
  return neighbours.some((rank) => rank !== undefined);
}

/**
 * The messages that fill one field's ghost layers. `edge(side)` is the slab's outermost layer on the lower (0) or
 * upper (1) side, and `ghost(side)` the layer beyond it.
 */
export function haloTransfers(
  { neighbours }: Slab,
  field: number,
  layers: { edge: (side: number) => Uint8Array; ghost: (side: number) => Uint8Array },
): Transfer[] {
  return [0, 1].map((side) => {
    const [to, from] = [neighbours[side], neighbours[1 - side]];
    return {
      tag: 2 * field + side,
      send: to === undefined ? undefined : { to, bytes: layers.edge(side) },
      receive: from === undefined ? undefined : { from, bytes: layers.ghost(1 - side) },
    };
  });
}
