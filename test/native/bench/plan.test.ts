import { afterAll, describe, expect, test } from 'vitest';
import { findCompiler } from '#native/devices/c/compiler.ts';
import { speedTasks } from '#native/bench/plan.ts';
import { problemIn } from '#native/bench/problems.ts';
import { buildProgram, C_SOURCES } from '#native/bench/programs.ts';
import { Timer } from '#native/bench/timer.ts';
import { referenceFile } from '../../support/references.ts';
import { scratchPaths } from '../../support/runs.ts';

const scratch = scratchPaths(afterAll);
const compiler = await findCompiler();
const INDEPENDENT = referenceFile('baseline/kks.c');

describe.skipIf(!compiler)('the benchmark', () => {
  test('holds a real run against the baseline, whose answers it matches', async () => {
    const whole = problemIn(2);
    const problem = { ...whole, side: 48, steps: 240, standard: whole.unskipped([48, 48]) };
    const report = { full: false, bandwidth: [], speeds: [], memory: [] };
    const bench = { report, timer: new Timer(scratch('')), parts: ['standard'], backends: ['wasm'], threadCounts: [1] };
    const program = await buildProgram(compiler, C_SOURCES.baseline, scratch(''), 2);
    for (const task of speedTasks(bench, problem, program)) await task.run();
    const [baseline, wasm] = report.speeds[0].rows;
    expect(wasm).toMatchObject({ backend: 'wasm', cells: 48 ** 2, steps: 240, speedup: wasm.mlups / baseline.mlups });
    expect(wasm.difference).toBeLessThan(0.01);
  });

  test.skipIf(!INDEPENDENT).each([2, 3])('has a baseline that agrees with another in %i-D', async (dimensions) => {
    const answers = [];
    for (const source of [C_SOURCES.baseline, INDEPENDENT]) {
      const program = await buildProgram(compiler, source, scratch(''), dimensions);
      answers.push(await program.run([24, 80, ...problemIn(dimensions).physics], 1));
    }
    for (const word of ['tip_m', 'solid_fraction']) expect(answers[0](word) / answers[1](word)).toBeCloseTo(1, 4);
  });
});
