export const BACKENDS = ['webgpu', 'native', 'wasm'] as const;
export type Backend = (typeof BACKENDS)[number];

/** What a run actually ran on. Methods written in TypeScript report the back end `cpu`. */
export interface DeviceInfo {
  backend: Backend | 'cpu';
  name: string;
  precision: 'f32' | 'f64';
  threads: number;
  ranks: number;
  /** Why this is not the device that the user might expect, such as a missing compiler. */
  note?: string;
}

/** Where to run. None of this changes what is solved, so it is no part of a case. */
export interface DeviceChoice {
  backend?: Backend | 'auto';
  threads?: number;
  /** A GPU, by a part of its name. */
  adapter?: string;
  /** MPI ranks to start on this machine. */
  ranks?: number;
}

/** Wall-clock seconds, summed over all resumes. `solve` is stepping alone, and includes the three parts below it. */
export interface Timings {
  solve: number;
  kernels: number;
  copies: number;
  communication: number;
  output: number;
}
