import { describe, expect, test } from 'vitest';
import { ALLOYS } from '#core/physics/alloys/index.ts';
import { binaryAlloy } from '#core/physics/calphad/alloy.ts';
import { materialFrom } from '#core/physics/calphad/compose.ts';
import { meltOf, temperatureFor } from '#core/models/kks/equilibrium.ts';
import { scalesOf } from '#core/models/kks/scales.ts';
import { kks } from '#core/models/kks/index.ts';
import { suggestOperatingPoint } from '#core/models/kks/suggest.ts';
import { prepareCase, readCase, withSettings } from '#core/project/case.ts';
import { preflight } from '#core/project/preflight.ts';
import { rmsDifference } from '#core/simulation/validation/measures.ts';
import { recordSeries } from '#core/simulation/validation/runs.ts';
import { endStateOf, presetWith, seriesOf, withSolver } from '../../../support/cases.ts';
import { PUBLISHED_TDB, publishedTdb } from '../../../support/tdb.ts';

const MACHINE = { memoryBytes: 16e9, threads: 2 };
const ONE = { backend: 'wasm', threads: 1 };
const base = (settings) =>
  presetWith('bench-kks-2d', { 'solver.scheme': 'isotropic', 'parameters.interfaceWidth': 3e-9, ...settings });
const SCHEMES = ['isotropic', 'plain'];
const historyOf = (settings) => seriesOf(settings, ONE, 2);

describe('pre-flight', () => {
  test.each([
    [{ 'parameters.temperature': 850 }, 'error', 'parameters.temperature', /above the liquidus.*841\.8/],
    [{ 'solid.radius': '1 nm' }, 'error', 'solid.radius', /below the critical radius/],
    [{ 'parameters.interfaceWidth': '10 nm' }, 'warning', 'parameters.interfaceWidth', /too wide/],
    [
      { 'parameters.interfaceWidth': '20 nm', 'parameters.kinetics': true, 'parameters.kineticCoefficient': 1e-5 },
      'warning',
      'parameters.interfaceWidth',
      /before its profile can relax/,
    ],
    [{ 'time.step': '2 ns' }, 'error', 'time.step', /unstable/],
    [{ 'domain.cells': [4000, 4000, 4000] }, 'error', 'domain.cells', /memory/],
    [{ 'parameters.composition': { CU: 0.1 } }, 'error', 'parameters.composition', /AL–MG/],
    [{ 'solid.seeds.0.position': [1e-3, 0] }, 'error', 'solid.seeds.0.position', /outside the box/],
  ])('%j is reported with a remedy', (settings, severity, place, cause) => {
    const finding = preflight(base(settings), MACHINE).findings.find(
      (found) => found.place === place && cause.test(found.cause),
    );
    expect(finding).toMatchObject({
      severity,
      cause: expect.stringMatching(cause),
      remedy: expect.stringMatching(/\w+ \w+/),
    });
  });
});

const library = (id, solid) => ({ ...ALLOYS.find((alloy) => alloy.id === id).material(), ...(solid && { solid }) });
const imported = (name, elements, solid) => () =>
  materialFrom(publishedTdb(name).database, {
    elements,
    solid,
    phases: ['LIQUID', solid],
    source: name,
  });

describe.each(SCHEMES)('hard pairs of phases, %s', (scheme) => {
  for (const [name, material, solute, file] of [
    ['nearly pure silicon', () => library('al-si', 'DIAMOND_A4'), 0.3],
    ['a compound', () => library('al-mg', 'BETA'), 0.3],
    ['a solid that is not convex', () => library('al-zn'), 0.62],
    ['interstitial austenite', imported('cfe_broshe.tdb', ['FE', 'C'], 'FCC_A1'), 0.07, 'cfe_broshe.tdb'],
    ['magnetic ferrite', imported('iron4cd.TDB', ['FE', 'C'], 'BCC_A2'), 0.01, 'iron4cd.TDB'],
    ['ordered NiAl', imported('NI_AL_DUPIN_2001.TDB', ['AL', 'NI'], 'BCC_B2'), 0.4, 'NI_AL_DUPIN_2001.TDB'],
  ]) {
    test.skipIf(file && !PUBLISHED_TDB)(`${name}: a front relaxes to the tie line, and a seed grows`, async () => {
      const made = material();
      const melt = base({ material: made, 'parameters.composition': { [made.elements[1]]: solute } });
      const temperature = temperatureFor(meltOf(melt), name.includes('silicon') ? 0.15 : 0.4);
      const plane = withSettings(melt, {
        'parameters.temperature': temperature,
        'solver.scheme': scheme,
        'parameters.interfaceWidth': 'auto',
        'solid.radius': 'auto',
        'domain.cells': [64, 64],
      });
      const { grid, timeStep, findings } = prepareCase(plane);
      // Other phases may well come first in these melts, and the plain scheme's own width is wide.
      const apart = [`parameters.composition.${made.elements[1]}`, scheme === 'plain' && 'parameters.interfaceWidth'];
      expect(findings.filter(({ severity, place }) => severity !== 'note' && !apart.includes(place))).toEqual([]);
      const line = withSettings(plane, {
        'domain.cells': [128],
        'time.end': (2 * (128 * grid.spacing[0]) ** 2) / 3e-9,
      });
      const [phi, composition] = await withSolver(line, ONE, async (solver, simulation) => {
        await recordSeries(solver, simulation, 1);
        return [await solver.read('phi', solver.owned), await solver.read('composition', solver.owned)];
      });
      const [solid, liquid] = binaryAlloy(made).tieLine(temperature, solute);
      expect(Math.abs(composition.at(-1) - liquid) / Math.abs(liquid - solid)).toBeLessThan(0.01);
      expect(
        Math.abs(composition[phi.findLastIndex((value) => value > 0.9999)] - solid) / Math.abs(liquid - solid),
      ).toBeLessThan(0.01);
      const { solidFraction, meanComposition } = await historyOf(withSettings(plane, { 'time.end': 3000 * timeStep }));
      expect(solidFraction[2]).toBeGreaterThan(2 * solidFraction[0]);
      expect(Math.abs(meanComposition[2] / meanComposition[0] - 1)).toBeLessThan(1e-5);
    });
  }
});

test.each(ALLOYS.map(({ id }) => id))('the settings suggested for %s have nothing to warn of', (id) => {
  const placed = base({ material: library(id), ...suggestOperatingPoint({ material: library(id) }) });
  const { findings } = preflight(withSettings(placed, kks.suggest!(placed)), MACHINE);
  expect(findings.filter(({ severity }) => severity !== 'note')).toEqual([]);
});

test('a turned crystal grows as far along its own axis, alone or as one of several grains', async () => {
  const seed = { position: [2e-7, 2e-7], angle: 0 };
  const grown = (...seeds) =>
    historyOf(
      base({
        'domain.cells': [112, 112],
        'time.end': 1e-6,
        'solid.radius': 2e-8,
        'solid.seeds': seeds,
      }),
    );
  const [straight, turned] = [await grown(seed), await grown({ ...seed, angle: 0.5 })];
  expect(Math.abs(turned.tipPosition[2] / straight.tipPosition[2] - 1)).toBeLessThan(0.01);
  // The second seed lies outside the box: it only makes the kernels carry an orientation field.
  const carried = await grown({ ...seed, angle: 0.5 }, { position: [-1e-6, 0], angle: 0 });
  expect(Math.abs(carried.solidFraction[2] / turned.solidFraction[2] - 1)).toBeLessThan(1e-4);
});

test.each(SCHEMES)('%s: grains nucleate once the melt is cold enough, and no solute is lost', async (scheme) => {
  const cooled = base({
    'solver.scheme': scheme,
    'parameters.temperature': 790,
    'domain.cells': [128, 128],
    'solid.seeds': [],
    'solid.nucleationSites': 3,
    'solid.nucleationUndercooling': 63.8,
    'solid.nucleationSpread': 0,
    'thermal.coolingRate': 1e7,
    'time.end': 2e-6,
  });
  // The liquidus is 841.8 K, so the sites are ready at 1.2 µs.
  const { solidFraction, meanComposition } = await historyOf(cooled);
  expect(solidFraction[1]).toBe(0);
  expect(solidFraction[2]).toBeGreaterThan(0.01);
  expect(Math.abs(meanComposition[2] / 0.18 - 1)).toBeLessThan(1e-5);
});

test('the tip of a turned arm has the temperature of its own place', async () => {
  const turned = { 'solid.seeds.0.angle': Math.PI / 4, 'thermal.gradient': 1e8, 'time.end': 1e-8 };
  const { tipTemperature } = await historyOf(base({ 'domain.cells': [32, 32], ...turned }));
  expect(tipTemperature[0]).toBeCloseTo(770 + 1e8 * 5e-8 * Math.SQRT1_2, 1);
});

describe('a case that names no scheme', () => {
  const old = readCase({ ...presetWith('al-cu-dendrite', { 'parameters.anisotropy': 0.02 }), solver: undefined });

  // Regression values: what the first release chose.
  test('keeps the plain one, with its box and its step', () => {
    const { grid, timeStep, automatic } = prepareCase(old);
    expect(old.solver.scheme).toBe('plain');
    expect([automatic['parameters.interfaceWidth'], grid.spacing[0], timeStep]).toEqual(
      [3.1e-8, 0.8 * 3.1e-8, 0.0006000227733333334 / 11707].map((value) => expect.closeTo(value, 20)),
    );
  });

  test('is offered the isotropic one in the same box, with a warning if its crystal is turned', () => {
    const offerTo = (settings) => prepareCase(settings).findings.find(({ place }) => place === 'solver.scheme');
    expect(offerTo(withSettings(old, { 'solid.seeds.0.angle': 0.3 })).severity).toBe('warning');
    const taken = withSettings(old, offerTo(old).settings);
    expect(offerTo(taken)).toBeUndefined();
    expect(prepareCase(taken).grid.spacing[0]).toBeCloseTo(prepareCase(old).grid.spacing[0], 20);
  });
});

describe('the isotropic scheme', () => {
  test('gives the same dendrite when it skips tiles, in a gradient, and keeps its solute', async () => {
    const settings = base({ 'domain.cells': [160, 96], 'thermal.gradient': 1e7, 'time.end': 3e-6 });
    const skipped = await historyOf(settings);
    const whole = await historyOf(withSettings(settings, { 'solver.skipTiles': false }));
    expect(skipped.tipPosition[2]).toBeGreaterThan(4 * skipped.tipPosition[0]);
    expect(Math.abs(skipped.tipPosition[2] / whole.tipPosition[2] - 1)).toBeLessThan(1e-3);
    expect(Math.abs(skipped.meanComposition[2] / skipped.meanComposition[0] - 1)).toBeLessThan(1e-5);
  });

  test('follows the lever rule if the solid diffuses', async () => {
    const settings = base({
      'domain.cells': [64],
      'parameters.solidDiffusivity': 1e-9,
      'time.end': 2e-4,
      initial: { composition: { formula: '0.18' } },
    });
    const [solid, liquid] = binaryAlloy(settings.material).tieLine(770, 0.18);
    const { fields, observables } = await endStateOf(settings, ONE);
    expect(fields.composition[0]).toBeCloseTo(solid, 3);
    expect(observables.solidFraction).toBeCloseTo((liquid - 0.18) / (liquid - solid), 2);
  });

  test('starts from a given phase field as from the same seed', async () => {
    const seeded = base({ 'domain.cells': [64, 64], 'time.end': 5e-7 });
    const phi = { formula: '(1 - tanh((r - 50 * nm) / (sqrt(2) * 3 * nm))) / 2' };
    const given = withSettings(seeded, { 'solid.radius': 1e-8, initial: { phi } });
    expect((await historyOf(given)).tipPosition[2] / (await historyOf(seeded)).tipPosition[2]).toBeCloseTo(1, 2);
  });

  test('has noise of the strength that the equation states', async () => {
    const flat = base({ 'domain.cells': [32, 4096], 'solid.seeds': [], 'solid.layer': 10.5 * 3.6e-9 });
    const [quiet, noisy] = await Promise.all(
      [0, 0.05].map((noise) =>
        withSolver(withSettings(flat, { 'parameters.noise': noise }), ONE, async (solver) => {
          await solver.advance(1);
          return (await solver.read('phi', solver.owned)).filter((_, cell) => cell % 32 === 10);
        }),
      ),
    );
    // At φ = ½, 16 A g(φ) is A; the new φ is nearly there still.
    const { timeStep, relaxationTime } = scalesOf(flat);
    const expected = 0.05 * Math.sqrt(timeStep / relaxationTime / 1.2 ** 2) * 4 * quiet[0] * (1 - quiet[0]);
    expect(rmsDifference(noisy, quiet) / expected).toBeCloseTo(1, 1);
  });
});
