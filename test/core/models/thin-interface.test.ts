import { describe, expect, test } from 'vitest';
import { copyOverlap, volumeOf } from '#core/language/grid/grid.ts';
import { prepareCase, withSettings } from '#core/project/case.ts';
import { preflight } from '#core/project/preflight.ts';
import { openSolver } from '#native/run/open-solver.ts';
import { finalSpeed } from '#core/physics/solidification/validation/tip-speed.ts';
import { presetWith, seriesOf, withSolver } from '../../support/cases.ts';

const DEVICE = { backend: 'wasm', threads: 1 };
const MACHINE = { memoryBytes: 16e9, threads: 2 };

const SMALL = [
  ['thermal-dendrite', { 'domain.cells': [64, 64], 'time.end': 5000 }],
  ['thermal-dendrite-3d', { 'domain.cells': [24, 24, 24], 'time.end': 2000 }],
  [
    'thermal-dendrite',
    {
      parameters: { anisotropy: 0.06, kineticCoefficient: 5, kineticAnisotropy: 0.4, interfaceWidth: 2 },
      'domain.cells': [64, 64],
      'solid.angle': 0.5,
      'time.end': 1500,
    },
  ],
  ['thermosolutal-dendrite', { 'domain.cells': [64, 64], 'time.end': 10_000 }],
  ['isothermal-dilute-dendrite', { 'domain.cells': [64, 64], 'parameters.partition': 0.02, 'time.end': 1500 }],
  ['isothermal-dilute-dendrite', { 'domain.cells': [28, 28, 28], 'solid.radius': 20, 'time.end': 500 }],
  ['rapid-dendrite-array', { 'domain.cells': [96, 32], 'front.ripple': 0.3, 'time.end': 4e-8 }],
];

const finalOf = async (settings, name) => (await seriesOf(settings, DEVICE, 1))[name][1];

describe.each(SMALL)('%s with %j', (preset, changes) => {
  const settings = presetWith(preset, changes);

  test('the longest step that pre-flight allows gives the result of a short one', async () => {
    const longest = prepareCase(settings).timeStep / 0.9001;
    const errorsAt = (step) =>
      preflight(withSettings(settings, { 'time.step': step }), MACHINE).findings.filter((f) => f.severity === 'error');
    expect(errorsAt(longest)).toEqual([]);
    expect(errorsAt(1.01 * longest)).toMatchObject([{ place: 'time.step' }]);
    const [long, short] = [longest, longest / 2].map((step) => withSettings(settings, { 'time.step': step }));
    expect((await finalOf(long, 'solidFraction')) / (await finalOf(short, 'solidFraction'))).toBeCloseTo(1, 1.7);
  });

  test('skipping quiet tiles does not move the tip', async () => {
    const everywhere = withSettings(settings, { 'solver.skipTiles': false });
    expect((await finalOf(settings, 'tipPosition')) / (await finalOf(everywhere, 'tipPosition'))).toBeCloseTo(1, 3);
  });

  test('each refinement is the same box, and can be run', () => {
    const sides = ({ grid }) => grid.cells.map((count, axis) => count * grid.spacing[axis]);
    const simulation = prepareCase(settings);
    for (const refinement of simulation.refinements) {
      const refined = preflight(withSettings(settings, refinement.settings), MACHINE);
      expect(refined.findings.filter(({ severity }) => severity === 'error')).toEqual([]);
      expect(sides(refined.simulation)).toEqual(sides(simulation));
    }
  });
});

test('a seed drawn with a sharp edge grows like a smooth one', async () => {
  const smooth = presetWith('thermal-dendrite', { 'domain.cells': [96, 96], 'solid.radius': 60, 'time.end': 5000 });
  const sharp = withSettings(smooth, { 'solid.seeds': [], initial: { phi: { formula: 'if(r < 60, 1, -1)' } } });
  expect((await finalOf(sharp, 'solidFraction')) / (await finalOf(smooth, 'solidFraction'))).toBeCloseTo(1, 1);
});

test('solid can grow up to a fixed wall', async () => {
  const settings = presetWith('isothermal-dilute-dendrite', { 'domain.cells': [32, 32], 'time.end': 8000 });
  await withSolver(settings, DEVICE, async (solver) => {
    await solver.advance(4000);
    const composition = await solver.read('composition', solver.owned);
    expect((await solver.observe()).solidFraction).toBeGreaterThan(0.6);
    expect(Math.min(...composition)).toBeGreaterThan(0);
    expect(Math.max(...composition)).toBeLessThan(3);
  });
});

test.each([
  ['thermosolutal-dendrite', { 'parameters.mode': 'front' }, 'parameters.mode'],
  ['thermosolutal-dendrite', { 'parameters.correction': 'steady' }, 'parameters.correction'],
  ['thermosolutal-front', { 'parameters.kineticCoefficient': 0 }, 'parameters.kineticCoefficient'],
  ['thermosolutal-front', { 'parameters.undercooling': 1.5 }, 'parameters.undercooling'],
  ['isothermal-dilute-dendrite', { 'parameters.undercooling': 1.5 }, 'parameters.undercooling'],
  ['thermal-dendrite', { 'parameters.interfaceWidth': 50 }, 'parameters.interfaceWidth'],
  ['thermal-dendrite', { 'solid.radius': 1 }, 'solid.radius'],
  ['rapid-bands', { 'parameters.enhancement': 1 }, 'parameters.enhancement'],
  ['rapid-bands', { 'thermal.heatedLength': 1e-6 }, 'thermal.heatedLength'],
  ['rapid-bands', { 'thermal.pullingSpeed': 0.01, 'front.openEnd': false }, 'front.holdAt'],
])('%s with %j is warned of or refused at %s', (preset, changes, place) => {
  const { findings } = preflight(presetWith(preset, changes), MACHINE);
  expect(findings[0]).toMatchObject({ place });
  expect(findings[0].severity).not.toBe('note');
});

test('the theory curves of rapid solidification have values', () => {
  for (const curve of prepareCase(presetWith('rapid-bands')).theory) {
    for (const { y } of curve.compute()) expect(y.every(Number.isFinite)).toBe(true);
  }
});

// A flat front is stable at these speeds.
describe('a fast flat front', () => {
  const fast = { 'thermal.pullingSpeed': 8, 'thermal.gradient': 5e7, 'time.end': 1e-6 };

  test('follows a ramp to its final speed', async () => {
    const ramp = { 'thermal.ramp': true, 'thermal.finalSpeed': 12, 'thermal.rampTime': 6e-7 };
    const series = await seriesOf(presetWith('rapid-front-oscillation', { ...fast, ...ramp }), DEVICE, 10);
    expect(finalSpeed(series, 1)).toBeCloseTo(12, 1);
    expect((series.tipPosition[4] - series.tipPosition[2]) / 2e-7).toBeCloseTo(10, 0.3);
  });

  test('is warmed by latent heat as the exact steady solution says', async () => {
    const heated = { 'thermal.latentHeat': true, 'thermal.heatedLength': 8e-6 };
    const { heating, ahead } = await withSolver(
      presetWith('rapid-front-oscillation', { ...fast, ...heated }),
      DEVICE,
      async (solver, { timeStep }) => {
        const start = (await solver.observe()).tipPosition;
        await solver.advance(64 * Math.round(1e-6 / timeStep / 64));
        const lead = (await solver.observe()).tipPosition - start - 8 * solver.time;
        return { heating: Math.max(...(await solver.read('heating', solver.owned))), ahead: lead };
      },
    );
    expect(Math.abs(ahead)).toBeLessThan(2e-7);
    expect(heating / (340.5 * Math.tanh((8 * 8e-6) / (4 * 5.35e-5)))).toBeCloseTo(1, 1.3);
  });
});

test('a run with latent heat resumes exactly', async () => {
  const settings = presetWith('rapid-bands', { 'domain.cells': [64, 48] });
  await withSolver(settings, DEVICE, async (first, simulation) => {
    await first.advance(700);
    const { step, time, grid, owned } = first;
    const stored = {};
    for (const name of first.stateFields) stored[name] = await first.read(name, owned);
    const read = async (name, box) => {
      const values = new Float32Array(volumeOf(box));
      copyOverlap(stored[name], owned, values, box);
      return values;
    };
    const checkpoint = { ...(await first.saveState()), step, time, grid, read };
    const second = await openSolver(simulation, { ...DEVICE, checkpoint });
    try {
      for (const solver of [first, second]) await solver.advance(500);
      for (const name of ['heating', 'composition']) {
        expect(await second.read(name, second.owned)).toEqual(await first.read(name, first.owned));
      }
    } finally {
      await second.dispose();
    }
  });
});
