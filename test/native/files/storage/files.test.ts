import { mkdir, readdir, readFile, symlink, truncate, writeFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';
import * as fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { decodeMessage, encodeMessage } from '#core/api/wire.ts';
import { InputError } from '#core/errors.ts';
import { coordinateOf, sampleOn, slicesOf, triple, wholeBox } from '#core/language/grid/grid.ts';
import { Failure } from '#native/files/storage/failure.ts';
import { fillWhole, inside, writeWhole } from '#native/files/storage/files.ts';
import { lockFolder } from '#native/files/storage/lock.ts';
import { gridOfSelection } from '#native/files/storage/thinning.ts';
import { openImage } from '#native/files/storage/vti-read.ts';
import { writeImage } from '#native/files/storage/vti-write.ts';
import { scratchPaths } from '../../../support/runs.ts';
import { HAS_VTK, readWithVtk } from '../../../support/vtk.ts';

const scratch = scratchPaths(afterAll);
const ramp = (x, y, z) => x + 1000 * y + 1e6 * z;

/** A ramp in f64, and a wave in f32 under a name that XML must escape. */
async function writeSample(cells) {
  const each = (value) => cells.map(() => value);
  const grid = { cells, spacing: each(0.5), origin: each(2), walls: each(['mirror', 'fixed']) };
  const [box, path] = [wholeBox(cells), `${scratch()}.vti`];
  const makers = {
    ramp: (part) => sampleOn(grid, ramp, part),
    'φ<"&': (part) => Float32Array.from(sampleOn(grid, ramp, part), Math.sin),
  };
  const parts = Object.values(makers).flatMap((make) => slicesOf(box, 3000).map(make));
  await writeImage(path, { step: 7, time: 1e-9, grid, box }, Object.keys(makers), async () => parts.shift());
  return {
    path,
    grid,
    fields: Object.fromEntries(Object.entries(makers).map(([name, make]) => [name, [...make(box)]])),
  };
}

test.skipIf(!HAS_VTK)('VTK reads the same values and bounds, in 1-D, 2-D and 3-D', async () => {
  // 128 × 64 fills its blocks exactly.
  const samples = await Promise.all([[9001], [128, 64], [33, 21, 17]].map(writeSample));
  readWithVtk(...samples.map(({ path }) => path)).forEach(({ bounds, fields }, index) => {
    const { cells } = samples[index].grid;
    expect(fields).toEqual(samples[index].fields);
    expect(bounds).toEqual([0, 1, 2].flatMap((axis) => (axis < cells.length ? [2, 2 + cells[axis] / 2] : [0, 0])));
  });
});

test('any box at any stride reads back the values at the places that its grid gives', async () => {
  const { path, grid } = await writeSample([37, 29, 23]);
  const image = await openImage(path, '');
  expect(image).toMatchObject({ step: 7, time: 1e-9, grid });
  const range = (count) => fc.uniqueArray(fc.nat(count), { minLength: 2, maxLength: 2 });
  const boxes = fc.tuple(...grid.cells.map(range)).map((ranges) => ({
    from: triple((axis) => Math.min(...ranges[axis])),
    to: triple((axis) => Math.max(...ranges[axis])),
  }));
  await fc.assert(
    fc.asyncProperty(boxes, fc.integer({ min: 1, max: 9 }), async (box, stride) => {
      const thinned = gridOfSelection(grid, { box, stride });
      expect(coordinateOf(thinned, 1, 0)).toBe(coordinateOf(grid, 1, box.from[1]));
      expect(await image.read('ramp', { box, stride })).toEqual(sampleOn(thinned, ramp));
    }),
    { numRuns: 60 },
  );
});

test('a damaged or truncated image is named, not misread', async () => {
  const { path, grid } = await writeSample([128, 64]);
  const bytes = await readFile(path);
  bytes[bytes.length - 2000] ^= 1;
  await writeFile(path, bytes);
  const reading = (await openImage(path, 'Mend it.')).read('φ<"&', { box: wholeBox(grid.cells), stride: 1 });
  await expect(reading).rejects.toThrow(/damaged or cut short. Mend it/);
  await truncate(path, bytes.length - 100);
  await expect(openImage(path, '')).rejects.toMatchObject({ place: path });
});

test('a full disk leaves the old file whole and nothing beside it', async () => {
  const folder = scratch();
  await mkdir(folder);
  await writeWhole(join(folder, 'a'), 'before');
  const writing = fillWhole(join(folder, 'a'), async (file) => {
    await file.write('aft');
    throw Object.assign(new Error('no space'), { code: 'ENOSPC' });
  });
  await expect(writing).rejects.toSatisfy((error) => error instanceof Failure && /disk is full/.test(error.message));
  expect([await readdir(folder), await readFile(join(folder, 'a'), 'utf8')]).toEqual([['a'], 'before']);
});

test('paths and links cannot leave their folder', async () => {
  const [root, outside] = [scratch(), scratch()];
  await Promise.all([mkdir(root), mkdir(outside)]);
  await symlink(outside, join(root, 'link'));
  expect(await inside(root, '..new', 'file')).toBe(join(root, '..new/file'));
  for (const path of ['..', 'a/../../b', 'link', 'link/new/file'])
    await expect(inside(root, path)).rejects.toThrow(InputError);
});

test('a lock holds while its process lives, and no longer', async () => {
  const folder = scratch();
  await mkdir(folder);
  const unlock = await lockFolder(folder);
  await expect(lockFolder(folder)).rejects.toThrow(/Another Liquidus/);
  unlock();
  await writeFile(
    join(folder, '.lock'),
    JSON.stringify({ pid: process.pid, host: hostname(), folder, started: 'earlier' }),
  );
  (await lockFolder(folder))();
  expect(await readdir(folder)).toEqual([]);
});

test('messages keep typed arrays, non-finite numbers and any text', () => {
  const message = {
    odd: Uint8Array.of(1, 2, 3),
    deep: [{ view: Float64Array.of(0.1, NaN, 3).subarray(1), gap: NaN, top: -Infinity }],
    text: '{"extras":[]} φ\n',
  };
  expect(decodeMessage(encodeMessage(message))).toEqual(message);
  expect(() => decodeMessage(encodeMessage(message).slice(0, -1))).toThrow(/damaged/);
});
