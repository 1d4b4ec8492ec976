// Lock libraries judge a holder by its silence alone, and would take the folder from a run that is only suspended.
import { readFileSync, rmSync, truncateSync } from 'node:fs';
import { lstat, realpath, rm, writeFile } from 'node:fs/promises';
import { hostname, uptime } from 'node:os';
import { join, resolve } from 'node:path';
import { z } from 'zod';
import { InputError } from '#core/errors.ts';
import { type Claim, startHeartbeat } from './claim.ts';
import { codeOf, explained } from './failure.ts';
import { readJson } from './files.ts';
import { patiently } from './held.ts';
import { bootId, hasProcess, startTicks, startTime } from './processes.ts';

export { isLost } from './claim.ts';

const RUN_LOCK = '.lock';
/** A process on another machine cannot be asked, so it counts as gone after this long without a heartbeat. */
const SILENCE_MILLISECONDS = 120_000;
/** Some disks keep times to two seconds. */
const CLOCK_MILLISECONDS = 2000;

const holderSchema = z.object({
  pid: z.int().positive(),
  host: z.string().max(300),
  folder: z.string(),
  started: z.string().optional(),
  boot: z.string().optional(),
  /** When it made the claim, by its own clock. */
  claimed: z.number().optional(),
});
type Holder = z.infer<typeof holderSchema>;

/** Those of this process, by path. */
const claims = new Map<string, Claim>();

/** On this machine silence alone proves nothing: the holder may have slept, or be suspended or in a long step. */
async function isAlive({ pid, host, started, boot, claimed }: Holder, heartbeat: number): Promise<boolean> {
  const silence = Date.now() - heartbeat;
  if (host !== hostname()) return silence < SILENCE_MILLISECONDS;
  if (started) return startTicks(pid) === started && (!boot || boot === bootId());
  if (silence > uptime() * 1000 || !hasProcess(pid)) return false;
  if (silence < SILENCE_MILLISECONDS) return true;
  // Linux writes `started`, so there this number is from another system.
  if (startTicks(process.pid)) return false;
  const isYounger = (await startTime(pid)) > (claimed ?? heartbeat) + CLOCK_MILLISECONDS;
  return !isYounger;
}

/** The living process that works in a folder, if any. */
export async function lockHolder(folder: string, name = RUN_LOCK): Promise<Holder | undefined> {
  const path = join(folder, name);
  try {
    const [holder, { mtimeMs }] = await Promise.all([readJson(path, holderSchema), lstat(path)]);
    // A claim does not pass to a copy of the folder, nor move with it.
    if (holder.host === hostname() && holder.folder !== (await realpath(folder))) return undefined;
    return (await isAlive(holder, mtimeMs)) ? holder : undefined;
  } catch {
    return undefined;
  }
}

export async function checkUnlocked(folder: string, name = RUN_LOCK): Promise<void> {
  const holder = await lockHolder(folder, name);
  if (!holder) return;
  const cause = `Another Liquidus is working in it (process ${holder.pid} on ${holder.host}).`;
  const remedy = `Close that one, or wait until it has finished. If there is none, delete ${name} in this folder.`;
  throw new InputError(folder, cause, remedy);
}

/** This process's claim on a folder, if it made one. */
export function ownClaim(folder: string, name = RUN_LOCK): Claim | undefined {
  return claims.get(resolve(folder, name));
}

function giveUp({ path, text }: Claim): void {
  // A lock that a scanner holds may still be emptied, which voids it.
  for (const undo of [rmSync, truncateSync]) {
    try {
      if (readFileSync(path, 'utf8') === text) undo(path);
      return;
    } catch {
      // If the folder has moved or become read-only, the claim lapses with this process.
    }
  }
}

/** Claims a folder for this process, and returns a function that gives it up. A dead process's claim is void. */
export async function lockFolder(folder: string, name = RUN_LOCK): Promise<() => void> {
  const path = resolve(folder, name);
  const write = async (): Promise<Claim> => {
    const { pid } = process;
    const identity = { started: startTicks(pid), boot: bootId(), claimed: Date.now() };
    const self: Holder = { pid, host: hostname(), folder: await realpath(folder), ...identity };
    const text = JSON.stringify(self);
    await writeFile(path, text, { flag: 'wx' });
    return { path, text };
  };
  const claim = await write()
    .catch(async (error) => {
      if (codeOf(error) !== 'EEXIST') throw error;
      await checkUnlocked(folder, name);
      await patiently(path, () => rm(path, { force: true }));
      return write();
    })
    .catch((error) => Promise.reject(explained(error, folder)));
  claims.set(path, claim);
  const stopHeartbeat = startHeartbeat(claim);
  return () => {
    stopHeartbeat();
    if (claims.get(path) === claim) claims.delete(path);
    giveUp(claim);
  };
}
