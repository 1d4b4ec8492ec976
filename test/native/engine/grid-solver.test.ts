import { describe, expect, test } from 'vitest';
import { evaluate } from '#core/language/expression/evaluate.ts';
import { formula, parseFormula } from '#core/language/expression/parse.ts';
import { sampleOn, wholeBox } from '#core/language/grid/grid.ts';
import { cellNoise, stepKey, streamKey } from '#core/language/stencil/noise.ts';
import { kernel } from '#core/language/stencil/stages.ts';
import { openDevice } from '#native/devices/choose.ts';
import { createGridSolver } from '#native/engine/grid-solver.ts';
import { AVAILABLE } from '../../support/backends.ts';

const DEVICES = [
  { backend: 'wasm', precision: 'f32', tolerance: 3e-6 },
  { backend: 'wasm', precision: 'f64', tolerance: 1e-13 },
  { backend: 'native', precision: 'f32', tolerance: 3e-6 },
  { backend: 'native', precision: 'f64', tolerance: 1e-13 },
  { backend: 'webgpu', precision: 'f32', tolerance: 3e-6 },
];

function gridOf(cells, walls = cells.map(() => ['mirror', 'mirror'])) {
  return { cells, walls, spacing: cells.map(() => 1), origin: cells.map(() => 0) };
}

async function solve({ backend, precision }, grid, program, initial, steps) {
  const whole = {
    scales: { length: 1, time: 1 },
    precision,
    seed: 7,
    reductions: {},
    observe: (sums) => sums,
    ...program,
  };
  const solver = await createGridSolver(
    whole,
    { grid, timeStep: 0.1, initial: () => initial },
    { backend, threads: 2 },
    openDevice,
  );
  try {
    await solver.advance(steps);
    const fields = {};
    for (const name of solver.stateFields) fields[name] = await solver.read(name, wholeBox(grid.cells));
    return { fields, observed: await solver.observe() };
  } finally {
    await solver.dispose();
  }
}

const worstOf = (values, expected) =>
  values.reduce((worst, value, index) => Math.max(worst, Math.abs(value - expected[index])), 0);

describe.each(DEVICES)('$backend in $precision', (device) => {
  const check = test.skipIf(!AVAILABLE[device.backend]);

  // Each wall has a mode that is an exact eigenvector of the difference Laplacians.
  check.each([[[37]], [[21, 19]], [[18, 7, 9]]])(
    'diffusion on %j cells decays at the exact rate, by every kind of wall',
    async (cells) => {
      const axes = [
        { walls: ['periodic', 'periodic'], turns: 2, mode: (angle) => Math.sin(angle + 1) },
        { walls: ['mirror', 'fixed'], turns: 1.5, mode: Math.cos },
        { walls: ['fixed', 'mirror'], turns: 0.5, mode: Math.sin },
      ];
      for (const shift of cells.length === 3 ? [1, 2] : [0, 2]) {
        const own = cells.map((count, axis) => ({ ...axes[(axis + shift) % 3], count }));
        const grid = gridOf(
          cells,
          own.map(({ walls }) => walls),
        );
        const numbers = own.map(({ turns, count }) => (Math.PI * turns) / count);
        const mode = (...point) =>
          own.reduce((product, { mode }, axis) => product * mode(numbers[axis] * point[axis]), 1);
        const [a, b = 0, c = 0] = numbers.map((k) => 2 * Math.cos(k) - 2);
        const isotropic = a + b + c + (a * b + b * c + a * c) / 6 + (a * b * c) / 30;
        // The factor is 1, but too costly to work out twice, so the flux is stored.
        const flux = formula`(sin(u)^2 + cos(u)^2) * grad(u)`;
        const program = {
          state: { u: { wall: 0.25 }, v: { wall: 0.25 } },
          stages: [
            kernel({ u: formula`u + dt * div(${flux})`, rate: formula`lap(v)` }),
            kernel({ v: formula`v + dt * rate` }),
          ],
        };
        const { fields } = await solve(device, grid, program, (...point) => 0.25 + mode(...point), 21);
        const after = (rate) => sampleOn(grid, (...point) => 0.25 + mode(...point) * (1 + 0.1 * rate) ** 21);
        expect(worstOf(fields.u, after(a + b + c))).toBeLessThan(device.tolerance);
        expect(worstOf(fields.v, after(isotropic))).toBeLessThan(device.tolerance);
      }
    },
  );

  check('functions, coordinates, signals and noise give the values of their definitions', async () => {
    const texts = [
      'exp(u)',
      'ln(u + 3.1)',
      'sin(4 * u)',
      'cos(4 * u)',
      'tanh(u)',
      'atan2(u, 0.3 - u)',
      'acos(u / 3.5)',
      '(u + 4)^0.3',
      'floor(u) * sign(u) + if(u > 1 or u < -2, abs(u), clamp(u, 0, 0.5))',
    ];
    const grid = gridOf([35, 9]);
    const start = (x, y) => Math.fround(3 * Math.sin(x + 7 * y));
    const made = Object.fromEntries(texts.map((text, index) => [`f${index}`, parseFormula(text)]));
    const program = {
      state: { u: {} },
      signals: { doubled: ({ step }) => 2 * step },
      stages: [kernel({ ...made, where: formula`x + 100 * y + doubled`, kick: formula`noise(3)` })],
    };
    const { fields } = await solve(device, grid, program, start, 3);
    for (const [name, tree] of Object.entries(made)) {
      const expected = sampleOn(grid, (x, y) => evaluate(tree, { u: start(x, y) }));
      expect(worstOf(fields[name], expected) / Math.max(...expected), name).toBeLessThan(device.tolerance);
    }
    expect(
      worstOf(
        fields.where,
        sampleOn(grid, (x, y) => x + 100 * y + 4),
      ),
    ).toBe(0);
    expect(
      worstOf(
        fields.kick,
        Array.from(fields.kick, (_, cell) => cellNoise(stepKey(7, 2), streamKey(3), cell)),
      ),
    ).toBe(0);
  });

  check('sums over many cells keep their digits', async () => {
    const grid = gridOf([701, 403]);
    const start = (x, y) => Math.fround(0.18 + 0.01 * Math.sin(x * y));
    const reductions = { mean: { kind: 'mean', of: formula`u` }, most: { kind: 'max', of: formula`-u` } };
    const { observed } = await solve(
      device,
      grid,
      { state: { u: {} }, stages: [kernel({ u: formula`u` })], reductions },
      start,
      1,
    );
    const values = sampleOn(grid, start);
    expect(Math.abs(observed.mean / (values.reduce((sum, value) => sum + value) / values.length) - 1)).toBeLessThan(
      1e-7,
    );
    expect(observed.most).toBe(-values.reduce((least, value) => Math.min(least, value)));
  });
});

describe('host stages', () => {
  const grid = gridOf([16]);
  const box = wholeBox(grid.cells);
  /** Counts its calls in its memory, and changes u by `change`. */
  const host = (every, change) => ({
    kind: 'host',
    every,
    memory: () => new Float64Array(1),
    async apply({ memory, read, write }) {
      memory[0]++;
      await write(
        'u',
        box,
        (await read('u', box)).map((u) => change(u, memory[0])),
      );
    },
  });
  const stages = [
    kernel({ u: formula`u + 1` }),
    host(16, (u, calls) => u + 100 * calls),
    host(32, (u, calls) => u * (1 + calls)),
  ];
  const open = (stages, checkpoint?) =>
    createGridSolver(
      { scales: { length: 1, time: 1 }, precision: 'f64', seed: 1, state: { u: {} }, stages, reductions: {} },
      { grid, timeStep: 1, initial: () => () => 0 },
      { backend: 'wasm', threads: 1, checkpoint },
      openDevice,
    );

  test('run in their order, each at its own interval, and resume with their own memories', async () => {
    const first = await open(stages);
    await first.advance(40);
    const resumed = await open(stages, {
      ...(await first.saveState()),
      step: 40,
      read: (name) => first.read(name, box),
    });
    await resumed.advance(24);
    expect((await resumed.read('u', box))[3]).toBe(((32 + 100 + 200) * 2 + 32 + 300 + 400) * 3);
  });

  test('cannot come before a kernel', async () => {
    await expect(open(stages.toReversed())).rejects.toThrow('A kernel follows a host stage.');
  });
});
