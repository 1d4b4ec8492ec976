import type { Expr } from '#core/language/expression/tree.ts';

/** Formulas for a block, on a grid of unit spacing. A kernel stores in place, so a row sees the new row below it. */
export interface BlockKernel {
  definitions: Record<string, Expr>;
  stores: Record<string, Expr>;
  reductions?: { kind: 'sum' | 'max'; of: Expr }[];
}

export interface BlockProgram<Field extends string, Signal extends string, Name extends string> {
  fields: readonly Field[];
  signals: readonly Signal[];
  kernels: Record<Name, BlockKernel>;
}

/** The blocks from `first` up to `end`. */
export interface Span {
  first: number;
  end: number;
}

/** A program compiled for the blocks of a quadtree, and the memory that it works in. */
export interface BlockKernels<Field extends string, Signal extends string, Name extends string> {
  /** Each has room for the most blocks that a mesh may have. Pages that are never touched take no memory. */
  readonly fields: Record<Field, Float64Array>;
  readonly device: { backend: 'native' | 'wasm'; name: string };
  setSignal(name: Signal, value: number): void;
  /** Runs a kernel on the cells of some blocks, but not on their ghosts. */
  onBlocks(name: Name, blocks: Span): void;
  /** Runs a pointwise kernel on some blocks, ghosts and all, and returns its first two reductions. */
  everywhere(name: Name, blocks: Span): [number, number];
}
