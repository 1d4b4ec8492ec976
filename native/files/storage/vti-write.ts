import type { FileHandle } from 'node:fs/promises';
import { type Samples, volumeOf } from '#core/language/grid/grid.ts';
import { bytesOf } from '#core/language/text/bytes.ts';
import { deflateBlock, MOST_DEFLATED_BYTES } from './deflate.ts';
import { fillWhole, type Placing } from './files.ts';
import { BLOCK_BYTES, DATA_END, imageHeader, type ImagePiece, type StoredArray } from './vti-header.ts';

/** Compressed blocks are gathered up to this size for one write. */
const WRITE_BYTES = 1 << 18;

export function typeOf(samples: Samples): StoredArray['type'] {
  return samples instanceof Float32Array ? 'Float32' : 'Float64';
}

/** A write may stop short, as when the disk is nearly full. */
async function writeAt(file: FileHandle, bytes: Uint8Array, position: number): Promise<number> {
  for (let done = 0; done < bytes.length;) {
    done += (await file.write(bytes, done, bytes.length - done, position + done)).bytesWritten;
  }
  return position + bytes.length;
}

/** Writes VTK's table of block sizes and the blocks. Returns where they end. */
async function writeArray(
  file: FileHandle,
  start: number,
  cells: number,
  next: () => Promise<Samples>,
  room: Record<'block' | 'packed', Uint8Array>,
): Promise<{ type: StoredArray['type']; end: number }> {
  let samples = await next();
  const type = typeOf(samples);
  const total = cells * samples.BYTES_PER_ELEMENT;
  const table = [Math.ceil(total / BLOCK_BYTES), BLOCK_BYTES, total % BLOCK_BYTES];
  let end = start + 8 * (table.length + table[0]);
  const { block, packed } = room;
  let [filled, taken, gathered] = [0, 0, 0];
  for (;;) {
    const bytes = bytesOf(samples);
    for (let at = 0; at < bytes.length;) {
      const part = bytes.subarray(at, at + BLOCK_BYTES - filled);
      block.set(part, filled);
      [at, filled, taken] = [at + part.length, filled + part.length, taken + part.length];
      if (filled < BLOCK_BYTES && taken < total) continue;
      const stream = deflateBlock(block.subarray(0, filled));
      packed.set(stream, gathered);
      table.push(stream.length);
      [filled, gathered] = [0, gathered + stream.length];
      if (gathered < WRITE_BYTES && taken < total) continue;
      end = await writeAt(file, packed.subarray(0, gathered), end);
      gathered = 0;
    }
    if (taken >= total) break;
    samples = await next();
  }
  await writeAt(file, new Uint8Array(BigUint64Array.from(table, BigInt).buffer), start);
  return { type, end };
}

/** Writes a `.vti` file of cell data. `next` gives the samples in storage order, part by part, field by field. */
export function writeImage(
  path: string,
  piece: ImagePiece,
  names: readonly string[],
  next: () => Promise<Samples>,
  place?: Placing,
): Promise<void> {
  const fill = async (file: FileHandle): Promise<void> => {
    const arrays = names.map((name): StoredArray => ({ name, type: 'Float32', offset: 0 }));
    const dataStart = Buffer.byteLength(imageHeader(piece, arrays));
    const room = { block: new Uint8Array(BLOCK_BYTES), packed: new Uint8Array(WRITE_BYTES + MOST_DEFLATED_BYTES) };
    let position = dataStart;
    for (const array of arrays) {
      const { type, end } = await writeArray(file, position, volumeOf(piece.box), next, room);
      Object.assign(array, { type, offset: position - dataStart });
      position = end;
    }
    await writeAt(file, Buffer.from(DATA_END), position);
    await writeAt(file, Buffer.from(imageHeader(piece, arrays)), 0);
  };
  return fillWhole(path, fill, place);
}
