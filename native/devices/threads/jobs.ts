import { cellCount } from '#core/language/grid/grid.ts';
import { Bands } from './bands.ts';
import { JobBoard } from './job-board.ts';
import type { CpuPlan } from './plan.ts';
import type { Runtime } from './runtime.ts';
import { Sorter } from './sorter.ts';
import { controlWords, Script, TaskWriter } from './tasks.ts';

export const JOB = { pieces: 0, seams: 1, scan: 2, list: 3, observe: 4, front: 5 } as const;
export type JobKind = (typeof JOB)[keyof typeof JOB];

/**
 * The words of `JobBoard.job`. A phase is one pass of one step, and phases count from the
 * start of a batch of steps, as `parity` does.
 */
export const WORD = { items: 0, kind: 1, parity: 2, firstPhase: 3, depth: 4, maySleep: 5 } as const;

/** The bands that a wavefront has open should fit a core's own cache. */
const CACHE_BYTES = 800_000;

/**
 * Does items of jobs, on any thread. An item is the layers of cells between two cuts.
 *
 * A pass reaches one layer, so a piece can take `depth` phases with no word from its neighbours if it gives up a layer
 * at each cut with every phase. The wedges that this leaves, the seams, are the next job. Each cell is computed once.
 *
 *   phase 2   ─────────╲     ╱─────────
 *   phase 1   ──────────╲   ╱──────────
 *   phase 0   ───────────╲ ╱───────────
 */
export class JobRunner {
  readonly board: JobBoard;
  readonly bands: Bands;
  readonly sorter: Sorter;
  readonly script: Script;
  readonly writer: TaskWriter;
  readonly cuts: Int32Array;
  /** The time that each item has taken since the first thread last looked. */
  readonly milliseconds: Float64Array;
  private readonly plan: CpuPlan;

  constructor(runtime: Runtime, plan: CpuPlan, thread: number) {
    const { cuts, pieceTimes, threads } = plan.layout;
    this.plan = plan;
    this.board = new JobBoard(runtime, plan);
    this.bands = new Bands(runtime, plan);
    this.script = new Script(runtime, plan, thread);
    this.writer = new TaskWriter(runtime, plan);
    this.sorter = new Sorter(runtime, plan, this.script, thread);
    this.cuts = controlWords(runtime, plan).subarray(cuts / 4, cuts / 4 + threads.length + 1);
    this.milliseconds = new Float64Array(runtime.buffer, runtime.base + pieceTimes, threads.length);
  }

  readonly work = (item: number): void => {
    const start = performance.now();
    const { bands, cuts } = this;
    const { job } = this.board;
    const kind = job[WORD.kind];
    const first = bands.firstFrom(cuts[item]);
    const end = bands.firstFrom(cuts[item + 1]);
    if (kind === JOB.pieces) this.stepPiece(item);
    else if (kind === JOB.seams) this.stepSeam(item);
    else if (kind === JOB.scan) this.sorter.scan(first, end, job[WORD.maySleep] > 0, job[WORD.parity]);
    else if (kind === JOB.list) this.applyChanges(first, end);
    else this.reduce(kind === JOB.observe ? 'observe' : 'front', first, end);
    if (kind === JOB.pieces || kind === JOB.scan) this.milliseconds[item] += performance.now() - start;
  };

  /** Brings what is known of a band up to date with the classes of its tiles. */
  list(band: number): void {
    this.sorter.summarise(band);
    this.bands.listTasks(band);
  }

  /** Queues one phase of some layers. */
  addLayers(from: number, to: number, phase: number): void {
    const { bands } = this;
    for (let band = bands.holding(from); from < to && band < bands.firstFrom(to); band++)
      this.addBand(band, phase, from, to);
  }

  private applyChanges(first: number, end: number): void {
    for (let band = first; band < end; band++) {
      if (!this.sorter.hasChanged(band)) continue;
      this.sorter.apply(band, this.board.job[WORD.parity]);
      this.list(band);
    }
  }

  /** Takes each band through several phases while it is in cache. */
  private stepPiece(item: number): void {
    const { bands, cuts, plan } = this;
    const { layout, passes, wraps } = plan;
    const { job } = this.board;
    const [from, to, firstPhase, phases] = [cuts[item], cuts[item + 1], job[WORD.firstPhase], job[WORD.depth]];
    const [below, above] = [Number(wraps || item > 0), Number(wraps || item < job[WORD.items] - 1)];
    const { first, count, busiest } = bands.busyAmong(bands.holding(from), bands.firstFrom(to));
    const tileBytes = cellCount(layout.tile) * layout.realBytes * 2 * layout.origins.length;
    const deepest = Math.max(passes.length, Math.floor(CACHE_BYTES / (busiest * tileBytes + 1)));
    for (let done = 0; done < phases; done += deepest) {
      const depth = Math.min(deepest, phases - done);
      for (let wave = 0; wave < count + depth - 1; wave++) {
        for (let lag = Math.max(0, wave - count + 1); lag <= Math.min(wave, depth - 1); lag++) {
          const phase = done + lag;
          this.addBand(first + wave - lag, firstPhase + phase, from + below * phase, to - above * phase);
        }
      }
    }
    this.script.run();
  }

  /** The wedge above a piece. Across a periodic wall, half of it lies at the other end. */
  private stepSeam(item: number): void {
    const { box, axis } = this.plan.slab;
    const { job } = this.board;
    const cut = this.cuts[item + 1];
    const beyond = cut === box.to[axis] ? box.from[axis] : cut;
    for (let reach = 1; reach < job[WORD.depth]; reach++) {
      const phase = job[WORD.firstPhase] + reach;
      if (beyond === cut) this.addLayers(cut - reach, cut + reach, phase);
      else {
        this.addLayers(cut - reach, cut, phase);
        this.addLayers(beyond, beyond + reach, phase);
      }
    }
    this.script.run();
  }

  private addBand(band: number, phase: number, from: number, to: number): void {
    const { bands } = this;
    const low = bands.startOf(band);
    const high = bands.startOf(band + 1);
    if (high <= from || low >= to) return;
    const passes = this.plan.passes.length;
    const step = (phase / passes) | 0;
    const pass = phase - step * passes;
    const parity = this.board.job[WORD.parity] ^ (step & 1);
    const isWhole = from <= low && high <= to;
    this.script.add(bands.address(band, pass), bands.address(band, pass + 1), parity, step, from, isWhole ? 0 : to);
  }

  /** Each band has its own results, which the host adds in order: so the sum does not depend on the threads. */
  private reduce(name: 'observe' | 'front', first: number, end: number): void {
    const { layout, reductions, slab } = this.plan;
    const { writer, script } = this;
    const { kernel, count } = reductions[name];
    const parity = this.board.job[WORD.parity];
    script.lend(writer);
    for (let band = first; band < end; band++) {
      writer.selectTiles(band * layout.rowsPerBand, 0, layout.tiles[0]);
      if (slab.axis === 2) writer.to[1] = slab.box.to[1];
      writer.add(kernel, layout.results + 8 * count * band);
      if (!script.hasRoom(writer)) script.runLent(writer, parity);
    }
    script.runLent(writer, parity);
  }
}
