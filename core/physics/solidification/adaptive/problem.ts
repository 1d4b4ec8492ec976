import type { TipFrame } from '#core/numerics/measure/parabola.ts';
import type { Layout } from '#core/numerics/quadtree/mesh.ts';
import type { GrowthSolver } from './parameters.ts';

/** Free growth with heat, solute or both. Lengths are in W0 and times in τ0. A field with no diffusivity is left out. */
export interface GrowthEquations {
  undercooling: number;
  anisotropy: number;
  angle: number;
  /** λ. */
  coupling: number;
  heatDiffusivity: number;
  soluteDiffusivity: number;
  /** Mc∞. */
  solutal: number;
  partition: number;
  /** The factor of the anti-trapping current. */
  trapping: number;
  /** τ = a [kinetic (1 − kineticAnisotropy cos 4θ) + a (diffusive + perLiquid max(leanestLiquid, c_l/c∞))]. */
  relaxation: Record<'kinetic' | 'kineticAnisotropy' | 'diffusive' | 'perLiquid' | 'leanestLiquid', number>;
}

/** What of that differs between the models. */
export type MeltEquations = Omit<GrowthEquations, 'angle' | 'coupling'>;

/** `width` and `relaxationTime` are W0 and τ0 in the units of the case, as `tip` is. The rest is in W0 and τ0. */
export interface AdaptiveProblem extends Pick<GrowthSolver, 'stepControl' | 'tolerance' | 'refinement'> {
  equations: GrowthEquations;
  width: number;
  relaxationTime: number;
  tip: TipFrame;
  layout: Layout;
  /** The level whose cells are those of the frames. */
  frameLevel: number;
  firstStep: number;
}
