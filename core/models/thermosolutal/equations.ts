/*
 * The dilute alloy of Ramirez, Beckermann, Karma and Diepers (2004), eqs. 45–47, with lengths in W0 and times in τ0.
 * φ is 1 in the solid and −1 in the liquid, θ is the scaled temperature, and J = ∂(½a²|∇φ|²)/∂∇φ for the anisotropy a(n).
 *
 *   τ ∂φ/∂t = ∇·J + φ − φ³ − λ (1 − φ²)² (θ + Mc∞ U)
 *     ∂c/∂t = ∇·[ D (1 − φ)/2 ∇c_l + (1 − k)/(2√2) c_l (∂φ/∂t) ∇φ/|∇φ| ]
 *     ∂θ/∂t = Le D ∇²θ + ½ ∂φ/∂t
 *         c = c_l [1 + k − (1 − k) φ]/2,    c_l/c∞ = 1 + (1 − k) U
 *
 * The paper steps U; stepping c instead conserves the solute exactly. Its thin-interface limit, eq. 51, asks for
 *
 *   τ/λ = a [ β/a₁ + a₂ (a/D)(1/Le + Mc∞ c_l/c∞) ]
 *
 * This sets τ for λ = a₁/d0, except at the flat front, where it sets λ for τ = 1 (eq. 68).
 */
import { formula } from '#core/language/expression/parse.ts';
import { variable } from '#core/language/expression/tree.ts';
import type { GridProgram } from '#core/language/stencil/program.ts';
import { kernel } from '#core/language/stencil/stages.ts';
import type { MeltEquations } from '#core/physics/solidification/adaptive/problem.ts';
import {
  antiTrappingGain,
  antiTrappingWeight,
  liquidDiffusion,
  soluteShare,
} from '#core/physics/solidification/dilute-alloy.ts';
import { crystalOf, windowOf } from '#core/physics/solidification/free-growth.ts';
import { growthMeasures } from '#core/physics/solidification/growth-measures.ts';
import { warmingStep } from '#core/physics/solidification/latent-heat.ts';
import { PHASE_PASS, PHASE_STATE, phaseEquation, quietBulk } from '#core/physics/solidification/phase-field.ts';
import type { Settings } from './parameters.ts';
import { LEANEST_LIQUID, type Scales } from './scales.ts';

/** The coefficients, for both schemes. The explicit one has its own form of `relaxation`, to serve the flat front too. */
export function meltOf({ parameters }: Settings, scales: Scales): MeltEquations {
  const { undercooling, anisotropy, partition, antiTrapping, correction } = parameters;
  const { width, coupling, relaxationTime, solutal, thermal, kinetic, diffusive, steadyLiquid } = scales;
  const soluteDiffusivity = (scales.diffusivity * relaxationTime) / width ** 2;
  const isSteady = correction === 'steady';
  return {
    undercooling,
    anisotropy,
    heatDiffusivity: thermal && soluteDiffusivity / thermal,
    soluteDiffusivity,
    solutal,
    partition,
    trapping: antiTrapping ? (1 - partition) / (2 * Math.SQRT2) : 0,
    relaxation: {
      kinetic: coupling * kinetic,
      kineticAnisotropy: 0,
      diffusive: coupling * diffusive * (thermal + (isSteady ? solutal * steadyLiquid : 0)),
      perLiquid: isSteady ? 0 : coupling * diffusive * solutal,
      leanestLiquid: LEANEST_LIQUID,
    },
  };
}

/** The explicit scheme. */
export function thermosolutalProgram(settings: Settings, scales: Scales): GridProgram {
  const { parameters, solver, seed } = settings;
  const { mode, correction, undercooling, partition, anisotropy, noise } = parameters;
  const { grid, width, coupling, relaxationTime, solutal, thermal, kinetic, diffusive } = scales;
  const { soluteDiffusivity, heatDiffusivity, trapping } = meltOf(settings, scales);
  const dimensions = grid.cells.length;
  const measures = growthMeasures(settings, scales);
  const atInterface = correction === 'steady' ? scales.steadyLiquid : formula`max(${LEANEST_LIQUID}, liquid)`;
  // Multiplied out, so that the constants fold.
  const correcting = formula`${diffusive} * ${thermal} + ${diffusive} * ${solutal} * ${atInterface}`;
  const temperature = formula`${thermal > 0 ? variable('warming') : 0} - ${undercooling}`;
  const supersaturation = formula`(liquid - 1) / (1 - ${partition})`;
  const driving = formula`${temperature} + ${solutal} * ${supersaturation}`;
  const temporaries = {
    // c_l − c is stored in place of c_l, since it vanishes in the liquid.
    excess: formula`liquid - composition`,
    rejected: antiTrappingWeight(trapping, formula`newPhi - phi`, variable('phi'), formula`spacing^2`),
  };
  const diffusion = liquidDiffusion(dimensions, formula`composition + excess`);
  const antiTrapping = antiTrappingGain(dimensions, 'rejected');
  return {
    scales: { length: width, time: relaxationTime },
    precision: solver.precision,
    seed,
    state: { ...PHASE_STATE, composition: { wall: 1 }, ...(thermal > 0 && { warming: { wall: 0 } }) },
    definitions: {
      liquid: formula`composition / ${soluteShare(partition, variable('phi'))}`,
      ...phaseEquation({
        dimensions,
        anisotropy,
        rotation: crystalOf(settings, grid).rotation,
        noise,
        drive:
          mode === 'front' ? formula`${driving} / (${kinetic} + ${correcting})` : formula`${coupling} * ${driving}`,
        relaxation: ({ a }) =>
          mode === 'front' ? formula`1` : formula`${coupling} * ${a} * (${kinetic} + ${a} * ${correcting})`,
      }),
    },
    stages: [
      kernel({ ...PHASE_PASS, ...temporaries }),
      kernel({
        composition: formula`composition + (${soluteDiffusivity} / 2 * dt * ${diffusion} + ${antiTrapping})`,
        ...(thermal > 0 && { warming: warmingStep(heatDiffusivity, undercooling) }),
      }),
    ],
    quiet: quietBulk(solver.skipTiles, Object.keys(temporaries)),
    reductions: { ...measures.reductions, meanComposition: { kind: 'mean', of: variable('composition') } },
    observe: (reduced, clock) => ({ ...measures.observe(reduced, clock), meanComposition: reduced.meanComposition }),
    outputs: { supersaturation, temperature },
    window: windowOf(
      settings,
      { composition: scales.diffusivity, ...(thermal > 0 && { warming: scales.diffusivity / thermal }) },
      { composition: 1 },
    ),
  };
}
