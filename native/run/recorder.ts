import { join } from 'node:path';
import type { RunUpdate } from '#core/api/runs.ts';
import { cellCount, type Samples, slicesOf, triple, volumeOf } from '#core/language/grid/grid.ts';
import { OUTPUT_BYTES_PER_CELL } from '#core/project/preflight.ts';
import type { FrameEntry, RunRecord } from '#core/project/run.ts';
import type { Simulation } from '#core/simulation/simulation.ts';
import type { Solver } from '#core/simulation/solver.ts';
import { gatherNumbers } from '#native/engine/collectives.ts';
import type { Communicator } from '#native/engine/communicator.ts';
import { keepSpare } from '#native/engine/spare-memory.ts';
import { CHECKPOINT_FOLDER, STATE_FILE, stateText } from '#native/files/storage/checkpoint.ts';
import { FRAME_LIST_FILE, FRAMES_FOLDER, imageNames, meshFrameName } from '#native/files/storage/frame-list.ts';
import { catchUp, withHeldFiles } from '#native/files/storage/newer.ts';
import { RECORD_FILE, recordText } from '#native/files/storage/record.ts';
import { SERIES_FILE } from '#native/files/storage/series.ts';
import { parallelImageText, type StoredArray } from '#native/files/storage/vti-header.ts';
import { typeOf } from '#native/files/storage/vti-write.ts';
import { BackgroundWriter } from '#native/files/storage/writer.ts';
import type { History } from './history.ts';

/** Fields are copied out of the solver in parts of this many cells. */
export const COPY_CELLS = 1 << 20;
const BUFFER_BYTES = 64e6;
/** Enough to keep the writer busy, and so little that the same memory goes round. */
const SHORT_QUEUE_BYTES = 16e6;
/** The lists are written whole each time, so the longer they are, the less often. */
const PUBLISH = { leastMilliseconds: 200, idleMilliseconds: 10_000, bytesPerMillisecond: 2000 };
/** When a run pauses or ends, time for a scanner or a reader to let go of a file. */
const CATCH_UP_SECONDS = 1;

interface Parts {
  folder: string;
  simulation: Simulation;
  communicator: Communicator;
  record: RunRecord;
  history: History;
  report(update: RunUpdate): void;
}

/**
 * Puts a run on the disk. Every rank writes its own pieces; the first rank lists an image once all of them are whole,
 * and reports samples and frames only once they can be read back.
 */
export class Recorder {
  /** How many of this rank's pieces are on the disk. */
  piecesWritten = 0;
  /** Whether the caller will wait for the disk before it steps again. A long queue would then gain nothing. */
  willFlush = false;
  private readonly parts: Parts;
  private readonly writer: BackgroundWriter;
  private readonly queueBytes: number;
  /** What to do when each image is whole, in order. */
  private readonly unlisted: (() => void)[] = [];
  private listed = 0;
  private fresh: { rows: Record<string, number>[]; frames: FrameEntry[] } = { rows: [], frames: [] };
  private publishedAt = -Infinity;
  private nextPublish = 0;

  constructor(parts: Parts) {
    const { simulation, communicator } = parts;
    const cells = cellCount(simulation.grid.cells) / communicator.size;
    this.parts = parts;
    this.queueBytes = BUFFER_BYTES + OUTPUT_BYTES_PER_CELL * cells;
    this.writer = new BackgroundWriter(parts.folder, simulation.mesh !== undefined, keepSpare);
  }

  sample(row: Record<string, number>): void {
    if (!this.isRoot) return;
    this.parts.history.addRow(row);
    this.fresh.rows.push(row);
  }

  async frame(solver: Solver): Promise<void> {
    const { step, time } = solver;
    const names = this.parts.simulation.fields.map(({ name }) => name);
    const narrow = (samples: Samples): Samples =>
      solver.device.precision === 'f32' && samples instanceof Float64Array ? new Float32Array(samples) : samples;
    const list = (file: string): void => void this.fresh.frames.push(this.parts.history.addFrame({ step, time, file }));
    if (!solver.meshFields) return this.image(solver, FRAMES_FOLDER, names, narrow, list);
    const frame = { step, time, grid: solver.grid, ...solver.meshFields() };
    const path = join(this.parts.folder, FRAMES_FOLDER, meshFrameName(step));
    this.writer.submit({ kind: 'mesh', path, frame }, () => this.piecesWritten++);
    this.unlisted.push(() => list(meshFrameName(step)));
  }

  async checkpoint(solver: Solver): Promise<void> {
    const [step, state] = [solver.step, await solver.saveState()];
    const list = (file: string): void => {
      this.publish(true);
      this.text(join(CHECKPOINT_FOLDER, STATE_FILE), stateText(file, state));
      this.prune(CHECKPOINT_FOLDER, [], step);
    };
    await this.image(solver, CHECKPOINT_FOLDER, solver.stateFields, (samples) => samples, list);
  }

  /** Lists the images that every rank has written, and brings the lists on the disk up to date if it is time. */
  settle(piecesOnEveryRank: number): void {
    this.writer.check();
    for (; this.listed < piecesOnEveryRank; this.listed++) this.unlisted.shift()?.();
    const hasNews = this.fresh.rows.length + this.fresh.frames.length > 0;
    const now = performance.now();
    if (now > this.nextPublish && (hasNews || now - this.publishedAt > PUBLISH.idleMilliseconds)) this.publish(false);
  }

  /** Collective. Returns when all that was handed in is on the disk. */
  async flush(): Promise<void> {
    await this.writer.drain();
    gatherNumbers(this.parts.communicator, [0]);
    this.settle(this.piecesWritten);
    this.publish(true);
    await this.writer.drain();
    gatherNumbers(this.parts.communicator, [0]);
  }

  /** After `flush`: removes the frames that are no longer listed, and notes the files that are still held. */
  async tidy(): Promise<void> {
    if (!this.isRoot) return;
    const { folder, history, record } = this.parts;
    const steps = history.frames.map(({ step }) => step);
    this.prune(FRAMES_FOLDER, steps, Infinity);
    await this.writer.drain();
    Object.assign(record, withHeldFiles(record, await catchUp(folder, CATCH_UP_SECONDS)));
  }

  /** After a failure: keeps what can be kept without the other ranks, and ends the writing thread. */
  async salvage(): Promise<void> {
    if (this.parts.communicator.size === 1) await this.flush().catch(() => {});
    await this.close();
  }

  close(): Promise<void> {
    return this.writer.close();
  }

  private get isRoot(): boolean {
    return this.parts.communicator.rank === 0;
  }

  private text(name: string, text: string, onDone?: () => void): number {
    this.writer.submit({ kind: 'text', path: join(this.parts.folder, name), text }, onDone);
    return text.length;
  }

  private prune(folder: string, keep: number[], before: number): void {
    this.writer.submit({ kind: 'prune', folder: join(this.parts.folder, folder), keep, before });
  }

  private async image(
    solver: Solver,
    folder: string,
    names: readonly string[],
    convert: (samples: Samples) => Samples,
    list: (file: string) => void,
  ): Promise<void> {
    const { communicator } = this.parts;
    const { step, time, grid, owned } = solver;
    const { file, pieces } = imageNames(step, communicator.size);
    const boxes = gatherNumbers(communicator, [...owned.from, ...owned.to]).map((corners, rank) => ({
      box: { from: triple((axis) => corners[axis]), to: triple((axis) => corners[3 + axis]) },
      file: pieces[rank],
    }));
    const path = join(this.parts.folder, folder, pieces[communicator.rank]);
    this.writer.submit(
      { kind: 'image', path, piece: { step, time, grid, box: owned }, names },
      () => this.piecesWritten++,
    );
    const arrays: Omit<StoredArray, 'offset'>[] = [];
    try {
      for (const [index, name] of names.entries()) {
        for (const box of slicesOf(owned, COPY_CELLS)) {
          const samples = convert(await solver.read(name, box));
          if (samples.length !== volumeOf(box)) throw new Error(`The solver gave a wrong count of values for ${name}.`);
          arrays[index] = { name, type: typeOf(samples) };
          await this.writer.feed(samples, this.willFlush ? SHORT_QUEUE_BYTES : this.queueBytes);
        }
      }
    } catch (error) {
      this.writer.abandonImage();
      throw error;
    }
    if (!this.isRoot) return;
    this.unlisted.push(() => {
      if (communicator.size > 1) this.text(join(folder, file), parallelImageText(grid, arrays, boxes));
      list(file);
    });
  }

  private publish(everything: boolean): void {
    if (!this.isRoot) return;
    const { history, record, report } = this.parts;
    const { rows, frames } = this.fresh;
    this.fresh = { rows: [], frames: [] };
    record.frames = history.frames.length;
    let bytes = 0;
    if (everything || rows.length > 0) bytes += this.text(SERIES_FILE, history.seriesText());
    if (everything || frames.length > 0) bytes += this.text(FRAME_LIST_FILE, history.frameListText());
    this.nextPublish = Infinity;
    this.text(RECORD_FILE, recordText(record), () => {
      this.publishedAt = performance.now();
      // The first frame is not kept waiting.
      const pause = record.frames === 0 ? 0 : PUBLISH.leastMilliseconds;
      this.nextPublish = this.publishedAt + Math.max(pause, bytes / PUBLISH.bytesPerMillisecond);
      if (rows.length > 0) report({ type: 'samples', rows });
      for (const frame of frames) report({ type: 'frame', frame });
    });
  }
}
