import { on } from 'node:events';
import { join } from 'node:path';
import { parentPort, workerData } from 'node:worker_threads';
import type { Problem } from '#core/errors.ts';
import type { Samples } from '#core/language/grid/grid.ts';
import { checkClaim, type Claim, startHeartbeat } from './claim.ts';
import { asProblem } from './failure.ts';
import { namesIn, type Placing, removeIfFree, writeWhole } from './files.ts';
import { stepOfImage } from './frame-list.ts';
import { placingIn } from './newer.ts';
import type { ImagePiece } from './vti-header.ts';
import { writeImage } from './vti-write.ts';
import type { MeshFrame } from './vtu.ts';

export type WriteJob =
  | { kind: 'text'; path: string; text: string }
  /** Its samples follow as messages of their own. */
  | { kind: 'image'; path: string; piece: ImagePiece; names: readonly string[] }
  | { kind: 'mesh'; path: string; frame: MeshFrame }
  /** Removes the images in a folder from before a step, but for those to keep. A held one is left for next time. */
  | { kind: 'prune'; folder: string; before: number; keep: number[] };

export type WriteReport = { done: true } | { freed: ArrayBuffer } | { problem: Problem };

const { folder, claim, hasMesh } = workerData as { folder: string; claim?: Claim; hasMesh: boolean };
// It is slow to load: only runs on a mesh do so, and before their first frame is ready.
if (hasMesh) await import('./vtu.ts');
const place: Placing = (partial, path) => checkClaim(claim).then(() => placingIn(folder)(partial, path));
// The main thread's heartbeat stops during a long step.
if (claim) startHeartbeat(claim);

const port = parentPort!;
const messages = on(port, 'message');
const report = (message: WriteReport, given?: ArrayBuffer[]): void => port.postMessage(message, given);
const receive = async <T>(): Promise<T> => (await messages.next()).value![0];

const ABANDONED = new Error('The image was abandoned.');
let inUse: Samples | undefined;

function release(): void {
  if (!inUse) return;
  const freed = inUse.buffer as ArrayBuffer;
  report({ freed }, [freed]);
  inUse = undefined;
}

async function nextSamples(): Promise<Samples> {
  release();
  inUse = await receive<Samples | undefined>();
  if (!inUse) throw ABANDONED;
  return inUse;
}

async function perform(job: WriteJob): Promise<void> {
  if (job.kind === 'text') return writeWhole(job.path, job.text, place);
  if (job.kind === 'image') return writeImage(job.path, job.piece, job.names, nextSamples, place).then(release);
  if (job.kind === 'mesh') return writeWhole(job.path, (await import('./vtu.ts')).meshFrameBytes(job.frame), place);
  await checkClaim(claim);
  const keep = new Set(job.keep);
  for (const name of await namesIn(job.folder)) {
    const step = stepOfImage(name);
    if (step !== undefined && step < job.before && !keep.has(step)) await removeIfFree(join(job.folder, name));
  }
}

// Later files refer to earlier ones, so nothing is written after a failure.
try {
  for (;;) {
    await perform(await receive<WriteJob>()).catch((error) => error === ABANDONED || Promise.reject(error));
    report({ done: true });
  }
} catch (error) {
  report({ problem: asProblem(error) });
}
