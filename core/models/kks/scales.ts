import type { Grid } from '#core/language/grid/grid.ts';
import { orAutomatic } from '#core/language/parameters/spec.ts';
import { chebyshevNodes, interpolate } from '#core/numerics/functions/chebyshev.ts';
import { gridOf } from '#core/simulation/sections.ts';
import { type Equilibrium, type Melt, meltOf, requireEquilibrium } from './equilibrium.ts';
import type { Settings } from './parameters.ts';
import { SCHEMES } from './schemes/index.ts';
import type { Scheme } from './schemes/discretisation.ts';
import { automaticRadius, criticalRadiusAt } from './seed-radius.ts';
import { equilibriumOnPath, temperatureRange, type TemperatureRange, workingTemperature } from './thermal.ts';
import { type Forecast, forecastTip, plainWidth, suitedWidth } from './width.ts';

/** The integral of p(φ)/φ over the interface, for p = φ³(10 − 15φ + 6φ²). */
const A2 = 47 / 60;
const STEP_SAFETY = 0.8;
/** τ0 is fitted over the temperatures of a run, and may dip this far below its samples. */
const FITTED_DIP = 0.85;

/** A case in numbers, in SI. */
export interface Scales {
  scheme: Scheme;
  melt: Melt;
  /** Where most growth is expected, and where the first solid is. */
  working: Equilibrium;
  start: Equilibrium;
  range: TemperatureRange;
  capillaryLength: number;
  forecast: Forecast;
  /** The width that gives an accurate speed. */
  suitedWidth: number;
  width: number;
  /** The height of the double well, J/m³. */
  barrier: number;
  /** τ0 = 1/(M W) at the working temperature. */
  relaxationTime: number;
  /** τ0 over its working value, as a polynomial in the scaled temperature from `range.low` up to `relaxationHigh`. */
  relaxation: number[];
  relaxationHigh: number;
  criticalRadius: number;
  seedRadius: number;
  grid: Grid;
  stableStep: number;
  timeStep: number;
  automatic: Record<string, number>;
}

/** τ0 for no kinetic undercooling in the thin-interface limit, plus what attachment kinetics add. */
function relaxationTimeAt(
  { parameters }: Settings,
  melt: Melt,
  at: Equilibrium,
  width: number,
  barrier: number,
): number {
  const { liquidDiffusivity, kinetics, kineticCoefficient } = parameters;
  const slope = kinetics ? (melt.alloy.slope(at.temperature, melt.nominal) ?? Infinity) : Infinity;
  const beta = 1 / Math.abs(kineticCoefficient * slope * (at.liquid - at.solid));
  return ((3 * A2 * width ** 2) / liquidDiffusivity + 3 * Math.SQRT2 * width * beta) * (at.stiffness / barrier);
}

export function scalesOf(settings: Settings, melt: Melt = meltOf(settings)): Scales {
  const { parameters, domain, time, solid, solver } = settings;
  const scheme = SCHEMES[solver.scheme];
  const { interfaceEnergy, liquidDiffusivity, solidDiffusivity, anisotropy } = parameters;
  const working = requireEquilibrium(melt, workingTemperature(settings, melt));
  const start = requireEquilibrium(melt, Math.min(parameters.temperature, melt.liquidus - 1e-3));
  const forecast = forecastTip(settings, working);
  const suited = suitedWidth(settings, working, forecast);
  const automaticWidth = solver.scheme === 'plain' ? plainWidth(settings, working) : suited;
  const width = orAutomatic(parameters.interfaceWidth, automaticWidth);
  const barrier = (3 * Math.SQRT2 * interfaceEnergy) / width;
  const grid = gridOf(domain, orAutomatic(domain.spacing, scheme.spacing.automatic * width));
  const range = temperatureRange(settings, melt, grid, working.temperature);
  const relaxationHigh = Math.max(working.temperature, Math.min(range.high, melt.liquidus - 1e-3));
  const states = (range.low < range.high ? chebyshevNodes(5) : []).map((theta) =>
    equilibriumOnPath(settings, melt, range.low + ((theta + 1) / 2) * (relaxationHigh - range.low)),
  );
  const [relaxationTime, ...others] = [working, ...states].map((at) =>
    relaxationTimeAt(settings, melt, at, width, barrier),
  );
  const stableStep = scheme.stableStep({
    dimensions: grid.cells.length,
    spacing: grid.spacing[0],
    ...{ width, anisotropy, liquidDiffusivity, solidDiffusivity },
    solidResponse: Math.min(...[working, ...states].map(({ solidResponse }) => solidResponse)),
    relaxationTime: Math.min(relaxationTime, ...others.map((tau) => FITTED_DIP * tau)),
  });
  const automatic = {
    'parameters.interfaceWidth': automaticWidth,
    'domain.spacing': scheme.spacing.automatic * width,
    'time.step': STEP_SAFETY * stableStep,
    'solid.radius': automaticRadius(settings, melt, { width, start, working }),
  };
  return {
    scheme,
    melt,
    working,
    start,
    range,
    capillaryLength: interfaceEnergy / working.stiffness,
    forecast,
    suitedWidth: suited,
    width,
    barrier,
    relaxationTime,
    relaxation:
      others.length > 0
        ? interpolate(
            others.map((tau) => tau / relaxationTime),
            3,
          )
        : [1],
    relaxationHigh,
    criticalRadius: criticalRadiusAt(settings, melt, parameters.temperature),
    seedRadius: orAutomatic(solid.radius, automatic['solid.radius']),
    grid,
    stableStep,
    timeStep: orAutomatic(time.step, automatic['time.step']),
    automatic,
  };
}
