import { bytesOf } from '#core/language/text/bytes.ts';
import type { Reply, ServiceEvent } from './api.ts';

export interface CallMessage {
  id: number;
  method: string;
  input: unknown;
}

export type ServerMessage = { id: number; reply: Reply<unknown> } | { event: ServiceEvent };

const ARRAY_TYPES = {
  Uint8Array,
  Uint8ClampedArray,
  Uint16Array,
  Uint32Array,
  Int32Array,
  Float32Array,
  Float64Array,
};
type ArrayName = keyof typeof ARRAY_TYPES;
const ARRAY_NAMES = Object.keys(ARRAY_TYPES) as ArrayName[];

/** A value that JSON cannot hold, and the keys that lead to it. It travels apart, so no text can pose as one. */
type Extra = { path: string[] } & ({ array: ArrayName; bytes: number } | { number: string });

/** Four bytes with the length of a JSON header, the header, and then the bytes of each typed array in the value. */
export function encodeMessage(message: unknown): Uint8Array<ArrayBuffer> {
  const extras: Extra[] = [];
  const chunks: Uint8Array[] = [];
  const strip = (value: unknown, path: string[]): unknown => {
    if (typeof value === 'number' && !Number.isFinite(value)) {
      extras.push({ path: [...path], number: String(value) });
      return null;
    }
    if (typeof value !== 'object' || value === null) return value;
    if (ArrayBuffer.isView(value)) {
      const array = ARRAY_NAMES.find((name) => value instanceof ARRAY_TYPES[name]);
      if (!array) throw new Error(`A ${value.constructor.name} cannot be sent.`);
      extras.push({ path: [...path], array, bytes: value.byteLength });
      chunks.push(bytesOf(value));
      return null;
    }
    const child = (item: unknown, key: string | number): unknown => {
      path.push(String(key));
      const stripped = strip(item, path);
      path.pop();
      return stripped;
    };
    if (Array.isArray(value)) return value.map(child);
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, child(item, key)]));
  };
  const header = new TextEncoder().encode(JSON.stringify({ value: strip(message, ['value']), extras }));
  const parts = [header, ...chunks];
  const bytes = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 4));
  new DataView(bytes.buffer).setUint32(0, header.length, true);
  let offset = 4;
  for (const part of parts) {
    bytes.set(part, offset);
    offset += part.length;
  }
  return bytes;
}

function placeAt(root: object, path: string[], value: unknown): void {
  let holder = root as Record<string, unknown>;
  for (const [depth, key] of path.entries()) {
    if (!Object.hasOwn(holder, key)) throw new Error('The message is damaged.');
    if (depth === path.length - 1) holder[key] = value;
    else holder = holder[key] as Record<string, unknown>;
  }
}

export function decodeMessage(bytes: Uint8Array): unknown {
  let offset = 4 + new DataView(bytes.buffer, bytes.byteOffset, bytes.length).getUint32(0, true);
  const header = JSON.parse(new TextDecoder().decode(bytes.subarray(4, offset))) as { value: unknown; extras: Extra[] };
  for (const extra of header.extras) {
    if ('number' in extra) {
      placeAt(header, extra.path, Number(extra.number));
      continue;
    }
    const end = offset + extra.bytes;
    if (!ARRAY_NAMES.includes(extra.array) || !(end >= offset && end <= bytes.length)) {
      throw new Error('The message is damaged.');
    }
    // The copy aligns the array.
    placeAt(header, extra.path, new ARRAY_TYPES[extra.array](new Uint8Array(bytes.subarray(offset, end)).buffer));
    offset = end;
  }
  return header.value;
}
