import { afterAll, expect, test } from 'vitest';
import { preflight } from '#core/project/preflight.ts';
import { withLateSeed } from '#core/project/seeds.ts';
import { executeRun } from '#native/run/driver.ts';
import { createRun, writeRunCase } from '#native/files/storage/run-folder.ts';
import { caseOf, runOnMesh } from '../../../support/cases.ts';
import { resultsOf, scratchPaths } from '../../../support/runs.ts';

const scratch = scratchPaths(afterAll);
const small = (seeds, others = {}) =>
  caseOf(
    'sphere-dendrites',
    { domain: { radius: 25 }, time: { end: 10 }, output: { frames: 1, samples: 10 } },
    { 'solid.seeds': seeds, ...others },
  );

async function runTo(targetStep, settings) {
  const folder = scratch();
  await createRun(folder, settings, { targetStep });
  return { folder, record: await executeRun({ folder, device: {} }) };
}

test('a paused run takes a further seed, and ends bit for bit as one that had it all along', async () => {
  const first = small([{}, { position: [0, -1, 0], birth: 1 }]);
  // Between two sortings of the band.
  const broken = await runTo(243, first);
  const seeded = withLateSeed(first, broken.record, [1, 0, -1]);
  await writeRunCase(broken.folder, seeded);
  await executeRun({ folder: broken.folder, device: {} });
  const whole = await runTo(400, seeded);
  expect(whole.record.observables.crystals).toBe(3);
  expect(Math.abs(whole.record.observables.enthalpyError)).toBeLessThan(1e-12);
  expect(await resultsOf(broken.folder)).toEqual(await resultsOf(whole.folder));
  expect(() => withLateSeed(first, broken.record, [0, 0, 5])).toThrow('Seed 3 overlaps seed 1');
  expect(() => withLateSeed(first, { status: 'running' }, [1, 0, 0])).toThrow('paused');
});

test('a late seed grows as an early one does', async () => {
  const [early, late] = [
    await runOnMesh(small([{}], { 'time.end': 3 }), {}),
    await runOnMesh(small([{ birth: 2 }], { 'time.end': 5 }), {}),
  ];
  expect(late.series.crystals).toEqual([0, 1]);
  expect(late.series.solidFraction[1] / early.series.solidFraction[1]).toBeCloseTo(1, 2);
});

test('a seed whose place has frozen is left out, with a warning', async () => {
  const { record } = await runTo(400, small([{}, { position: [0.45, 0, 1], birth: 9 }]));
  expect(record.observables).toMatchObject({ crystals: 1, refusedSeeds: 1 });
  expect(record.warning.place).toBe('solid.seeds');
});

test.each([
  ['solid.seeds.1.position', { 'solid.seeds': [{}, { position: [0.1, 0, 1] }] }],
  ['solid.seeds.0.position', { 'solid.seeds': [{ position: [0, 0, 0] }] }],
  ['anisotropy.strength', { 'anisotropy.folds': 7 }],
  ['time.step', { 'time.step': 0.04 }],
  ['domain.level', { 'domain.level': 2 }],
  ['domain.spacing', { 'domain.spacing': 1e-3 }],
  ['solid.radius', { 'solid.radius': 25 }],
])('pre-flight refuses a bad %s', (place, changes) => {
  const [first] = preflight(small([{}], changes), { memoryBytes: 1e15, threads: 1 }).findings;
  expect(first).toMatchObject({ severity: 'error', place });
});
