import { CAPACITY } from './layout.ts';
import type { CpuPlan } from './plan.ts';
import type { Runtime } from './runtime.ts';
import { controlWords } from './tasks.ts';

/** Each counter has a cache line to itself. Two for each thread follow these, for its lowest and highest band. */
export const COUNTER = { orders: 0, arrivals: 1, halo: 2, failed: 3, firstEdge: 4 } as const;

/** A partner that is running arrives sooner than this, and one that is not needs the core. */
const SPIN_MILLISECONDS = 0.4;
const SPINS_PER_LOOK_AT_CLOCK = 16;
/** The word after a counter counts the threads that sleep on it. */
const SLEEPERS = 1;
const CHECK_MILLISECONDS = 200;

/** Counters that threads raise and wait for. They may wrap around. */
export class Counters {
  waitedMilliseconds = 0;
  private readonly words: Int32Array;
  private readonly first: number;
  private readonly threads: number;
  private barriers = 0;

  constructor(runtime: Runtime, plan: CpuPlan) {
    this.words = controlWords(runtime, plan);
    this.first = plan.layout.control / 4;
    this.threads = plan.layout.threads.length;
  }

  /** Words beside the `orders` counter, for the order itself. */
  get order(): Int32Array {
    return this.words.subarray(this.first + SLEEPERS + 1, this.first + CAPACITY.controlWords);
  }

  raise(counter: number): void {
    const index = this.indexOf(counter);
    Atomics.add(this.words, index, 1);
    if (Atomics.load(this.words, index + SLEEPERS) > 0) Atomics.notify(this.words, index);
  }

  waitFor(counter: number, value: number): void {
    const index = this.indexOf(counter);
    if (((Atomics.load(this.words, index) - value) | 0) >= 0) return;
    const start = performance.now();
    for (let spin = 1; ; spin++) {
      const seen = Atomics.load(this.words, index);
      if (((seen - value) | 0) >= 0) break;
      if (spin % SPINS_PER_LOOK_AT_CLOCK > 0 || performance.now() - start < SPIN_MILLISECONDS) continue;
      Atomics.add(this.words, index + SLEEPERS, 1);
      Atomics.wait(this.words, index, seen, CHECK_MILLISECONDS);
      Atomics.sub(this.words, index + SLEEPERS, 1);
      if (Atomics.load(this.words, this.indexOf(COUNTER.failed))) throw new Error('A compute thread failed.');
    }
    this.waitedMilliseconds += performance.now() - start;
  }

  barrier(): void {
    if (this.threads === 1) return;
    this.barriers = (this.barriers + this.threads) | 0;
    this.raise(COUNTER.arrivals);
    this.waitFor(COUNTER.arrivals, this.barriers);
  }

  private indexOf(counter: number): number {
    return this.first + counter * CAPACITY.controlWords;
  }
}
