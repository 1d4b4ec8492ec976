import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '#core/errors.ts';
import { cellCount, intersect, type Samples, volumeOf, wholeBox } from '#core/language/grid/grid.ts';
import { type Case, prepareCase } from '#core/project/case.ts';
import { MAX_CASE_BYTES, parseCaseFile } from '#core/project/case-file.ts';
import type { RunRecord } from '#core/project/run.ts';
import type { RunContents, StoredRun } from '#core/project/stored-run.ts';
import { VERSION } from '#native/version.ts';
import { CHECKPOINT_FOLDER } from './checkpoint.ts';
import { explained } from './failure.ts';
import { inside, jsonText, namesIn, readWhole, remove, removePartials, writeWhole } from './files.ts';
import { FRAME_LIST_FILE, FRAMES_FOLDER, imagePath, type ListedFrame, readFrameList } from './frame-list.ts';
import { lockFolder } from './lock.ts';
import { newerCopies } from './newer.ts';
import { isRunFolder, readRecord, RECORD_FILE, writeRecord } from './record.ts';
import { readSeries, SERIES_FILE } from './series.ts';
import { countsOf, gridOfSelection, selectAtMost } from './thinning.ts';
import { openImage, type StoredImage } from './vti-read.ts';
import { openMeshFrame } from './vtu.ts';

export const CASE_FILE = 'case.json';
const MAX_READ_SAMPLES = 2 ** 29;

export async function readCaseFile(path: string): Promise<Case> {
  return parseCaseFile(await readWhole(path, MAX_CASE_BYTES), path);
}

export async function readRunCase(folder: string): Promise<Case> {
  return readCaseFile(await inside(folder, CASE_FILE));
}

export async function writeRunCase(folder: string, settings: Case): Promise<void> {
  const unlock = await lockFolder(folder);
  await writeWhole(await inside(folder, CASE_FILE), jsonText(settings)).finally(unlock);
}

export interface NewRun {
  targetStep: number;
  title?: string;
  caseId?: string;
  /** Replace a run that is in the folder already. */
  overwrite?: boolean;
}

/** Refuses a folder in which a run would replace something. Other files, such as a job script, may stay. */
async function makeRoom(folder: string, settings: Case, overwrite: boolean): Promise<void> {
  // Those that another program is likeliest to hold come first, so that a refusal leaves the run whole.
  const results = [SERIES_FILE, FRAMES_FOLDER, FRAME_LIST_FILE, CHECKPOINT_FOLDER];
  if (await isRunFolder(folder)) {
    const remedy = 'Choose another folder, go on with "liquidus resume", or replace it with --overwrite.';
    const hasResults = (await readFrameList(folder).catch(() => [null])).length > 0;
    if (hasResults && !overwrite) throw new InputError(folder, 'The folder already holds a run.', remedy);
    const copies = (await newerCopies(folder)).map(({ name }) => name);
    for (const name of [...results, ...copies, RECORD_FILE]) await remove(join(folder, name));
    return;
  }
  const names = await namesIn(folder);
  const isSameCase = async (): Promise<boolean> =>
    jsonText(await readRunCase(folder).catch(() => null)) === jsonText(settings);
  const hasOtherCase = names.includes(CASE_FILE) && !(await isSameCase());
  const taken = hasOtherCase ? CASE_FILE : results.find((name) => names.includes(name));
  if (taken) throw new InputError(folder, `A run would replace its "${taken}".`, 'Choose a new or empty folder.');
}

/** Makes the folder of a run that has not begun. */
export async function createRun(folder: string, settings: Case, options: NewRun): Promise<RunRecord> {
  await mkdir(folder, { recursive: true }).catch((error) => Promise.reject(explained(error, folder)));
  const unlock = await lockFolder(folder);
  try {
    await makeRoom(folder, settings, options.overwrite ?? false);
    await removePartials(folder);
    const record: RunRecord = {
      format: 1,
      title: options.title ?? settings.title,
      caseId: options.caseId,
      status: 'queued',
      version: VERSION,
      created: new Date().toISOString(),
      seed: settings.seed,
      step: 0,
      time: 0,
      targetStep: options.targetStep,
      frames: 0,
      timings: { solve: 0, kernels: 0, copies: 0, communication: 0, output: 0 },
      observables: {},
    };
    await writeWhole(join(folder, CASE_FILE), jsonText(settings));
    await writeRecord(folder, record);
    return record;
  } finally {
    unlock();
  }
}

export async function readRun(folder: string): Promise<RunContents> {
  const record = await readRecord(folder);
  const [settings, listed, series] = await Promise.all([
    readRunCase(folder),
    readFrameList(folder),
    readSeries(folder),
  ]);
  return { record, case: settings, frames: listed.map(({ step, time }, index) => ({ index, step, time })), series };
}

async function openFrame(folder: string, frames: readonly ListedFrame[], index: number): Promise<StoredImage> {
  if (!frames[index]) {
    throw new InputError('frame', `The run has no frame ${index}.`, `It has ${frames.length}, counted from 0.`);
  }
  const path = await imagePath(folder, FRAMES_FOLDER, frames[index].file);
  return (path.endsWith('.vtu') ? openMeshFrame : openImage)(path, 'The other frames are not affected.');
}

/** Reads part of a frame, without the rest of the run. */
export async function readFrame(
  folder: string,
  { index, fields, box, maxSamples = Infinity, withMesh }: Parameters<StoredRun['frame']>[0],
): ReturnType<StoredRun['frame']> {
  const { step, time, grid, read, onMesh } = await openFrame(folder, await readFrameList(folder), index);
  const whole = wholeBox(grid.cells);
  const selection = selectAtMost(intersect(box ?? whole, whole), maxSamples);
  if (volumeOf(selection.box) === 0) {
    throw new InputError('box', 'It holds no cell of the frame.', `Keep within ${grid.cells.join(' × ')} cells.`);
  }
  if (cellCount(countsOf(selection)) > MAX_READ_SAMPLES) {
    throw new InputError(
      'frame',
      'It is too large to read at once.',
      'Take a slice or a thinned view, or use ParaView.',
    );
  }
  const values: [string, Samples][] = [];
  for (const field of new Set(fields)) values.push([field, await read(field, selection)]);
  return {
    step,
    time,
    grid: gridOfSelection(grid, selection),
    stored: grid,
    fields: Object.fromEntries(values),
    ...(withMesh && onMesh && { onMesh }),
  };
}

export async function openRun(folder: string): Promise<StoredRun> {
  const contents = await readRun(folder);
  return {
    ...contents,
    simulation: prepareCase(contents.case),
    grid: async (index) => (await openFrame(folder, await readFrameList(folder), index)).grid,
    frame: (request) => readFrame(folder, request),
  };
}
