import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { encode } from 'fast-png';
import { afterAll, describe, expect, test } from 'vitest';
import { caseOfPreset, presetById, PRESETS } from '#core/project/presets.ts';
import { sampleOn } from '#core/language/grid/grid.ts';
import { packSamples } from '#core/language/text/packing.ts';
import { automaticThreshold } from '#core/project/initial/phases.ts';
import { prepareCase, readCase, withSettings } from '#core/project/case.ts';
import { initialFromFile } from '#native/files/import/initial.ts';
import { liquidus, scratchPaths } from '../../../support/runs.ts';

const path = scratchPaths(afterAll);
const fixture = (name: string) => join(import.meta.dirname, '../../../fixtures/pictures', name);
const preset = (id: string, changes = {}) => withSettings(caseOfPreset(presetById(id)), changes);
/** Greys of 0.2 at the left, and 0.8 in the right quarter. */
const GREYS = encode({ width: 8, height: 1, channels: 1, data: new Uint8Array(8).fill(51).fill(204, 6) });

/** The field that has data, at the left and the right of the box. */
function ends(settings) {
  const { grid, initial } = prepareCase(readCase(JSON.parse(JSON.stringify(settings))));
  const at = (x) => grid.cells.map((count, axis) => grid.origin[axis] + (axis ? 0.5 : x) * count * grid.spacing[axis]);
  return [0.1, 0.95].map((x) => initial(Object.keys(settings.initial)[0])(...at(x), 0, 0));
}
const withPicture = (settings) => ({ ...settings, initial: initialFromFile(settings, 'a.png', GREYS) });
const caseOf = (model: string) => caseOfPreset(PRESETS.find((entry) => entry.model === model));

describe('the bright part of a picture is the solid', () => {
  test.each([
    ['kks', [0, 1]],
    ['karma-rappel', [-1, 1]],
    ['wheeler', [1, 0]],
    ['allen-cahn', [1, -1]],
  ])('%s', (model, values) => {
    const settings = withPicture(caseOf(model));
    expect(ends(settings)).toEqual(values);
    expect(ends(withSettings(settings, { 'initial.phi.invert': true }))).toEqual(values.toReversed());
  });

  // The crystals on a sphere start from seeds alone.
  test.each([...new Set(PRESETS.map(({ model }) => model))].filter((model) => model !== 'sphere-dendrites'))(
    'as %s measures it',
    (model) => {
      const settings = withPicture(caseOf(model));
      const { field, level, solid } = prepareCase(settings).physics.front;
      const [matrix, particle] = ends(settings);
      expect(Object.keys(settings.initial)).toEqual([field]);
      expect((matrix + particle) / 2).toBeCloseTo(level, 12);
      expect(Math.sign(particle - matrix)).toBe(solid === 'above' ? 1 : -1);
    },
  );

  test('a mixture starts in its wells, or on the binodal of its present temperature', () => {
    const settings = withPicture(preset('pfhub-1a'));
    expect(ends(settings)).toEqual([expect.closeTo(0.3, 8), expect.closeTo(0.7, 8)]);
    for (const theta of [0.5, 0.8]) {
      const changes = { 'parameters.freeEnergy': 'bounded', 'parameters.reducedTemperature': theta };
      const [low, high] = ends(withSettings(settings, changes));
      expect([low + high, theta * Math.atanh(high) - high]).toEqual([expect.closeTo(0, 8), expect.closeTo(0, 8)]);
      expect(high).toBeGreaterThan(0.7);
    }
  });
});

test('the threshold is found in a dim picture, where one half would find nothing', () => {
  const values = Float32Array.from({ length: 1000 }, (_, at) => (at < 900 ? 0.01 : 0.05) + 0.004 * Math.sin(at));
  expect(automaticThreshold(values)).toBeCloseTo(0.03, 3);
});

test('a case that was stored with greys keeps them', () => {
  const data = { cells: [4, 1], samples: packSamples(Float32Array.of(0.25, 0.25, 0.75, 0.75)) };
  const initial = { phi: { formula: '-1 + 2*value', data } };
  const settings = readCase({ ...caseOf('karma-rappel'), initial });
  expect(ends(settings)).toEqual([-0.5, 0.5]);
  expect(Object.keys(settings.initial.phi)).toEqual(['formula', 'data']);
});

test('a stack fills a volume, and is refused in a plane', () => {
  const stack = readFileSync(fixture('stack.tif'));
  const volume = preset('bench-kks-3d', { 'domain.cells': [8, 8, 8] });
  const { grid, initial } = prepareCase({ ...volume, initial: initialFromFile(volume, 'a', stack) });
  expect([...sampleOn(grid, initial('phi'))]).toEqual([...Array(256).fill(0), ...Array(256).fill(1)]);
  expect(() => initialFromFile(preset('bench-kks-2d'), 'a', stack)).toThrow(/8 slices, and the domain is 2-D.*--slice/);
});

test('a given threshold is used, and a field without phases has none', () => {
  const settings = withPicture(preset('bench-kks-2d'));
  expect(ends(withSettings(settings, { 'initial.phi.threshold': 0.9 }))).toEqual([0, 0]);
  expect(ends(withSettings(settings, { 'initial.phi.threshold': 0.1 }))).toEqual([1, 1]);
  expect(() => ends({ ...settings, initial: { composition: settings.initial.phi } })).toThrow(/no phase values/);
});

describe('the command', () => {
  writeFileSync(path('greys.png'), GREYS);
  let count = 0;
  async function imported(...words: string[]) {
    const out = path(`${count++}.json`);
    const result = await liquidus('initial', ...words, '--out', out, '--json');
    return { ...result, settings: result.code === 0 && JSON.parse(readFileSync(out, 'utf8')) };
  }

  test.each([
    [['--invert'], [0.7, 0.3], 0.75],
    [['--threshold', 'none', '--formula', 'phase + 1'], [1.38, 1.62], 0.35],
    [['--formula', 'value'], [0.2, 0.8], undefined],
  ])('%j', async (flags, values, share) => {
    const { json, settings } = await imported('pfhub-1a', '--from', path('greys.png'), ...flags);
    expect(ends(settings)).toEqual(values.map((value) => expect.closeTo(value, 6)));
    expect(json.phases?.share).toEqual(share && expect.closeTo(share, 6));
  });

  test('a calibrated stack keeps its size', async () => {
    const choice = ['--channel', '0', '--frame', '1', '--fit', 'keep'];
    expect(
      (await imported('bench-kks-3d', '--from', fixture('imagej.tif'), ...choice)).settings.initial.phi.data,
    ).toMatchObject({
      fit: 'keep',
      spacing: [2e-7, 2.5e-7, 7e-7].map((step) => expect.closeTo(step, 15)),
    });
  });

  test('an option that would do nothing is refused', async () => {
    const result = await imported('bench-kks-2d', '--from', path('greys.png'), '--invert', '--formula', 'value');
    expect(result).toMatchObject({ code: 2, stderr: expect.stringMatching(/formula does not use/) });
  });
});
