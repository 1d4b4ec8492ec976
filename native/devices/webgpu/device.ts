import {
  type Box,
  copyOverlap,
  intersect,
  type Samples,
  sizeOf,
  slicesOf,
  triple,
  type Triple,
  volumeOf,
} from '#core/language/grid/grid.ts';
import { SIGNAL } from '#core/language/stencil/kernels.ts';
import { combineReductions } from '#native/engine/collectives.ts';
import type { DeviceRequest, GridDevice } from '#native/engine/device.ts';
import { mayFallAsleep, sortsAfter } from '#native/engine/tiles.ts';
import { PIECE_CELLS } from '#native/engine/window.ts';
import type { Chunk, Shared } from './chunk.ts';
import { Halos } from './halos.ts';
import { jobBytes } from './pipelines.ts';
import type { Recorder } from './recorder.ts';
import { JOB } from './wgsl-cells.ts';
import { TILE_ARRAY, WIDE_GROUP } from './wgsl-programs.ts';

/** Drivers reset a GPU whose submit takes about two seconds. */
const SUBMIT_SECONDS = 0.1;

/** A slab on a GPU. Steps, sorts and reductions stay on the device, so a lone rank reads nothing back while it steps. */
export class GpuDevice implements GridDevice {
  readonly info: GridDevice['info'];
  readonly tile: Triple;
  readonly timings = { kernels: 0, copies: 0, communication: 0 };
  /** One for each pass. */
  pipelines: GPUComputePipeline[] = [];
  private readonly shared: Shared;
  private readonly chunks: readonly Chunk[];
  private readonly request: DeviceRequest;
  private readonly halos: Halos;
  private parity = 0;
  private stepsPerSubmit = 1;

  constructor(shared: Shared, chunks: readonly Chunk[], request: DeviceRequest, info: GridDevice['info']) {
    this.shared = shared;
    this.chunks = chunks;
    this.request = request;
    this.info = info;
    this.tile = shared.geometry.tile;
    this.halos = new Halos(shared, chunks, request.slab, request.communicator);
  }

  async advance(completedSteps: number, count: number, signals: Float64Array): Promise<void> {
    const start = performance.now();
    const communicated = this.halos.seconds;
    // A sort reads the row after its step, so there is one more.
    this.writeJobs(
      count + 1,
      signals,
      (words, row) => (words[JOB.sleepy] = Number(mayFallAsleep(completedSteps + row))),
    );
    if (this.request.communicator.size > 1) await this.stepAmongRanks(completedSteps, count);
    else this.stepAlone(completedSteps, count);
    await this.shared.session.finished();
    this.parity ^= count & 1;
    const seconds = (performance.now() - start) / 1000;
    this.stepsPerSubmit = Math.max(
      1,
      Math.min(2 * this.stepsPerSubmit + count, Math.floor((SUBMIT_SECONDS * count) / seconds)),
    );
    this.timings.communication += this.halos.seconds - communicated;
    this.timings.kernels += seconds - (this.halos.seconds - communicated);
  }

  async reduce(name: 'observe' | 'front', signals: Float64Array): Promise<number[]> {
    const { session, kernels, spare } = this.shared;
    const count = kernels[name]!.reductions.length;
    const shares: Float32Array[] = [];
    this.writeJobs(1, signals);
    for (const chunk of this.chunks) {
      const groups = Math.ceil(chunk.tileCount / WIDE_GROUP);
      const results = await session.download(4 * count * groups, (recorder, target) => {
        chunk.serve(recorder.compute, name, 0);
        chunk.serve(recorder.compute, `${name}Again`, 0, groups);
        recorder.copy(spare, 4 * count * chunk.tileCount, target, 0, 4 * count * groups);
      });
      for (let group = 0; group < groups; group++) shares.push(new Float32Array(results, 4 * count * group, count));
    }
    return combineReductions(kernels[name]!, shares);
  }

  read(field: number, box: Box): Promise<Samples> {
    return this.gather(field, box, 1);
  }

  thinned(field: number, stride: number): Promise<Samples> {
    return this.gather(field, everyNth(this.request.slab.box, stride), stride);
  }

  async write(field: number, box: Box, values: Samples): Promise<void> {
    const { session, spare } = this.shared;
    for (const { chunk, piece } of this.piecesOf(box, 1)) {
      const part = new Float32Array(volumeOf(piece));
      copyOverlap(values, box, part, piece);
      session.device.queue.writeBuffer(spare, 0, part);
      this.writeTransferJob(field, piece, 1);
      session.submit(({ compute }) => chunk.serve(compute, 'unpack', 0, Math.ceil(part.length / WIDE_GROUP)));
      await session.finished();
    }
  }

  async refresh(tileClasses?: Uint8Array): Promise<void> {
    const { session, kernels } = this.shared;
    this.writeJobs(1, new Float64Array(0));
    let first = 0;
    for (const chunk of this.chunks) {
      const pending = new Uint32Array(chunk.tileCount);
      if (tileClasses) pending.set(tileClasses.subarray(first, (first += chunk.tileCount)));
      session.device.queue.writeBuffer(chunk.tiles, chunk.tileArray(TILE_ARRAY.pending), pending);
      session.submit(({ compute }) => {
        chunk.serve(compute, 'images', 0);
        chunk.relist(compute, 0);
      });
    }
    const fields = [...kernels.fields.keys()];
    for (const buffer of [0, 1]) {
      if (this.request.communicator.size > 1) await this.halos.exchangeAround(fields, buffer, () => {});
      else session.submit((recorder) => this.halos.copyBetweenChunks(recorder, fields, buffer));
    }
    // With all tiles full, a step takes longer than those that were timed.
    this.stepsPerSubmit = Math.ceil(this.stepsPerSubmit / 2);
    await session.finished();
  }

  async tileClasses(): Promise<Uint8Array> {
    const classes: Uint8Array[] = [];
    for (const chunk of this.chunks) {
      const words = await this.shared.session.download(4 * chunk.tileCount, (recorder, target) =>
        recorder.copy(chunk.tiles, chunk.tileArray(TILE_ARRAY.classes), target, 0, 4 * chunk.tileCount),
      );
      classes.push(Uint8Array.from(new Uint32Array(words)));
    }
    return new Uint8Array(Buffer.concat(classes));
  }

  dispose(): Promise<void> {
    return this.shared.session.close();
  }

  private stepAlone(completedSteps: number, count: number): void {
    const { session, kernels } = this.shared;
    for (let first = 0; first < count; first += this.stepsPerSubmit) {
      session.submit((recorder) => {
        for (let row = first; row < Math.min(count, first + this.stepsPerSubmit); row++) {
          kernels.passes.forEach(({ writes }, pass) => {
            for (const chunk of this.chunks) chunk.step(recorder.compute, this.pipelines[pass], pass, row);
            this.halos.copyBetweenChunks(recorder, writes, this.writtenBuffer(row));
          });
          this.sortIfDue(recorder, completedSteps, row + 1);
        }
      });
    }
  }

  private async stepAmongRanks(completedSteps: number, count: number): Promise<void> {
    const { session, kernels } = this.shared;
    for (let row = 0; row < count; row++) {
      for (const [pass, { writes }] of kernels.passes.entries()) {
        await this.halos.exchangeAround(writes, this.writtenBuffer(row), ({ compute }, chunk) =>
          chunk.step(compute, this.pipelines[pass], pass, row),
        );
      }
      session.submit((recorder) => this.sortIfDue(recorder, completedSteps, row + 1));
    }
  }

  private writtenBuffer(row: number): number {
    return this.parity ^ (row & 1) ^ 1;
  }

  private sortIfDue(recorder: Recorder, completedSteps: number, row: number): void {
    if (!this.shared.kernels.quiet || !sortsAfter(completedSteps + row)) return;
    for (const chunk of this.chunks) {
      chunk.serve(recorder.compute, 'scan', row);
      chunk.relist(recorder.compute, row);
    }
  }

  private writeJobs(rows: number, signals: Float64Array, extend?: (words: Int32Array, row: number) => void): void {
    const { session, kernels, jobs } = this.shared;
    const length = jobBytes(kernels) / 4;
    const words = new Int32Array(rows * length);
    const reals = new Float32Array(words.buffer);
    for (let row = 0; row < rows; row++) {
      const own = signals.subarray(row * kernels.signalCount, (row + 1) * kernels.signalCount);
      words[row * length + JOB.parity] = this.parity ^ (row & 1);
      words[row * length + JOB.stepKey] = own[SIGNAL.stepKey] ?? 0;
      reals.set(own, row * length + JOB.signals);
      extend?.(words.subarray(row * length), row);
    }
    session.device.queue.writeBuffer(jobs, 0, words);
  }

  private writeTransferJob(field: number, piece: Box, stride: number): void {
    const job = [field, ...piece.from.map((index) => index * stride), stride, ...sizeOf(piece)];
    this.writeJobs(1, new Float64Array(0), (words) => words.set(job, JOB.field));
  }

  /** `box` counts every `stride`-th cell. */
  private piecesOf(box: Box, stride: number): { chunk: Chunk; piece: Box }[] {
    return this.chunks.flatMap((chunk) => {
      const own = intersect(box, everyNth(chunk.box, stride));
      return volumeOf(own) > 0 ? slicesOf(own, PIECE_CELLS).map((piece) => ({ chunk, piece })) : [];
    });
  }

  private async gather(field: number, box: Box, stride: number): Promise<Samples> {
    const { session, spare } = this.shared;
    const values = new Float32Array(volumeOf(box));
    for (const { chunk, piece } of this.piecesOf(box, stride)) {
      this.writeTransferJob(field, piece, stride);
      const bytes = await session.download(4 * volumeOf(piece), (recorder, target) => {
        chunk.serve(recorder.compute, 'pack', 0, Math.ceil(volumeOf(piece) / WIDE_GROUP));
        recorder.copy(spare, 0, target, 0, 4 * volumeOf(piece));
      });
      copyOverlap(new Float32Array(bytes), piece, values, box);
    }
    return values;
  }
}

function everyNth({ from, to }: Box, stride: number): Box {
  return { from: triple((axis) => Math.ceil(from[axis] / stride)), to: triple((axis) => Math.ceil(to[axis] / stride)) };
}
