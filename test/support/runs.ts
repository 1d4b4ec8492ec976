import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { caseOfPreset, presetById } from '#core/project/presets.ts';
import { withSettings } from '#core/project/case.ts';
import { openRun } from '#native/files/storage/run-folder.ts';

export const LIQUIDUS = fileURLToPath(new URL('../../bin/liquidus.js', import.meta.url));

// The compute processes that tests start share compiled modules, as they do under the command.
process.env.NODE_COMPILE_CACHE ??= join(tmpdir(), 'node-compile-cache');

/** Gives new paths in a folder with a space and an accent in its name, which `cleanUp` is handed to remove. */
export function scratchPaths(cleanUp) {
  const root = mkdtempSync(join(tmpdir(), 'liquidus é '));
  cleanUp(() => rmSync(root, { recursive: true, force: true }));
  let count = 0;
  return (name = `${count++}`) => join(root, name);
}

/** A noisy dendrite of 600 steps, with 6 frames and 20 samples besides the start. */
export function smallDendrite(settings = {}) {
  return withSettings(caseOfPreset(presetById('bench-kks-2d')), {
    'domain.cells': [70, 52],
    'parameters.noise': 0.02,
    'time.end': 6.4e-7,
    'output.frames': 6,
    'output.samples': 20,
    ...settings,
  });
}

/** `ended` gives the exit code and the output, with `json` parsed from standard output where it can be. */
export function startProgram([command, ...args], options = {}) {
  const child = spawn(command, args, options);
  const output = { stdout: '', stderr: '' };
  for (const name of Object.keys(output)) child[name].on('data', (text) => (output[name] += text));
  const ended = once(child, 'close').then(([code]) => ({
    ...output,
    code,
    get json() {
      return JSON.parse(output.stdout);
    },
  }));
  return { child, ended };
}

export const liquidus = (...args) => startProgram([process.execPath, LIQUIDUS, ...args]).ended;

/** Every stored field of every frame, as its bytes. */
export async function framesOf(folder) {
  const run = await openRun(folder);
  const names = run.simulation.fields.map(({ name }) => name);
  const frames = [];
  for (const { index } of run.frames) {
    const { step, grid, fields } = await run.frame({ index, fields: names });
    frames.push({ step, grid, bytes: names.map((name) => Buffer.from(fields[name].buffer).toString('base64')) });
  }
  return frames;
}

export async function resultsOf(folder) {
  return { series: await readFile(join(folder, 'series.csv'), 'utf8'), frames: await framesOf(folder) };
}
