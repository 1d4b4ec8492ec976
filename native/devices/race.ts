import { readFile, writeFile } from 'node:fs/promises';
import { cellCount } from '#core/language/grid/grid.ts';
import { type KernelSet, rootsOf } from '#core/language/stencil/kernels.ts';
import { nodesOf } from '#core/language/stencil/schedule.ts';
import { gatherNumbers } from '#native/engine/collectives.ts';
import type { DeviceRequest, GridDevice } from '#native/engine/device.ts';
import { SORT_INTERVAL } from '#native/engine/tiles.ts';
import { cachePath } from './cache.ts';

/** A device is stepped for about this long. */
const TRIAL_SECONDS = 0.1;
/** Opening and timing a GPU takes a second or so, which a run this short on the CPU would not win back. */
const SHORT_RUN_SECONDS = 5;
/** The steps between two sorts. All tiles stay full during them, so the fields do not matter. */
const UNSORTED = { after: 1, steps: SORT_INTERVAL - 1 };

export interface Candidate {
  /** Tells the hardware and how it is used, so that a time is remembered for no other. */
  identity: string;
  /** Collective. Undefined on every rank if it fails on any. */
  open(): Promise<GridDevice | undefined>;
}

/** Other material constants make no other kernel, and cell counts within a factor of two are one size. */
function workOf({ grid, passes }: KernelSet): string {
  const operations = passes.map(({ forms }) => nodesOf(rootsOf(forms[0])).map(({ op }) => op));
  return JSON.stringify([grid.cells.length, Math.round(Math.log2(cellCount(grid.cells))), operations]);
}

/** Collective. The seconds of one step on the slowest rank. */
async function timeStep(device: GridDevice, { communicator }: DeviceRequest, signalCount: number): Promise<number> {
  const timed = async (steps: number): Promise<number> => {
    const start = performance.now();
    await device.advance(UNSORTED.after, steps, new Float64Array(steps * signalCount));
    const shares = gatherNumbers(communicator, [(performance.now() - start) / 1000]);
    return Math.max(...shares.map(([seconds]) => seconds));
  };
  await device.refresh();
  // The first two steps touch both buffers for the first time.
  let best = (await timed(2)) / 2;
  for (let spent = 0, round = 0; spent < TRIAL_SECONDS && round < 20; round++) {
    const steps = Math.max(1, Math.min(UNSORTED.steps, Math.floor(TRIAL_SECONDS / best)));
    const seconds = await timed(steps);
    spent += seconds;
    best = Math.min(best, seconds / steps);
  }
  return best;
}

/** Collective. The seconds of one step, as the first rank remembers them or as timed now; infinite if it cannot run. */
async function paceOf(candidate: Candidate, request: DeviceRequest, kernels: KernelSet): Promise<number> {
  const { communicator } = request;
  const cells = cellCount(kernels.grid.cells);
  const ranks = `${communicator.size} ranks, ${communicator.local.size} here`;
  const path = communicator.rank === 0 && (await cachePath([candidate.identity, ranks, workOf(kernels)], '.pace'));
  const [[known]] = gatherNumbers(communicator, [path ? Number(await readFile(path, 'utf8').catch(() => '')) : 0]);
  if (known > 0) return known * cells;
  const device = await candidate.open();
  if (!device) return Infinity;
  try {
    const seconds = await timeStep(device, request, kernels.signalCount);
    if (path) await writeFile(path, String(seconds / cells)).catch(() => {});
    return seconds;
  } catch (error) {
    // The other ranks wait in an exchange, and cannot be called back.
    if (communicator.size > 1) throw error;
    return Infinity;
  } finally {
    await device.dispose().catch(() => {});
  }
}

/**
 * Collective. The candidates that are worth opening, the fastest first, and why the CPU leads if it does. They are
 * timed with no tile skipped: a run's first steps, with a seed in an empty box, say little about the rest.
 */
export async function race(
  cpu: Candidate,
  gpus: readonly Candidate[],
  request: DeviceRequest,
): Promise<{ order: Candidate[]; note?: string }> {
  const kernels = request.compile({ shareFaces: false });
  const onCpu = await paceOf(cpu, request, kernels);
  if (onCpu * request.steps < SHORT_RUN_SECONDS) return { order: [cpu] };
  const paces = new Map([[cpu, onCpu]]);
  for (const gpu of gpus) paces.set(gpu, await paceOf(gpu, request, kernels));
  const working = [cpu, ...gpus.filter((gpu) => paces.get(gpu)! < Infinity)];
  const order = working.toSorted((a, b) => paces.get(a)! - paces.get(b)!);
  if (order[0] !== cpu || order.length === 1) return { order };
  return {
    order,
    note: `The GPU was timed at ${(paces.get(order[1])! / onCpu).toFixed(1)} times the CPU's time a step.`,
  };
}
