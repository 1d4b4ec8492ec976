import { expect, test } from 'vitest';
import { prepareCase } from '#core/project/case.ts';
import { openSolver } from '#native/run/open-solver.ts';
import { presetWith } from '../../../support/cases.ts';

const KAPPA = 0.7;
const BOX = {
  'domain.cells': [9, 12, 5],
  'domain.spacing': 1,
  'domain.walls': { x: 'mirror', y: 'periodic', z: 'mirror' },
  'parameters.gradientEnergy': KAPPA,
};
const QUARTIC = { 'parameters.height': 0.25, 'parameters.wells': [-1, 1] };
const VOLUME = 9 * 12 * 5;
const WAVE = [(2 * Math.PI) / 9, (4 * Math.PI) / 12, Math.PI / 5];
const RIPPLE = `cos(${WAVE[0]} * x) * sin(${WAVE[1]} * y + 1) * cos(${WAVE[2]} * z)`;
const SQUARE = WAVE.reduce((sum, k) => sum + k * k, 0);

const open = (changes, options?) => openSolver(prepareCase(presetWith('spinodal-3d', { ...BOX, ...changes })), options);

test('the energy of a ripple between mixed walls is its integral', async () => {
  const solver = await open({ ...QUARTIC, 'parameters.start': `0.5 * ${RIPPLE}` });
  // Along each axis the means of cos² and cos⁴ are 1/2 and 3/8.
  const [second, fourth] = [0.5 ** 2 / 8, 0.5 ** 4 * (3 / 8) ** 3];
  const density = (fourth - 2 * second + 1) / 4 + (KAPPA * SQUARE * second) / 2;
  expect((await solver.observe()).freeEnergy).toBeCloseTo(VOLUME * density, 10);
});

test('a faint ripple dies away at its linear rate', async () => {
  const [amplitude, time] = [3e-3, 0.5];
  const solver = await open({
    ...{ ...QUARTIC, 'parameters.mobility': 1, 'parameters.start': `${amplitude} * ${RIPPLE}` },
    ...{ 'time.step': time, 'method.tolerance': 1e-9 },
  });
  const [first] = await solver.read('composition', solver.owned);
  await solver.advance(1);
  const [last] = await solver.read('composition', solver.owned);
  expect(last / first).toBeCloseTo(Math.exp(-SQUARE * (KAPPA * SQUARE - 1) * time), 4);
});

test.each([false, true])(
  'between mirrors it steps as in twice the periodic box, degenerate: %s',
  async (degenerate) => {
    const start = `0.3 * cos(${Math.PI / 6} * x) * cos(${Math.PI / 5} * y) + 0.2 * cos(${Math.PI / 3} * x)`;
    const ends = [];
    for (const [copies, wall] of [
      [1, 'mirror'],
      [2, 'periodic'],
    ]) {
      const solver = await open({
        ...{ 'domain.cells': [6 * copies, 10 * copies], 'domain.walls': { x: wall, y: wall } },
        ...{ 'parameters.start': start, 'parameters.degenerate': degenerate },
      });
      await solver.advance(10);
      const { freeEnergy, innerSteps } = await solver.observe();
      ends.push({ energy: freeEnergy / copies ** 2, innerSteps });
    }
    expect(ends[0]).toEqual({ energy: expect.closeTo(ends[1].energy, 11), innerSteps: ends[1].innerSteps });
  },
);

test('below its floor, the logarithm in the energy goes on as a parabola', async () => {
  const [c, floor] = [-0.01, 1e-5];
  const mixture = { 'parameters.freeEnergy': 'logarithmic', 'parameters.height': 1, 'parameters.interaction': 3 };
  const solver = await open({ ...mixture, 'parameters.mean': 0.5, 'parameters.start': `${c}` });
  const parabola = floor * Math.log(floor) + (Math.log(floor) + 1) * (c - floor) + (c - floor) ** 2 / (2 * floor);
  const density = parabola + (1 - c) * Math.log(1 - c) + 3 * c * (1 - c);
  expect((await solver.observe()).freeEnergy / VOLUME).toBeCloseTo(density, 11);
});

test('a start that is not finite shows in the observables', async () => {
  const solver = await open({ 'parameters.start': 'sqrt(x - 1)' });
  expect((await solver.observe()).freeEnergy).toBeNaN();
});

test('the device is the one that ran, and says so if another was asked for', async () => {
  expect((await open({}, { backend: 'wasm' })).device).toEqual({
    ...{ backend: 'wasm', name: 'CPU, WebAssembly SIMD, spectral method' },
    ...{ precision: 'f64', threads: 1, ranks: 1 },
  });
  expect((await open({}, { backend: 'webgpu' })).device).toMatchObject({
    backend: 'wasm',
    note: expect.stringContaining('webgpu'),
  });
});
