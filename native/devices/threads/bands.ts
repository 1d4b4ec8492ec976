import { formOf, isAsleep } from '#native/engine/tiles.ts';
import { FLUX_SPAN } from './layout.ts';
import type { CpuPlan } from './plan.ts';
import type { Runtime } from './runtime.ts';
import { classesIn } from './sorter.ts';
import { TaskWriter } from './tasks.ts';

/** A tile that is touched at all costs this much more than its arithmetic, for the traffic to memory. */
const TRAFFIC_COST = 8;
const BAND_COST = 10;
/** The share of the latest measurement in a thread's pace. */
const PACE_WEIGHT = 0.25;

/** One thread's share of the slab, and the tasks that make one step of it. */
export class Bands {
  first = 0;
  end = 0;
  readonly rowsPerBand: number;
  /** The most tiles in any of these bands that a step touches. */
  busiest = 0;
  /** Milliseconds for each unit of counted cost; zero before the first measurement. */
  private pace = 0;
  private readonly plan: CpuPlan;
  private readonly thread: number;
  private readonly classes: Uint8Array;
  private readonly costs: Float64Array;
  private readonly writer: TaskWriter;
  private readonly costOfClass: Float64Array;
  /** For each band: where the tasks of each pass start, and where the last ones end. */
  private readonly addresses: Int32Array;

  constructor(runtime: Runtime, plan: CpuPlan, thread: number) {
    const { layout, passes } = plan;
    this.plan = plan;
    this.thread = thread;
    this.rowsPerBand = plan.slab.axis === 2 ? layout.tiles[1] : 1;
    this.classes = classesIn(runtime, plan);
    this.costs = new Float64Array(runtime.buffer, runtime.base + layout.bandCosts, layout.bands);
    this.writer = new TaskWriter(runtime, plan);
    this.addresses = new Int32Array(layout.bands * (passes.length + 1));
    this.costOfClass = Float64Array.from({ length: 1 + 2 * (plan.quiet?.sleeps.length ?? 0) }, (_, tileClass) => {
      const cost = passes.reduce((total, { forms }) => total + forms[formOf(tileClass)].cost, 0);
      return isAsleep(tileClass) || cost === 0 ? 0 : cost + TRAFFIC_COST;
    });
    this.first = Math.floor((thread * layout.bands) / layout.threads.length);
    this.end = Math.floor(((thread + 1) * layout.bands) / layout.threads.length);
  }

  /** Pass `passes.length` gives the end of the last one. */
  address(band: number, pass: number): number {
    return this.addresses[band * (this.plan.passes.length + 1) + pass];
  }

  /** Whether a band has no task, and no other thread waits for it. */
  isIdle(band: number): boolean {
    return (
      band > this.first && band < this.end - 1 && this.address(band, 0) === this.address(band, this.plan.passes.length)
    );
  }

  /** Counted costs miss caches and unequal cores, so each thread corrects its own by the time that a step took. */
  publishCosts(millisecondsPerStep?: number): void {
    const { classes, costOfClass, costs } = this;
    const perBand = this.rowsPerBand * this.plan.layout.tiles[0];
    let total = 0;
    for (let band = this.first; band < this.end; band++) {
      let cost = BAND_COST;
      for (let tile = band * perBand; tile < (band + 1) * perBand; tile++) cost += costOfClass[classes[tile]];
      total += costs[band] = cost;
    }
    if (millisecondsPerStep === undefined) this.pace = 0;
    else this.pace += PACE_WEIGHT * (Math.min(millisecondsPerStep / total, 2 * this.pace || Infinity) - this.pace);
    for (let band = this.first; band < this.end; band++) costs[band] *= this.pace || 1;
  }

  /** Once every thread has published: takes an even share of the cost, one band at least, and lists its tasks. */
  takeShare(): void {
    const { costs } = this;
    const threads = this.plan.layout.threads.length;
    const total = costs.reduce((sum, cost) => sum + cost, 0);
    let [band, taken] = [0, 0];
    for (let thread = 0; thread <= this.thread; thread++) {
      this.first = band;
      const [most, due] = [costs.length - (threads - 1 - thread), (total * (thread + 1)) / threads];
      do taken += costs[band++];
      while (band < most && taken + costs[band] / 2 < due);
    }
    this.end = band;
    this.busiest = 0;
    for (band = this.first; band < this.end; band++) this.listTasks(band);
  }

  private listTasks(band: number): void {
    const { passes, layout } = this.plan;
    const start = band * (passes.length + 1);
    this.writer.address = this.addresses[start] = layout.bandTasks[band];
    for (let pass = 0; pass < passes.length; pass++) {
      let touched = 0;
      for (let row = band * this.rowsPerBand; row < (band + 1) * this.rowsPerBand; row++) {
        touched += this.listRow(row, passes[pass].forms);
      }
      this.busiest = Math.max(this.busiest, touched);
      this.addresses[start + pass + 1] = this.writer.address;
    }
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
