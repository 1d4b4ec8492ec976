import { type Box, type Samples, sizeOf, volumeOf } from '#core/language/grid/grid.ts';
import type { StoredField } from '#core/language/stencil/kernels.ts';
import { takeSpare } from '#native/engine/spare-memory.ts';
import { wallImage } from '#native/engine/walls.ts';
import { DIRECTIONS } from './layout.ts';
import type { CpuPlan } from './plan.ts';
import type { Runtime } from './runtime.ts';

/** The host's view of the fields in the shared memory. A field's buffer is chosen by a parity. */
export class FieldMemory {
  private readonly runtime: Runtime;
  private readonly plan: CpuPlan;
  private readonly reals: Samples;

  constructor(runtime: Runtime, plan: CpuPlan, fields: readonly StoredField[]) {
    const { buffer, base } = runtime;
    const { layout } = plan;
    this.runtime = runtime;
    this.plan = plan;
    const length = layout.bytes / layout.realBytes;
    this.reals =
      layout.realBytes === 4 ? new Float32Array(buffer, base, length) : new Float64Array(buffer, base, length);
    layout.tables.forEach((table, parity) => {
      const slots = layout.origins.flatMap((origins) => [origins[parity], origins[1 - parity]]);
      new BigInt64Array(buffer, base + table, slots.length).set(slots.map(BigInt));
    });
    const maps = fields.flatMap((field) =>
      Array.from({ length: DIRECTIONS }, (_, direction) => {
        const sides = [1, 3, 9].map((weight) => (Math.floor(direction / weight) % 3) - 1);
        return wallImage(field, sides);
      }).flat(),
    );
    this.doubles(layout.maps, maps.length).set(maps);
  }

  doubles(address: number, length: number): Float64Array {
    return new Float64Array(this.runtime.buffer, this.runtime.base + address, length);
  }

  read(field: number, parity: number, box: Box): Samples {
    const { reals } = this;
    const [width] = sizeOf(box);
    const values = takeSpare(this.plan.layout.realBytes === 4 ? 'f32' : 'f64', volumeOf(box));
    // With shared memory, `set` takes longer than these loops, and may go byte by byte.
    this.eachRow(field, parity, box, (first, start) => {
      for (let cell = 0; cell < width; cell++) values[start + cell] = reals[first + cell];
    });
    return values;
  }

  write(field: number, box: Box, values: Samples): void {
    const { reals } = this;
    const [width] = sizeOf(box);
    for (const parity of [0, 1]) {
      this.eachRow(field, parity, box, (first, start) => {
        for (let cell = 0; cell < width; cell++) reals[first + cell] = values[start + cell];
      });
    }
  }

  /** One layer across the slab's axis, with its ghost cells. `index` counts in the whole grid. */
  layer(field: number, parity: number, index: number): Uint8Array {
    const { layout, slab } = this.plan;
    const { strides, realBytes } = layout;
    const first = index * strides[slab.axis] - 1 - (slab.axis === 2 ? strides[1] : 0);
    const address = this.runtime.base + layout.origins[field][parity] + realBytes * first;
    return new Uint8Array(this.runtime.buffer, address, realBytes * strides[slab.axis]);
  }

  /** `visit` gets where a row begins in the shared memory, and among the samples of the box. */
  private eachRow(field: number, parity: number, box: Box, visit: (first: number, start: number) => void): void {
    const { origins, realBytes, strides } = this.plan.layout;
    const [width] = sizeOf(box);
    let start = 0;
    for (let k = box.from[2]; k < box.to[2]; k++) {
      for (let j = box.from[1]; j < box.to[1]; j++, start += width) {
        visit(origins[field][parity] / realBytes + box.from[0] + j * strides[1] + k * strides[2], start);
      }
    }
  }
}
