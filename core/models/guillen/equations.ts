/*
 * Guillén-González and Gutiérrez-Santacreu (2009). φ is −1 in the solid and +1 in the liquid, θ is the temperature,
 * and c the fraction of A.
 *
 *   αε² ∂φ/∂t − ε²∇²φ = ½(φ − φ³) + β(θ − θm),   θm = θ_A c + θ_B(1 − c)
 *   C_v ∂θ/∂t + (l/2) ∂φ/∂t = ∇·(K₁(φ) ∇θ)
 *   ∂c/∂t = ∇·(K₂(φ)(∇c + M c(1 − c) ∇φ))
 *
 * The paper leaves Kᵢ open; here it is linear in φ between the phases. Nor does it give the Lyapunov function:
 *
 *   ∫ ½ε²|∇φ|² + (φ² − 1)²/8 + βφ θm + (βC_v/l) θ² + (β(θ_A − θ_B)/M)(c ln c + (1 − c) ln(1 − c))
 */
import { formula } from '#core/language/expression/parse.ts';
import { type Expr, variable } from '#core/language/expression/tree.ts';
import type { GridProgram } from '#core/language/stencil/program.ts';
import { kernel } from '#core/language/stencil/stages.ts';
import { tipFinder } from '#core/physics/solidification/tip.ts';
import type { Settings } from './parameters.ts';
import type { Coefficient, Scales } from './scales.ts';

type Alloy = Settings['parameters'];

export const truncated = (value: number): number => (value < 0 ? 0 : value > 1 ? 1 : value);

/** θm(c). */
export function meltingPoint({ meltingPointA, meltingPointB, truncateDrive }: Alloy, c: number): number {
  return meltingPointB + (meltingPointA - meltingPointB) * (truncateDrive ? truncated(c) : c);
}

/** The bulk values of φ move with the driving force, so only the middle of its range counts. */
export const solidShare = (phi: number): number => truncated(0.5 - phi);

/** The weights of θ² and of the entropy of mixing in the Lyapunov function, where the equations have one. */
export function lyapunovWeights({ parameters }: Settings): { heat: number; mixing: number } | undefined {
  const { coupling, heatCapacity, latentHeat, meltingPointA, meltingPointB, segregation } = parameters;
  const heat = (coupling * heatCapacity) / latentHeat;
  const mixing = (coupling * (meltingPointA - meltingPointB)) / segregation;
  return Number.isFinite(heat + mixing) && mixing > 0 ? { heat, mixing } : undefined;
}

/** Means over the box, but for `energy`, which is the sum of the Lyapunov function's density over the cells. */
type Totals = Record<'phi' | 'solid' | 'temperature' | 'composition' | 'energy', number>;

export function observablesFrom(
  { settings, grid }: Scales,
  tipPosition: number,
  totals: Totals,
): Record<string, number> {
  const { heatCapacity, latentHeat } = settings.parameters;
  return {
    tipPosition,
    solidFraction: totals.solid,
    meanTemperature: totals.temperature,
    meanComposition: totals.composition,
    enthalpy: heatCapacity * totals.temperature + (latentHeat * totals.phi) / 2,
    ...(lyapunovWeights(settings) && { freeEnergy: totals.energy * grid.spacing[0] ** grid.cells.length }),
  };
}

/** By forward Euler. φ differs from ±1 in the bulk, so no tile is ever quiet. */
export function guillenProgram(scales: Scales): GridProgram {
  const { settings, grid, conductivity, diffusivity } = scales;
  const { interfaceWidth, relaxation, coupling, latentHeat, heatCapacity, segregation } = settings.parameters;
  const { meltingPointA, meltingPointB, truncateDrive } = settings.parameters;
  const { margin } = settings.transport;
  const blended = ([solid, liquid]: Coefficient): Expr =>
    formula`${solid} + (${liquid} - ${solid}) * clamp((phi + (1 - ${margin})) / (2 - ${margin}), 0, 1)`;
  const tip = tipFinder(formula`-phi`, grid, 1);
  const weights = lyapunovWeights(settings);
  const energy = formula`${interfaceWidth}^2 / 2 * dot(upwards, upwards) + (phi^2 - 1)^2 / 8
    + ${coupling} * phi * meltingPoint
    + ${weights?.heat ?? 0} * temperature^2 + ${weights?.mixing ?? 0} * mixing`;
  return {
    scales: { length: 1, time: 1 },
    precision: settings.solver.precision,
    seed: 0,
    state: { phi: {}, temperature: {}, composition: {} },
    definitions: {
      truncated: formula`clamp(composition, 0, 1)`,
      meltingPoint: formula`${meltingPointB}
        + (${meltingPointA} - ${meltingPointB}) * ${variable(truncateDrive ? 'truncated' : 'composition')}`,
      force: formula`(phi - phi^3) / 2 + ${coupling} * (temperature - meltingPoint)`,
      upwards: formula`(vec(at(phi, 1), at(phi, 0, 1), at(phi, 0, 0, 1)) - phi) / spacing`,
      // The floors keep 0 ln 0 at zero.
      mixing: formula`truncated * ln(max(truncated, 1e-30)) + (1 - truncated) * ln(max(1 - truncated, 1e-30))`,
    },
    stages: [
      kernel({ phi: formula`phi + dt / ${relaxation} * (div(grad(phi)) + force / ${interfaceWidth}^2)` }),
      kernel({
        temperature: formula`temperature
          + (dt * div(${blended(conductivity)} * grad(temperature))
          - ${latentHeat} / 2 * (next(phi) - phi)) / ${heatCapacity}`,
        composition: formula`composition
          + dt * div(${blended(diffusivity)} * (grad(composition)
          + ${segregation} * truncated * (1 - truncated) * grad(phi)))`,
      }),
    ],
    reductions: {
      ...tip.reductions,
      phi: { kind: 'mean', of: variable('phi') },
      solid: { kind: 'mean', of: formula`clamp(0.5 - phi, 0, 1)` },
      temperature: { kind: 'mean', of: variable('temperature') },
      composition: { kind: 'mean', of: variable('composition') },
      energy: { kind: 'sum', of: energy },
    },
    observe: (reduced, clock) => observablesFrom(scales, tip.position(reduced, clock), reduced as Totals),
  };
}
