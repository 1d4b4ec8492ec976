import type { Expr } from '../expression/tree.ts';
import type { Box, Grid, Samples } from '../grid/grid.ts';

/** One part of a step on a grid. The fields stay on the device between stages. */
export type Stage = KernelStage | HostStage;

/**
 * Gives new values to fields, and reaches one cell at most. A name that is no state field is a temporary, which later
 * kernels can read. `phi` always means the value at the start of the step; `next(phi)` is the one that an earlier
 * kernel gave it.
 */
export interface KernelStage {
  kind: 'kernel';
  stores: Record<string, Expr>;
}

/** Changes that the host makes now and then, such as nucleation. Any state belongs in its memory, so that runs can resume. */
export interface HostStage {
  kind: 'host';
  /** Steps between calls; rounded up to a multiple of the sorting interval. */
  every: number;
  /** What `FieldAccess.memory` holds at the start. Checkpoints keep it. */
  memory?: () => Float64Array;
  apply: (access: FieldAccess) => Promise<void>;
}

/** Boxes are cells of `grid`, the window as it is now. Every rank sees the same values. */
export interface FieldAccess {
  clock: Clock;
  /** Steps since the call before. */
  interval: number;
  grid: Grid;
  memory: Float64Array;
  read(field: string, box: Box): Promise<Samples>;
  write(field: string, box: Box, values: Samples): Promise<void>;
}

/** In the units of the case. */
export interface Clock {
  step: number;
  time: number;
  /** How far the moving window has travelled along x. */
  windowOffset: number;
}

export const kernel = (stores: KernelStage['stores']): KernelStage => ({ kind: 'kernel', stores });

/** A device takes many steps of the kernels at a time, so the host has its turn after them. */
export function stagesByKind(stages: readonly Stage[]): { kernels: KernelStage[]; hosts: HostStage[] } {
  const kernels = stages.filter((stage) => stage.kind === 'kernel');
  if (kernels.some((stage, index) => stages[index] !== stage)) throw new Error('A kernel follows a host stage.');
  return { kernels, hosts: stages.filter((stage) => stage.kind === 'host') };
}
