import { mkdir } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import { InputError } from '#core/errors.ts';
import { writeWhole } from '#native/files/storage/files.ts';
import { FRAME_LIST_FILE } from '#native/files/storage/frame-list.ts';
import { isRunFolder, RECORD_FILE } from '#native/files/storage/record.ts';
import { CASE_FILE } from '#native/files/storage/run-folder.ts';
import { SERIES_FILE } from '#native/files/storage/series.ts';
import { numberFrom } from './command.ts';

/** For an option that may be given several times, or as a list with commas. */
export const collectNames = (text: string, earlier: string[] = []): string[] => [
  ...earlier,
  ...text.split(',').map((name) => name.trim()),
];

export const FRAME_HELP = 'from 0 for the start, or back from -1 for the last (default)';
export const frameNumber = (text: string): number =>
  text === 'last' ? -1 : numberFrom(-1e6, 1e6, 'whole number')(text);

export const existsAlready = (path: string): InputError =>
  new InputError(path, 'The file exists already.', 'Choose another name, or replace it with --overwrite.');

/** Writes a result whole, in place of an earlier one, but never over a run's own files. */
export async function writeOutput(path: string, content: string | Uint8Array): Promise<void> {
  const isOwn = [CASE_FILE, RECORD_FILE, SERIES_FILE, FRAME_LIST_FILE].includes(basename(path).toLowerCase());
  if (isOwn && (await isRunFolder(dirname(path))))
    throw new InputError(path, 'This file is part of a run.', 'Choose another name.');
  await mkdir(dirname(path), { recursive: true });
  await writeWhole(path, content);
}
