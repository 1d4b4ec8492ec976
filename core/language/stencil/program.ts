import type { Expr } from '../expression/tree.ts';
import type { Clock, Stage } from './stages.ts';

/**
 * An explicit model on a uniform grid, stated once for 1-D, 2-D and 3-D and for every back end. Its formulas use the
 * operators of `operators.ts`, the names of fields, definitions and signals, and `x y z t dt spacing`.
 */
export interface GridProgram {
  /** The length and the time that are 1 in the formulas, in the units of the case. Scaling keeps f32 in range. */
  scales: { length: number; time: number };
  precision: 'f32' | 'f64';
  seed: number;
  /** The fields that carry the state. They start from `Simulation.initial`. */
  state: Record<string, StateField>;
  /** Named formulas. Each is evaluated where it is used: in a cell, or on a face inside `div`. */
  definitions?: Record<string, Expr>;
  /** Numbers that vary in time only. The host works them out for each step, in double precision. */
  signals?: Record<string, (clock: Clock) => number>;
  /** One step, in order. */
  stages: readonly Stage[];
  /**
   * For formulas that a user typed: no function drops a NaN, at the cost of a few operations for each comparison,
   * `min` and `max`. Without it a comparison with NaN is false, and `min` and `max` keep one in second place only.
   */
  keepsNaN?: boolean;
  /** Leave out to run the full kernels everywhere. */
  quiet?: QuietRegions;
  /** Over all cells. They may read state fields, not temporaries. */
  reductions: Record<string, Reduction>;
  /** The observables, in the units of the case. */
  observe: (reduced: Record<string, number>, clock: Clock) => Record<string, number>;
  /** Frame fields that are no state fields: pointwise formulas of state fields, definitions, signals and position. */
  outputs?: Record<string, Expr>;
  window?: MovingWindow;
}

export interface StateField {
  /** Its value on fixed walls: one for all, or [lower, upper] for each axis. Without one the field is mirrored. */
  wall?: number | readonly (readonly [number | undefined, number | undefined])[];
}

/**
 * Where `field` stays within `tolerance` of one of `values` over a tile and the ring around it, the engine runs the
 * cheap form that it gets by putting that value into the kernels and simplifying.
 */
export interface QuietRegions {
  field: string;
  values: readonly number[];
  tolerance: number;
  /** Other fields and temporaries that keep their values in quiet tiles, as `field` does. */
  resting?: readonly string[];
  /** Temporaries that are zero in quiet tiles, or are multiplied by zero there. Cheap forms leave them alone. */
  vanishing?: readonly string[];
}

export interface Reduction {
  kind: 'sum' | 'mean' | 'max';
  of: Expr;
}

/** Follows a front along +x. The `x` of formulas stays the laboratory coordinate. */
export interface MovingWindow {
  /** True in the cells that the front has reached. */
  behindFront: Expr;
  /** The fraction of the box at which the foremost of them is kept. */
  holdAt: number;
  /** The state of the cells that enter. */
  fresh: Record<string, number>;
  /** Whether frames keep the columns that have left, which makes them grow. */
  keepTrail: boolean;
  /**
   * Makes the far end open, whatever its wall: the diffusivity, in the units of the case, of each field that spreads
   * on into the melt beyond it. Ahead of the front these fields must obey plain diffusion, about their `fresh` value.
   */
  openEnd?: Record<string, number>;
}
