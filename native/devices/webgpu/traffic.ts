import { type Kernel, type KernelSet, rootsOf } from '#core/language/stencil/kernels.ts';
import { costOf, nodesOf } from '#core/language/stencil/schedule.ts';
import { SORT_INTERVAL } from '#native/engine/tiles.ts';

/** `scan`, `settle`, `list` and `publish`. */
const DISPATCHES_PER_SORT = 4;

export interface GpuTraffic {
  /** For one chunk, averaged over sorts. */
  dispatchesPerStep: number;
  /** For one cell and step: in the full form, then in each quiet one. Neighbours are taken to come from cache. */
  forms: { bytes: number; operations: number }[];
}

function bytesOf(kernel: Kernel): number {
  const loaded = new Set(nodesOf(rootsOf(kernel)).flatMap((node) => (node.op === 'load' ? [node.slot] : [])));
  return 4 * (loaded.size + kernel.stores.length);
}

/** Counted from kernels compiled for a GPU, so it needs none. */
export function gpuTraffic({ passes, quiet }: KernelSet): GpuTraffic {
  const summed = (form: number, measure: (kernel: Kernel) => number): number =>
    passes.reduce((total, { forms }) => total + measure(forms[form]), 0);
  return {
    dispatchesPerStep: passes.length + (quiet ? DISPATCHES_PER_SORT / SORT_INTERVAL : 0),
    forms: passes[0].forms.map((_, form) => ({
      bytes: summed(form, bytesOf),
      operations: summed(form, (kernel) => costOf(rootsOf(kernel))),
    })),
  };
}
