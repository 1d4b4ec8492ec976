import { InputError } from '#core/errors.ts';
import { type Box, cellCount, sizeOf, triple, type Triple, withRange } from '#core/language/grid/grid.ts';
import type { KernelSet } from '#core/language/stencil/kernels.ts';
import type { Slab } from '#native/engine/slab.ts';
import { TILES } from '#native/engine/tiles.ts';

/** Rows start on a multiple of this many cells, so that a tile's loads are whole memory transactions. */
const ROW_UNIT = 16;

/**
 * A slab is held in chunks: runs of layers, each with all its fields in one buffer. So any number of fields needs
 * one binding, and a grid can be larger than any binding.
 */
export interface Geometry {
  axis: 1 | 2;
  tile: Triple;
  /** In cells, between neighbours. */
  strides: Triple;
  /** The cells before the first one of a chunk's field. */
  lead: number;
  /** For each field: the first of its one or two parts of a chunk's buffer. */
  firstPart: number[];
  parts: number;
  chunks: Box[];
  /** Whether the kernels themselves carry cells across a periodic wall of the slab's axis. */
  wrapsItself: boolean;
}

/** The cells in one part of a chunk's buffer, ghosts included. */
export function partLength({ strides, axis, lead }: Geometry, chunk: Box): number {
  const cells = strides[axis] > 0 ? strides[axis] * sizeOf(chunk)[axis] : Math.ceil(chunk.to[0] / ROW_UNIT) * ROW_UNIT;
  return cells + 2 * lead;
}

export function tilesOf({ tile }: Geometry, chunk: Box): Triple {
  return triple((axis) => Math.ceil(sizeOf(chunk)[axis] / tile[axis]));
}

export function tileCount(geometry: Geometry, chunk: Box): number {
  return cellCount(tilesOf(geometry, chunk));
}

/** With `sharedWithRanks`, the outer layers of tiles are chunks of their own, to be sent while the rest is stepped. */
export function geometryOf(kernels: KernelSet, slab: Slab, bindingBytes: number, sharedWithRanks: boolean): Geometry {
  const { cells, walls } = kernels.grid;
  const { axis, box } = slab;
  const tile = TILES[cells.length - 1];
  const row = Math.ceil((cells[0] + 2) / ROW_UNIT) * ROW_UNIT;
  const strides: Triple = [1, cells.length > 1 ? row : 0, cells.length > 2 ? row * (cells[1] + 2) : 0];
  let parts = 0;
  const firstPart = kernels.fields.map(({ doubled }) => (parts += doubled ? 2 : 1) - (doubled ? 2 : 1));
  const lead = ROW_UNIT + strides[1] + strides[2];
  const fitting = Math.floor((bindingBytes / 4 / parts - 2 * lead) / (strides[axis] || row) / tile[axis]) * tile[axis];
  if (fitting < 1) {
    const remedy = 'Put the longest side of the box along the last axis, or choose another back end.';
    throw new InputError('domain.cells', 'One layer of tiles is larger than this GPU can bind.', remedy);
  }
  const [from, to] = [box.from[axis], box.to[axis]];
  const cuts = new Set([from, to]);
  if (sharedWithRanks) cuts.add(Math.min(to, from + tile[axis])).add(Math.floor((to - 1) / tile[axis]) * tile[axis]);
  for (let cut = from + fitting; cut < to; cut += fitting) cuts.add(cut);
  const edges = [...cuts].sort((a, b) => a - b);
  const chunks = edges.slice(1).map((end, index) => withRange(box, axis, edges[index], end));
  const wrapsItself = walls[axis]?.[0] === 'periodic' && !sharedWithRanks && chunks.length === 1;
  return { axis, tile, strides, lead, firstPart, parts, chunks, wrapsItself };
}
