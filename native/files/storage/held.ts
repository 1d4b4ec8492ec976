// Windows and network shares refuse to replace or remove a file that Excel, ParaView or a virus scanner has open.
import { access, constants } from 'node:fs/promises';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf, Failure, HELD } from './failure.ts';

/** Long enough for a scanner or an indexer, and short enough for someone who waits. */
export const PATIENCE_SECONDS = 5;

export class HeldError extends Failure {
  constructor(place: string) {
    super({ place, cause: HELD[0], remedy: HELD[1] });
  }
}

/** A refusal has the codes of a missing permission, but comes in a folder that we may change. */
async function isRefusal(error: unknown, path: string): Promise<boolean> {
  if (!['EBUSY', 'EPERM', 'EACCES'].includes(codeOf(error))) return false;
  return access(dirname((error as { path?: string }).path ?? path), constants.W_OK).then(
    () => true,
    () => false,
  );
}

/** Tries a change to `path` again while another program holds it, and throws a `HeldError` once `seconds` are over. */
export async function patiently<T>(path: string, change: () => Promise<T>, seconds = PATIENCE_SECONDS): Promise<T> {
  const deadline = performance.now() + 1000 * seconds;
  for (let pause = 10; ; pause = Math.min(2 * pause, 250)) {
    try {
      return await change();
    } catch (error) {
      if (!(await isRefusal(error, path))) throw error;
      if (performance.now() >= deadline) throw new HeldError(path);
    }
    await sleep(pause);
  }
}

/** One try at a change that can be left for later. False if the file is held. */
export function unlessHeld(path: string, change: () => Promise<unknown>): Promise<boolean> {
  return patiently(path, change, 0).then(
    () => true,
    (error) => (error instanceof HeldError ? false : Promise.reject(error)),
  );
}
