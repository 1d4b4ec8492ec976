import { randomBytes } from 'node:crypto';
import { type FileHandle, lstat, open, readdir, readFile, realpath, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';
import type { ZodType } from 'zod';
import { InputError } from '#core/errors.ts';
import { isRecord } from '#core/language/parameters/read.ts';
import { formatBytes } from '#core/language/parameters/units.ts';
import { decodeText } from '#core/language/text/decode.ts';
import { checkJsonShape } from '#core/language/text/json.ts';
import { codeOf, damaged, explained } from './failure.ts';
import { patiently, unlessHeld } from './held.ts';

const MAX_TEXT_BYTES = 500e6;
const PARTIAL = /^\..*\.partial$/;

/** A hidden name beside `path`, under which a file or folder is built. */
export function partialPath(path: string): string {
  return join(dirname(path), `.${randomBytes(8).toString('hex')}.partial`);
}

/** Puts a finished file in the place of `path`. */
export type Placing = (partial: string, path: string) => Promise<void>;

const replace: Placing = (partial, path) => patiently(path, () => rename(partial, path));

/** Lets `fill` write a new file, which takes the place of `path` only once all of it is on the disk. */
export async function fillWhole(
  path: string,
  fill: (file: FileHandle) => Promise<void>,
  place = replace,
): Promise<void> {
  const existing = await lstat(path).catch(() => undefined);
  if (existing && !existing.isFile()) {
    throw new InputError(path, 'This is a folder, a link or a device.', 'Name an ordinary file.');
  }
  const partial = partialPath(path);
  try {
    const file = await open(partial, 'wx');
    try {
      await fill(file);
      await file.datasync();
    } finally {
      await file.close();
    }
    await place(partial, path);
  } catch (error) {
    await rm(partial, { force: true }).catch(() => {});
    throw explained(error, codeOf(error) === 'ENOENT' ? dirname(path) : path);
  }
}

/** Writes a file whole or not at all. */
export function writeWhole(path: string, content: string | Uint8Array, place?: Placing): Promise<void> {
  return fillWhole(path, (file) => file.writeFile(content), place);
}

/** Removes a file or a folder unless another program holds it, and says whether it has gone. */
export function removeIfFree(path: string): Promise<boolean> {
  return unlessHeld(path, () => rm(path, { recursive: true, force: true }));
}

/**
 * Removes a file or a folder, if it is there, waiting a little for a program that holds it. It is hidden first, so
 * that a refusal or a kill leaves no half of it in sight.
 */
export async function remove(path: string): Promise<void> {
  const hidden = partialPath(path);
  try {
    await patiently(path, () => rename(path, hidden));
    await removeIfFree(hidden);
  } catch (error) {
    if (codeOf(error) !== 'ENOENT') throw explained(error, path);
  }
}

export function jsonText(value: unknown): string {
  return `${JSON.stringify(value, undefined, 2)}\n`;
}

/** Its size. A pipe or a device is refused, since reading one may never end. */
export async function checkOrdinary(path: string): Promise<number> {
  const status = await stat(path).catch((error) => Promise.reject(explained(error, path)));
  if (status.isFile()) return status.size;
  throw new InputError(path, `This is ${status.isDirectory() ? 'a folder' : 'a pipe or a device'}.`, 'Name a file.');
}

export async function readWhole(path: string, maxBytes = MAX_TEXT_BYTES): Promise<Uint8Array> {
  if ((await checkOrdinary(path)) > maxBytes) {
    throw new InputError(
      path,
      `The file is over the limit of ${formatBytes(maxBytes)}.`,
      'Check that it is the right one.',
    );
  }
  // A program that holds a file may keep readers out too. For a read, the other codes mean what they say.
  const read = (): Promise<Uint8Array> =>
    readFile(path).catch((error) => Promise.reject(codeOf(error) === 'EBUSY' ? error : explained(error, path)));
  return patiently(path, read);
}

export async function readText(path: string): Promise<string> {
  return decodeText(await readWhole(path), path);
}

/** Reads one of our own JSON files, all of which have format 1. */
export async function readJson<T>(path: string, schema: ZodType<T>, remedy?: string): Promise<T> {
  const text = await readText(path);
  checkJsonShape(text, path);
  let stored: unknown;
  try {
    stored = JSON.parse(text);
  } catch {
    throw damaged(path, remedy);
  }
  if (isRecord(stored) && typeof stored.format === 'number' && stored.format > 1) {
    throw new InputError(path, `It has format ${stored.format}, from a newer Liquidus.`, 'Update Liquidus to open it.');
  }
  const parsed = schema.safeParse(stored);
  if (!parsed.success) throw damaged(path, remedy);
  return parsed.data;
}

export function exists(path: string): Promise<boolean> {
  return lstat(path).then(
    () => true,
    () => false,
  );
}

/** The names in a folder, sorted; none if it is absent. */
export async function namesIn(folder: string): Promise<string[]> {
  try {
    return (await readdir(folder)).sort();
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return [];
    throw explained(error, folder);
  }
}

/** Removes what a killed process left half written. Only for the holder of the folder's lock. */
export async function removePartials(folder: string): Promise<void> {
  for (const name of await namesIn(folder)) {
    if (PARTIAL.test(name)) await removeIfFree(join(folder, name));
  }
}

async function resolved(path: string): Promise<string> {
  try {
    return await realpath(path);
  } catch (error) {
    if (codeOf(error) !== 'ENOENT' || dirname(path) === path) throw explained(error, path);
    return join(await resolved(dirname(path)), basename(path));
  }
}

/** Joins a path, and refuses it if `..` or a link takes it out of `root`. It need not exist. */
export async function inside(root: string, ...parts: string[]): Promise<string> {
  const path = join(root, ...parts);
  const way = relative(await resolved(root), await resolved(path));
  if (way.split(sep)[0] !== '..' && !isAbsolute(way)) return path;
  throw new InputError(path, `It leads out of ${root}.`, 'Put the file or folder itself there, not a link to it.');
}
