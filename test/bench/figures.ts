/*
 * The CPU time and peak memory of figures and exports of large runs, each in a process of its own.
 *
 *     node test/bench/figures.ts
 */
import { execFileSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { sampleOn } from '#core/language/grid/grid.ts';
import { prepareCase } from '#core/project/case.ts';
import { LIQUIDUS, scratchPaths, smallDendrite } from '../support/runs.ts';
import { writeRun } from '../support/written-run.ts';

const path = scratchPaths((remove) => process.on('exit', remove));
const REPORT = 'data:text/javascript,process.on("exit", () => console.log(JSON.stringify(process.resourceUsage())))';
const FIGURES = ['png', 'pdf', 'svg'].map((format) => [format, 'figure']);
const exportsAs = (...formats: string[]) => formats.map((format) => [format, 'export', '--format', format]);

for (const [cells, jobs] of [
  [
    [1024, 1024],
    [...FIGURES, ...exportsAs('mat', 'npz', 'csv')],
  ],
  [
    [4096, 4096],
    [...FIGURES, ...exportsAs('mat', 'npz')],
  ],
  [
    [256, 256, 256],
    [['png', 'figure', '--mirror'], ...exportsAs('stl')],
  ],
]) {
  const [run, settings] = [path(), smallDendrite({ 'domain.cells': cells })];
  const { grid } = prepareCase(settings);
  const side = cells[0] * grid.spacing[0];
  const ribbedBall = (x, y, z) => {
    const radius = side * (0.7 + 0.05 * Math.sin((40 * x) / side) * Math.cos((30 * y) / side));
    return 0.5 - 0.5 * Math.tanh((Math.sqrt(x * x + y * y + z * z) - radius) / (side / 50));
  };
  await writeRun(run, settings, [0], (_, box) => new Float32Array(sampleOn(grid, ribbedBall, box)));
  for (const [format, command, ...options] of jobs) {
    const out = path(`out.${format}`);
    const printed = execFileSync(process.execPath, [
      '--import',
      REPORT,
      LIQUIDUS,
      command,
      run,
      ...options,
      '--out',
      out,
    ]);
    const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(String(printed).trim().split('\n').at(-1));
    const seconds = ((userCPUTime + systemCPUTime) / 1e6).toFixed(1);
    const sizes = `${Math.round(maxRSS / 1e3)} MB of memory, a file of ${(statSync(out).size / 1e6).toFixed(1)} MB`;
    console.log(`${cells.join(' × ')}, ${command} ${format}: ${seconds} s of CPU, ${sizes}`);
  }
}
