import { InputError } from '#core/errors.ts';
import type { Grid } from '#core/language/grid/grid.ts';
import {
  type Equilibrium,
  kelvin,
  type Melt,
  requireEquilibrium,
  temperatureFor,
  usableEquilibriumAt,
} from './equilibrium.ts';
import type { Settings } from './parameters.ts';

export function varies({ thermal }: Settings): boolean {
  return thermal.gradient > 0 || thermal.coolingRate > 0;
}

/** The frozen temperature field. */
export function temperatureAt({ parameters, thermal, solid }: Settings, x: number, time: number): number {
  const ahead = x - solid.layer - thermal.pullingSpeed * time;
  return parameters.temperature + thermal.gradient * ahead - thermal.coolingRate * time;
}

/** The speed that the isotherms impose on a front, if they move. */
export function isothermSpeed({ thermal }: Settings): number {
  return thermal.gradient > 0 ? thermal.pullingSpeed + thermal.coolingRate / thermal.gradient : 0;
}

/** All the way down to an undercooling: far below its end, a tie line can come back. */
function hasTieLines(melt: Melt, undercooling: number): boolean {
  return [1, 0.8, 0.6, 0.4, 0.2].every((part) => usableEquilibriumAt(melt, melt.liquidus - part * undercooling));
}

/** The temperature that sets the scales of the run: where most growth is expected. */
export function workingTemperature(settings: Settings, melt: Melt): number {
  const { parameters, thermal, solid, time } = settings;
  if (!varies(settings)) return parameters.temperature;
  const midway = temperatureFor(melt, 0.5);
  if (thermal.gradient > 0) return Math.min(parameters.temperature, midway);
  const reached = Math.max(midway, parameters.temperature - thermal.coolingRate * time.end);
  // Sites that wait for a temperature beyond the end of the tie line set no scale.
  const fires = solid.nucleationSites > 0 && hasTieLines(melt, solid.nucleationUndercooling);
  const nucleation = fires ? melt.liquidus - solid.nucleationUndercooling : Infinity;
  return Math.min(parameters.temperature, reached, nucleation, temperatureFor(melt, 0.05));
}

/** A tie line can be missing between the start and the cold at which sites nucleate, which no other start mends. */
export function equilibriumOnPath({ parameters, solid }: Settings, melt: Melt, temperature: number): Equilibrium {
  const isMissing = !usableEquilibriumAt(melt, temperature);
  if (isMissing && solid.nucleationSites > 0 && temperature < parameters.temperature) {
    const cause = `Before the sites nucleate, the melt passes ${kelvin(temperature)}, where it has no tie line.`;
    throw new InputError('solid.nucleationUndercooling', cause, 'Let them nucleate nearer to the liquidus.');
  }
  return requireEquilibrium(melt, temperature);
}

/** The temperatures for which the thermodynamics is prepared. Beyond them it stays as at the nearer end. */
export interface TemperatureRange {
  low: number;
  high: number;
  /** Whether the run gets colder than `low`, where the tie line ends. */
  cut: boolean;
}

export function temperatureRange(settings: Settings, melt: Melt, grid: Grid, working: number): TemperatureRange {
  if (!varies(settings)) return { low: working, high: working, cut: false };
  const { thermal, time } = settings;
  const length = grid.cells[0] * grid.spacing[0];
  const solidus = temperatureFor(melt, 1);
  const freezingRange = melt.liquidus - solidus;
  const unfollowed = temperatureAt(settings, 0, time.end);
  // A window keeps up with the front, which lags the solidus by little.
  const followed = Math.min(working, solidus - freezingRange / 2) - thermal.gradient * length * thermal.holdAt;
  const coldest = thermal.movingWindow && thermal.gradient > 0 ? Math.max(unfollowed, followed) : unfollowed;
  const hottest = thermal.movingWindow ? Infinity : temperatureAt(settings, length, 0);
  const high = Math.max(working, Math.min(hottest, melt.liquidus + freezingRange / 4));
  let low = working;
  for (let part = 1; part <= 16; part++) {
    const next = working + ((Math.max(coldest, working / 2) - working) * part) / 16;
    const found = usableEquilibriumAt(melt, next);
    if (!found || Math.abs(found.liquid - melt.nominal) > 0.5) return { low, high, cut: true };
    low = next;
  }
  return { low: Math.min(low, working - 1e-3), high, cut: coldest < low - 1e-6 };
}
