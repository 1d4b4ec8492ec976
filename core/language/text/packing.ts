import { Unzlib, zlibSync } from 'fflate';
import { InputError } from '#core/errors.ts';
import type { Samples } from '../grid/grid.ts';
import { fromBase64, toBase64 } from './base64.ts';
import { bytesOf } from './bytes.ts';

export type Precision = 'f32' | 'f64';

const ARRAYS = { f32: Float32Array, f64: Float64Array };
/** Inflating a little at a time stops data that unpacks to more than it declares. */
const INFLATE_BYTES = 1 << 14;

/** Base64 of zlib of the bytes in planes: all first bytes, then all second bytes. Smooth fields pack well that way. */
export function packSamples(values: Samples): string {
  const bytes = bytesOf(values);
  const [count, width] = [values.length, values.BYTES_PER_ELEMENT];
  const planes = new Uint8Array(bytes.length);
  for (let plane = 0; plane < width; plane++) {
    for (let index = 0; index < count; index++) planes[plane * count + index] = bytes[index * width + plane];
  }
  return toBase64(zlibSync(planes, { level: 4 }));
}

function inflateExactly(packed: Uint8Array, length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  let filled = 0;
  const stream = new Unzlib((chunk) => {
    bytes.set(chunk, filled);
    filled += chunk.length;
  });
  for (let at = 0; at < packed.length; at += INFLATE_BYTES) {
    stream.push(packed.subarray(at, at + INFLATE_BYTES), at + INFLATE_BYTES >= packed.length);
  }
  if (filled !== length) throw new RangeError('too short');
  return bytes;
}

export function unpackSamples(text: string, count: number, precision: Precision, place: string): Samples {
  const values = new ARRAYS[precision](count);
  let planes: Uint8Array;
  try {
    planes = inflateExactly(fromBase64(text), values.byteLength);
  } catch {
    throw new InputError(place, `The embedded data is damaged, or is not ${count} values.`, 'Import it again.');
  }
  const [bytes, width] = [new Uint8Array(values.buffer), values.BYTES_PER_ELEMENT];
  for (let plane = 0; plane < width; plane++) {
    for (let index = 0; index < count; index++) bytes[index * width + plane] = planes[plane * count + index];
  }
  return values;
}
