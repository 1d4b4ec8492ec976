import type { Grain } from '#core/physics/anisotropy/crystal.ts';
import { rivalOf } from '#core/physics/calphad/rival.ts';
import {
  isSealed,
  lastingSolid,
  movingTip,
  soluteIn,
  thinInterface,
  tipOf,
  windowIn,
} from '#core/physics/solidification/validity.ts';
import type { OtherPhase, Validity } from '#core/simulation/validity.ts';
import { loneSeedOf } from './grains.ts';
import type { Settings } from './parameters.ts';
import type { Scales } from './scales.ts';
import { isothermSpeed, temperatureAt, varies } from './thermal.ts';

/** The greatest measured V·W0/D. It levels off at about 0.16, because an interface that is too wide slows the tip. */
const MOST_PECLET = 0.12;

/** Pre-flight can tell all there is to tell of a melt at one temperature, and of a phase that comes first. */
function eutecticOf(settings: Settings, { melt }: Scales): OtherPhase | undefined {
  const rival = varies(settings) ? rivalOf(settings.material, melt.nominal) : undefined;
  if (!rival || rival.isPrimary) return undefined;
  const isDirectional = settings.thermal.gradient > 0;
  return {
    label: rival.label,
    temperature: rival.temperature,
    temperatureAt: (x, time) => temperatureAt(settings, x, time),
    place: isDirectional ? 'thermal.gradient' : 'time.end',
    remedy: isDirectional
      ? 'Count that liquid as frozen, and measure only where the sample is warmer.'
      : 'End the run before then, or count that liquid as frozen.',
  };
}

export function validityOf(settings: Settings, scales: Scales, seeds: readonly Grain[]): Validity {
  const { parameters, thermal, solid } = settings;
  const { grid, melt, forecast } = scales;
  const diffusivity = parameters.liquidDiffusivity;
  const isDirectional = thermal.gradient > 0;
  const loneSeed = loneSeedOf(settings, seeds);
  const tip = tipOf(grid, loneSeed, isDirectional || thermal.movingWindow || solid.layer > 0, {
    spansBox: isDirectional,
    isClosed: !thermal.movingWindow && (solid.nucleationSites > 0 || (thermal.coolingRate > 0 && !isDirectional)),
    layers: [{ field: 'composition', of: 'solute', diffusivity }],
    window: thermal.movingWindow ? windowIn('thermal', thermal) : undefined,
    resolution: thinInterface(scales, parameters.anisotropy, { most: MOST_PECLET, diffusivity }),
  });
  return {
    tip,
    solid: lastingSolid('tipPosition'),
    motion: tip && movingTip(varies(settings) ? isothermSpeed(settings) : forecast.speed, grid),
    conserved: isSealed(grid) && !thermal.movingWindow ? [soluteIn(Math.min(melt.nominal, 1 - melt.nominal))] : [],
    otherPhase: eutecticOf(settings, scales),
  };
}
