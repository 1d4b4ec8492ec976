/*
 * Wheeler, Murray and Schaefer (1993), Eqs. 7 and 23. φ is 0 in the solid and 1 in the liquid, and u = (T − T_M)/ΔT.
 *
 *   (ε²/m) ∂φ/∂t = φ(1 − φ)[φ − ½ + 30 εα Δ u φ(1 − φ) + Aₙ r] + ε² 𝓛
 *   ∂u/∂t + (1/Δ) ∂p/∂t = ∇²u,   p = φ³(10 − 15φ + 6φ²)
 *   𝓛 = ∇·(η²∇φ) − ∂x(ηη′ φ_y) + ∂y(ηη′ φ_x),   η = 1 + γ cos 4θ,   tan θ = φ_y/φ_x
 *
 * r is uniform in [−½, ½]. Here lengths are in δ and times in δ²/κ, so that ε² is 1. The sphere has γ = 0 and no noise.
 * Each law stands on numbers, for the two implicit schemes, and beside that as a formula, for the grid engine.
 */
import { formula } from '#core/language/expression/parse.ts';
import { type Expr, variable } from '#core/language/expression/tree.ts';
import type { GridProgram } from '#core/language/stencil/program.ts';
import { kernel } from '#core/language/stencil/stages.ts';
import { expandedDivergence } from '#core/physics/anisotropy/four-fold-expanded.ts';
import type { Settings } from './parameters.ts';
import { kelvinOf, type Scales, tipRadiusOf } from './scales.ts';

/** Tails are cut here, before they decay into subnormal numbers, which are slow. */
const TAIL = 1e-10;

/** p(φ), the share of the latent heat that is still held. */
export const liquidShare = (phi: number): number => phi * phi * phi * (10 + phi * (6 * phi - 15));
const liquidShareOf = (phi: Expr): Expr => formula`${phi}^3 * (10 + ${phi} * (6 * ${phi} - 15))`;

/** 30 εα Δ. */
export const driveOf = ({ coupling, stefan }: Scales): number => 30 * coupling * stefan;

/** The square bracket of the phase equation, without its noise. */
export const tilt = (phi: number, u: number, drive: number): number => phi - 0.5 + drive * u * (phi * (1 - phi));
const tiltOf = (drive: number): Expr => formula`phi - 0.5 + ${drive} * u * (phi * (1 - phi))`;

/** The dendrite, by forward Euler for both fields. */
export function wheelerProgram({ solver }: Settings, scales: Scales): GridProgram {
  const { width, timeUnit, stefan, mobility, anisotropy, noise } = scales;
  const phi = variable('phi');
  return {
    scales: { length: width, time: timeUnit },
    precision: solver.precision,
    seed: scales.seed,
    state: { phi: {}, u: { wall: -1 } },
    definitions: {
      force: formula`phi * (1 - phi) * (${tiltOf(driveOf(scales))} + ${noise} * noise())
        + ${expandedDivergence(phi, anisotropy)}`,
      stepped: formula`phi + dt * ${mobility} * force`,
      melted: formula`${liquidShareOf(formula`next(phi)`)} - ${liquidShareOf(phi)}`,
      isTip: formula`y < spacing and phi < 0.5 and at(phi, 1) >= 0.5`,
      share: formula`(0.5 - phi) / (at(phi, 1) - phi)`,
      // This cell's part in the linear interpolation to the tip.
      atTip: formula`if(isTip, 1 - share, if(y < spacing and at(phi, -1) < 0.5 and phi >= 0.5,
        (0.5 - at(phi, -1)) / (phi - at(phi, -1)), 0))`,
    },
    stages: [
      kernel({ phi: formula`if(stepped < ${TAIL}, 0, stepped)` }),
      kernel({ u: formula`u + (dt * div(grad(u)) - melted / ${stefan})` }),
    ],
    quiet: solver.skipTiles ? { field: 'phi', values: [0, 1], tolerance: 1e-5 } : undefined,
    reductions: {
      liquid: { kind: 'mean', of: phi },
      enthalpy: { kind: 'mean', of: formula`${stefan} * u + ${liquidShareOf(phi)}` },
      tips: { kind: 'sum', of: variable('isTip') },
      reach: { kind: 'max', of: formula`if(isTip, x + spacing * share, if(y < spacing and phi < 0.5, x, 0))` },
      bend: { kind: 'sum', of: formula`atTip * dyy(phi)` },
      slope: { kind: 'sum', of: formula`atTip * dx(phi)` },
      u: { kind: 'sum', of: formula`atTip * u` },
    },
    observe: ({ liquid, enthalpy, tips, reach, bend, slope, u }) => ({
      tipPosition: reach * width,
      tipRadius: tipRadiusOf(slope, bend, scales),
      tipTemperature: kelvinOf(scales, tips > 0 ? u / tips : 0),
      solidFraction: 1 - liquid,
      enthalpy,
    }),
    outputs: { temperature: formula`${scales.meltingPoint} + ${scales.undercooling} * u` },
  };
}
