import { CAPACITY } from './layout.ts';
import type { CpuPlan } from './plan.ts';
import type { Runtime } from './runtime.ts';
import { controlWords } from './tasks.ts';

/** Each has a cache line to itself. The word after a counter counts the threads that sleep on it. */
const LINE = { posted: 0, done: 1, active: 2, failed: 3, ready: 4, job: 5 } as const;
const SLEEPERS = 1;
const TAKEN = 0;

/** A partner that is running arrives sooner than this, and one that is not needs the core. */
const SPIN_MILLISECONDS = 0.4;
const SPINS_PER_LOOK_AT_CLOCK = 16;
const CHECK_MILLISECONDS = 200;

/**
 * The first thread posts a job of several items, and any thread takes those that are left. So nobody ever waits for a
 * thread to arrive, only for an item that it has begun.
 */
export class JobBoard {
  /** The count of items, then what they are. It stays as it is until all of them are done. */
  readonly job: Int32Array;
  private readonly words: Int32Array;
  private readonly first: number;
  /** For each item, the ticket of the job in which it is free. A thread that comes late holds an old ticket. */
  private readonly tickets: Int32Array;
  private due = 0;

  constructor(runtime: Runtime, plan: CpuPlan) {
    const { control, tickets, threads } = plan.layout;
    this.words = controlWords(runtime, plan);
    this.first = control / 4;
    this.tickets = this.words.subarray(tickets / 4, tickets / 4 + threads.length);
    this.job = this.words.subarray(this.indexOf(LINE.job), this.indexOf(LINE.job + 1));
  }

  /** The threads that have started, the first included. */
  get ready(): number {
    return 1 + Atomics.load(this.words, this.indexOf(LINE.ready));
  }

  /** The threads that look for work. The others sleep, and leave their cores to other programs. */
  get active(): number {
    return Math.max(1, Atomics.load(this.words, this.indexOf(LINE.active)));
  }

  set active(threads: number) {
    Atomics.store(this.words, this.indexOf(LINE.active), threads);
    Atomics.notify(this.words, this.indexOf(LINE.active));
  }

  /** Returns the job's number. */
  post(items: number): number {
    const number = (Atomics.load(this.words, this.indexOf(LINE.posted)) + 1) | 0;
    this.due = (this.due + items) | 0;
    this.job[0] = items;
    for (let item = 0; item < items; item++) Atomics.store(this.tickets, item, ticketOf(number));
    this.raise(LINE.posted);
    return number;
  }

  /** Does the items that are still free. A thread starts with that of its own number, whose cells are in its cache. */
  take(number: number, thread: number, work: (item: number) => void): void {
    const [items, ticket] = [this.job[0], ticketOf(number)];
    for (let turn = 0; turn < items; turn++) {
      const item = (thread + turn) % items;
      const isFree = Atomics.load(this.tickets, item) === ticket;
      const before = isFree ? Atomics.compareExchange(this.tickets, item, ticket, TAKEN) : TAKEN;
      if (before !== ticket) continue;
      work(item);
      this.raise(LINE.done);
    }
  }

  waitUntilDone(): void {
    this.waitFor(LINE.done, this.due);
  }

  /** For the other threads: takes part in one job after another, until the thread is ended. */
  serve(thread: number, work: (item: number) => void, onReady: () => void): never {
    const activeAt = this.indexOf(LINE.active);
    this.raise(LINE.ready);
    onReady();
    try {
      for (let number = Atomics.load(this.words, this.indexOf(LINE.posted)); ;) {
        const active = Atomics.load(this.words, activeAt);
        if (thread < active) {
          number = this.waitFor(LINE.posted, (number + 1) | 0);
          if (thread < this.active) this.take(number, thread, work);
        } else Atomics.wait(this.words, activeAt, active);
      }
    } catch (error) {
      this.raise(LINE.failed);
      throw error;
    }
  }

  private raise(counter: number): void {
    const index = this.indexOf(counter);
    Atomics.add(this.words, index, 1);
    if (Atomics.load(this.words, index + SLEEPERS) > 0) Atomics.notify(this.words, index);
  }

  /** Returns the counter once it has reached a value. Counters may wrap around. */
  private waitFor(counter: number, value: number): number {
    const index = this.indexOf(counter);
    for (let spin = 0, start = 0; ; spin++) {
      const seen = Atomics.load(this.words, index);
      if (((seen - value) | 0) >= 0) return seen;
      if (spin === 0) start = performance.now();
      if (spin % SPINS_PER_LOOK_AT_CLOCK > 0 || performance.now() - start < SPIN_MILLISECONDS) continue;
      Atomics.add(this.words, index + SLEEPERS, 1);
      Atomics.wait(this.words, index, seen, CHECK_MILLISECONDS);
      Atomics.sub(this.words, index + SLEEPERS, 1);
      if (Atomics.load(this.words, this.indexOf(LINE.failed))) throw new Error('A compute thread failed.');
    }
  }

  private indexOf(line: number): number {
    return this.first + line * CAPACITY.controlWords;
  }
}

/** Odd, so never `TAKEN`. */
const ticketOf = (number: number): number => (number << 1) | 1;
