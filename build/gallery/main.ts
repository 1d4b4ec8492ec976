// Runs presets, and writes their thumbnails and run times to assets/gallery: npm run gallery -- [--all] [PRESET…]
// It fails if a preset ends with a warning that is not its lesson.
import { createHash } from 'node:crypto';
import { readFile, rm } from 'node:fs/promises';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { formatDuration } from '#core/language/text/duration.ts';
import { toSignificant } from '#core/language/text/numbers.ts';
import { type Case, withSettings } from '#core/project/case.ts';
import { caseOfPreset, faultsOfPreset, type GalleryTimes, presetById, PRESETS } from '#core/project/presets.ts';
import { findingsOfRun } from '#core/project/verdict/finding.ts';
import { exists, jsonText, writeWhole } from '#native/files/storage/files.ts';
import { createRun, openRun } from '#native/files/storage/run-folder.ts';
import { executeRun } from '#native/run/driver.ts';
import { clearedToRun, thisMachine } from '#native/run/machine.ts';
import type { RunControl } from '#native/run/run-loop.ts';
import { thumbnailOf } from './thumbnail.ts';

const GALLERY = join(import.meta.dirname, '../../assets/gallery');
const RUNS = join(import.meta.dirname, '../../.cache/gallery');
const TIMES = join(GALLERY, 'times.json');
const FRAMES = 5;

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    all: { type: 'boolean' },
    /** Only name the presets that are missing or have changed. */
    list: { type: 'boolean' },
    /** Draw again from the runs that are still in .cache. */
    redraw: { type: 'boolean' },
    /** A longer run is cut off here, and its time is extrapolated. */
    'max-seconds': { type: 'string', default: '300' },
  },
});

const readTimes = async (): Promise<GalleryTimes> => JSON.parse(await readFile(TIMES, 'utf8'));
const pictureFile = (id: string): string => join(GALLERY, `${id}.png`);

function digestOf(settings: Case): string {
  const solved = JSON.stringify({ ...settings, title: '', notes: '', output: null });
  return createHash('sha256').update(solved).digest('hex').slice(0, 12);
}

/** On one thread, in processor time, which other work on the machine hardly changes. */
async function timedRun(settings: Case, folder: string): Promise<{ seconds: number; extrapolated?: true }> {
  await rm(folder, { recursive: true, force: true });
  await createRun(folder, settings, { targetStep: clearedToRun(settings, thisMachine()).estimate.steps });
  const before = process.cpuUsage();
  const elapsed = (): number => Object.values(process.cpuUsage(before)).reduce((a, b) => a + b) / 1e6;
  const control: RunControl = {};
  const onUpdate = (): void => {
    if (elapsed() > Number(options['max-seconds'])) control.end = 'stopped';
  };
  const device = { backend: 'native', threads: 1 } as const;
  const { step, targetStep, failure } = await executeRun({ folder, device, control, onUpdate });
  if (failure) throw new Error(failure.cause);
  const seconds = toSignificant((elapsed() * targetStep) / step, 2);
  return step < targetStep ? { seconds, extrapolated: true } : { seconds };
}

async function make(id: string): Promise<void> {
  const [settings, folder] = [caseOfPreset(presetById(id)), join(RUNS, id)];
  const timing = options.redraw
    ? undefined
    : await timedRun(withSettings(settings, { 'output.frames': FRAMES }), folder);
  const run = await openRun(folder);
  await writeWhole(pictureFile(id), await thumbnailOf(run));
  if (!timing) return;
  const faults = faultsOfPreset(presetById(id), findingsOfRun(run.record));
  // With no time on record, the preset stays due until it is mended.
  if (faults.length > 0) throw new Error(faults.join('\n'));
  const all = { ...(await readTimes()).presets, [id]: { ...timing, digest: digestOf(settings) } };
  const presets = Object.fromEntries(
    PRESETS.filter((preset) => preset.id in all).map((preset) => [preset.id, all[preset.id]]),
  );
  await writeWhole(TIMES, jsonText({ machine: `one core of ${cpus()[0]?.model.trim()}`, presets }));
  console.log(`${id}: ${formatDuration(timing.seconds)}${timing.extrapolated ? ', extrapolated' : ''}`);
}

async function isDue(id: string): Promise<boolean> {
  if (options.redraw) return exists(join(RUNS, id));
  const known = (await readTimes()).presets[id];
  if (options.all || known?.digest !== digestOf(caseOfPreset(presetById(id)))) return true;
  const wouldFinishNow = known.extrapolated && known.seconds < Number(options['max-seconds']);
  return wouldFinishNow || !(await exists(pictureFile(id)));
}

for (const id of positionals.length ? positionals : PRESETS.map((preset) => preset.id)) {
  if (!positionals.length && !(await isDue(id))) continue;
  if (options.list) console.log(id);
  else {
    await make(id).catch((error) => {
      console.error(`${id}: ${error}`);
      process.exitCode = 1;
    });
  }
}
