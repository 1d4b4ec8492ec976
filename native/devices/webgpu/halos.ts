import type { Communicator } from '#native/engine/communicator.ts';
import { haloTransfers, type Slab } from '#native/engine/slab.ts';
import type { Chunk, Shared } from './chunk.ts';
import type { Recorder } from './recorder.ts';

/** Fills the ghost layers between chunks: on the GPU within a rank, and through the host between ranks. */
export class Halos {
  seconds = 0;
  private readonly shared: Shared;
  private readonly chunks: readonly Chunk[];
  private readonly slab: Slab;
  private readonly communicator: Communicator;
  private readonly bytes: number;
  /** Pairs of a chunk and the one above it. */
  private readonly joints: Chunk[][];

  constructor(shared: Shared, chunks: readonly Chunk[], slab: Slab, communicator: Communicator) {
    this.shared = shared;
    this.chunks = chunks;
    this.slab = slab;
    this.communicator = communicator;
    this.bytes = 4 * shared.geometry.strides[slab.axis];
    this.joints = chunks.slice(1).map((upper, index) => [chunks[index], upper]);
    const isRing = communicator.size === 1 && chunks.length > 1 && slab.neighbours[0] !== undefined;
    if (isRing) this.joints.push([chunks.at(-1)!, chunks[0]]);
  }

  copyBetweenChunks(recorder: Recorder, fields: readonly number[], buffer: number): void {
    for (const pair of this.joints) {
      for (const field of fields) {
        for (const [index, source] of pair.entries()) {
          const target = pair[1 - index];
          const [from, to] = [source.layer(field, buffer, 1 - index, false), target.layer(field, buffer, index, true)];
          recorder.copy(source.cells, from, target.cells, to, this.bytes);
        }
      }
    }
  }

  /** Runs `work` on the outer chunks, and exchanges their edges while the GPU runs it on the inner ones. */
  async exchangeAround(
    fields: readonly number[],
    buffer: number,
    work: (recorder: Recorder, chunk: Chunk) => void,
  ): Promise<void> {
    const { chunks, bytes, slab } = this;
    const { session } = this.shared;
    const outer = [chunks[0], chunks.at(-1)!];
    const place = (index: number, side: number): number => (2 * index + side) * bytes;
    const edges = await session.download(
      place(fields.length, 0),
      (recorder, target) => {
        for (const chunk of new Set(outer)) work(recorder, chunk);
        fields.forEach((field, index) =>
          outer.forEach((chunk, side) =>
            recorder.copy(chunk.cells, chunk.layer(field, buffer, side, false), target, place(index, side), bytes),
          ),
        );
      },
      () =>
        session.submit((recorder) => {
          for (const chunk of chunks.slice(1, -1)) work(recorder, chunk);
          this.copyBetweenChunks(recorder, fields, buffer);
        }),
    );
    const start = performance.now();
    const ghosts = new ArrayBuffer(edges.byteLength);
    const transfers = fields.flatMap((field, index) =>
      haloTransfers(slab, field, {
        edge: (side) => new Uint8Array(edges, place(index, side), bytes),
        ghost: (side) => new Uint8Array(ghosts, place(index, side), bytes),
      }),
    );
    this.communicator.startExchange(transfers)();
    for (const [side, chunk] of outer.entries()) {
      if (slab.neighbours[side] === undefined) continue;
      fields.forEach((field, index) =>
        session.device.queue.writeBuffer(
          chunk.cells,
          chunk.layer(field, buffer, side, true),
          ghosts,
          place(index, side),
          bytes,
        ),
      );
    }
    this.seconds += (performance.now() - start) / 1000;
  }
}
