import type { Way } from './modes.ts';

/** Pointwise kernels and the transforms of `Modes`, compiled for one grid, and the memory that they work in. */
export interface ModeKernels<Field extends string, Signal extends string, Name extends string> {
  /** Each holds a value for every cell, or for every mode. */
  readonly fields: Readonly<Record<Field, Float64Array>>;
  readonly device: { backend: 'native' | 'wasm'; name: string };
  setSignal(name: Signal, value: number): void;
  /** Runs a kernel on all entries, and returns its reductions. */
  run(name: Name): number[];
  /** The two fields may be the same. */
  transform(way: Way, from: Field, to: Field): void;
  /** Two fields change names. Nothing is copied. */
  swap(first: Field, second: Field): void;
}
