import { describe, expect, test } from 'vitest';
import { transformOf } from '#core/numerics/transforms/fourier.ts';
import { measure } from '#core/results/analysis/index.ts';
import { frameOf, gridOf } from '../../../support/fields.ts';

/** A diffuse interface as the solvers make it, 1.25 cells wide, from a distance that is positive in the solid. */
const diffuse = (distance) => 0.5 + 0.5 * Math.tanh(distance / (1.25 * Math.SQRT2));

function runOf(grid, fieldsAt, { times = [0], physics = {} } = {}) {
  const frames = times.map((time) => frameOf(grid, fieldsAt(time), time));
  const fields = Object.keys(frames[0].fields).map((name) => {
    return { name, label: name, unit: '', range: name === 'phi' ? [0, 1] : undefined };
  });
  const front = { field: 'phi', level: 0.5, solid: 'above' };
  return {
    case: {},
    simulation: { grid, fields, units: { length: '', time: '' }, physics: { front, ...physics } },
    frames: times.map((time, index) => ({ index, step: index, time })),
    grid: async () => grid,
    frame: async ({ index }) => frames[index],
  };
}

const solidRun = (grid, distance, settings) =>
  runOf(grid, (time) => ({ phi: (x, y, z) => diffuse(distance(x, y, z, time)) }), settings);

async function measured(run, measurement, options = {}, more = {}) {
  const { readings, table, notes } = await measure(run, { measurement, frame: -1, options, ...more });
  const columns = Object.fromEntries(table?.columns.map(({ name, values }) => [name, values]) ?? []);
  return { ...Object.fromEntries(readings.map(({ name, value }) => [name, value])), columns, notes };
}

function expectWithin(value, expected, share) {
  expect(Math.abs(value / expected - 1)).toBeLessThan(share);
}

const parabola = (ahead, aside, radius) => (-ahead - aside ** 2 / (2 * radius)) / Math.hypot(1, aside / radius);

describe('a tip', () => {
  const growth = { diffusivity: 50, capillaryLength: 0.1, supersaturation: 0.5 };

  test.each([
    ['on a mirror wall', 0, 12],
    ['between rows', 50.3, 6],
    ['wide', 49.9, 30],
  ])('%s: the radius and speed of a parabola', async (_, y0, radius) => {
    const shape = (x, y, z, time) => parabola(x - 100.2 - 3.3 * time, y - y0, radius);
    const run = solidRun(gridOf([200, 100]), shape, { times: [0, 1, 2], physics: { growth } });
    const tip = await measured(run, 'tip', { direction: 0 });
    expectWithin(tip.localRadius, radius, 0.02);
    expectWithin(tip.parabolaRadius, radius, 0.02);
    expectWithin(tip.speed, 3.3, 0.002);
    expectWithin(tip.parabolaPeclet, (3.3 * radius) / 100, 0.02);
    expectWithin(tip.parabolaSigma, 10 / (3.3 * radius ** 2), 0.04);
    // The root of √(πP) exp(P) erfc(√P) = ½.
    expectWithin(tip.ivantsovPeclet, 0.18727, 1e-4);
  });

  test('finds the direction of a tilted arm from its seed', async () => {
    const [cos, sin] = [Math.cos(0.5), Math.sin(0.5)];
    const shape = (x, y, z, time) => {
      const [u, v] = [(x - 30) * cos + (y - 30) * sin, (y - 30) * cos - (x - 30) * sin];
      return time === 0 ? 8 - Math.hypot(u, v) : Math.min(u, parabola(u - 50 * time, v, 9));
    };
    const tip = await measured(solidRun(gridOf([170, 130]), shape, { times: [0, 2, 2.2] }), 'tip');
    expectWithin(tip.direction, 0.5, 0.02);
    expectWithin(tip.parabolaRadius, 9, 0.02);
    expectWithin(tip.speed, 50, 0.002);
  });

  test('the two radii differ where the tip is no parabola', async () => {
    const ellipse = (x, y) => 20 * (1 - Math.hypot(x / 80, y / 30));
    const tip = await measured(solidRun(gridOf([100, 50]), ellipse), 'tip');
    expectWithin(tip.localRadius, 30 ** 2 / 80, 0.02);
    expect(tip.parabolaRadius).toBeLessThan(0.9 * tip.localRadius);
    expect(tip.speed).toBeNaN();
  });

  test('in 3-D: the radius of a paraboloid', async () => {
    const shape = (x, y, z) => parabola(x - 50, Math.hypot(y, z - 12.2), 8);
    const tip = await measured(solidRun(gridOf([64, 32, 32]), shape), 'tip', { direction: 0 });
    expectWithin(tip.localRadius, 8, 0.02);
    expectWithin(tip.parabolaRadius, 8, 0.02);
  });

  test('a melt with no solid is refused', async () => {
    const melt = solidRun(gridOf([16, 16]), () => -9);
    await expect(measured(melt, 'tip')).rejects.toThrow('no interface');
  });
});

describe('arm spacing', () => {
  const wave = (position, wavelength) => Math.sin((2 * Math.PI * position) / wavelength + 1);

  test.each([
    ['mirror', 23.7],
    ['periodic', 200 / 7],
  ])('primary, of a sinusoid between %s walls, with ripples that do not count', async (wall, wavelength) => {
    const shape = (x, y) => 40 + 15 * wave(y, wavelength) + 2 * wave(y, wavelength / 5) - x;
    expectWithin(
      (await measured(solidRun(gridOf([80, 200], wall), shape), 'primary-spacing')).spacing,
      wavelength,
      0.02,
    );
  });

  test('primary, of a square array in 3-D with tips on the walls', async () => {
    const shape = (x, y, z) => 12 + 4 * Math.cos((Math.PI * y) / 8) + 4 * Math.cos((Math.PI * z) / 8) - x;
    expectWithin((await measured(solidRun(gridOf([24, 48, 40]), shape), 'primary-spacing')).spacing, 16, 0.02);
  });

  test('a flat front has none', async () => {
    const flat = solidRun(gridOf([32, 32]), (x) => 10 - x);
    expect(await measured(flat, 'primary-spacing')).toMatchObject({ spacing: NaN, count: 0 });
    expect((await measured(flat, 'secondary-spacing')).spacing).toBeNaN();
  });

  test('secondary, of a sinusoid along a trunk', async () => {
    const shape = (x, y) => Math.min(parabola(x - 280, y, 10), 20 + 8 * wave(x, 17.3) - y);
    expectWithin((await measured(solidRun(gridOf([300, 80]), shape), 'secondary-spacing')).spacing, 17.3, 0.02);
  });
});

describe('interface area', () => {
  test.each([
    ['a sphere', [48, 46, 44], [23.3, 22.1, 21.7], 4 * Math.PI * 15 ** 2],
    ['an eighth of a sphere, without the walls', [20, 20, 20], [0, 0, 0], (Math.PI * 15 ** 2) / 2],
    ['a circle', [48, 46], [23.3, 22.1, 0], 2 * Math.PI * 15],
  ])('of %s', async (_, cells, [cx, cy, cz], area) => {
    const ball = solidRun(gridOf(cells), (x, y, z) => 15 - Math.hypot(x - cx, y - cy, z - cz));
    expectWithin((await measured(ball, 'interface')).area, area, 0.01);
  });
});

describe('particles', () => {
  const discs = [
    [2, 1, 14],
    [98, 40, 11],
    [50, 78, 9],
    [45, 35, 7],
  ];
  const wrapped = (offset, period) => offset - period * Math.round(offset / period);
  const shape = (x, y) =>
    Math.max(...discs.map(([cx, cy, r]) => r - Math.hypot(wrapped(x - cx, 100), wrapped(y - cy, 80))));

  test('discs across periodic walls count once, with their sizes and centres', async () => {
    const { count, columns } = await measured(solidRun(gridOf([100, 80], 'periodic'), shape), 'particles');
    expect(count).toBe(4);
    discs.forEach(([x, y, radius], rank) => {
      expectWithin(columns.radius[rank], radius, 0.02);
      expect(Math.hypot(columns.x[rank] - x, columns.y[rank] - y)).toBeLessThan(0.1);
    });
  });

  test('the same picture between mirror walls has nine', async () => {
    expect((await measured(solidRun(gridOf([100, 80]), shape), 'particles')).count).toBe(9);
  });

  test('an eighth of a ball has the radius of the whole, at each time of its history', async () => {
    const run = solidRun(gridOf([24, 24, 24]), (x, y, z, time) => time - Math.hypot(x, y, z), { times: [10, 15, 20] });
    const { columns } = await measured(run, 'particles', {}, { history: true });
    columns.time.forEach((time, row) => expectWithin(columns.meanRadius[row], time, 0.01));
    expect(columns.count).toEqual([1, 1, 1]);
  });
});

test('a profile is exact on a linear field, and continues through a mirror wall', async () => {
  const run = runOf(gridOf([40, 30]), () => ({ c: (x, y) => 2 * x + 3 * y }));
  const { columns } = await measured(run, 'profile', { from: [-20, 5], to: [20, 25] });
  columns.x.forEach((x, row) => {
    expect(columns['field.c'][row]).toBeCloseTo(2 * Math.max(0.5, Math.abs(x)) + 3 * columns.y[row], 9);
  });
  await expect(measured(run, 'profile', { from: [1, 1], to: [1, 1] })).rejects.toThrow('shorter than a cell');
  await expect(measured(run, 'profile', { field: 'd' })).rejects.toThrow('field');
});

test('a histogram of a ramp is flat, within its region', async () => {
  const run = runOf(gridOf([100, 4]), () => ({ c: (x) => x, phi: (x) => diffuse(40 - x) }));
  const { mean, columns } = await measured(run, 'histogram', { region: 'solid', bins: 4 });
  expect([mean, columns.cells]).toEqual([20, [40, 40, 40, 40]]);
});

test.each([0.3, 1.6])('a solid that froze as Scheil says lies on his curve, for k = %s', async (partition) => {
  const fields = () => ({
    c: (x) => partition * 0.1 * (1 - x / 4000) ** (partition - 1),
    phi: (x) => diffuse(3200 - x),
  });
  const run = runOf(gridOf([4000]), fields, { physics: { solute: { field: 'c', nominal: 0.1, partition } } });
  const { solidFraction, columns } = await measured(run, 'microsegregation');
  expect(solidFraction).toBe(0.8);
  columns.simulated.forEach((value, row) => expect(value / columns.scheil[row]).toBeCloseTo(1, 2));
});

describe('structure', () => {
  test.each([7, 8, 12])('the transform of %s numbers equals the sum that defines it', (length) => {
    const data = Float64Array.from({ length: 2 * length }, (_, at) => (at % 2 ? 0 : Math.sin(at * at + 1)));
    const spectrum = transformOf(length)(data);
    for (let mode = 0; mode < length; mode++) {
      const sum = (part) => data.reduce((total, value, at) => total + value * part((-Math.PI * at * mode) / length), 0);
      expect(spectrum[2 * mode]).toBeCloseTo(sum(Math.cos), 10);
      expect(spectrum[2 * mode + 1]).toBeCloseTo(sum(Math.sin), 10);
    }
  });

  test.each(['periodic', 'mirror'])('finds the wavelength of one mode between %s walls', async (wall) => {
    const phi = (x, y) => Math.cos((2 * Math.PI * x) / 15) * Math.cos((2 * Math.PI * y) / 20);
    const result = await measured(
      runOf(gridOf([60, 80], wall), () => ({ phi })),
      'structure-factor',
    );
    expectWithin(result.length, 12, 1e-4);
    expectWithin(result.peakWavelength, 12, 1e-4);
  });

  test.each(['structure', 'interface', 'radius'])('a pattern that grows as t^⅓, by its %s', async (length) => {
    const wavelength = (time) => 10 * Math.cbrt(time);
    const shape = (x, y, z, time) => {
      const [period, offset] = [wavelength(time), (at) => (at % period) - period / 2];
      return period / 3 - Math.hypot(offset(x), offset(y));
    };
    const fields = (time) => ({ phi: (x, y) => diffuse((shape(x, y, 0, time) * 30) / wavelength(time)) });
    const run = runOf(gridOf([240, 240], 'periodic'), fields, { times: [8, 27, 64, 216] });
    expectWithin((await measured(run, 'coarsening', { length, from: 1 })).exponent, 1 / 3, 0.03);
  });
});
