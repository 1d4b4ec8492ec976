import { cp, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { Measurement } from '#core/api/bench.ts';
import { cellCount } from '#core/language/grid/grid.ts';
import { type Case, prepareCase } from '#core/project/case.ts';
import type { RunRecord } from '#core/project/run.ts';
import type { DeviceChoice, Timings } from '#core/simulation/device.ts';
import type { Series } from '#core/simulation/solver.ts';
import { Failure } from '#native/files/storage/failure.ts';
import { readRecord } from '#native/files/storage/record.ts';
import { createRun, readFrame } from '#native/files/storage/run-folder.ts';
import { readSeries } from '#native/files/storage/series.ts';
import { startCompute } from '#native/run/process.ts';

/** A cell is in the interface while φ is further than this from both 0 and 1. */
const BULK = 1e-5;

export interface Timed {
  measurement: Measurement;
  series: Series;
  peakBytes: number;
}

/** Times real runs: each in a compute process of its own, with its samples, frames and checkpoint. */
export class Timer {
  private readonly scratch: string;
  private readonly signal?: AbortSignal;

  constructor(scratch: string, signal?: AbortSignal) {
    this.scratch = scratch;
    this.signal = signal;
  }

  /** `steps` of a case, from its start or from where the run in the folder `from` ended. */
  async time(settings: Case, device: DeviceChoice, steps: number, from?: string): Promise<Timed> {
    const folder = join(this.scratch, 'timed');
    await rm(folder, { recursive: true, force: true });
    await (from ? cp(from, folder, { recursive: true }) : createRun(folder, settings, { targetStep: steps }));
    const before = await readRecord(folder);
    const { record, peakBytes } = await this.runTo(folder, device, before.step + steps);
    const timings = { ...record.timings };
    for (const part of Object.keys(timings) as (keyof Timings)[]) timings[part] -= before.timings[part];
    const { backend, threads, ranks } = record.device!;
    const cells = cellCount(prepareCase(settings).grid.cells);
    const measurement = {
      backend,
      threads,
      ranks,
      cells,
      steps,
      mlups: (cells * steps) / timings.solve / 1e6,
      timings,
    };
    return { measurement, series: await readSeries(folder), peakBytes };
  }

  /** Runs a case in stretches of `steps` until the interface takes up `share` of the cells, or grows no more. */
  async grow(settings: Case, steps: number, share: number): Promise<{ folder: string; share: number }> {
    const folder = join(this.scratch, 'grown');
    await createRun(folder, settings, { targetStep: steps, overwrite: true });
    for (let [target, reached] = [steps, 0]; ;) {
      const { record } = await this.runTo(folder, {}, target);
      const { phi } = (await readFrame(folder, { index: record.frames - 1, fields: ['phi'] })).fields;
      const now = phi.filter((value) => value > BULK && value < 1 - BULK).length / phi.length;
      if (now >= share || now <= reached) return { folder, share: now };
      // The interface grows about in step with time.
      [target, reached] = [Math.ceil(target * Math.min(2, (1.02 * share) / now)), now];
    }
  }

  private async runTo(
    folder: string,
    device: DeviceChoice,
    targetStep: number,
  ): Promise<{ record: RunRecord; peakBytes: number }> {
    this.signal?.throwIfAborted();
    const { result, kill } = startCompute('run', { folder, device, targetStep, previews: false });
    this.signal?.addEventListener('abort', kill);
    const ended = await result.finally(() => this.signal?.removeEventListener('abort', kill));
    const cut = { place: 'bench', cause: 'A timed run was cut short.', remedy: 'Start the benchmark again.' };
    if (ended.record.status !== 'completed') throw new Failure(ended.record.failure ?? cut);
    return ended;
  }
}
