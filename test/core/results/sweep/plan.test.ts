import { describe, expect, test } from 'vitest';
import { caseOfPreset, presetById } from '#core/project/presets.ts';
import { answersOf, compareRuns } from '#core/results/sweep/outcome.ts';
import { caseAt, checkPoints, pointsOf, variableOf } from '#core/results/sweep/plan.ts';
import { readValues } from '#core/results/sweep/values.ts';
import { formatDuration } from '#core/language/text/duration.ts';
import type { ObservableInfo } from '#core/simulation/simulation.ts';

const settings = caseOfPreset(presetById('bench-kks-2d'));
const valuesOf = (path: string, text: string) => readValues(variableOf(settings, path), text);

describe('the values of a sweep', () => {
  test.each([
    ['parameters.temperature', '760,770,780', [760, 770, 780]],
    ['parameters.temperature', '[760, 770]', [760, 770]],
    ['parameters.temperature', '490 to 500 °C step 5', [763.15, 768.15, 773.15]],
    ['parameters.temperature', '780 to 760 step 10', [780, 770, 760]],
    ['parameters.interfaceWidth', '2.5, 5, 10 nm', [2.5e-9, 5e-9, 1e-8]],
    ['parameters.interfaceWidth', '2,5; 5 nm', [2.5e-9, 5e-9]],
    ['parameters.interfaceWidth', '2 to 4 step 1 nm', [2e-9, 3e-9, 4e-9]],
    ['parameters.composition.mg', '0,15, 0,18', [0.15, 0.18]],
    ['parameters.composition.MG', '15\t18 at%', [0.15, 0.18]],
    ['parameters.anisotropy', '0 to 0.03 step 0.01', [0, 0.01, 0.02, 0.03]],
    ['parameters.antiTrapping', 'on, false', [true, false]],
    ['solver.precision', 'f32,f64', ['f32', 'f64']],
  ])('%s = %s', (path, text, expected) => expect(valuesOf(path, text)).toEqual(expected));

  test.each([
    ['parameters.temperature', '', /no values/],
    ['parameters.temperature', '760 770', /one value or two/],
    ['parameters.temperature', '760 to 780', /two ends and a step/],
    ['parameters.temperature', '760 to 780 step 0', /zero/],
    ['parameters.temperature', '1 to 5000 step 1e-9', /over 400 runs/],
    ['parameters.temperature', '5 nm', /cannot be converted/],
    ['parameters.temprature', '1', /no such setting/],
    ['domain.cells', '64', /domain.cells.0/],
    ['domain.cells.0', '64.5', /whole number/],
  ])('refuses %s = %s', (path, text, message) => expect(() => valuesOf(path, text)).toThrow(message));
});

describe('the runs of a sweep', () => {
  test('are every combination, each named by its values', () => {
    const axes = [
      { path: 'parameters.temperature', values: [770, 775] },
      { path: 'parameters.composition.MG', values: [0.17, 0.18] },
    ];
    const points = pointsOf(settings, { kind: 'parameters', axes });
    expect(points.map(({ label }) => label)).toEqual([
      '770 K, 17 at%',
      '775 K, 17 at%',
      '770 K, 18 at%',
      '775 K, 18 at%',
    ]);
    expect(caseAt(settings, points[1]).parameters).toMatchObject({ temperature: 775, composition: { MG: 0.17 } });
  });

  test('are refused together if one fails pre-flight', () => {
    const axes = [{ path: 'parameters.temperature', values: [770, 950] }];
    const points = pointsOf(settings, { kind: 'parameters', axes });
    expect(() => checkPoints(settings, points, { memoryBytes: 1e10, threads: 1 })).toThrow(/“950 K” cannot start/);
  });
});

describe('comparing runs', () => {
  const quantity = { label: '', symbol: '', unit: '', featured: true };
  const observables: ObservableInfo[] = [
    { ...quantity, name: 'tip' },
    { ...quantity, name: 'speed', rateOf: 'tip' },
  ];
  const history = (tip: (time: number) => number, end: number) => {
    const time = Array.from({ length: 41 }, (_, index) => (end * index) / 40);
    return { time, tip: time.map(tip) };
  };

  test('a rate is its mean over the last quarter', () => {
    expect(
      answersOf(
        history((time) => time ** 2, 4),
        observables,
      ),
    ).toEqual({ tip: 16, speed: 7 });
  });

  test('runs that end at slightly different times are compared at the same time', () => {
    const [short, long] = [4, 4.5].map((end) => history((time) => 3 * time, end));
    expect(compareRuns([short, long], observables, '', 1e-9).converged).toBe(true);
  });

  test('the largest change decides', () => {
    const [slow, fast] = [3, 4].map((speed) => history((time) => 100 + speed * time, 1));
    const { converged, movements } = compareRuns([slow, fast], observables, '', 0.05);
    expect(converged).toBe(false);
    expect(movements.map(({ observable }) => observable)).toEqual(['speed', 'tip']);
    expect(movements[0].change).toBeCloseTo(0.25, 9);
  });
});

test.each([
  [0.42, '0.4 s'],
  [59.6, '1 min'],
  [204, '3 min 20 s'],
  [3580, '1 h'],
  [7500, '2 h 5 min'],
  [3e5, '3 days'],
])('%d seconds read as %s', (seconds, text) => expect(formatDuration(seconds)).toBe(text));
