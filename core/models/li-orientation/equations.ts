/*
 * Li, Qin, Xia and Kim (2023). φ is +1 in the solid and −1 in the liquid, θ is the orientation, and ϑ that of ∇φ.
 *
 *   E = ∫ e + (λε/2K) T²,   e = ½ε²κ²|∇φ|² + s(φ + 1)²|∇θ| + ¼(φ² − 1)²,   κ = 1 + ε₄ cos m(ϑ − θ)
 *   τ ∂φ/∂t = −μ_φ − λε p T,     μ_φ = −ε²∇·J + φ³ − φ + 2s(φ + 1)|∇θ|,   J = κ²∇φ + κκ′(−φ_y, φ_x)
 *   ∂θ/∂t = −M_θ μ_θ,            μ_θ = −∇·(s(φ + 1)² ∇θ/|∇θ|) − ε²|∇φ|² κκ′
 *   ∂T/∂t = D∇²T + K p ∂φ/∂t,    p = (1 − φ²)², or 1 − φ²
 *
 * The flux J replaces the misprinted Eq. 5a. The paper has M_θ = 1. In 3-D κ is cubic, and there is no θ.
 */
import { formula } from '#core/language/expression/parse.ts';
import { type Expr, variable } from '#core/language/expression/tree.ts';
import type { GridProgram } from '#core/language/stencil/program.ts';
import { kernel } from '#core/language/stencil/stages.ts';
import { crystalAxes } from '#core/physics/anisotropy/crystal.ts';
import { cubicAnisotropy } from '#core/physics/anisotropy/cubic-formulas.ts';
import { radialReachOf } from '#core/physics/solidification/tip.ts';
import { loneCentre, type Scales } from './scales.ts';

/** p(φ). */
export function weightAt(phi: number, isQuartic: boolean): number {
  const open = 1 - phi * phi;
  return isQuartic ? open * open : open;
}

/** λε/2K, the weight of T² in the energy. */
export function thermalWeight({ settings: { parameters } }: Scales): number {
  return (parameters.coupling * parameters.interfaceWidth) / (2 * parameters.latentHeat);
}

/** κ and J − ∇φ. In the plane also κ′, for any fold number. */
function anisotropyOf({ settings, isPlanar, folds }: Scales): Record<string, Expr> {
  const { anisotropy } = settings.parameters;
  if (!isPlanar) {
    const { a, flux } = cubicAnisotropy(variable('phi'), anisotropy, 3, crystalAxes([0, 0, 0]));
    return { kappa: a, extraFlux: flux };
  }
  return {
    misfit: formula`${folds} * (atan2(dy(phi), dx(phi)) - orientation)`,
    kappa: formula`1 + ${anisotropy} * cos(misfit)`,
    kappaSlope: formula`-${folds} * ${anisotropy} * sin(misfit)`,
    extraFlux: formula`(kappa^2 - 1) * grad(phi) + kappa * kappaSlope * vec(-dy(phi), dx(phi))`,
  };
}

/** By forward Euler, for s = 0. */
export function orientationProgram(scales: Scales): GridProgram {
  const { settings, grid, isPlanar, orientationMobility } = scales;
  const { interfaceWidth: width, relaxationTime, coupling, latentHeat, diffusivity, weighting } = settings.parameters;
  const centre = loneCentre(scales);
  const volume = grid.spacing[0] ** grid.cells.length;
  const turned = formula`orientation
    + dt * (${orientationMobility} * ${width}^2) * dot(grad(phi), grad(phi)) * kappa * kappaSlope`;
  const turns = orientationMobility > 0;
  return {
    scales: { length: 1, time: 1 },
    precision: settings.solver.precision,
    seed: 0,
    state: { phi: {}, temperature: {}, ...(isPlanar && { orientation: {} }) },
    definitions: {
      ...anisotropyOf(scales),
      weight: formula`(1 - phi^2)^${weighting === 'quartic' ? 2 : 1}`,
      force: formula`${width}^2 * (div(grad(phi)) + div(extraFlux)) + phi - phi^3
        - ${coupling} * ${width} * weight * temperature`,
      change: formula`dt / ${relaxationTime} * force`,
      upwards: formula`(vec(at(phi, 1), at(phi, 0, 1), at(phi, 0, 0, 1)) - phi) / spacing`,
    },
    stages: [
      kernel({
        phi: formula`phi + change`,
        temperature: formula`temperature + (dt * ${diffusivity} * div(grad(temperature))
          + ${latentHeat} * weight * change)`,
        ...(turns && { orientation: turned }),
      }),
    ],
    quiet: settings.solver.skipTiles
      ? { field: 'phi', values: [-1, 1], tolerance: 2e-5, resting: turns ? ['orientation'] : [] }
      : undefined,
    reductions: {
      phi: { kind: 'mean', of: variable('phi') },
      reach: radialReachOf(variable('phi'), grid, centre ?? [0, 0, 0]),
      energy: {
        kind: 'sum',
        of: formula`${width}^2 / 2 * kappa^2 * dot(upwards, upwards) + (phi^2 - 1)^2 / 4
          + ${thermalWeight(scales)} * temperature^2`,
      },
    },
    observe: ({ phi, reach, energy }) => ({
      ...(centre && { tipPosition: reach }),
      solidFraction: (1 + phi) / 2,
      freeEnergy: energy * volume,
    }),
  };
}
