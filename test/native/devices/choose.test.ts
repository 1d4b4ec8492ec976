import { readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { afterAll, afterEach, beforeEach, expect, test, vi } from 'vitest';
import { parseFormula } from '#core/language/expression/parse.ts';
import { compileKernels } from '#core/language/stencil/kernels.ts';
import { kernel } from '#core/language/stencil/stages.ts';
import { openFastest } from '#native/devices/automatic.ts';
import { openDevice } from '#native/devices/choose.ts';
import { chooseAdapter } from '#native/devices/webgpu/adapters.ts';
import { ALONE } from '#native/engine/communicator.ts';
import { slabOf } from '#native/engine/slab.ts';
import { FULL } from '#native/engine/tiles.ts';
import { scratchPaths } from '../../support/runs.ts';

const cache = (process.env.XDG_CACHE_HOME = process.env.LOCALAPPDATA = scratchPaths(afterAll)());
let [now, stepped] = [0, []];

beforeEach(async () => {
  const folder = join(cache, 'liquidus/kernels');
  for (const name of await readdir(folder).catch(() => [])) await rm(join(folder, name));
  vi.spyOn(performance, 'now').mockImplementation(() => 1000 * now);
});
afterEach(() => vi.restoreAllMocks());

/** Stand-ins: the seconds of a step on so many cells. They move the clock themselves. */
const PACES = {
  native: (cells) => cells / 2e8,
  wasm: (cells) => cells / 1e8,
  Integrated: (cells) => 2e-4 + cells / 6e8,
  Discrete: (cells) => 1e-4 + cells / 5e9,
  Software: () => 1e-9,
};

function machine(models, { broken = [], lost = [] } = {}) {
  const opening = (backend) => async (request) => {
    const name = backend === 'webgpu' ? (request.choice.adapter ?? models[0]) : backend;
    if (broken.includes(name)) throw new Error(`${name} is broken.`);
    const cells = request.compile({ shareFaces: false }).grid.cells.reduce((a, b) => a * b);
    const device = { info: { backend, name }, used: false, refresh() {}, dispose: async () => {} };
    device.advance = async (_, steps) => {
      if (lost.includes(name)) throw new Error('Lost.');
      now += steps * PACES[name](cells);
      stepped.push(name);
      device.used = true;
    };
    return device;
  };
  return {
    open: { webgpu: opening('webgpu'), native: opening('native'), wasm: opening('wasm') },
    adapters: async () => models.map((model) => ({ model, software: model === 'Software' })),
    cpuCode: async () => 'AVX2',
  };
}

function requestFor(side, { rate = '0.1 * lap(u)', steps = 1e6, communicator = ALONE, precision = 'f32' } = {}) {
  const walls = [0, 1].map(() => ['mirror', 'mirror']);
  const grid = { cells: [side, side], walls, spacing: [1, 1], origin: [0, 0] };
  const program = {
    ...{ scales: { length: 1, time: 1 }, precision, state: { u: {} }, reductions: {} },
    stages: [kernel({ u: parseFormula(`u + ${rate}`) })],
    quiet: { field: 'u', values: [0], tolerance: 1e-6 },
  };
  const compile = (options) => compileKernels(program, { grid, timeStep: 1, ...options });
  return { compile, precision, dimensions: 2, steps, slab: slabOf(grid, communicator), communicator, choice: {} };
}

/** The device that `auto` gives, and those that it timed. */
async function chosen(hardware, ...wishes) {
  [now, stepped] = [0, []];
  const { info, used } = await openFastest(hardware, requestFor(...wishes));
  expect(used).toBe(false);
  return { ...info, timed: [...new Set(stepped)], seconds: now };
}

test('an integrated GPU loses a small grid and wins a large one, and a faster GPU wins wherever it is listed', async () => {
  const small = await chosen(machine(['Integrated']), 128);
  // (2e-4 + 128² / 6e8) / (128² / 2e8) = 2.77
  expect(small).toMatchObject({ name: 'native', note: expect.stringContaining('2.8 times') });
  expect(await chosen(machine(['Integrated']), 1024)).toMatchObject({ name: 'Integrated' });
  const both = await chosen(machine(['Integrated', 'Discrete', 'Discrete']), 2048);
  expect(both).toMatchObject({ name: 'Discrete', timed: ['native', 'Integrated', 'Discrete'] });
  expect(both.seconds).toBeLessThan(1);
});

test('times are remembered by device, kernels and size', async () => {
  const laptop = machine(['Integrated']);
  await chosen(laptop, 1024);
  expect(await chosen(laptop, 1000, { rate: '0.2 * lap(u)' })).toMatchObject({ name: 'Integrated', timed: [] });
  expect((await chosen(machine(['Integrated', 'Discrete']), 1024)).timed).toEqual(['Discrete']);
  expect((await chosen(laptop, 512)).timed).toHaveLength(2);
  expect((await chosen(laptop, 1024, { rate: 'exp(u)' })).timed).toHaveLength(2);
});

test('a software adapter, a short run and double precision go to the CPU with no GPU timed', async () => {
  expect(await chosen(machine(['Software']), 2048)).toMatchObject({ name: 'native', timed: [] });
  expect(await chosen(machine(['Discrete']), 1024, { steps: 100 })).toMatchObject({ timed: ['native'] });
  expect(await chosen(machine(['Discrete']), 2048, { precision: 'f64' })).toMatchObject({ name: 'native', timed: [] });
});

test('a device that fails is passed over, though it once won', async () => {
  expect((await chosen(machine(['Discrete'], { lost: ['Discrete'] }), 1024)).name).toBe('native');
  expect((await chosen(machine(['Discrete']), 1024)).name).toBe('Discrete');
  expect(await chosen(machine(['Discrete'], { broken: ['Discrete', 'native'] }), 1024)).toMatchObject({
    name: 'wasm',
    note: expect.stringMatching(/Discrete is broken.*native is broken.*Using wasm/),
  });
});

/** The second of two ranks. `first` gives what the first rank says when this one says `own`. */
const secondRank = (first) => ({
  ...{ rank: 1, size: 2, local: { rank: 0, size: 1 } },
  allGather: (own) => [first(own), own],
});
const numbers = (change) => (own) =>
  own.length === 8 ? new Uint8Array(Float64Array.of(change(new Float64Array(own.buffer)[0])).buffer) : own;

test('a rank follows the others: their lack of a GPU, their slowness and their failures', async () => {
  const withFirst = (first) => chosen(machine(['Discrete']), 1024, { communicator: secondRank(first) });
  expect((await withFirst((own) => own)).name).toBe('Discrete');
  expect(await withFirst(numbers(() => 0))).toMatchObject({ name: 'native', timed: [] });
  expect((await withFirst(numbers((own) => (stepped.at(-1) === 'Discrete' ? 100 * own : own)))).name).toBe('native');
  let failures = 1;
  const failingOnce = (own) => (own.length === 0 && failures-- > 0 ? Buffer.from(' No compiler.') : own);
  expect(await chosen(machine([]), 1024, { communicator: secondRank(failingOnce) })).toMatchObject({
    name: 'wasm',
    note: expect.stringContaining('native back end cannot run on rank 0. No compiler.'),
  });
});

test('a real device is timed with all its tiles full, and the run gets a fresh one', async () => {
  vi.restoreAllMocks();
  const classes = [];
  const open = async (request) => {
    const device = await openDevice({ ...request, choice: { backend: 'wasm', threads: 1 } });
    const dispose = device.dispose.bind(device);
    device.dispose = async () => (classes.push(new Set(await device.tileClasses())), dispose());
    return device;
  };
  const hardware = { ...machine(['Discrete']), open: { native: open, webgpu: open } };
  const device = await openFastest(hardware, requestFor(64, { steps: Infinity }));
  expect(classes).toEqual([new Set([FULL]), new Set([FULL])]);
  expect(device.timings.kernels).toBe(0);
  await device.dispose();
});

test('ranks take the cards of a model in turn, and a whole name means no longer one', () => {
  const names = ['RTX 3080 Ti', 'RTX 3080', 'RTX 3080 #2', 'llvmpipe'];
  const adapters = names.map((name) => ({ name, model: name.replace(' #2', ''), software: name === 'llvmpipe' }));
  const taken = (wanted) =>
    [0, 1, 2, 3].map((rank) => names.indexOf(chooseAdapter({ adapters }, wanted, { rank }).name));
  expect([undefined, 'rtx 3080', '#2', 'pipe'].map((wanted) => taken(wanted).join(''))).toEqual([
    '0120',
    '1212',
    '2222',
    '3333',
  ]);
});
