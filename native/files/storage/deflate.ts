import { deflateSync } from 'node:zlib';
import { BLOCK_BYTES } from './vti-header.ts';

/** zlib adds under 20 bytes to a block that it cannot shrink. */
export const MOST_DEFLATED_BYTES = BLOCK_BYTES + 1024;
/** Higher levels take several times as long on floating-point data, and save a few per cent. */
const COMPRESSION = { level: 1, chunkSize: MOST_DEFLATED_BYTES };

const last = { block: new Uint8Array(BLOCK_BYTES), length: -1, stream: new Uint8Array() };

/** Far from any interface one block is like the next, and is then compressed only once. */
export function deflateBlock(block: Uint8Array): Uint8Array {
  if (block.length === last.length && Buffer.compare(block, last.block.subarray(0, last.length)) === 0)
    return last.stream;
  last.block.set(block);
  last.length = block.length;
  last.stream = deflateSync(block, COMPRESSION);
  return last.stream;
}
