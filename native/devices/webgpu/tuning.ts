import { readFile, writeFile } from 'node:fs/promises';
import { cellCount } from '#core/language/grid/grid.ts';
import { cachePath } from '../cache.ts';
import type { Adapter } from './adapters.ts';
import type { Chunk, Shared } from './chunk.ts';

const SMALLEST_GROUP = 32;
/** Each size is timed for about this many cell updates. */
const TRIAL_UPDATES = 2e7;

async function secondsWith({ session, pipelines, geometry }: Shared, chunk: Chunk, threads: number): Promise<number> {
  const passes = pipelines.passes(threads);
  const run = async (steps: number): Promise<number> => {
    const start = performance.now();
    session.submit(({ compute }) => {
      for (let step = 0; step < steps; step++)
        passes.forEach((pipeline, pass) => chunk.step(compute, pipeline, pass, 0));
    });
    await session.finished();
    return (performance.now() - start) / 1000;
  };
  await run(1);
  return run(Math.min(64, Math.ceil(TRIAL_UPDATES / (chunk.tileCount * cellCount(geometry.tile)))));
}

/**
 * The number of threads that share a tile. It is timed once for each GPU and shader, on a chunk whose tiles are all
 * listed and whose fields do not matter yet. `LIQUIDUS_GPU_THREADS` gives a number instead, or `tune` to time anew.
 */
export async function tunedThreads(shared: Shared, chunk: Chunk, adapter: Adapter): Promise<number> {
  const most = cellCount(shared.geometry.tile);
  const candidates = [1, 2, 4]
    .map((cells) => most / cells)
    .filter((threads) => threads === most || threads >= SMALLEST_GROUP);
  const asked = process.env.LIQUIDUS_GPU_THREADS;
  if (candidates.includes(Number(asked))) return Number(asked);
  if (candidates.length === 1 || (adapter.software && asked !== 'tune')) return most;
  // Other material constants make no other kernel.
  const path = await cachePath(
    [adapter.model, shared.pipelines.steppingCode.replace(/-?[\d.]+e[+-]\d+f/g, '')],
    '.threads',
  );
  const known = Number(await readFile(path, 'utf8').catch(() => ''));
  if (candidates.includes(known) && asked !== 'tune') return known;
  const seconds: number[] = [];
  for (const threads of candidates) seconds.push(await secondsWith(shared, chunk, threads));
  const best = candidates[seconds.indexOf(Math.min(...seconds))];
  await writeFile(path, String(best)).catch(() => {});
  return best;
}
