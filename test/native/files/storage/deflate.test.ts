import { deflateSync, inflateSync } from 'node:zlib';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { bytesOf } from '#core/language/text/bytes.ts';
import { deflateSamples } from '#native/files/storage/deflate.ts';
import { makeCode } from '#native/files/storage/huffman.ts';

const WORDS = 8192;

/** zlib checks the codes and the checksum too. */
const readsBack = (words, bytesPerSample) => inflateSync(deflateSamples(words, bytesPerSample)).equals(bytesOf(words));

test('zlib reads back runs, repeats, near neighbours and noise, in blocks of any length', () => {
  const word = fc.oneof(fc.integer(), fc.integer({ min: -300, max: 300 }));
  const pattern = fc.tuple(fc.array(word, { minLength: 1, maxLength: 40 }), fc.integer({ min: 1, max: 150 }));
  const blocks = fc.array(pattern, { minLength: 1, maxLength: 20 });
  const property = fc.property(blocks, fc.constantFrom(4, 8), (patterns, bytesPerSample) => {
    const words = patterns.flatMap(([some, times]) => Array(times).fill(some).flat());
    return readsBack(Int32Array.from(words.slice(0, WORDS)), bytesPerSample);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test('a match is read back from every size of distance, and a block that changes in one bit is not taken for the last', () => {
  for (let distance = 1; distance < WORDS; distance = Math.ceil(1.1 * distance)) {
    const words = new Int32Array(WORDS);
    words[WORDS - 1] = words[WORDS - 1 - distance] = -123_456_789;
    expect([readsBack(words, 4), readsBack(words, 4)]).toEqual([true, true]);
    words[WORDS - 1] ^= 1;
    expect(readsBack(words, 4)).toBe(true);
  }
  const noise = Int32Array.from(fc.sample(fc.noBias(fc.integer()), { seed: 1, numRuns: WORDS }));
  expect([readsBack(noise, 4), readsBack(noise.fill(-1), 8)]).toEqual([true, true]);
});

test.each([Float32Array, Float64Array])('a round crystal takes about the room that zlib needs for it', (Type) => {
  const radiusAt = (cell) => Math.hypot(cell % 256, Math.floor(cell / 256));
  const field = Type.from({ length: 32_768 / Type.BYTES_PER_ELEMENT }, (_, cell) => Math.tanh(radiusAt(cell) / 2 - 50));
  const { length } = deflateSamples(new Int32Array(field.buffer), Type.BYTES_PER_ELEMENT);
  expect(length).toBeLessThan(1.2 * deflateSync(field, { level: 1 }).length);
});

test('codes are those of RFC 1951, and stay complete and within 15 bits for counts that would make them longer', () => {
  const codeOf = (counts) => {
    const [lengths, codes] = [new Uint8Array(counts.length), new Uint16Array(counts.length)];
    makeCode(Int32Array.from(counts), lengths, codes);
    return [...codes].map((code, symbol) => [...code.toString(2).padStart(lengths[symbol], '0')].reverse().join(''));
  };
  // The example of section 3.2.2.
  expect(codeOf([2, 2, 2, 2, 2, 4, 1, 1])).toEqual(['010', '011', '100', '101', '110', '00', '1110', '1111']);
  const lengths = codeOf(Array.from({ length: 20 }, (_, power) => 2 ** power)).map(({ length }) => length);
  expect(Math.max(...lengths)).toBeLessThanOrEqual(15);
  expect(lengths.reduce((sum, length) => sum + 2 ** -length, 0)).toBe(1);
});
