import { formula } from '#core/language/expression/parse.ts';
import { type Expr, variable } from '#core/language/expression/tree.ts';
import { triple } from '#core/language/grid/grid.ts';
import type { GridProgram } from '#core/language/stencil/program.ts';
import { kernel } from '#core/language/stencil/stages.ts';
import { anisotropic, crystalAxes } from '#core/physics/anisotropy/crystal.ts';
import { offsetFrom } from '#core/physics/solidification/tip.ts';
import { loneCentre, type Scales } from './scales.ts';

/** κ and J − ∇φ. In the plane also κ′, for any fold number. */
function anisotropyOf({ settings, isPlanar, folds }: Scales): Record<string, Expr> {
  const { anisotropy } = settings.parameters;
  if (!isPlanar) {
    const { a, flux } = anisotropic(variable('phi'), anisotropy, 3, crystalAxes([0, 0, 0]));
    return { kappa: a, extraFlux: flux };
  }
  return {
    misfit: formula`${folds} * (atan2(dy(phi), dx(phi)) - orientation)`,
    kappa: formula`1 + ${anisotropy} * cos(misfit)`,
    kappaSlope: formula`${-folds * anisotropy} * sin(misfit)`,
    extraFlux: formula`(kappa^2 - 1) * grad(phi) + kappa * kappaSlope * vec(-dy(phi), dx(phi))`,
  };
}

/** The same equations by forward Euler, for s = 0. */
export function orientationProgram(scales: Scales): GridProgram {
  const { settings, grid, isPlanar, orientationMobility } = scales;
  const { interfaceWidth: width, relaxationTime, coupling, latentHeat, diffusivity, weighting } = settings.parameters;
  const centre = triple((axis) => loneCentre(scales)?.[axis] ?? 0);
  const [x, y, z] = [0, 1, 2].map((axis) => offsetFrom(grid, centre, axis, 1));
  const crossing = formula`${x} + spacing * phi / (phi - at(phi, 1))`;
  const volume = grid.spacing[0] ** grid.cells.length;
  const turned = formula`orientation
    + dt * ${orientationMobility * width ** 2} * dot(grad(phi), grad(phi)) * kappa * kappaSlope`;
  const turns = orientationMobility > 0;
  return {
    scales: { length: 1, time: 1 },
    precision: settings.solver.precision,
    seed: 0,
    state: { phi: {}, temperature: {}, ...(isPlanar && { orientation: {} }) },
    definitions: {
      ...anisotropyOf(scales),
      weight: formula`(1 - phi^2)^${weighting === 'quartic' ? 2 : 1}`,
      force: formula`${width ** 2} * (div(grad(phi)) + div(extraFlux)) + phi - phi^3
        - ${coupling * width} * weight * temperature`,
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
      reach: {
        kind: 'max',
        of: formula`if(phi * at(phi, 1) < 0, sqrt(${crossing}^2 + ${y}^2 + ${z}^2), 0)`,
      },
      energy: {
        kind: 'sum',
        of: formula`${width ** 2 / 2} * kappa^2 * dot(upwards, upwards) + (phi^2 - 1)^2 / 4
          + ${(coupling * width) / (2 * latentHeat)} * temperature^2`,
      },
    },
    observe: ({ phi, reach, energy }) => ({
      ...(loneCentre(scales) && { tipPosition: reach }),
      solidFraction: (1 + phi) / 2,
      freeEnergy: energy * volume,
    }),
  };
}
