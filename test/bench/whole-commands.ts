// Whole commands beside those of another checkout, or on the default threads beside one thread:
//   node test/bench/whole-commands.ts against OTHER_CHECKOUT [PRESET…]
//   node test/bench/whole-commands.ts threads|busy [PRESET…]
// `busy` keeps one core occupied meanwhile. The two commands take turns, and the fastest of each counts.
import { execFileSync, spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { prepareCase } from '#core/project/case.ts';
import { caseOfPreset, PRESETS } from '#core/project/presets.ts';

const TURNS = Number(process.env.TURNS ?? 2);
const HERE = join(import.meta.dirname, '../..');
const [mode, ...names] = process.argv.slice(2);
const other = mode === 'against' ? names.shift() : HERE;
const onGrid = () =>
  PRESETS.filter((preset) => prepareCase(caseOfPreset(preset)).plan().kind === 'grid').map(({ id }) => id);
const presets =
  names.length > 0
    ? names
    : mode === 'against'
      ? ['al-mg-dendrite', 'pfhub-1a', 'spinodal-3d', 'unmixing-disc']
      : onGrid();

function timed(checkout, ...args) {
  const folder = mkdtempSync(join(tmpdir(), 'liquidus-bench-'));
  const start = performance.now();
  const command = [join(checkout, 'bin/liquidus.js'), 'run', ...args, '--out', join(folder, 'run'), '--json'];
  const { solveSeconds } = JSON.parse(execFileSync(process.execPath, command, { stdio: 'pipe', encoding: 'utf8' }));
  const whole = (performance.now() - start) / 1000;
  rmSync(folder, { recursive: true });
  return { whole, solving: solveSeconds };
}

const busy = mode === 'busy' ? spawn(process.execPath, ['-e', 'for (;;);'], { stdio: 'ignore' }) : undefined;
try {
  for (const preset of presets) {
    const turns = Array.from({ length: TURNS }, () => [
      mode === 'against' ? timed(other, preset) : timed(HERE, preset, '--threads', '1'),
      timed(HERE, preset),
    ]);
    const parts = ['whole', 'solving'].map((part) => {
      const [before, now] = [0, 1].map((side) => Math.min(...turns.map((turn) => turn[side][part])));
      return `${part} ${before.toFixed(2)} s and ${now.toFixed(2)} s, ${(before / now).toFixed(2)} times as fast`;
    });
    console.log(`${preset.padEnd(28)}${parts.join('; ')}`);
  }
} finally {
  busy?.kill();
}
