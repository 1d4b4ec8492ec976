import { sizeOf, triple, type Triple } from '#core/language/grid/grid.ts';
import type { KernelSet } from '#core/language/stencil/kernels.ts';
import { MAX_BATCH } from '#native/engine/device.ts';
import type { Slab } from '#native/engine/slab.ts';
import { TILES } from '#native/engine/tiles.ts';

const WIDEST_VECTOR = 16;
const LINE_BYTES = 64;
const PAGE_BYTES = 4096;

/** The most cells along x in one task of a kernel with stored fluxes, which should stay in the nearest cache. */
export const FLUX_SPAN = 96;

/**
 * A task is ten 32-bit integers: the kernel, the first cell, the size, and three arguments. A reduction's argument
 * is the address of its results. Kernel 0 sets `target[cell + delta] = scale * source[cell] + shift`; its arguments
 * are the two slots, delta, and the address of scale and shift.
 */
export const TASK = { kernel: 0, from: 1, size: 4, results: 7, slots: 7, delta: 8, map: 9, length: 10 } as const;
export const COPY_KERNEL = 0;

/**
 * An entry of a script runs a list of tasks on one table of slots with one row of signals. Unless `endLayer` is zero,
 * each task is first cut down to the layers from `firstLayer` up to that, in a copy at `clipped`.
 */
export const ENTRY = {
  tasks: 0,
  count: 1,
  table: 2,
  signals: 3,
  firstLayer: 4,
  endLayer: 5,
  clipped: 6,
  length: 16,
} as const;

export const CAPACITY = { entries: 512, tasks: 1024, controlWords: 16, controlLines: 6 } as const;

/** Each axis has no wall, the lower or the upper one between a cell and its image. */
export const DIRECTIONS = 27;

/** What generated code is built around. Strides count reals. */
export interface Shape {
  realBytes: number;
  tile: Triple;
  strides: Triple;
  scratchStrides: Triple;
  /** The reals of one flux. */
  scratchLength: number;
}

/** Byte addresses in the memory that all threads share. Everything but the fields lies within 32 bits. */
export interface Layout extends Shape {
  /** Of the slab. */
  tiles: Triple;
  /** Layers of tiles across the slab's axis: the units in which tasks are listed. */
  bands: number;
  rowsPerBand: number;
  control: number;
  /** A job has an item for each thread at most, each with a ticket, a cut and a time. */
  tickets: number;
  cuts: number;
  pieceTimes: number;
  /** For even and odd steps: the address of the whole grid's first cell in each slot, as 64-bit integers. */
  tables: [number, number];
  maps: number;
  signals: number;
  classes: number;
  changes: number;
  bandActivities: number;
  bandCosts: number;
  bandTouched: number;
  bandAddresses: number;
  results: number;
  bandTasks: number[];
  threads: { script: number; tasks: number; scanned: number; scratch: number }[];
  /** For each field: the address of the whole grid's first cell in its two buffers, which may be one. */
  origins: [number, number][];
  bytes: number;
}

const roundUp = (value: number, unit: number): number => Math.ceil(value / unit) * unit;

export function shapeOf({ grid: { cells }, precision }: KernelSet): Shape {
  const tile = TILES[cells.length - 1];
  // The padding of a row holds its upper ghost cell, and the lower one of the next row.
  const row = roundUp(cells[0], WIDEST_VECTOR) + WIDEST_VECTOR;
  const scratchRow = FLUX_SPAN + WIDEST_VECTOR;
  const scratchPlane = scratchRow * (tile[1] + 1);
  return {
    realBytes: precision === 'f32' ? 4 : 8,
    tile,
    strides: [1, cells.length > 1 ? row : 0, cells.length > 2 ? row * (cells[1] + 2) : 0],
    scratchStrides: [1, scratchRow, scratchPlane],
    scratchLength: scratchPlane * (tile[2] + 1),
  };
}

export function bandCount({ tile }: Shape, slab: Slab): number {
  return Math.ceil(sizeOf(slab.box)[slab.axis] / tile[slab.axis]);
}

export function layoutOf(kernels: KernelSet, slab: Slab, threads: number): Layout {
  const { fields, passes, grid } = kernels;
  const shape = shapeOf(kernels);
  const { realBytes, strides, tile } = shape;
  const size = sizeOf(slab.box);
  const tiles = triple((axis) => Math.ceil(size[axis] / tile[axis]));
  const bands = bandCount(shape, slab);
  let end = 0;
  const take = (bytes: number): number => (end += roundUp(bytes, LINE_BYTES)) - roundUp(bytes, LINE_BYTES);
  const taskBytes = 4 * TASK.length;
  const tasksOfBand = (band: number): number => {
    const [own, withImages] = [0, 2].map((walls) => (tiles[0] + walls) * (slab.axis === 2 ? tiles[1] + walls : 1));
    return passes.length * own + fields.length * (withImages * (band === 0 || band === bands - 1 ? 3 : 1) - own);
  };
  const fluxes = Math.max(...passes.flatMap(({ forms }) => forms.map((form) => form.fluxes.length)), 0);
  const control = {
    control: take(4 * CAPACITY.controlWords * CAPACITY.controlLines),
    tickets: take(4 * threads),
    cuts: take(4 * (threads + 1)),
    pieceTimes: take(8 * threads),
    tables: [take(16 * fields.length), take(16 * fields.length)] as [number, number],
    maps: take(16 * DIRECTIONS * fields.length),
    signals: take(8 * MAX_BATCH * kernels.signalCount),
    classes: take(tiles[0] * tiles[1] * tiles[2]),
    changes: take(tiles[0] * tiles[1] * tiles[2] + bands),
    bandActivities: take(bands),
    bandCosts: take(8 * bands),
    bandTouched: take(4 * bands),
    bandAddresses: take(4 * bands * (passes.length + 1)),
    results: take(8 * bands * kernels.observe.reductions.length),
    bandTasks: Array.from({ length: bands }, (_, band) => take(taskBytes * tasksOfBand(band))),
    threads: Array.from({ length: threads }, () => ({
      script: take(4 * ENTRY.length * CAPACITY.entries),
      tasks: take(taskBytes * CAPACITY.tasks),
      scanned: take(8 * CAPACITY.tasks * (kernels.quiet?.scan.reductions.length ?? 0)),
      scratch: take(realBytes * fluxes * shape.scratchLength),
    })),
  };
  // Vectors read a little past the ghost cells at either end.
  const reach = realBytes * (2 * WIDEST_VECTOR + strides[1] + strides[2]);
  const cellBytes =
    realBytes * (grid.cells.length > 1 ? strides[slab.axis] * size[slab.axis] : roundUp(size[0], tile[0]));
  let buffers = 0;
  take(reach);
  const buffer = (): number => {
    // Buffers start at different places in a page, or their loads and stores would be taken for each other's.
    end = roundUp(end, PAGE_BYTES) + ((buffers++ * 13 * LINE_BYTES) % PAGE_BYTES);
    return take(cellBytes + 2 * reach) + reach - realBytes * strides[slab.axis] * slab.box.from[slab.axis];
  };
  const origins = fields.map(({ doubled }): [number, number] => {
    const first = buffer();
    return [first, doubled ? buffer() : first];
  });
  return {
    ...shape,
    ...control,
    tiles,
    bands,
    rowsPerBand: slab.axis === 2 ? tiles[1] : 1,
    origins,
    bytes: end,
  };
}
