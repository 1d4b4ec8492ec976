import type { Grid } from '#core/language/grid/grid.ts';
import { orAutomatic } from '#core/language/parameters/spec.ts';
import { chebyshevNodes, interpolate } from '#core/numerics/functions/chebyshev.ts';
import type { Forecast } from '#core/physics/solidification/free-growth.ts';
import { gridOf } from '#core/simulation/sections.ts';
import { barrierOf, relaxationTimeOf } from './equations.ts';
import { type Equilibrium, JUST_BELOW, type Melt, meltOf, requireEquilibrium } from './equilibrium.ts';
import type { Settings } from './parameters.ts';
import type { Discretisation } from './schemes/discretisation.ts';
import { SCHEMES } from './schemes/index.ts';
import { automaticRadius, criticalRadiusAt } from './seed-radius.ts';
import { equilibriumOnPath, temperatureRange, type TemperatureRange, workingTemperature } from './thermal.ts';
import { forecastTip, plainWidth, suitedWidth } from './width.ts';

/** The automatic step, as a share of the stable one. */
const STEP_SAFETY = 0.8;
/** τ0 is fitted over the temperatures of a run, and may dip this far below its samples. */
const FITTED_DIP = 0.85;

/** A case in numbers, in SI. */
export interface Scales {
  scheme: Discretisation;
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

/** β = 1/|μ_k m (x_L − x_S)|, with the slope m of the liquidus. It is zero without attachment kinetics. */
function betaAt({ parameters }: Settings, melt: Melt, at: Equilibrium): number {
  const slope = parameters.kinetics ? (melt.alloy.slope(at.temperature, melt.nominal) ?? Infinity) : Infinity;
  return 1 / Math.abs(parameters.kineticCoefficient * slope * (at.liquid - at.solid));
}

export function scalesOf(settings: Settings, melt: Melt = meltOf(settings)): Scales {
  const { parameters, domain, time, solid, solver } = settings;
  const scheme = SCHEMES[solver.scheme];
  const { interfaceEnergy, liquidDiffusivity, solidDiffusivity, anisotropy } = parameters;
  const working = requireEquilibrium(melt, workingTemperature(settings, melt));
  const start = requireEquilibrium(melt, Math.min(parameters.temperature, melt.liquidus - JUST_BELOW));
  const forecast = forecastTip(settings, working);
  const suited = suitedWidth(settings, working, forecast);
  const automaticWidth = solver.scheme === 'plain' ? plainWidth(settings, working) : suited;
  const width = orAutomatic(parameters.interfaceWidth, automaticWidth);
  const barrier = barrierOf(interfaceEnergy, width);
  const grid = gridOf(domain, orAutomatic(domain.spacing, scheme.spacing.automatic * width));
  const range = temperatureRange(settings, melt, grid, working.temperature);
  const relaxationHigh = Math.max(working.temperature, Math.min(range.high, melt.liquidus - JUST_BELOW));
  const states = (range.low < range.high ? chebyshevNodes(5) : []).map((theta) =>
    equilibriumOnPath(settings, melt, range.low + ((theta + 1) / 2) * (relaxationHigh - range.low)),
  );
  const [relaxationTime, ...others] = [working, ...states].map((at) =>
    relaxationTimeOf({
      W0: width,
      W: barrier,
      DL: liquidDiffusivity,
      beta: betaAt(settings, melt, at),
      zeta: at.stiffness,
    }),
  );
  const ratios = others.map((tau) => tau / relaxationTime);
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
    relaxation: ratios.length > 0 ? interpolate(ratios, 3) : [1],
    relaxationHigh,
    criticalRadius: criticalRadiusAt(settings, melt, parameters.temperature),
    seedRadius: orAutomatic(solid.radius, automatic['solid.radius']),
    grid,
    stableStep,
    timeStep: orAutomatic(time.step, automatic['time.step']),
    automatic,
  };
}
