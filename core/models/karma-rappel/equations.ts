/*
 * The pure melt of Karma and Rappel (1996), eqs. 5–6, with latent heat released in step with φ. φ is 1 in the solid and
 * −1 in the liquid, u = (T − T_M)/(L/cₚ) is −Δ far away, and J = ∂(½a²|∇φ|²)/∂∇φ for the cubic anisotropy a(n).
 *
 *   τ(n) ∂φ/∂t = W0² ∇·J + [ φ − λ u (1 − φ²) ](1 − φ²)
 *        ∂u/∂t = D ∇²u + ½ ∂φ/∂t
 *
 * Their thin-interface limit, eqs. 12–14, has u = −d0(n) κ − β(n) V at the front if
 *
 *   λ = a₁ W0/d0,    τ(n) = λ W0 a [ β(n)/a₁ + a₂ W0 a/D ]
 *
 * Here β(n) = β [1 − ε_k (4 Σnᵢ⁴ − 3)]. `phaseEquation` steps the first line, and `warmingStep` the second, for u + Δ.
 */
import { formula } from '#core/language/expression/parse.ts';
import { variable } from '#core/language/expression/tree.ts';
import type { GridProgram } from '#core/language/stencil/program.ts';
import { kernel } from '#core/language/stencil/stages.ts';
import type { MeltEquations } from '#core/physics/solidification/adaptive/problem.ts';
import { crystalOf, windowOf } from '#core/physics/solidification/free-growth.ts';
import { growthMeasures } from '#core/physics/solidification/growth-measures.ts';
import { warmingStep } from '#core/physics/solidification/latent-heat.ts';
import { PHASE_PASS, PHASE_STATE, phaseEquation, quietBulk } from '#core/physics/solidification/phase-field.ts';
import type { Settings } from './parameters.ts';
import type { Scales } from './scales.ts';

/** The coefficients, for both schemes. */
export function meltOf({ parameters }: Settings, scales: Scales): MeltEquations {
  const { undercooling, anisotropy, kineticAnisotropy } = parameters;
  const { diffusivity, relaxationTime, width, kineticShare: kinetic } = scales;
  return {
    undercooling,
    anisotropy,
    heatDiffusivity: (diffusivity * relaxationTime) / width ** 2,
    soluteDiffusivity: 0,
    solutal: 0,
    partition: 0,
    trapping: 0,
    relaxation: { kinetic, kineticAnisotropy, diffusive: 1 - kinetic, perLiquid: 0, leanestLiquid: 0 },
  };
}

/** The explicit scheme. Lengths are in W0 and times in τ0. */
export function karmaRappelProgram(settings: Settings, scales: Scales): GridProgram {
  const { parameters, solver, seed } = settings;
  const { undercooling, anisotropy, heatDiffusivity, relaxation } = meltOf(settings, scales);
  const { kinetic, kineticAnisotropy, diffusive } = relaxation;
  const { grid, width, coupling, relaxationTime, diffusivity } = scales;
  const dimensions = grid.cells.length;
  const { rotation } = crystalOf(settings, grid);
  const measures = growthMeasures(settings, scales);
  const temperature = formula`warming - ${undercooling}`;
  // ½a²|∇φ|² − φ²/2 + φ⁴/4 + λu (φ − 2φ³/3 + φ⁵/5), with |∇φ|² = (1 − φ²)² |∇ψ|²/2.
  const energy = formula`well^2 * (steepness + 1) / 4 - 1 / 4
    + ${coupling} * ${temperature} * phi * (1 - phi^2 * (2 / 3 - phi^2 / 5))`;
  return {
    scales: { length: width, time: relaxationTime },
    precision: solver.precision,
    seed,
    state: { ...PHASE_STATE, warming: { wall: 0 } },
    definitions: phaseEquation({
      dimensions,
      anisotropy,
      rotation,
      noise: parameters.noise,
      drive: formula`${coupling} * ${temperature}`,
      relaxation: ({ a, harmonic }) =>
        formula`${a} * (${diffusive} * ${a} + ${kinetic} * (1 - ${kineticAnisotropy} * ${harmonic}))`,
    }),
    stages: [kernel(PHASE_PASS), kernel({ warming: warmingStep(heatDiffusivity, undercooling) })],
    quiet: quietBulk(solver.skipTiles),
    reductions: {
      meanWarming: { kind: 'mean', of: variable('warming') },
      energy: { kind: 'sum', of: energy },
      ...measures.reductions,
    },
    observe: (reduced, clock) => ({
      ...measures.observe(reduced, clock),
      freeEnergy: reduced.energy * grid.spacing[0] ** dimensions,
      meanEnthalpy: reduced.meanWarming - undercooling - reduced.solidFraction,
    }),
    outputs: { temperature },
    window: windowOf(settings, { warming: diffusivity }),
  };
}
