import { formula } from '#core/language/expression/parse.ts';
import { distanceOn } from '#core/language/grid/distance.ts';
import { type Grid, type Sampler, triple, type Triple } from '#core/language/grid/grid.ts';
import { orAutomatic } from '#core/language/parameters/spec.ts';
import type { MovingWindow } from '#core/language/stencil/program.ts';
import { toSignificant } from '#core/language/text/numbers.ts';
import { boxLength, derivedValue, gridRefinements } from '#core/simulation/describe.ts';
import type { DerivedValue, Reference, Refinement } from '#core/simulation/simulation.ts';
import { type Grain, rotationOf } from '../anisotropy/crystal.ts';
import { forecastNeedle } from '../theory/needle-forecast.ts';
import type { GrowthSettings } from './growth-parameters.ts';
import { FRESH_LIQUID, STEP_SAFETY } from './phase-field.ts';

/* What the thin-interface models of growth into an undercooled melt share. Any consistent units will do for them. */

/** The constants of the thin-interface limit (Karma and Rappel 1996). a₂ is for latent heat released in step with φ. */
export const A1 = (5 * Math.SQRT2) / 8;
export const A2 = 47 / 75;
/** The automatic spacing, in interface widths. */
export const CELL = 0.8;

export const KARMA_RAPPEL: Reference = {
  authors: ['Karma, A.', 'Rappel, W.-J.'],
  year: 1996,
  title:
    'Phase-field method for computationally efficient modeling of solidification with arbitrary interface kinetics',
  journal: 'Physical Review E',
  volume: '53',
  pages: 'R3017',
};

/** The speed and the Ivantsov radius of a steady tip. It sets warnings and estimates, never results. */
export interface Forecast {
  speed: number;
  radius: number;
}

/** A case in numbers. */
export interface GrowthScales {
  grid: Grid;
  width: number;
  /** λ. */
  coupling: number;
  /** τ0, the unit of time of the program. */
  relaxationTime: number;
  /** Of the slowest field that limits growth. */
  diffusivity: number;
  forecast: Forecast;
  /** The rougher tip that automatic values follow. */
  sizing: Forecast;
  criticalRadius: number;
  seedRadius: number;
  stableStep: number;
  timeStep: number;
  automatic: Record<string, number>;
}

type Melt = Record<'capillaryLength' | 'diffusivity' | 'anisotropy', number>;

export const FORECAST_HELP =
  'From the theory of the steady needle. It is rough with attachment kinetics, or with both heat and solute.';

/** The steady tip of a pure melt with no kinetics. */
export function thermalTip(melt: Melt & { undercooling: number }, dimensions: number): Forecast {
  const { undercooling, anisotropy, capillaryLength, diffusivity } = melt;
  const { speed, ivantsovRadius } = forecastNeedle({ supersaturation: undercooling, anisotropy, dimensions });
  return { speed: (speed * diffusivity) / capillaryLength, radius: ivantsovRadius * capillaryLength };
}

/** The rough tip that automatic values follow. It must not change, since stored cases take their box from it. */
export function sizingTip(peclet: number, melt: Melt): Forecast {
  // The selection constant is taken as 3.3ε, which is empirical.
  const radius = (melt.capillaryLength * (1 + peclet)) / (3.3 * Math.max(melt.anisotropy, 0.005) * peclet);
  return { speed: (2 * peclet * melt.diffusivity) / radius, radius };
}

/** A tenth of the diffusion length, and a sixth of the tip's radius, at the most. */
export function suitedWidth({ speed, radius }: Forecast, diffusivity: number): number {
  return toSignificant(Math.min((0.1 * diffusivity) / speed, radius / 6), 2);
}

/** Euler's limit for the phase field and a diffusing field, from their own rates and that of their coupling. */
export function coupledStableStep(phase: number, diffusion: number, coupling: number): number {
  const trace = phase + diffusion + coupling;
  return 4 / (trace + Math.sqrt(trace ** 2 - 4 * phase * diffusion));
}

/** Settles the step and the seed, given everything else. */
export function withAutomatic(
  { time, solid }: GrowthSettings,
  suited: number,
  scales: Omit<GrowthScales, 'seedRadius' | 'timeStep' | 'automatic'>,
): GrowthScales {
  const automatic = {
    'parameters.interfaceWidth': suited,
    'domain.spacing': CELL * scales.width,
    'time.step': STEP_SAFETY * scales.stableStep,
    'solid.radius': 3 * Math.max(scales.width, scales.criticalRadius),
  };
  const seedRadius = orAutomatic(solid.radius, automatic['solid.radius']);
  return { ...scales, seedRadius, timeStep: orAutomatic(time.step, automatic['time.step']), automatic };
}

export function crystalOf({ solid }: Pick<GrowthSettings, 'solid'>, grid: Grid): { rotation: Triple; seeds: Grain[] } {
  const dimensions = grid.cells.length;
  const rotation = rotationOf(dimensions, [solid.angle, 0, 0]);
  const centreOf = (position: number[]): Triple => triple((axis) => (axis < dimensions ? (position[axis] ?? 0) : 0));
  return { rotation, seeds: solid.seeds.map(({ position }) => ({ centre: centreOf(position), rotation })) };
}

/** The distance inside the nearest seed, in interface widths. */
export function seedDepth(settings: GrowthSettings, { grid, seedRadius, width }: GrowthScales): Sampler {
  const { seeds } = crystalOf(settings, grid);
  const distance = distanceOn(grid);
  return (x, y, z) => {
    let least = Infinity;
    for (const { centre } of seeds) least = Math.min(least, distance(centre, x, y, z));
    return (seedRadius - least) / width;
  };
}

/** `diffusivities` are those of the fields that spread ahead of the front. */
export function windowOf(
  { window }: GrowthSettings,
  diffusivities: Record<string, number>,
  fresh: Record<string, number> = {},
): MovingWindow | undefined {
  const { moving, holdAt, keepTrail } = window;
  if (!moving) return undefined;
  const openEnd = window.openEnd ? diffusivities : undefined;
  return { behindFront: formula`phi > 0`, holdAt, keepTrail, fresh: { ...FRESH_LIQUID, ...fresh }, openEnd };
}

/** For a model that has `parameters.interfaceWidth` and `solid.radius`. `thinner` is what else follows the width. */
export function widthRefinements(
  scales: Pick<GrowthScales, 'grid' | 'timeStep' | 'width' | 'seedRadius'>,
  thinner: Refinement['settings'] = {},
): Refinement[] {
  return gridRefinements(scales, {
    held: { 'solid.radius': scales.seedRadius },
    thinner: { 'parameters.interfaceWidth': scales.width / 2, ...thinner },
    same: { 'parameters.interfaceWidth': scales.width },
  });
}

export function growthValues(scales: GrowthScales): DerivedValue[] {
  const { forecast, width, relaxationTime, diffusivity, grid } = scales;
  const small = `The thin-interface limit needs it to be small. ${FORECAST_HELP}`;
  return [
    derivedValue('Coupling', '\\lambda', scales.coupling),
    derivedValue('Relaxation time', '\\tau_0', relaxationTime),
    derivedValue('Scaled diffusivity', 'D\\tau_0/W_0^2', (diffusivity * relaxationTime) / width ** 2),
    derivedValue('Expected tip speed', 'V', forecast.speed, '', FORECAST_HELP),
    derivedValue('Interface Péclet number', 'VW_0/D', (forecast.speed * width) / diffusivity, '', small),
    derivedValue('Widths crossed in τ0', 'V\\tau_0/W_0', (forecast.speed * relaxationTime) / width, '', small),
    ...(grid.cells.length > 1
      ? [derivedValue('Width over tip radius', 'W_0/\\rho', width / forecast.radius, '', small)]
      : []),
    boxLength(grid),
  ];
}
