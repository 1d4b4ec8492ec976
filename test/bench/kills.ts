// Kills runs and saves at random moments, and checks that nothing finished is lost: node test/bench/kills.ts [KILLS]
import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { createServices } from '#electron/services/index.ts';
import { executeRun } from '#native/run/driver.ts';
import { lockHolder } from '#native/files/storage/lock.ts';
import { readRecord } from '#native/files/storage/record.ts';
import { createRun } from '#native/files/storage/run-folder.ts';
import { framesOf, LIQUIDUS, resultsOf, scratchPaths, smallDendrite, startProgram } from '../support/runs.ts';

const kills = Number(process.argv[2] ?? 100);
const scratch = scratchPaths((remove) => process.on('exit', remove));
const STEPS = 12_000;
const settings = smallDendrite({ 'domain.cells': [128, 128], 'time.end': 1.28e-5, 'output.frames': 40 });

async function newRun() {
  const folder = scratch();
  await createRun(folder, settings, { targetStep: STEPS });
  return folder;
}

async function killRuns(count) {
  const unbroken = await newRun();
  await executeRun({ folder: unbroken, device: { threads: 1 } });
  const expected = await resultsOf(unbroken);
  let [done, finished] = [0, 0];
  for (; done < count; finished++) {
    const folder = await newRun();
    for (let kept = 0; done < count && (await readRecord(folder)).status !== 'completed';) {
      const args = ['resume', folder, '--threads', '1', '--checkpoint-every', '0'];
      const { child, ended } = startProgram([process.execPath, LIQUIDUS, ...args]);
      while (child.exitCode === null && !((await lockHolder(folder)) && existsSync(join(folder, 'frames'))))
        await sleep(10);
      await sleep(1200 * Math.random());
      child.kill('SIGKILL');
      const { code, stderr } = await ended;
      assert.ok(code === null || code === 0, stderr);
      if (code === null) done++;
      const frames = await framesOf(folder);
      assert.ok(frames.length >= kept, 'A finished frame was lost.');
      assert.deepEqual(frames, expected.frames.slice(0, frames.length));
      kept = frames.length;
    }
    await executeRun({ folder, device: { threads: 1 } });
    assert.deepEqual(await resultsOf(folder), expected);
  }
  console.log(`${done} kills over ${finished} runs: no frame lost, and each run equals the unbroken one.`);
}

const EDITOR = `
const { createServices } = await import('${import.meta.resolve('#electron/services/index.ts')}');
const { call } = createServices({ workspace: process.argv[1], confined: true });
const [{ id, case: settings }] = (await call('projects.open', { project: 'p' })).value.cases;
for (let seed = settings.seed + 1; ; seed++) {
  if ((await call('cases.save', { project: 'p', id, case: { ...settings, seed } })).ok) console.log(String(seed));
}`;

async function killSaves(count) {
  const workspace = scratch();
  const once = async (method, input) => {
    const services = createServices({ workspace, confined: true });
    return (await services.call(method, input).finally(services.close)).value;
  };
  await once('projects.create', { title: 'p' });
  await once('cases.add', { project: 'p', case: settings });
  for (let done = 0; done < count; done++) {
    const { child, ended } = startProgram([process.execPath, '--input-type=module', '-e', EDITOR, workspace]);
    child.stdout.once('data', () => setTimeout(() => child.kill('SIGKILL'), 100 * Math.random()));
    const confirmed = Number((await ended).stdout.trim().split('\n').at(-1));
    const { cases, problems } = await once('projects.open', { project: 'p' });
    assert.deepEqual(problems, []);
    assert.ok(confirmed > 1 && cases[0].case.seed >= confirmed, 'A saved edit was lost.');
  }
  console.log(`${count} kills while saving: the project opens, with every confirmed edit.`);
}

await killRuns(Math.ceil(0.7 * kills));
await killSaves(Math.floor(0.3 * kills));
