import { createHash } from 'node:crypto';
import { lstat, mkdir, mkdtemp, readdir, rm } from 'node:fs/promises';
import { homedir, tmpdir } from 'node:os';
import { join } from 'node:path';

const FILES_KEPT = 300;

function userCache(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (process.platform === 'win32' && LOCALAPPDATA) return LOCALAPPDATA;
  return XDG_CACHE_HOME || join(homedir(), process.platform === 'darwin' ? 'Library/Caches' : '.cache');
}

async function privateFolder(): Promise<string> {
  const folder = join(userCache(), 'liquidus', 'kernels');
  try {
    await mkdir(folder, { recursive: true, mode: 0o700 });
    const status = await lstat(folder);
    // Libraries from here are loaded and run, so nobody else may be able to put one in.
    const isOurs = !process.getuid || (status.uid === process.getuid() && (status.mode & 0o277) === 0o200);
    if (status.isDirectory() && isOurs) return folder;
  } catch {
    // A read-only home costs a compilation each time, and nothing else.
  }
  return mkdtemp(join(tmpdir(), 'liquidus-kernels-'));
}

let folder: Promise<string> | undefined;

/** The place of a file that is worth keeping between runs, named by everything that it depends on. */
export async function cachePath(dependsOn: readonly string[], extension: string): Promise<string> {
  const name = createHash('sha256').update(JSON.stringify(dependsOn)).digest('hex').slice(0, 32);
  return join(await (folder ??= privateFolder()), name + extension);
}

export async function pruneCache(): Promise<void> {
  const directory = await (folder ??= privateFolder());
  const paths = (await readdir(directory)).map((name) => join(directory, name));
  if (paths.length <= FILES_KEPT) return;
  const ages = await Promise.all(paths.map((path) => lstat(path).then(({ mtimeMs }) => mtimeMs, Date.now)));
  const oldestFirst = paths.map((path, index) => ({ path, age: ages[index] })).sort((a, b) => a.age - b.age);
  await Promise.allSettled(oldestFirst.slice(0, -FILES_KEPT / 2).map(({ path }) => rm(path)));
}
