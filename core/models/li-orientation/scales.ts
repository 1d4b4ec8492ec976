import { type Grid, type Sampler, triple, type Triple } from '#core/language/grid/grid.ts';
import { orAutomatic } from '#core/language/parameters/spec.ts';
import { nearestSeed } from '#core/simulation/placed-seeds.ts';
import { gridOf } from '#core/simulation/sections.ts';
import type { Settings } from './parameters.ts';

export interface Scales {
  settings: Settings;
  grid: Grid;
  isPlanar: boolean;
  folds: number;
  /** s and M_θ; both zero in 3-D, where the orientation is fixed. */
  stiffness: number;
  orientationMobility: number;
  timeStep: number;
  /** Infinite for the energy-stable scheme. */
  stableStep: number;
  /** Past it the extrapolated forces of the energy-stable scheme oscillate, and U shrinks to hide that. */
  accurateStep: number;
  automatic: Record<string, number>;
  /** Adds to φ_t and T_t, to test the scheme on a manufactured solution. */
  sources?: (time: number) => Record<'phi' | 'temperature', Float64Array>;
}

export function scalesOf(settings: Settings): Scales {
  const { parameters, orientation, domain, time, solver } = settings;
  const { interfaceWidth: width, relaxationTime, anisotropy, diffusivity, coupling, latentHeat } = parameters;
  const isPlanar = domain.cells.length === 2;
  const folds = isPlanar ? parameters.folds : 4;
  const grid = gridOf(domain, orAutomatic(domain.spacing, width));
  const laplacian = (4 * grid.cells.length) / grid.spacing[0] ** 2;
  const phaseRate = (width ** 2 * laplacian * (1 + (folds ** 2 * anisotropy) / 2) + 2) / relaxationTime;
  const orientationMobility = isPlanar ? orientation.mobility : 0;
  const turningRate = (orientationMobility * folds ** 2 * anisotropy) / 2;
  const heatRate = diffusivity * laplacian + (coupling * width * latentHeat) / relaxationTime;
  const explicit = solver.scheme === 'explicit';
  const fastest = Math.max(phaseRate, turningRate, explicit ? heatRate : 0);
  // A tenth of the limit of an explicit step, for accuracy.
  const suitedStep = 0.2 / fastest;
  return {
    settings,
    grid,
    isPlanar,
    folds,
    stiffness: isPlanar ? orientation.stiffness : 0,
    orientationMobility,
    timeStep: orAutomatic(time.step, suitedStep),
    stableStep: explicit ? 2 / fastest : Infinity,
    accurateStep: 1 / fastest,
    automatic: { 'domain.spacing': width, 'time.step': suitedStep },
  };
}

/** The spiral's core, inside which θ is uniform. */
const CORE = 0.05;

export function startingOrientation({ settings, grid }: Scales): Sampler {
  const nearest = nearestSeed(grid, settings.solid.seeds);
  const halfDiagonal = (Math.hypot(...grid.cells) * grid.spacing[0]) / 2;
  const turn = {
    grains: () => 0,
    spiral: (r: number) => (r > CORE ? (-Math.PI * (r - CORE)) / Math.max(halfDiagonal - CORE, CORE) : 0),
    pinwheel: (r: number) => (r > 0 ? Math.sin(r) / r - 1 : 0),
  }[settings.orientation.pattern];
  return (x, y, z) => {
    const [distance, seed] = nearest(x, y, z);
    return seed ? seed.angle + seed.twist * turn(distance) : 0;
  };
}

export function startingPhase({ settings: { solid }, grid }: Scales): Sampler {
  const nearest = nearestSeed(grid, solid.seeds);
  return (x, y, z) => Math.tanh((solid.radius - nearest(x, y, z)[0]) / solid.edge);
}

/** The centre from which the tip is measured, if there is one seed only. */
export function loneCentre({ settings: { solid }, grid }: Scales): Triple | undefined {
  if (solid.seeds.length !== 1) return undefined;
  return triple((axis) => (axis < grid.cells.length ? (solid.seeds[0].position[axis] ?? 0) : 0));
}
