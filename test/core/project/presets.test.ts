import katex from 'katex';
import { expect, test } from 'vitest';
import { caseOfPreset, PRESETS } from '#core/project/presets.ts';
import { preflight } from '#core/project/preflight.ts';
import { withSolver } from '../../support/cases.ts';

test.each(PRESETS.map((preset) => [preset.id, preset]))(
  '%s passes pre-flight, is typeset, and runs',
  async (_, preset) => {
    const settings = caseOfPreset(preset);
    const { findings, simulation } = preflight(settings, { memoryBytes: 16e9, threads: 2 });
    expect(findings.filter(({ severity }) => severity === 'error')).toEqual([]);
    for (const { latex } of simulation.equations) katex.renderToString(latex, { strict: false });
    const observed = await withSolver(settings, { backend: 'wasm', threads: 1 }, async (solver) => {
      await solver.advance(3);
      return solver.observe();
    });
    const names = simulation.observables.filter(({ rateOf }) => !rateOf).map(({ name }) => name);
    expect(Object.keys(observed).sort()).toEqual(names.sort());
    expect(Object.values(observed).every(Number.isFinite)).toBe(true);
  },
);
