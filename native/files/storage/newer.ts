// A run cannot wait for a program that holds one of its files. What should have replaced that file goes into the run's
// folder as a newer copy, such as `series.newer-1797830000000.csv`. Readers take the copy, and whoever first finds the
// file free moves the copy into its place. That needs no lock, since a number is not used twice.
import { readdir, rename } from 'node:fs/promises';
import { dirname, join, relative, sep } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { RunFinding, RunRecord } from '#core/project/run.ts';
import { findingsOfRun } from '#core/project/verdict/finding.ts';
import { exists, inside, type Placing, removeIfFree } from './files.ts';
import { patiently, unlessHeld } from './held.ts';

const COPY_NAME = /^((?:frames\.|checkpoint\.)?[\w-]+)\.newer-(\d{13})\.(\w+)$/;
/** Only a scanner can hold a file that we have just made, and it lets go. */
const SCANNER_SECONDS = 600;
export const HELD_FINDING = 'held-file';

export interface NewerCopy {
  /** The file that it stands for, from the run's folder, such as `checkpoint/state.json`. */
  file: string;
  name: string;
  number: number;
}

/** Oldest first. */
export async function newerCopies(folder: string): Promise<NewerCopy[]> {
  const entries = await readdir(folder, { withFileTypes: true }).catch(() => []);
  const copies = entries.flatMap((entry) => {
    const [name, stem, number, ending] = (entry.isFile() && COPY_NAME.exec(entry.name)) || [];
    return name ? [{ file: `${stem.replace('.', '/')}.${ending}`, name, number: Number(number) }] : [];
  });
  return copies.sort((a, b) => a.number - b.number);
}

async function copiesOf(folder: string, file: string): Promise<NewerCopy[]> {
  return (await newerCopies(folder)).filter((copy) => copy.file === file);
}

/** The last copy moves only once the older ones have gone, or one of those would count as the newest. */
async function moveIn(folder: string, copies: NewerCopy[]): Promise<void> {
  const freed = await Promise.all(copies.slice(0, -1).map(({ name }) => removeIfFree(join(folder, name))));
  if (freed.includes(false)) return;
  const { file, name } = copies.at(-1)!;
  const path = await inside(folder, file);
  // Whoever deleted the checkpoint's folder meant its copies too.
  if (await exists(dirname(path))) await rename(join(folder, name), path);
  else await removeIfFree(join(folder, name));
}

/** Places files in the run in `folder` without waiting for a program that holds them. */
export function placingIn(folder: string): Placing {
  return async (partial, path) => {
    const file = relative(folder, path).replaceAll(sep, '/');
    const older = await copiesOf(folder, file);
    if (older.length === 0 && (await unlessHeld(path, () => rename(partial, path)))) return;
    const number = Math.max(Date.now(), (older.at(-1)?.number ?? 0) + 1);
    const name = file.replace('/', '.').replace(/\.\w+$/, `.newer-${number}$&`);
    await patiently(path, () => rename(partial, join(folder, name)), SCANNER_SECONDS);
    await moveIn(folder, [...older, { file, name, number }]).catch(() => {});
  };
}

/** Moves copies into place, trying for `seconds`. Gives the newest copy of each file that is still behind. */
export async function catchUp(folder: string, seconds = 0): Promise<NewerCopy[]> {
  const deadline = performance.now() + 1000 * seconds;
  for (;;) {
    const behind: NewerCopy[] = [];
    for (const copies of Map.groupBy(await newerCopies(folder), ({ file }) => file).values()) {
      // A folder that is read-only stays behind too, and reads as well.
      await moveIn(folder, copies).catch(() => {});
      if (await exists(join(folder, copies.at(-1)!.name))) behind.push(copies.at(-1)!);
    }
    if (behind.length === 0 || performance.now() >= deadline) return behind;
    await sleep(200);
  }
}

/** Reads a file of a run, or its newer copy. Undefined if there is neither. */
export async function readNewest<T>(
  folder: string,
  file: string,
  read: (path: string) => Promise<T>,
): Promise<T | undefined> {
  const copy = (await copiesOf(folder, file)).at(-1);
  const path = await inside(folder, copy?.name ?? file);
  if (!copy) return (await exists(path)) ? read(path) : undefined;
  try {
    return await read(path);
  } catch (error) {
    if (await exists(path)) throw error;
    // It was moved into place, or outdated, meanwhile.
    return readNewest(folder, file, read);
  }
}

/** Tells the user of files that are behind. These findings are never stored, since they end when the files are free. */
export function withHeldFiles(record: RunRecord, behind: readonly NewerCopy[]): RunRecord {
  if (behind.length === 0) return record;
  const notes = behind.map(({ file, name }): RunFinding => ({
    kind: HELD_FINDING,
    severity: 'note',
    place: file,
    cause: `Another program is holding ${file}, so that file is out of date. Nothing is lost: Liquidus reads ${name}.`,
    remedy: 'Close it in that program. It catches up when Liquidus next opens, exports or resumes the run.',
  }));
  return { ...record, findings: [...notes, ...(record.findings ?? findingsOfRun(record))] };
}
