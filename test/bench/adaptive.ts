/**
 * The adaptive implicit scheme beside the explicit one, on one thread.
 *   node test/bench/adaptive.ts [--until TIME] [--only adaptive|explicit] [PRESET…]
 */
import { parseArgs } from 'node:util';
import { suitedCells } from '#core/numerics/quadtree/blocks.ts';
import { prepareCase } from '#core/project/case.ts';
import { stepsTo } from '#core/simulation/sections.ts';
import { presetWith, withSolver } from '../support/cases.ts';

const { values, positionals } = parseArgs({
  options: { until: { type: 'string' }, only: { type: 'string' } },
  allowPositionals: true,
});

for (const preset of positionals.length ? positionals : ['pfhub-3a', 'adaptive-lewis-40', 'adaptive-lewis-100']) {
  const until = values.until && { 'time.end': Number(values.until) };
  const explicit = presetWith(preset, { 'solver.scheme': 'explicit', 'time.step': 'auto', ...until });
  const { cells, spacing } = prepareCase(explicit).grid;
  const blocked = suitedCells(cells);
  const box = { 'domain.cells': blocked, 'domain.spacing': (spacing[0] * cells[0]) / blocked[0] };
  const adaptive = presetWith(preset, { 'solver.scheme': 'adaptive', ...box, ...until });
  for (const [scheme, settings] of Object.entries({ adaptive, explicit })) {
    if (values.only && values.only !== scheme) continue;
    await withSolver(settings, { threads: 1 }, async (solver, { endTime, timeStep }) => {
      const [wall, cpu] = [performance.now(), process.cpuUsage()];
      await solver.advance(stepsTo(endTime, timeStep));
      const seconds = { wall: (performance.now() - wall) / 1e3, cpu: process.cpuUsage(cpu).user / 1e6 };
      const { tipPosition, solidFraction, meshCells, innerStep = timeStep } = await solver.observe();
      const { name: device } = solver.device;
      console.log(
        JSON.stringify({ preset, scheme, device, ...seconds, tipPosition, solidFraction, meshCells, innerStep }),
      );
    });
  }
}
