import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { scriptPath } from '#native/scripts.ts';
import { callStrips, Strip, type StripPlan } from '#core/models/cahn-hilliard/schemes/strip.ts';

/** Strips shared out among threads. The calling thread takes the first share. */
export class StripTeam {
  private readonly own: Strip[];
  private readonly workers: Worker[];
  private readonly count: number;

  constructor(plans: readonly StripPlan[], threads: number) {
    this.count = threads;
    const [first, ...others] = this.sharesOf(plans);
    this.workers = others.map((workerData) => new Worker(scriptPath('strip-worker'), { workerData, execArgv: [] }));
    this.own = first.map((plan) => new Strip(plan));
  }

  /** All strips at once. Those whose input is null rest. */
  async call<Method extends keyof Strip>(
    method: Method,
    inputs: readonly (Parameters<Strip[Method]>[0] | null)[],
  ): Promise<ReturnType<Strip[Method]>[]> {
    const [first, ...others] = this.sharesOf(inputs);
    const replies = this.workers.map((worker, index) => {
      worker.postMessage([method, others[index]]);
      return once(worker, 'message');
    });
    const results = callStrips(this.own, method, first);
    return results.concat(...(await Promise.all(replies)).map(([reply]) => reply)) as ReturnType<Strip[Method]>[];
  }

  async dispose(): Promise<void> {
    await Promise.all(this.workers.map((worker) => worker.terminate()));
  }

  private sharesOf<Item>(items: readonly Item[]): Item[][] {
    const edge = (thread: number): number => Math.round((thread * items.length) / this.count);
    return Array.from({ length: this.count }, (_, thread) => items.slice(edge(thread), edge(thread + 1)));
  }
}
