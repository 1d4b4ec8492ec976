// Apart from lock.ts, so that the writing thread starts without loading a parser.
import { lutimes, readFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { codeOf, Failure } from './failure.ts';
import { exists } from './files.ts';

const HEARTBEAT_MILLISECONDS = 15_000;

/** A lock file, and what its holder wrote in it. */
export interface Claim {
  path: string;
  text: string;
}

/** Whether another process took the folder, as one on another machine may while this one sleeps. */
export function isLost({ path, text }: Claim): Promise<boolean> {
  return readFile(path, 'utf8').then(
    (found) => found !== text,
    (error) => codeOf(error) === 'ENOENT' && exists(dirname(path)),
  );
}

/** To be called before each write, so that a folder does not get two writers. */
export async function checkClaim(claim: Claim | undefined): Promise<void> {
  if (!claim || !(await isLost(claim))) return;
  throw new Failure({
    place: dirname(claim.path),
    cause: 'Its lock was deleted, or another Liquidus took it over while this one was asleep or suspended.',
    remedy: 'This one has stopped writing. Resume the run if no other is working on it.',
  });
}

/** Shows other machines that the holder lives, until the function that it returns is called. */
export function startHeartbeat(claim: Claim): () => void {
  const beat = async (): Promise<void> => {
    if (!(await isLost(claim))) await lutimes(claim.path, new Date(), new Date());
  };
  const timer = setInterval(() => beat().catch(() => {}), HEARTBEAT_MILLISECONDS).unref();
  return () => clearInterval(timer);
}
