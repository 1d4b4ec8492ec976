/** CPU time for one cell and step of each implicit scheme: node test/bench/implicit.ts */
import { caseOfPreset, presetById } from '#core/project/presets.ts';
import { cellCount } from '#core/language/grid/grid.ts';
import { withSettings } from '#core/project/case.ts';
import { withSolver } from '../support/cases.ts';

const RUNS: [string, Record<string, unknown>][] = [
  ['nickel-dendrite', {}],
  ['growing-sphere', {}],
  ['striations', {}],
  ['energy-stable-dendrite', {}],
  ['energy-stable-dendrite', { 'orientation.stiffness': 0.01 }],
  ['recalescence-front', {}],
  ['frozen-segregation', { 'solver.scheme': 'linear' }],
  ['frozen-segregation', { 'solver.scheme': 'nonlinear', 'time.step': 1e-4 }],
];

for (const [id, changes] of RUNS) {
  await withSolver(withSettings(caseOfPreset(presetById(id)), changes), {}, async (solver, { grid, cost }) => {
    const steps = Math.ceil(0.5 / (cost.secondsPerUpdate * cellCount(grid.cells)) / 2);
    await solver.advance(steps);
    const before = process.cpuUsage();
    await solver.advance(steps);
    const nanoseconds = (1000 * process.cpuUsage(before).user) / (steps * cellCount(grid.cells));
    console.log(`${nanoseconds.toFixed(0).padStart(6)} ns  ${id} ${JSON.stringify(changes)}`);
  });
}
