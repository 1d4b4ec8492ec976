/*
 * The rapidly freezing dilute alloy of Ji, Dorari, Clarke and Karma (2023), eqs. 1–2, with lengths in W = S·W0, times
 * in τ0 and c in c∞. φ is 1 in the solid and −1 in the liquid, and J = ∂(½a_s²|∇φ|²)/∂∇φ.
 *
 *   (a_s²/a_k) ∂φ/∂t = ∇·J + φ − φ³ − λ g′(φ) [ c + (T − T_M)/(m_e c∞) exp(b (1 + g)) ]
 *              ∂c/∂t = D ∇·[ q(φ) c ∇(ln c − b g) ]
 *
 *   g = (15/8)(φ − 2φ³/3 + φ⁵/5),    q = A (1 − φ)/2 − (A − 1)(1 − φ)²/4,    b = ½ ln k_e
 *   a_s = 1 + ε_s cos 4θ,    a_k = 1 + ε_k cos 4θ
 *
 * There is no anti-trapping current: A speeds up diffusion in the wide interface, until it traps as the real one does.
 * T is a frozen gradient that moves with the pulling speed, plus the latent heat of `heat.ts`.
 */
import { formula } from '#core/language/expression/parse.ts';
import { variable } from '#core/language/expression/tree.ts';
import { isotropicDiffusion } from '#core/language/stencil/isotropic-diffusion.ts';
import type { GridProgram } from '#core/language/stencil/program.ts';
import { kernel } from '#core/language/stencil/stages.ts';
import {
  FRESH_LIQUID,
  PHASE_PASS,
  PHASE_STATE,
  phaseEquation,
  quietBulk,
} from '#core/physics/solidification/phase-field.ts';
import { tipFinder } from '#core/physics/solidification/tip.ts';
import { latentHeat, steadyHeating } from './heat.ts';
import type { Settings } from './parameters.ts';
import { isothermAt, type Scales } from './scales.ts';

/** Temperatures are in kelvin from the melting point. */
export function rapidProgram(settings: Settings, scales: Scales): GridProgram {
  const { parameters, thermal, front, solver, seed } = settings;
  const { meltingPoint, anisotropy, kineticAnisotropy, noise } = parameters;
  const { alloy, grid, width, relaxationTime, coupling, start } = scales;
  const dimensions = grid.cells.length;
  const tip = tipFinder(variable('psi'), grid, width);
  const onIsotherm = start.temperature - meltingPoint - steadyHeating(settings, 0);
  // Multiplied out for Horner's rule, which saves a product.
  const g = formula`phi * (15 / 8 - phi^2 * (5 / 4 - 3 / 8 * phi^2))`;
  const b = Math.log(alloy.partition) / 2;
  const diffusivity = (alloy.diffusivity * relaxationTime) / width ** 2;
  // q = enhanced (1 − φ)/2.
  const enhanced = formula`1 + (${alloy.enhancement} - 1) / 2 * (1 + phi)`;
  // q c ∇(ln c − b g) = q s ∇(c/s), with the solubility s = exp(b(1 + g)): no logarithm, and exact in equilibrium.
  // What is stored of c/s and of q s vanishes in the liquid.
  const temporaries = {
    excess: formula`composition / solubility - composition`,
    extraConductance: formula`${enhanced} * solubility - 1`,
  };
  const diffusion = isotropicDiffusion(dimensions, formula`composition + excess`, (across) =>
    across(formula`(1 - phi) * (1 + extraConductance)`),
  );
  return {
    scales: { length: width, time: relaxationTime },
    precision: solver.precision,
    seed,
    state: { ...PHASE_STATE, composition: { wall: 1 }, ...(thermal.latentHeat && { heating: {} }) },
    signals: { atOrigin: ({ time }) => onIsotherm - thermal.gradient * isothermAt(settings, scales, time) },
    definitions: {
      aboveMelting: formula`atOrigin + ${thermal.gradient} * ${width} * x + ${thermal.latentHeat ? variable('heating') : 0}`,
      solubility: formula`exp(${b} * (1 + ${g}))`,
      ...phaseEquation({
        dimensions,
        anisotropy,
        rotation: [0, 0, 0],
        noise,
        // g′ = (15/8)(1 − φ²)², of which `phaseEquation` has the square.
        drive: formula`${coupling} * 15 / 8 * (composition + aboveMelting / ${alloy.liquidusDrop} * solubility)`,
        relaxation: ({ a, harmonic }) =>
          formula`${a}^2 / (1 + ${dimensions > 1 ? kineticAnisotropy : 0} * ${harmonic})`,
      }),
    },
    stages: [
      kernel({ ...PHASE_PASS, ...temporaries }),
      kernel({ composition: formula`composition + ${diffusivity} / 2 * dt * ${diffusion}` }),
      ...(thermal.latentHeat ? [latentHeat(settings, scales)] : []),
    ],
    quiet: quietBulk(solver.skipTiles, Object.keys(temporaries)),
    reductions: {
      ...tip.reductions,
      hottestSolid: { kind: 'max', of: formula`if(psi >= 0 and at(psi, 1) < 0, ${meltingPoint} + aboveMelting, 0)` },
      peakComposition: { kind: 'max', of: variable('composition') },
      solidFraction: { kind: 'mean', of: formula`(1 + phi) / 2` },
      meanComposition: { kind: 'mean', of: variable('composition') },
    },
    observe: (reduced, clock) => ({
      tipPosition: tip.position(reduced, clock),
      tipTemperature: reduced.hottestSolid,
      peakComposition: reduced.peakComposition,
      solidFraction: reduced.solidFraction,
      meanComposition: reduced.meanComposition,
    }),
    window: {
      behindFront: formula`phi > 0`,
      holdAt: front.holdAt,
      keepTrail: front.keepTrail,
      fresh: { ...FRESH_LIQUID, composition: 1 },
      openEnd: front.openEnd ? { composition: alloy.diffusivity } : undefined,
    },
  };
}
