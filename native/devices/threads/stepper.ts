import type { DeviceRequest } from '#native/engine/device.ts';
import { hasNeighbours } from '#native/engine/slab.ts';
import { mayFallAsleep, sortsAfter, stepsToNextSort } from '#native/engine/tiles.ts';
import { Balance, cutEvenly, type Layers } from './balance.ts';
import { JOB, type JobKind, JobRunner, WORD } from './jobs.ts';
import type { CpuPlan } from './plan.ts';
import type { Runtime } from './runtime.ts';
import { ThreadCount } from './thread-count.ts';

/** A piece has this many layers for each phase that it takes alone. Two would do, but seams share out less well. */
const LAYERS_PER_PHASE = 6;
/** Empirical: fewer tiles than this are listed anew faster by one thread. */
const TILES_WORTH_SHARING = 4096;

/** Starts to exchange the halos of the fields that a pass wrote, and returns a function that waits for them. */
export type Exchange = (pass: number, parity: number) => () => void;

/** The first thread's part in stepping: it cuts the slab into pieces, posts them as jobs, and takes its share. */
export class Stepper {
  readonly runner: JobRunner;
  sortSeconds = 0;
  /** Which buffers hold the state. */
  parity = 0;
  private readonly plan: CpuPlan;
  private readonly layers: Layers;
  private readonly exchange: Exchange;
  private readonly balances: Record<'stepping' | 'scanning', Balance>;
  private readonly caseSteps: number;
  private readonly threads: ThreadCount;

  /** MPI is called from this thread alone. */
  constructor(runtime: Runtime, plan: CpuPlan, { steps, choice }: DeviceRequest, exchange: Exchange) {
    const { box, axis } = plan.slab;
    this.plan = plan;
    this.layers = { from: box.from[axis], to: box.to[axis] };
    this.runner = new JobRunner(runtime, plan, 0);
    this.exchange = exchange;
    this.threads = new ThreadCount(plan.layout.threads.length, choice.threads !== undefined);
    this.caseSteps = steps;
    const balance = (): Balance => new Balance(this.runner.bands, plan.layout.bands);
    this.balances = { stepping: balance(), scanning: balance() };
  }

  /** Whether the other threads should be started now, if they have not been. */
  get wantsThreads(): boolean {
    return this.threads.current > 1;
  }

  advance(completedSteps: number, count: number): void {
    const { board, bands } = this.runner;
    const { quiet, passes, slab } = this.plan;
    for (let done = 0; done < count;) {
      const start = performance.now();
      const steps = Math.min(count - done, stepsToNextSort(completedSteps + done));
      const cost = bands.totalCost;
      const isStaffed = board.ready >= this.threads.current;
      if (isStaffed && board.active !== this.threads.current) board.active = this.threads.current;
      board.job[WORD.parity] = this.parity;
      if (hasNeighbours(slab)) this.stepWithHalos(done * passes.length, steps * passes.length);
      else this.stepAlone(done * passes.length, steps * passes.length);
      done += steps;
      if (quiet && sortsAfter(completedSteps + done)) this.sort(completedSteps + done, this.parity ^ (done & 1));
      const stepsLeft = this.caseSteps - completedSteps - done;
      if (isStaffed) this.threads.record(steps * cost, performance.now() - start, stepsLeft * cost);
    }
    this.parity ^= count & 1;
  }

  /** Takes the classes of all tiles as they are given. */
  listAll(): void {
    for (let band = 0; band < this.plan.layout.bands; band++) this.runner.list(band);
  }

  reduce(name: 'observe' | 'front'): void {
    const { board } = this.runner;
    board.job[WORD.parity] = this.parity;
    this.run(JOB[name], this.setCuts(cutEvenly(() => 1, this.layers, board.active)));
  }

  private stepAlone(firstPhase: number, phases: number): void {
    const { job, active } = this.runner.board;
    const cuts = this.balances.stepping.cut(this.layers, active);
    const pieces = this.setCuts(cuts);
    const seams = pieces - Number(!this.plan.wraps);
    const thinnest = Math.min(...cuts.slice(1).map((end, piece) => end - cuts[piece]));
    const deepest = seams === 0 ? phases : Math.max(1, Math.floor(thinnest / (pieces > 1 ? LAYERS_PER_PHASE : 2)));
    for (let done = 0, rounds = Math.ceil(phases / deepest); rounds > 0; rounds--) {
      const depth = Math.ceil((phases - done) / rounds);
      job[WORD.firstPhase] = firstPhase + done;
      job[WORD.depth] = depth;
      this.run(JOB.pieces, pieces);
      if (seams > 0 && depth > 1) this.run(JOB.seams, seams);
      done += depth;
    }
    this.learn('stepping', cuts);
  }

  /** The outer layers go first, and the inner ones while the messages travel. */
  private stepWithHalos(firstPhase: number, phases: number): void {
    const { runner } = this;
    const { job, active } = runner.board;
    const passes = this.plan.passes.length;
    const { from, to } = this.layers;
    const inner = { from: from + 1, to: Math.max(from + 1, to - 1) };
    const cuts = this.balances.stepping.cut(inner, active);
    const pieces = this.setCuts(cuts);
    job[WORD.depth] = 1;
    for (let phase = firstPhase; phase < firstPhase + phases; phase++) {
      job[WORD.firstPhase] = phase;
      const finishInner = this.post(JOB.pieces, pieces);
      runner.addLayers(from, inner.from, phase);
      runner.addLayers(inner.to, to, phase);
      runner.script.run();
      const finishExchange = this.exchange(phase % passes, this.parity ^ (Math.floor(phase / passes) & 1));
      finishInner();
      finishExchange();
    }
    this.learn('stepping', cuts);
  }

  /** Classes change only once all tiles have been scanned. */
  private sort(completedSteps: number, parity: number): void {
    const start = performance.now();
    const { board, sorter } = this.runner;
    const cuts = this.balances.scanning.cut(this.layers, board.active);
    board.job[WORD.parity] = parity;
    board.job[WORD.maySleep] = Number(mayFallAsleep(completedSteps));
    const pieces = this.setCuts(cuts);
    this.run(JOB.scan, pieces);
    this.learn('scanning', cuts);
    const isWorthSharing = sorter.tilesOfChangedBands() > TILES_WORTH_SHARING;
    this.run(JOB.list, isWorthSharing ? pieces : this.setCuts([this.layers.from, this.layers.to]));
    this.sortSeconds += (performance.now() - start) / 1000;
  }

  /** Returns the number of pieces. */
  private setCuts(cuts: readonly number[]): number {
    this.runner.cuts.set(cuts);
    return cuts.length - 1;
  }

  private learn(balance: keyof Stepper['balances'], cuts: readonly number[]): void {
    this.balances[balance].learn(cuts, this.runner.milliseconds);
    this.runner.milliseconds.fill(0);
  }

  /** Returns a function that takes what is left of the job, and waits for the rest. */
  private post(kind: JobKind, items: number): () => void {
    const { board, work } = this.runner;
    board.job[WORD.kind] = kind;
    const number = board.post(items);
    return () => {
      board.take(number, 0, work);
      board.waitUntilDone();
    };
  }

  private run(kind: JobKind, items: number): void {
    const { board, work } = this.runner;
    if (items > 1) return this.post(kind, items)();
    [board.job[WORD.kind], board.job[WORD.items]] = [kind, items];
    work(0);
  }
}
