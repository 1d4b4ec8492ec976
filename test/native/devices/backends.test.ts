import { afterEach, describe, expect, test, vi } from 'vitest';
import { caseOfPreset, presetById, PRESETS } from '#core/project/presets.ts';
import { valueAt } from '#core/language/parameters/paths.ts';
import { prepareCase, withSettings } from '#core/project/case.ts';
import { AVAILABLE } from '../../support/backends.ts';
import { withSolver } from '../../support/cases.ts';

afterEach(() => vi.unstubAllEnvs());

/** The frame fields after some calls of `advance`. */
function fieldsAfter(settings, device, ...calls) {
  return withSolver(settings, device, async (solver, { fields }) => {
    for (const steps of calls) await solver.advance(steps);
    const values = {};
    for (const { name } of fields) values[name] = await solver.read(name, solver.owned);
    return values;
  });
}

function expectClose(actual, expected, tolerance) {
  for (const [name, values] of Object.entries(expected)) {
    const size = values.reduce((most, value) => Math.max(most, Math.abs(value)), 1);
    const worst = values.reduce((most, value, cell) => Math.max(most, Math.abs(value - actual[name][cell])), 0);
    expect(actual[name].length).toBe(values.length);
    expect(worst / size, name).toBeLessThanOrEqual(tolerance);
  }
}

// No side is a multiple of a tile.
const ODD_CELLS = [[203], [75, 53], [37, 27, 22]];

/** For each model on the grid engine, each scheme and each dimension: its first preset that can be cut down to a small box. */
const SMALL = new Map();
for (const preset of PRESETS) {
  const whole = caseOfPreset(preset);
  const { grid, plan } = prepareCase(whole);
  const key = [preset.model, valueAt(whole, 'solver.scheme'), `in ${grid.cells.length}-D`].filter(Boolean).join(' ');
  if (SMALL.has(key) || plan().kind !== 'grid') continue;
  const single = valueAt(whole, 'solver.precision') ? { 'solver.precision': 'f32' } : {};
  SMALL.set(key, withSettings(whole, { 'domain.cells': ODD_CELLS[grid.cells.length - 1], ...single }));
}

// Tiles first fall asleep after step 129.
describe.each([...SMALL])('%s', (_, settings) => {
  let reference;
  for (const backend of ['native', 'webgpu']) {
    test.skipIf(!AVAILABLE[backend])(`${backend} agrees with wasm after 140 steps`, async () => {
      reference ??= await fieldsAfter(settings, { backend: 'wasm', threads: 1 }, 140);
      expectClose(await fieldsAfter(settings, { backend, threads: 1 }, 140), reference, 1e-4);
    });
  }
});

const kks = (settings) =>
  withSettings(caseOfPreset(presetById('bench-kks-2d')), {
    'solver.scheme': 'isotropic',
    'parameters.noise': 0.05,
    ...settings,
  });
const PERIODIC = { x: 'periodic', y: 'periodic', z: 'periodic' };
const GRAINS = kks({ 'domain.cells': [150, 131], 'domain.walls': PERIODIC, 'solid.randomSeeds': 2 });
const SHAPES = {
  'mirror walls': kks({ 'domain.cells': [200, 173] }),
  'grains across periodic walls': GRAINS,
  'the same by the plain scheme': withSettings(GRAINS, { 'solver.scheme': 'plain' }),
  '3-D with mixed walls': kks({ 'domain.cells': [50, 33, 42], 'domain.walls': { x: 'mirror-fixed', y: 'periodic' } }),
  'a moving window': kks({ 'domain.cells': [90, 61], 'thermal.movingWindow': true, 'thermal.holdAt': 0.1 }),
};

describe.each(['wasm', 'native'])('%s', (backend) => {
  test.skipIf(!AVAILABLE[backend]).each(Object.entries(SHAPES))(
    '%s: neither threads nor batches change a bit',
    async (_, settings) => {
      const alone = await fieldsAfter(settings, { backend, threads: 1 }, 600);
      expectClose(await fieldsAfter(settings, { backend, threads: 3 }, 1, 16, 283, 300), alone, 0);
    },
  );
});

test.skipIf(!AVAILABLE.native || process.arch !== 'x64').each(['x86-64-v3', 'x86-64'])(
  'C for %s agrees with wasm',
  async (processor) => {
    vi.stubEnv('LIQUIDUS_MARCH', processor);
    expectClose(
      await fieldsAfter(GRAINS, { backend: 'native' }, 200),
      await fieldsAfter(GRAINS, { backend: 'wasm' }, 200),
      1e-4,
    );
  },
);

test('without a compiler, auto takes wasm and says so', async () => {
  vi.stubEnv('CC', 'no-such-compiler');
  const device = await withSolver(
    withSettings(GRAINS, { 'solver.precision': 'f64' }),
    {},
    async (solver) => solver.device,
  );
  expect(device).toMatchObject({ backend: 'wasm', note: expect.stringContaining('No C compiler') });
  await expect(fieldsAfter(GRAINS, { backend: 'native' })).rejects.toThrow(/Install GCC or Clang/);
});

describe.skipIf(!AVAILABLE.webgpu)('webgpu', () => {
  test('a grid cut into several bindings, with a tuned workgroup, gives the same fields', async () => {
    const whole = await fieldsAfter(GRAINS, { backend: 'webgpu' }, 60);
    vi.stubEnv('LIQUIDUS_GPU_BINDING', '300000');
    vi.stubEnv('LIQUIDUS_GPU_THREADS', 'tune');
    expectClose(await fieldsAfter(GRAINS, { backend: 'webgpu' }, 60), whole, 0);
    expectClose(await fieldsAfter(GRAINS, { backend: 'wasm' }, 60), whole, 1e-4);
  });

  test('tiles are sorted as on the CPU, and previews are thinned on the device', async () => {
    const look = (backend) =>
      withSolver(SHAPES['mirror walls'], { backend }, async (solver) => {
        await solver.advance(140);
        const phi = await solver.read('phi', solver.owned);
        return { tiles: (await solver.saveState()).arrays.tiles, phi, thin: await solver.thinned?.('phi', 3) };
      });
    const [gpu, cpu] = [await look('webgpu'), await look('wasm')];
    expect(new Set(gpu.tiles).size).toBeGreaterThan(2);
    expect(gpu.tiles).toEqual(cpu.tiles);
    expect([...gpu.thin]).toEqual(
      [...gpu.phi].filter((_, cell) => (cell % 200) % 3 === 0 && Math.floor(cell / 200) % 3 === 0),
    );
  });
});
