import { describe, expect, test } from 'vitest';
import { cellCount } from '#core/language/grid/grid.ts';
import { Modes } from '#core/numerics/transforms/modes.ts';
import { findCompiler } from '#native/devices/c/compiler.ts';
import { CompiledModes } from '#native/devices/transforms/mode-kernels.ts';

const PROGRAM = { fields: ['cells', 'modes', 'back'], signals: [], kernels: {} };
const BACKENDS = (await findCompiler()) ? ['wasm', 'native'] : ['wasm'];

function gridOf(cells, periodic) {
  const walls = periodic.map((wraps) => Array(2).fill(wraps ? 'periodic' : 'mirror'));
  return { cells, walls, spacing: cells.map(() => 1), origin: cells.map(() => 0) };
}

/** The sums that define the Hartley and cosine transforms, axis by axis. */
function bySums(values, cells, periodic) {
  return cells.reduce((field, count, axis) => {
    const stride = cellCount(cells.slice(0, axis));
    const cas = (angle) => Math.cos(angle) + Math.sin(angle);
    const wave = (k, n) =>
      periodic[axis] ? cas((2 * Math.PI * k * n) / count) : Math.cos((Math.PI * k * (n + 0.5)) / count);
    return field.map((_, mode) => {
      const k = Math.floor(mode / stride) % count;
      let sum = 0;
      for (let n = 0; n < count; n++) sum += field[mode + (n - k) * stride] * wave(k, n);
      return sum / count;
    });
  }, values);
}

const distance = (a, b) => a.reduce((most, value, index) => Math.max(most, Math.abs(value - b[index])), 0);

// Whole and partial batches, every butterfly with and without twiddles, and axes that are left to TypeScript.
const GRIDS = [
  [[128, 20], [true, false], ''],
  [[35, 9, 6], [false, true, false], ''],
  [[22, 19, 13], [true, true, false], 'y'],
  [[1, 25, 32], [true, true, false], ''],
  [[17, 4], [false, true], 'x'],
  [[12], [false], 'x'],
];

describe.each(BACKENDS)('transforms in %s', (backend) => {
  test.each(backend === 'wasm' ? GRIDS : GRIDS.slice(0, 2))('%j, periodic %j', async (cells, periodic, scalarAxes) => {
    const grid = gridOf(cells, periodic);
    const kernels = await CompiledModes.open(PROGRAM, grid, backend);
    const values = new Float64Array(cellCount(cells)).map((_, cell) => Math.sin(cell * cell + 1));
    kernels.fields.cells.set(values);
    kernels.transform('forward', 'cells', 'modes');
    kernels.transform('inverse', 'modes', 'back');
    const { modes, back } = kernels.fields;
    expect(distance(modes, bySums(values, cells, periodic))).toBeLessThan(1e-14);
    expect(distance(back, values)).toBeLessThan(1e-13);
    expect(distance(kernels.fields.cells, values)).toBe(0);
    const weights = new Float64Array(values.length);
    new Modes(grid).fillWeights(weights);
    const power = weights.reduce((sum, weight, k) => sum + weight * modes[k] ** 2, 0);
    expect(power).toBeCloseTo(values.reduce((sum, value) => sum + value ** 2, 0) / values.length, 13);
    expect(kernels.device.backend).toBe(backend);
    expect(/scalar transforms along (.*)\)/.exec(kernels.device.name)?.[1] ?? '').toBe(scalarAxes);
  });
});

test('a batch that is not full takes nothing from the one before it', async () => {
  const kernels = await CompiledModes.open(PROGRAM, gridOf([6, 5], [true, false]), 'wasm');
  kernels.fields.back.fill(NaN);
  kernels.transform('forward', 'back', 'back');
  kernels.fields.cells.fill(3);
  kernels.transform('forward', 'cells', 'modes');
  expect(kernels.fields.modes[0]).toBeCloseTo(3, 14);
});
