import { randomBytes } from 'node:crypto';
import { inflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { deflateBlock, MOST_DEFLATED_BYTES } from '#native/files/storage/deflate.ts';
import { BLOCK_BYTES } from '#native/files/storage/vti-header.ts';

test('a block that differs from the last in one bit or in its length is not taken for it', () => {
  const block = randomBytes(BLOCK_BYTES);
  const readsBack = (bytes) => inflateSync(deflateBlock(bytes)).equals(bytes);
  expect([readsBack(block), readsBack(block)]).toEqual([true, true]);
  block[BLOCK_BYTES - 1] ^= 1;
  expect([readsBack(block), readsBack(block.subarray(0, 100)), readsBack(block)]).toEqual([true, true, true]);
  expect(deflateBlock(block).length).toBeLessThanOrEqual(MOST_DEFLATED_BYTES);
});
