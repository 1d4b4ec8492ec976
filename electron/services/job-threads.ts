import { once } from 'node:events';
import { parentPort, Worker } from 'node:worker_threads';
import type { Reply } from '#core/api/api.ts';
import { asProblem, Failure } from '#native/files/storage/failure.ts';
import { scriptPath, type SCRIPTS } from '#native/scripts.ts';

/** A thread is kept this long for the next job, and then gives its memory back. */
const IDLE_MILLISECONDS = 30_000;

/** Runs each job on a thread of its own, so that the services keep answering. The script calls `answerJobs`. */
export class JobThreads<Job> {
  private readonly script: keyof typeof SCRIPTS;
  private idle?: { worker: Worker; timer: NodeJS.Timeout };

  constructor(script: keyof typeof SCRIPTS, closing: AbortSignal) {
    this.script = script;
    closing.addEventListener('abort', () => void this.takeIdle()?.terminate());
  }

  /** Aborting ends the thread, and rejects. */
  async run<Result>(job: Job, signal: AbortSignal): Promise<Result> {
    const worker = this.takeIdle() ?? new Worker(scriptPath(this.script), { execArgv: [] });
    worker.ref();
    worker.postMessage(job);
    let reply: Reply<Result>;
    try {
      [reply] = await once(worker, 'message', { signal });
    } catch (error) {
      await worker.terminate();
      throw error;
    }
    void this.takeIdle()?.terminate();
    worker.unref();
    this.idle = { worker, timer: setTimeout(() => this.takeIdle()?.terminate(), IDLE_MILLISECONDS).unref() };
    if (reply.ok) return reply.value;
    throw new Failure(reply.problem);
  }

  private takeIdle(): Worker | undefined {
    clearTimeout(this.idle?.timer);
    const worker = this.idle?.worker;
    this.idle = undefined;
    return worker;
  }
}

/** The other side of `JobThreads`. */
export function answerJobs<Job>(perform: (job: Job) => unknown): void {
  parentPort!.on('message', async (job: Job) => {
    try {
      parentPort!.postMessage({ ok: true, value: await perform(job) });
    } catch (error) {
      parentPort!.postMessage({ ok: false, problem: asProblem(error) });
    }
  });
}
