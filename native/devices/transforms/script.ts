/*
 * How a CPU transforms a grid. A job copies a batch of lines into scratch memory that fits the nearest cache, makes
 * the sweeps of their plan there, and copies them out. The lanes of a vector lie across the lines, so the butterflies
 * need no shuffles. Lengths and factors are all in these tables, and none is in the code.
 */
import { cellCount, type Grid } from '#core/language/grid/grid.ts';
import { periodicAxes } from '#core/numerics/differences/lattice.ts';
import type { ButterflyKind } from '#core/numerics/transforms/butterflies.ts';
import { type LinePlan, linePlanOf, suitsPlan } from '#core/numerics/transforms/line-plan.ts';
import type { Way } from '#core/numerics/transforms/modes.ts';

/** Lines in a batch. The first half are the real parts and the rest the imaginary ones, each as wide as the widest vector. */
export const BATCH = 16;
/** Of one place in the scratch memory, which holds one cell of each line. */
export const PLACE_BYTES = 8 * BATCH;

/** Records of 32-bit integers. `first` and the strides count doubles; `entries`, `exits` and `sweeps` are addresses. */
export const JOB = {
  ...{ first: 0, lines: 1, lineStride: 2, cells: 3, cellStride: 4 },
  ...{ entries: 5, exits: 6, sweeps: 7, sweepCount: 8, length: 9 },
} as const;
export const SWEEP = { butterfly: 0, count: 1, places: 2, factors: 3, length: 4 } as const;
/** Byte offsets in a script's first bytes: the 64-bit addresses of the fields that jobs read and write, then the scratch memory. */
export const HEAD = { source: 0, target: 8, scratch: 64 } as const;

export interface Jobs {
  address: number;
  count: number;
}

/** The tables for all transforms of a grid, laid out from the address `head`, which is a multiple of 64. */
export class TransformScript {
  readonly head: number;
  readonly butterflies: ButterflyKind[] = [];
  /** Undefined for an axis that generated code does not take. */
  readonly axes: (Record<Way, Jobs> | undefined)[];
  end: number;
  private readonly tables: { address: number; values: Int32Array | Float64Array }[] = [];

  constructor(grid: Grid, head: number) {
    const { cells } = grid;
    const periodic = periodicAxes(grid);
    this.head = head;
    this.end = head + HEAD.scratch + PLACE_BYTES * Math.max(0, ...cells.filter((_, axis) => suitsPlan(cells, axis)));
    this.axes = cells.map((count, axis) => {
      const jobs = (way: Way): Jobs => this.jobs(cells, axis, linePlanOf(count, periodic[axis], way));
      return suitsPlan(cells, axis) ? { forward: jobs('forward'), inverse: jobs('inverse') } : undefined;
    });
  }

  writeTo(buffer: SharedArrayBuffer, base: number): void {
    for (const { address, values } of this.tables)
      new Uint8Array(buffer, base + address, values.byteLength).set(new Uint8Array(values.buffer));
  }

  private jobs(cells: readonly number[], axis: number, plan: LinePlan): Jobs {
    const [count, cellStride, total] = [cells[axis], cellCount(cells.slice(0, axis)), cellCount(cells)];
    const sweeps = plan.sweeps.flatMap(({ kind, places, factors }) => [
      this.numberOf(kind),
      places.length / kind.ports,
      this.places(places),
      this.place(Float64Array.from(factors)),
    ]);
    const tables = [this.places(plan.entries), this.places(plan.exits), this.place(Int32Array.from(sweeps))];
    // Lines are evenly spaced within a group: all of them along x, and otherwise those that start side by side.
    const [group, lineStride] = cellStride === 1 ? [total / count, count] : [cellStride, 1];
    const words: number[] = [];
    for (let start = 0; start < total; start += group * count) {
      for (let line = 0; line < group; line += BATCH) {
        const lines = Math.min(BATCH, group - line);
        words.push(start + line * lineStride, lines, lineStride, count, cellStride, ...tables, plan.sweeps.length);
      }
    }
    return { address: this.place(Int32Array.from(words)), count: words.length / JOB.length };
  }

  private numberOf(kind: ButterflyKind): number {
    const known = this.butterflies.findIndex(({ form, ports }) => form === kind.form && ports === kind.ports);
    return known < 0 ? this.butterflies.push(kind) - 1 : known;
  }

  /** A table of their addresses in the scratch memory. */
  private places(places: readonly number[]): number {
    return this.place(Int32Array.from(places, (place) => this.head + HEAD.scratch + PLACE_BYTES * place));
  }

  private place(values: Int32Array | Float64Array): number {
    const address = this.end;
    this.tables.push({ address, values });
    this.end += 8 * Math.ceil(values.byteLength / 8);
    return address;
  }
}
