import { sumOf } from '#core/numerics/linear/vectors.ts';
import { formOf, isAsleep } from '#native/engine/tiles.ts';
import { FLUX_SPAN } from './layout.ts';
import type { CpuPlan } from './plan.ts';
import type { Runtime } from './runtime.ts';
import { classesIn } from './sorter.ts';
import { TaskWriter } from './tasks.ts';

/** A tile that is touched at all costs this much more than its arithmetic, for the traffic to memory. */
const TRAFFIC_COST = 8;
const BAND_COST = 10;

/** The tasks that make one step of each band, and their counted costs. All threads share them. */
export class Bands {
  private readonly plan: CpuPlan;
  private readonly classes: Uint8Array;
  private readonly writer: TaskWriter;
  private readonly costOfClass: Float64Array;
  private readonly costs: Float64Array;
  /** For each band: the most tiles that a pass touches. */
  private readonly touched: Int32Array;
  /** For each band: where the tasks of each pass start, and where the last ones end. */
  private readonly addresses: Int32Array;
  /** The slab's first layer and its end, and the layers of a band. */
  private readonly from: number;
  private readonly to: number;
  private readonly thickness: number;

  constructor(runtime: Runtime, plan: CpuPlan) {
    const { layout, passes, slab } = plan;
    const { buffer, base } = runtime;
    this.plan = plan;
    [this.from, this.to, this.thickness] = [slab.box.from[slab.axis], slab.box.to[slab.axis], layout.tile[slab.axis]];
    this.classes = classesIn(runtime, plan);
    this.writer = new TaskWriter(runtime, plan);
    this.costs = new Float64Array(buffer, base + layout.bandCosts, layout.bands);
    this.touched = new Int32Array(buffer, base + layout.bandTouched, layout.bands);
    this.addresses = new Int32Array(buffer, base + layout.bandAddresses, layout.bands * (passes.length + 1));
    this.costOfClass = Float64Array.from({ length: 1 + 2 * (plan.quiet?.sleeps.length ?? 0) }, (_, tileClass) => {
      const cost = passes.reduce((total, { forms }) => total + forms[formOf(tileClass)].cost, 0);
      return isAsleep(tileClass) || cost === 0 ? 0 : cost + TRAFFIC_COST;
    });
  }

  get totalCost(): number {
    return sumOf(this.costs);
  }

  costOf(band: number): number {
    return this.costs[band];
  }

  holding(layer: number): number {
    return Math.floor((layer - this.from) / this.thickness);
  }

  /** The first band that starts at a layer or above it. */
  firstFrom(layer: number): number {
    return Math.ceil((layer - this.from) / this.thickness);
  }

  startOf(band: number): number {
    return Math.min(this.to, this.from + band * this.thickness);
  }

  /** Pass `passes.length` gives the end of the last one. */
  address(band: number, pass: number): number {
    return this.addresses[band * (this.plan.passes.length + 1) + pass];
  }

  /** Some bands without the idle ones at either end, and the most tiles that a pass touches in any of them. */
  busyAmong(first: number, end: number): { first: number; count: number; busiest: number } {
    const { touched } = this;
    while (first < end && touched[first] === 0) first++;
    while (first < end && touched[end - 1] === 0) end--;
    let busiest = 0;
    for (let band = first; band < end; band++) busiest = Math.max(busiest, touched[band]);
    return { first, count: end - first, busiest };
  }

  listTasks(band: number): void {
    const { passes, layout } = this.plan;
    const { rowsPerBand, tiles } = layout;
    const start = band * (passes.length + 1);
    this.writer.address = this.addresses[start] = layout.bandTasks[band];
    let [busiest, cost] = [0, BAND_COST];
    for (let pass = 0; pass < passes.length; pass++) {
      let touched = 0;
      for (let row = band * rowsPerBand; row < (band + 1) * rowsPerBand; row++) {
        touched += this.listRow(row, passes[pass].forms);
      }
      busiest = Math.max(busiest, touched);
      this.addresses[start + pass + 1] = this.writer.address;
    }
    const perBand = rowsPerBand * tiles[0];
    for (let tile = band * perBand; tile < (band + 1) * perBand; tile++) cost += this.costOfClass[this.classes[tile]];
    [this.touched[band], this.costs[band]] = [busiest, cost];
  }

  /** Neighbouring tiles of one class make one task. Returns the number of tiles with work. */
  private listRow(row: number, forms: CpuPlan['passes'][number]['forms']): number {
    const { classes, writer } = this;
    const { tiles, tile } = this.plan.layout;
    const start = row * tiles[0];
    let touched = 0;
    for (let first = 0, end = 1; first < tiles[0]; first = end++) {
      const tileClass = classes[start + first];
      const form = forms[formOf(tileClass)];
      if (isAsleep(tileClass) || form.stores.length === 0) continue;
      const limit = form.storesFluxes ? Math.min(tiles[0], first + FLUX_SPAN / tile[0]) : tiles[0];
      while (end < limit && classes[start + end] === tileClass) end++;
      touched += end - first;
      writer.selectTiles(row, first, end);
      writer.add(form.kernel);
      for (const field of form.stores) writer.addImages(2 * field + 1, 2 * field + 1);
    }
    return touched;
  }
}
