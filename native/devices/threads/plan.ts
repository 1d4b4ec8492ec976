import type { Grid } from '#core/language/grid/grid.ts';
import { type Kernel, type KernelSet, type QuietRules, rootsOf } from '#core/language/stencil/kernels.ts';
import { costOf } from '#core/language/stencil/schedule.ts';
import { hasNeighbours, type Slab } from '#native/engine/slab.ts';
import { type Layout, layoutOf } from './layout.ts';

export interface FormPlan {
  kernel: number;
  /** For one cell, in simple operations. */
  cost: number;
  storesFluxes: boolean;
  /** Indices of the fields that it stores. */
  stores: number[];
}

/** What threads need to know of a kernel set. Kernels go by their number in the compiled code. */
export interface CpuPlan {
  grid: Grid;
  slab: Slab;
  /** Whether the slab is the whole of a periodic axis. Its ghost layers are then images, not halos. */
  wraps: boolean;
  layout: Layout;
  doubled: number[];
  signalCount: number;
  passes: { writes: number[]; forms: FormPlan[] }[];
  reductions: Record<'observe' | 'front', { kernel: number; count: number }>;
  quiet?: QuietRules & { kernel: number };
}

/** The kernels to compile. They are numbered from 1, after the copy kernel. */
export function kernelList({ passes, observe, front, quiet }: KernelSet): Kernel[] {
  const working = passes.flatMap(({ forms }) => forms.filter(({ stores }) => stores.length > 0));
  return [...working, observe, front, quiet?.scan].filter((kernel) => kernel !== undefined);
}

export function planOf(kernels: KernelSet, slab: Slab, threads: number): CpuPlan {
  const { grid, signalCount, quiet } = kernels;
  const list: (Kernel | undefined)[] = kernelList(kernels);
  const numberOf = (kernel?: Kernel): number => list.indexOf(kernel) + 1;
  const reduction = (kernel?: Kernel): CpuPlan['reductions']['front'] => ({
    kernel: numberOf(kernel),
    count: kernel?.reductions.length ?? 0,
  });
  return {
    grid,
    slab,
    wraps: grid.walls[slab.axis]?.[0] === 'periodic' && !hasNeighbours(slab),
    layout: layoutOf(kernels, slab, threads),
    doubled: kernels.fields.flatMap(({ doubled }, index) => (doubled ? [index] : [])),
    signalCount,
    passes: kernels.passes.map(({ writes, forms }) => ({
      writes,
      forms: forms.map((form) => ({
        kernel: numberOf(form),
        cost: costOf(rootsOf(form)),
        storesFluxes: form.fluxes.length > 0,
        stores: form.stores.map(({ slot }) => slot >> 1),
      })),
    })),
    reductions: { observe: reduction(kernels.observe), front: reduction(kernels.front) },
    quiet: quiet && { tolerance: quiet.tolerance, sleeps: quiet.sleeps, kernel: numberOf(quiet.scan) },
  };
}
