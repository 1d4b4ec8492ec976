import { cellCount } from '#core/language/grid/grid.ts';
import { hasNeighbours } from '#native/engine/slab.ts';
import { sortsAfter, stepsToNextSort } from '#native/engine/tiles.ts';
import { Bands } from './bands.ts';
import type { CpuPlan } from './plan.ts';
import type { Runtime } from './runtime.ts';
import { Sorter } from './sorter.ts';
import { COUNTER, Counters } from './sync.ts';
import { Script, TaskWriter } from './tasks.ts';

/** What the first thread tells the others. The order is followed by the parity and two arguments. */
export const ORDER = { advance: 0, share: 1, observe: 2, front: 3, stop: 4 } as const;

/** The bands that a wavefront has open should fit a core's own cache. */
const CACHE_BYTES = 800_000;

/** Starts to exchange the halos of the fields that a pass wrote, and returns a function that waits for them. */
export type Exchange = (pass: number, parity: number) => () => void;

/**
 * One thread's part in stepping. A phase is one pass of one step. A band may run a phase once the bands beside it
 * have run the one before, so threads wait for their two neighbours only, and meet at sorts.
 */
export class Stepper {
  readonly counters: Counters;
  readonly script: Script;
  readonly writer: TaskWriter;
  sortSeconds = 0;
  private readonly plan: CpuPlan;
  private readonly thread: number;
  private readonly bands: Bands;
  private readonly sorter: Sorter;
  private readonly linked: boolean;
  private readonly exchange: Exchange | undefined;
  /** The counter to wait for below and above; -1 at a wall. */
  private readonly neighbours: [number, number];
  /** Since the last sort. */
  private busyMilliseconds = 0;
  private busySteps = 0;
  private phasesDone = 0;
  private firstRow = 0;
  private parity = 0;

  /** The first thread has `exchange`, since MPI is called from it alone. */
  constructor(runtime: Runtime, plan: CpuPlan, thread: number, exchange?: Exchange) {
    this.plan = plan;
    this.thread = thread;
    this.counters = new Counters(runtime, plan);
    this.script = new Script(runtime, plan, thread);
    this.writer = new TaskWriter(runtime, plan);
    this.bands = new Bands(runtime, plan, thread);
    this.sorter = new Sorter(runtime, plan, this.script, thread);
    this.linked = hasNeighbours(plan.slab);
    this.exchange = exchange;
    const outside = this.linked ? COUNTER.halo : -1;
    const isLast = thread === plan.layout.threads.length - 1;
    this.neighbours = [thread === 0 ? outside : edgeOf(thread - 1, 1), isLast ? outside : edgeOf(thread + 1, 0)];
  }

  /** Every thread carries out each order, and they finish together. */
  obey(order: ArrayLike<number>): void {
    this.parity = order[1];
    if (order[0] === ORDER.advance) this.advance(order[2], order[3]);
    else if (order[0] === ORDER.share) this.share();
    else this.reduce(order[0] === ORDER.observe ? 'observe' : 'front');
    this.counters.barrier();
  }

  private advance(completedSteps: number, count: number): void {
    for (this.firstRow = 0; this.firstRow < count;) {
      const untilSort = this.plan.quiet ? stepsToNextSort(completedSteps + this.firstRow) : Infinity;
      const steps = Math.min(count - this.firstRow, untilSort);
      const phases = steps * this.plan.passes.length;
      this.busyMilliseconds -= this.workClock();
      if (this.linked) this.runInStep(phases);
      else this.runWavefronts(phases);
      this.busyMilliseconds += this.workClock();
      this.busySteps += steps;
      this.phasesDone = (this.phasesDone + phases) | 0;
      this.firstRow += steps;
      this.parity ^= steps & 1;
      if (this.plan.quiet && sortsAfter(completedSteps + this.firstRow)) this.sort(completedSteps + this.firstRow);
    }
  }

  /** Takes each band through several phases while it is in cache. Neighbouring threads sweep opposite ways, and meet. */
  private runWavefronts(phases: number): void {
    const { layout, passes } = this.plan;
    const { first, end, busiest } = this.bands;
    const bandBytes = busiest * cellCount(layout.tile) * layout.realBytes * 2 * layout.origins.length;
    const deepest = Math.max(passes.length, Math.floor(CACHE_BYTES / (bandBytes + 1)));
    const count = end - first;
    for (let start = 0; start < phases; start += deepest) {
      const depth = Math.min(deepest, phases - start);
      for (let wave = 0; wave < count + depth - 1; wave++) {
        for (let lag = Math.max(0, wave - count + 1); lag <= Math.min(wave, depth - 1); lag++) {
          this.runBand(this.thread % 2 === 0 ? first + wave - lag : end - 1 - wave + lag, start + lag);
        }
      }
    }
    this.script.run();
  }

  /** With halos, the outer bands go first, and the inner ones while the messages travel. */
  private runInStep(phases: number): void {
    const { passes, layout } = this.plan;
    const { first, end } = this.bands;
    for (let phase = 0; phase < phases; phase++) {
      this.runBand(first, phase);
      if (end - first > 1) this.runBand(end - 1, phase);
      if (this.exchange) this.counters.waitFor(edgeOf(layout.threads.length - 1, 1), this.phasesDone + phase + 1);
      const finish = this.exchange?.(phase % passes.length, this.parity ^ (Math.floor(phase / passes.length) & 1));
      for (let band = first + 1; band < end - 1; band++) this.runBand(band, phase);
      this.script.run();
      if (!finish) continue;
      finish();
      this.counters.raise(COUNTER.halo);
    }
  }

  private runBand(band: number, phase: number): void {
    const { bands, script, counters, neighbours } = this;
    if (bands.isIdle(band)) return;
    const step = Math.floor(phase / this.plan.passes.length);
    const pass = phase - step * this.plan.passes.length;
    const below = band === bands.first && neighbours[0] >= 0;
    const above = band === bands.end - 1 && neighbours[1] >= 0;
    if (below || above) script.run();
    if (below) counters.waitFor(neighbours[0], this.phasesDone + phase);
    if (above) counters.waitFor(neighbours[1], this.phasesDone + phase);
    script.add(
      bands.address(band, pass),
      bands.address(band, pass + 1),
      this.parity ^ (step & 1),
      this.firstRow + step,
    );
    if (below || above) script.run();
    if (below) counters.raise(edgeOf(this.thread, 0));
    if (above) counters.raise(edgeOf(this.thread, 1));
  }

  private sort(completedSteps: number): void {
    const { bands, counters, sorter } = this;
    counters.barrier();
    const start = performance.now();
    sorter.scan(bands.first * bands.rowsPerBand, bands.end * bands.rowsPerBand, completedSteps, this.parity);
    counters.barrier();
    sorter.apply(this.parity);
    this.share(this.busySteps > 1 ? this.busyMilliseconds / this.busySteps : undefined);
    this.sortSeconds += (performance.now() - start) / 1000;
  }

  /** A clock that stops while the thread waits. */
  private workClock(): number {
    return performance.now() - this.counters.waitedMilliseconds;
  }

  private share(millisecondsPerStep?: number): void {
    this.busyMilliseconds = this.busySteps = 0;
    this.bands.publishCosts(millisecondsPerStep);
    this.counters.barrier();
    this.bands.takeShare();
  }

  /** Each band has its own results, which the host adds in order: so the sum does not depend on the threads. */
  private reduce(name: 'observe' | 'front'): void {
    const { layout, reductions, slab } = this.plan;
    const { writer, script } = this;
    const { kernel, count } = reductions[name];
    script.lend(writer);
    for (let band = this.thread; band < layout.bands; band += layout.threads.length) {
      writer.selectTiles(band * this.bands.rowsPerBand, 0, layout.tiles[0]);
      if (slab.axis === 2) writer.to[1] = slab.box.to[1];
      writer.add(kernel, layout.results + 8 * count * band);
      if (!script.hasRoom(writer)) script.runLent(writer, this.parity);
    }
    script.runLent(writer, this.parity);
  }
}

function edgeOf(thread: number, side: number): number {
  return COUNTER.firstEdge + 2 * thread + side;
}
