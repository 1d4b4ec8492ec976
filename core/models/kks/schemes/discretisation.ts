import type { Expr } from '#core/language/expression/tree.ts';
import type { Sampler } from '#core/language/grid/grid.ts';
import type { GridProgram } from '#core/language/stencil/program.ts';
import type { Simulation } from '#core/simulation/simulation.ts';

/* Lengths are in W0 and times in τ0. */

/** The case, as far as a scheme's formulas depend on it. They may also use `well`, `gap`, `drive` and `relaxation`. */
export interface Coefficients {
  dimensions: number;
  anisotropy: number;
  /** The crystal's axes, by their components on the grid. */
  axes: Expr[][];
  liquidDiffusivity: number;
  solidDiffusivity: number;
  /** dx_S/dx_L. */
  solidResponse: number;
  /** α, the strength of the anti-trapping current: 1 for a solid that does not diffuse, and 0 for none. */
  antiTrapping: number;
  /** A·√(12/Δxᵈ), which gives uniform random numbers the variance of white noise. */
  kick: number;
}

export interface Formulas {
  /** Among them `h`, the solid's share of a cell's solute. */
  definitions: Record<string, Expr>;
  /** The first pass: the phase field, and what the second needs of it. Those temporaries vanish in quiet tiles. */
  phase: Record<string, Expr>;
  temporaries: Record<string, Expr>;
  /** The second pass. */
  composition: Expr;
}

/** What the stable step depends on, in SI. */
export interface Stiffness {
  dimensions: number;
  anisotropy: number;
  spacing: number;
  width: number;
  liquidDiffusivity: number;
  solidDiffusivity: number;
  /** The least dx_S/dx_L and the least τ0 at the temperatures of the run. */
  solidResponse: number;
  relaxationTime: number;
}

/** One way to put the equations of the model on a grid. */
export interface Discretisation {
  /** For a paper's methods, where it is not that of the model's own references. */
  method?: Simulation['method'];
  spacing: { automatic: number; widest: number };
  /** The state fields of the phase, `phi` among them. */
  state: GridProgram['state'];
  /** The temporaries that it stores, with a solid that does not diffuse. */
  temporaryCount: number;
  /** A tile is quiet where φ is this near to 0 or 1. */
  quietTolerance: number;
  /** Positive in the solid, and zero at the interface. */
  depth: Expr;
  /** φ at rest, at a depth inside the solid. */
  profile(depth: number): number;
  /** The other state fields of the phase, as functions of φ. */
  companions: Record<string, (phi: number) => number>;
  stableStep(stiffness: Stiffness): number;
  formulas(coefficients: Coefficients): Formulas;
}

/** A companion of φ, wherever φ is known. */
export function companionOf({ companions }: Discretisation, field: string, phi: Sampler): Sampler | undefined {
  return Object.hasOwn(companions, field) ? (x, y, z) => companions[field](phi(x, y, z)) : undefined;
}
