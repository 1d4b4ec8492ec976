// Writes zlib streams (RFC 1950 and 1951) of floating-point samples. Node's zlib looks for a match at every byte and
// allocates its tables anew for each block, which kept most of a core from the solver. This goes by 32-bit words.
import { bytesOf } from '#core/language/text/bytes.ts';
import { makeCode, reversed } from './huffman.ts';

/** As far back as a match can point. */
const WINDOW_BYTES = 32_768;
/** A match has at most 258 bytes. */
const MATCH_WORDS = 64;
const HASH_BITS = 12;
/** 2³² over the golden ratio, for Knuth's multiplicative hash. */
const HASH_FACTOR = 0x9e3779b1 | 0;
const ZLIB_HEADER = 0x7801;
const ADLER_MODULUS = 65_521;

/** Symbols are bytes, the end, lengths, and then distances, which have a code of their own. */
const [END, FIRST_LENGTH, FIRST_DISTANCE, SYMBOLS] = [256, 257, 286, 316];
/** A token is a symbol, with the count and the value of its extra bits above it. */
const [EXTRA_COUNT, EXTRA_VALUE] = [9, 13];
const SYMBOL_MASK = (1 << EXTRA_COUNT) - 1;

/** Lengths and distances are coded like floats: a symbol for the exponent and `kept` bits, and the rest as they are. */
function tokenOf(firstSymbol: number, value: number, kept: number): number {
  const extra = Math.max(0, 31 - Math.clz32(value) - kept);
  const symbol = firstSymbol + (extra << kept) + (value >> extra);
  return symbol | (extra << EXTRA_COUNT) | ((value & ((1 << extra) - 1)) << EXTRA_VALUE);
}

const lengthToken = (bytes: number): number => tokenOf(FIRST_LENGTH, bytes - 3, 2);
const distanceToken = (bytes: number): number => tokenOf(FIRST_DISTANCE, bytes - 1, 1);

const tokens = new Int32Array(WINDOW_BYTES + 1);
const lastSeen = new Uint16Array(1 << HASH_BITS);
const [counts, lengths, codes] = [new Int32Array(SYMBOLS), new Uint8Array(SYMBOLS), new Uint16Array(SYMBOLS)];

/** Returns the count of tokens. `lag` is the number of words in a sample. */
function tokenise(words: Int32Array, lag: number): number {
  const [threeBytes, sampleBefore] = [lengthToken(3), distanceToken(4 * lag)];
  let count = 0;
  lastSeen.fill(0);
  for (let at = 0; at < words.length;) {
    const word = words[at];
    const change = at < lag ? -1 : word ^ words[at - lag];
    const slot = Math.imul(word, HASH_FACTOR) >>> (32 - HASH_BITS);
    const from = change === 0 ? at - lag : lastSeen[slot];
    lastSeen[slot] = at;
    if (from < at && words[from] === word) {
      const most = Math.min(MATCH_WORDS, words.length - at);
      let length = 1;
      while (length < most && words[at + length] === words[from + length]) length++;
      tokens[count++] = lengthToken(4 * length);
      tokens[count++] = distanceToken(4 * (at - from));
      at += length;
      continue;
    }
    tokens[count++] = word & 0xff;
    // In a smooth field, neighbours often differ in their last digits only.
    if (change >>> 8 === 0) {
      tokens[count++] = threeBytes;
      tokens[count++] = sampleBefore;
    } else {
      tokens[count++] = (word >>> 8) & 0xff;
      tokens[count++] = (word >>> 16) & 0xff;
      tokens[count++] = word >>> 24;
    }
    at++;
  }
  tokens[count++] = END;
  return count;
}

function codeSymbols(from: number, to: number): void {
  makeCode(counts.subarray(from, to), lengths.subarray(from, to), codes.subarray(from, to));
}

/** Adler-32, with each run of equal words summed in closed form. */
function checksumOf(words: Int32Array): number {
  let [low, high] = [1, 0];
  for (let at = 0; at < words.length;) {
    const word = words[at];
    const start = at++;
    while (at < words.length && words[at] === word) at++;
    const run = at - start;
    const one = word & 0xff;
    const two = one + ((word >>> 8) & 0xff);
    const three = two + ((word >>> 16) & 0xff);
    const four = three + (word >>> 24);
    high += run * (4 * low + one + two + three + four + 2 * (run - 1) * four);
    low += run * four;
  }
  return ((high % ADLER_MODULUS) << 16) | (low % ADLER_MODULUS);
}

/** Adds up to 25 bits at a position that counts in bits, and returns the next. It clears the bits above them. */
function put(target: DataView, position: number, value: number, bits: number): number {
  const used = position & 7;
  target.setInt32(position >> 3, (target.getUint8(position >> 3) & ((1 << used) - 1)) | (value << used), true);
  return position + bits;
}

/** One last block with codes of its own. Their lengths, 0 to 15, take four bits each. */
function putHeader(target: DataView, start: number): number {
  const [lastAndDynamic, repeatSymbols, plainSymbols] = [0b101, 3, 16];
  let position = put(target, start, lastAndDynamic, 3);
  position = put(target, position, FIRST_DISTANCE - FIRST_LENGTH, 5);
  position = put(target, position, SYMBOLS - FIRST_DISTANCE - 1, 5);
  position = put(target, position, repeatSymbols + plainSymbols - 4, 4);
  position = put(target, position, 0, 3 * repeatSymbols);
  for (let symbol = 0; symbol < plainSymbols; symbol++) position = put(target, position, 4, 3);
  for (let symbol = 0; symbol < SYMBOLS; symbol++) position = put(target, position, reversed(lengths[symbol], 4), 4);
  return position;
}

/** As `put` for each token, but with the unfinished byte kept at hand. Returns the end, in bytes. */
function putTokens(target: DataView, position: number, count: number): number {
  let [at, used] = [position >> 3, position & 7];
  let pending = target.getUint8(at) & ((1 << used) - 1);
  for (let index = 0; index < count; index++) {
    const token = tokens[index];
    pending |= codes[token & SYMBOL_MASK] << used;
    used += lengths[token & SYMBOL_MASK];
    if (token > SYMBOL_MASK) {
      target.setInt32(at, pending, true);
      at += used >> 3;
      pending = (pending >>> (used & ~7)) | ((token >> EXTRA_VALUE) << (used & 7));
      used = (used & 7) + ((token >> EXTRA_COUNT) & 0xf);
    }
    target.setInt32(at, pending, true);
    at += used >> 3;
    pending >>>= used & ~7;
    used &= 7;
  }
  return at + Math.sign(used);
}

/** No byte takes more than 15 bits, and the header is under 256 bytes. */
export const MOST_DEFLATED_BYTES = 2 * WINDOW_BYTES + 256;
const stream = new DataView(new ArrayBuffer(MOST_DEFLATED_BYTES));

const last = { words: new Int32Array(WINDOW_BYTES / 4), length: -1, bytesPerSample: 0, result: new Uint8Array() };

/** Compresses up to 32 KiB of samples. The result holds until the next call. */
export function deflateSamples(words: Int32Array, bytesPerSample: number): Uint8Array {
  if (words.byteLength > WINDOW_BYTES) throw new Error('The block is too long to compress.');
  // Far from any interface, one block is like the next.
  const isAsLong = words.length === last.length && bytesPerSample === last.bytesPerSample;
  if (isAsLong && Buffer.compare(bytesOf(words), bytesOf(last.words.subarray(0, last.length))) === 0)
    return last.result;
  const count = tokenise(words, bytesPerSample / 4);
  counts.fill(0);
  for (let index = 0; index < count; index++) counts[tokens[index] & SYMBOL_MASK]++;
  codeSymbols(0, FIRST_DISTANCE);
  codeSymbols(FIRST_DISTANCE, SYMBOLS);
  stream.setUint16(0, ZLIB_HEADER);
  const end = putTokens(stream, putHeader(stream, 16), count);
  stream.setInt32(end, checksumOf(words));
  last.words.set(words);
  Object.assign(last, { length: words.length, bytesPerSample, result: new Uint8Array(stream.buffer, 0, end + 4) });
  return last.result;
}
