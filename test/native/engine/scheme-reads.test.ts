import { expect, onTestFinished, test } from 'vitest';
import { copyOverlap, volumeOf } from '#core/language/grid/grid.ts';
import { prepareCase } from '#core/project/case.ts';
import { caseOfPreset, presetById } from '#core/project/presets.ts';
import { keepSpare } from '#native/engine/spare-memory.ts';
import { openSolver } from '#native/run/open-solver.ts';

test('a box of an adaptive field is that part of the whole, whatever its memory held before', async () => {
  const simulation = prepareCase(caseOfPreset(presetById('adaptive-lewis-40')));
  const solver = await openSolver(simulation, { backend: 'wasm' });
  onTestFinished(() => solver.dispose());
  const box = { from: [3, 5, 0], to: [203, 150, 1] };
  for (const { name } of simulation.fields) {
    const expected = new Float64Array(volumeOf(box));
    copyOverlap(await solver.read(name, solver.owned), solver.owned, expected, box);
    keepSpare(new Float64Array(volumeOf(box)).fill(NaN).buffer);
    expect(Buffer.from((await solver.read(name, box)).buffer).equals(Buffer.from(expected.buffer)), name).toBe(true);
  }
});
