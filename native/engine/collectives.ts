import { type Box, intersect, type Samples, volumeOf } from '#core/language/grid/grid.ts';
import type { Kernel } from '#core/language/stencil/kernels.ts';
import type { Communicator } from './communicator.ts';

/** Every rank's numbers, by rank. */
export function gatherNumbers(communicator: Communicator, own: ArrayLike<number>): Float64Array[] {
  const bytes = new Uint8Array(Float64Array.from(own).buffer);
  return communicator.allGather(bytes).map((share) => new Float64Array(Uint8Array.from(share).buffer));
}

/** A box of the whole grid, on every rank. Slabs follow one another in storage order, so their shares just join. */
export async function gatherBox(
  communicator: Communicator,
  owned: Box,
  box: Box,
  read: (part: Box) => Promise<Samples>,
): Promise<Samples> {
  if (communicator.size === 1) return read(box);
  const own = intersect(box, owned);
  const values = new Float64Array(volumeOf(box));
  let filled = 0;
  for (const share of gatherNumbers(communicator, volumeOf(own) > 0 ? await read(own) : [])) {
    values.set(share, filled);
    filled += share.length;
  }
  return values;
}

/** Joins the results that a kernel gave on parts of the grid, in their order. */
export function combineReductions({ reductions }: Kernel, shares: readonly ArrayLike<number>[]): number[] {
  return reductions.map(({ kind }, index) =>
    shares.map((share) => share[index]).reduce((a, b) => (kind === 'max' ? Math.max(a, b) : a + b)),
  );
}
