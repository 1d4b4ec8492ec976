import { Worker } from 'node:worker_threads';
import type { Samples } from '#core/language/grid/grid.ts';
import { scriptPath } from '#native/scripts.ts';
import { asProblem, Failure } from './failure.ts';
import { ownClaim } from './lock.ts';
import type { WriteJob, WriteReport } from './writer-thread.ts';

/** Compresses and writes files on a thread of its own, in the order given, while the caller goes on stepping. */
export class BackgroundWriter {
  private readonly worker: Worker;
  private readonly onFreed: (buffer: ArrayBuffer) => void;
  private readonly whenDone: (undefined | (() => void))[] = [];
  private queuedBytes = 0;
  private failure?: Failure;
  private wake?: () => void;

  /** It writes in the run's `folder`. `onFreed` gets back the memory of samples that are written. */
  constructor(folder: string, hasMesh: boolean, onFreed: (buffer: ArrayBuffer) => void) {
    this.worker = new Worker(scriptPath('writer'), {
      execArgv: [],
      workerData: { folder, claim: ownClaim(folder), hasMesh },
    });
    this.onFreed = onFreed;
    this.worker.on('message', (report: WriteReport) => this.receive(report));
    this.worker.on('error', (error) => this.receive({ problem: asProblem(error) }));
  }

  submit(job: WriteJob, onDone?: () => void): void {
    this.whenDone.push(onDone);
    this.worker.postMessage(job);
  }

  /**
   * The next samples of the image that was submitted last. The array is given away. Waits while more than `budgetBytes`
   * of samples are unwritten.
   */
  async feed(samples: Samples, budgetBytes: number): Promise<void> {
    const isOwn = samples.buffer instanceof ArrayBuffer && samples.byteLength === samples.buffer.byteLength;
    const given = isOwn ? samples : samples.slice();
    this.queuedBytes += given.byteLength;
    this.worker.postMessage(given, [given.buffer as ArrayBuffer]);
    await this.until(() => this.queuedBytes <= budgetBytes);
  }

  /** Gives up the image that is being fed. Its `onDone` is not called. */
  abandonImage(): void {
    this.whenDone.fill(undefined, -1);
    this.worker.postMessage(undefined);
  }

  /** Throws if a write has failed. */
  check(): void {
    if (this.failure) throw this.failure;
  }

  drain(): Promise<void> {
    return this.until(() => this.whenDone.length === 0);
  }

  /** Drops whatever is unwritten. */
  async close(): Promise<void> {
    await this.worker.terminate();
  }

  private async until(isMet: () => boolean): Promise<void> {
    for (this.check(); !isMet(); this.check()) await new Promise<void>((resolve) => (this.wake = resolve));
  }

  private receive(report: WriteReport): void {
    if ('problem' in report) this.failure ??= new Failure(report.problem);
    else if ('freed' in report) {
      this.queuedBytes -= report.freed.byteLength;
      this.onFreed(report.freed);
    } else this.whenDone.shift()?.();
    this.wake?.();
  }
}
