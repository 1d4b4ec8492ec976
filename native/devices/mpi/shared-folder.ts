import { open, rm, writeFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { basename, join, relative } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import type { Checkpoint } from '#core/simulation/solver.ts';
import type { Communicator } from '#native/engine/communicator.ts';
import { CHECKPOINT_FOLDER, readCheckpoint, STATE_FILE } from '#native/files/storage/checkpoint.ts';
import { asProblem, Failure } from '#native/files/storage/failure.ts';
import { partialPath, readJson } from '#native/files/storage/files.ts';
import { FRAMES_FOLDER, imagePath } from '#native/files/storage/frame-list.ts';
import { readNewest } from '#native/files/storage/newer.ts';
import { openImage } from '#native/files/storage/vti-read.ts';
import { fromFirstRank, gatherValues } from './values.ts';

/** An NFS client may remember for a minute that a name was absent. */
const PATIENCE_SECONDS = 90;
const LOOK_MILLISECONDS = 250;

/** Collective. Each rank tries until it succeeds. They wait together, so that none spins in MPI or misses a heartbeat. */
async function onEveryRank<Result>(
  communicator: Communicator,
  folder: string,
  attempt: () => Promise<Result>,
): Promise<Result> {
  let done: { result: Result } | undefined;
  for (let looks = 0; ; looks++) {
    let trouble: { host: string; cause: string } | undefined;
    try {
      done ??= { result: await attempt() };
    } catch (error) {
      trouble = { host: hostname(), cause: asProblem(error).cause };
    }
    const troubles = gatherValues(communicator, trouble);
    const rank = troubles.findIndex(Boolean);
    if (rank < 0) return done!.result;
    if (looks * LOOK_MILLISECONDS >= PATIENCE_SECONDS * 1000) {
      const { host, cause } = troubles[rank]!;
      throw new Failure({
        place: folder,
        cause: `After ${PATIENCE_SECONDS} s, rank ${rank} on ${host} still cannot use what rank 0 has here. ${cause}`,
        remedy: 'Put the run on a file system that all the machines share, under the same path.',
      });
    }
    await sleep(LOOK_MILLISECONDS);
  }
}

/** Collective. Returns once every rank can write in the very folders that the first one has made for the pieces. */
export async function awaitPieceFolders(communicator: Communicator, folder: string): Promise<void> {
  if (communicator.size === 1) return;
  const marksNamed = (name: string): string[] =>
    [FRAMES_FOLDER, CHECKPOINT_FOLDER].map((pieces) => join(folder, pieces, name));
  const name = await fromFirstRank(communicator, async () => {
    const name = basename(partialPath(folder));
    for (const mark of marksNamed(name)) await writeFile(mark, '');
    return name;
  });
  try {
    await onEveryRank(communicator, folder, async () => {
      for (const mark of marksNamed(name)) await (await open(mark, 'r+')).close();
    });
  } finally {
    if (communicator.rank === 0) for (const mark of marksNamed(name)) await rm(mark, { force: true });
  }
}

/** Collective. The checkpoint that the first rank sees. The others read only their cells from the disk. */
export async function sharedCheckpoint(communicator: Communicator, folder: string): Promise<Checkpoint | undefined> {
  if (communicator.size === 1) return readCheckpoint(folder);
  const shared = await fromFirstRank(communicator, async () => {
    const checkpoint = await readCheckpoint(folder);
    if (!checkpoint) return undefined;
    const stored = await readNewest(folder, `${CHECKPOINT_FOLDER}/${STATE_FILE}`, (path) =>
      readJson(path, z.object({ fields: z.string() })),
    );
    const image = relative(folder, await imagePath(folder, CHECKPOINT_FOLDER, stored!.fields));
    return { image, state: { ...checkpoint, read: undefined } };
  });
  if (!shared) return undefined;
  const { read } = await onEveryRank(communicator, folder, () =>
    openImage(join(folder, shared.image), 'Restore it from a copy.'),
  );
  return { ...shared.state, read: (field, box) => read(field, { box, stride: 1 }) };
}
