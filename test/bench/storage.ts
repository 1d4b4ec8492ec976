// What frames cost a run, how long a large project takes to open, and whether memory stays level in a long run.
import { cp } from 'node:fs/promises';
import { join } from 'node:path';
import { createServices } from '#electron/services/index.ts';
import { executeRun } from '#native/run/driver.ts';
import { createRun } from '#native/files/storage/run-folder.ts';
import { scratchPaths, smallDendrite } from '../support/runs.ts';

const scratch = scratchPaths((remove) => process.on('exit', remove));
const megabytes = () => Math.round(process.memoryUsage.rss() / 1e6);

async function run(side, frames, onUpdate) {
  const folder = scratch();
  const settings = { 'domain.cells': [side, side], 'time.end': 1.28e-5, 'output.frames': frames };
  await createRun(folder, smallDendrite(settings), { targetStep: 12_000 });
  return { folder, record: await executeRun({ folder, device: { threads: 1 }, onUpdate }) };
}

const levels = [];
await run(128, 2000, ({ frame }) => frame?.index % 400 === 0 && levels.push(megabytes()));
console.log(`Memory at every 400th of 2000 frames, MB: ${levels.join(' ')}`);

for (const frames of [1, 100]) {
  const { solve, output } = (await run(512, frames)).record.timings;
  console.log(`512², ${frames} frames: ${solve.toFixed(2)} s solving, ${output.toFixed(2)} s held up by output`);
}

const services = createServices({ workspace: scratch(), confined: true });
const { id: project, folder } = (await services.call('projects.create', { title: 'Many' })).value;
const small = (await run(16, 1)).folder;
for (let index = 1; index <= 500; index++) await cp(small, join(folder, `runs/run-${index}`), { recursive: true });
const started = performance.now();
const { runs } = (await services.call('projects.open', { project })).value;
console.log(`A project of ${runs.length} runs opens in ${Math.round(performance.now() - started)} ms`);
await services.close();
