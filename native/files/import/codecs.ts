import { createRequire } from 'node:module';
import { inflateSync, zstdDecompressSync } from 'node:zlib';
import { InputError } from '#core/errors.ts';

/**
 * Unpacks a block of at most `length` bytes. It throws on damage, where the decoders of image libraries pad with
 * zeros, and never takes much more memory than that. The caller checks that enough came out.
 */
export type Codec = (packed: Uint8Array, length: number) => Uint8Array;

const DAMAGED = 'its compressed data is damaged';

export const zlib: Codec = (packed, length) => inflateSync(packed, { maxOutputLength: Math.max(1, length) });
export const zstd: Codec = (packed, length) => zstdDecompressSync(packed, { maxOutputLength: Math.max(1, length) });

/** Byte by byte, because the source may run into what is being written. */
function repeat(bytes: Uint8Array, from: number, to: number, count: number): void {
  for (let done = 0; done < count; done++) bytes[to + done] = bytes[from + done];
}

export const packBits: Codec = (packed, length) => {
  const bytes = Buffer.alloc(length + 128);
  let filled = 0;
  for (let at = 0; at < packed.length - 1 && filled < length;) {
    const code = packed[at++];
    if (code > 128) bytes.fill(packed[at++], filled, (filled += 257 - code));
    else if (code < 128) {
      const literal = packed.subarray(at, (at += code + 1));
      bytes.set(literal, filled);
      filled += literal.length;
    }
  }
  return bytes.subarray(0, Math.min(filled, length));
};

/** TIFF's LZW. Each entry of the table is a stretch of what has been written. */
export const lzw: Codec = (packed, length) => {
  const [CLEAR, END] = [256, 257];
  const bytes = new Uint8Array(length);
  // Entry 258 + n is string n since the table was cleared, and the first byte of the next.
  const starts: number[] = [];
  let filled = 0;
  for (let bit = 0; filled < length;) {
    const width = Math.min(12, 32 - Math.clz32(258 + starts.length));
    if (bit + width > 8 * packed.length) break;
    const at = Math.floor(bit / 8);
    const window = (packed[at] << 16) | (packed[at + 1] << 8) | packed[at + 2];
    const code = (window >> (24 - (bit % 8) - width)) & ((1 << width) - 1);
    bit += width;
    if (code === END) break;
    if (code === CLEAR) {
      starts.length = 0;
      continue;
    }
    if (code - 258 >= starts.length) throw new Error(DAMAGED);
    if (starts.length < 4096) starts.push(filled);
    if (code < CLEAR) bytes[filled++] = code;
    else {
      const count = Math.min(starts[code - 257] - starts[code - 258] + 1, length - filled);
      repeat(bytes, starts[code - 258], filled, count);
      filled += count;
    }
  }
  return bytes.subarray(0, filled);
};

/** One block of LZ4, with no frame around it. */
export const lz4: Codec = (packed, length) => {
  const bytes = new Uint8Array(length);
  let [at, filled] = [0, 0];
  const extended = (count: number): number => {
    for (let more = count === 15; more; more = packed[at++] === 255) count += packed[at];
    return count;
  };
  while (at < packed.length) {
    const token = packed[at++];
    const literals = extended(token >> 4);
    if (!(at + literals <= packed.length && filled + literals <= length)) throw new Error(DAMAGED);
    bytes.set(packed.subarray(at, (at += literals)), filled);
    filled += literals;
    if (at === packed.length) break;
    const back = packed[at++] + 256 * packed[at++];
    const count = extended(token & 15) + 4;
    if (!(back > 0 && back <= filled && filled + count <= length)) throw new Error(DAMAGED);
    repeat(bytes, filled - back, filled, count);
    filled += count;
  }
  return bytes.subarray(0, filled);
};

/** The most that follows the one block of an xz stream: padding, a checksum, the index and the footer. */
const XZ_TRAILER_BYTES = 96;

export const xz: Codec = (packed, length) => {
  // The library takes no limit, so the sizes that the chunks of LZMA2 declare are added up first.
  const sizeAt = (place: number): number => 256 * packed[place] + packed[place + 1] + 1;
  let [at, declared] = [12 + 4 * (packed[12] + 1), 0];
  for (let control = packed[at]; control; control = packed[at]) {
    declared += sizeAt(at + 1) + (control < 128 ? 0 : (control & 31) << 16);
    at += control < 128 ? 3 + sizeAt(at + 1) : (control < 192 ? 5 : 6) + sizeAt(at + 3);
  }
  if (!(declared <= length && packed.length - at <= XZ_TRAILER_BYTES)) throw new Error(DAMAGED);
  return lzmaLibrary().xz.decompressSync(packed);
};

/** A native module, so only a file that needs it loads it. Version 1.5 has no binary where Node 20 installs it. */
function lzmaLibrary(): typeof import('@napi-rs/lzma') {
  try {
    return createRequire(import.meta.url)('@napi-rs/lzma');
  } catch {
    throw new InputError(
      'LZMA',
      'Its decoder cannot be loaded on this system.',
      'Save the file with zlib, or uncompressed.',
    );
  }
}
