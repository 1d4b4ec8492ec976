import { polynomial } from '#core/language/expression/derivative.ts';
import { formula } from '#core/language/expression/parse.ts';
import { type Expr, variable } from '#core/language/expression/tree.ts';
import type { Triple } from '#core/language/grid/grid.ts';
import type { GridProgram } from '#core/language/stencil/program.ts';
import { type Clock, kernel } from '#core/language/stencil/stages.ts';
import { crystalAxes, type Grain } from '#core/physics/anisotropy/crystal.ts';
import { leadingArm, tipFinder } from '#core/physics/solidification/tip.ts';
import { antiTrappingOf, driveScaleOf, WELL } from './equations.ts';
import { loneSeedOf, ROTATION_FIELDS } from './grains.ts';
import { nucleation } from './nucleation.ts';
import type { Settings } from './parameters.ts';
import type { Scales } from './scales.ts';
import { type Split, splitFormulas } from './split.ts';
import { temperatureAt, varies } from './thermal.ts';

/** The temperature, scaled to [-1, 1] over a range and held there. */
function scaledTemperature(low: number, high: number): Expr {
  return low < high ? formula`clamp((aboveWorking - ${(low + high) / 2}) / ${(high - low) / 2}, -1, 1)` : formula`0`;
}

export interface Crystals {
  seeds: readonly Grain[];
  /** Undefined if grains differ. */
  rotation: Triple | undefined;
}

/** A step of the equations in the case's scheme, with its grains, window and observables. Lengths are in W0 and times in τ0. */
export function kksProgram(
  settings: Settings,
  scales: Scales,
  split: Split,
  { seeds, rotation }: Crystals,
): GridProgram {
  const { parameters, thermal, solid, solver, seed } = settings;
  const { scheme, melt, working, range, width, grid } = scales;
  const dimensions = grid.cells.length;
  const carried = rotation ? [] : ROTATION_FIELDS.slice(dimensions === 3 ? 0 : 2);
  const nearby = (name: string): Expr => formula`strongest(${variable(name)}, phi)`;
  const orientation = rotation ?? ROTATION_FIELDS.map((name) => (carried.includes(name) ? nearby(name) : 0));
  const [low, high, relaxationHigh] = [range.low, range.high, scales.relaxationHigh].map(
    (T) => T - working.temperature,
  );
  const [inLiquid, inSolid] = [parameters.liquidDiffusivity, parameters.solidDiffusivity].map(
    (D) => (D * scales.relaxationTime) / width ** 2,
  );
  const { definitions, phase, temporaries, composition } = scheme.formulas({
    dimensions,
    anisotropy: parameters.anisotropy,
    axes: crystalAxes(orientation),
    liquidDiffusivity: inLiquid,
    solidDiffusivity: inSolid,
    solidResponse: working.solidResponse,
    antiTrapping: parameters.antiTrapping ? antiTrappingOf(working.solidResponse, inSolid, inLiquid) : 0,
    kick: parameters.noise * Math.sqrt(12 / (grid.spacing[0] / width) ** dimensions),
  });
  const companions = Object.entries(scheme.companions);
  const turn = dimensions === 3 ? formula`sqrt(rotationX^2 + rotationY^2 + rotationZ^2)` : formula`rotationZ`;
  const loneSeed = loneSeedOf(settings, seeds);
  const tip = tipFinder(scheme.depth, grid, width, loneSeed);
  const alongX = loneSeed ? leadingArm(grid, loneSeed)[0] : 1;
  const wallTemperature = ({ time }: Clock): number => temperatureAt(settings, 0, time) - working.temperature;
  return {
    scales: { length: width, time: scales.relaxationTime },
    precision: solver.precision,
    seed,
    state: {
      ...scheme.state,
      composition: { wall: melt.nominal },
      ...Object.fromEntries(carried.map((name) => [name, {}])),
    },
    signals: varies(settings) ? { atOrigin: wallTemperature } : {},
    definitions: {
      aboveWorking: formula`atOrigin + ${thermal.gradient} * ${width} * x`,
      ...splitFormulas(split, scaledTemperature(low, high), driveScaleOf(melt.molarVolume, scales.barrier)),
      relaxation: polynomial(scales.relaxation, scaledTemperature(low, relaxationHigh)),
      well: WELL,
      ...definitions,
    },
    stages: [
      kernel({
        ...phase,
        ...temporaries,
        ...Object.fromEntries(
          carried.map((name) => [name, formula`if(phi < 0.5, ${nearby(name)}, ${variable(name)})`]),
        ),
      }),
      kernel({ composition }),
      ...(solid.nucleationSites > 0 ? [nucleation(settings, scales)] : []),
    ],
    quiet: solver.skipTiles
      ? {
          field: 'phi',
          values: [0, 1],
          tolerance: scheme.quietTolerance,
          resting: [...Object.keys(scheme.companions), ...carried],
          vanishing: Object.keys(temporaries),
        }
      : undefined,
    reductions: {
      solidFraction: { kind: 'mean', of: variable('phi') },
      meanComposition: { kind: 'mean', of: variable('composition') },
      ...tip.reductions,
    },
    observe(reduced, clock) {
      const { solidFraction, meanComposition } = reduced;
      const tipPosition = tip.position(reduced, clock);
      const tipTemperature = temperatureAt(settings, (loneSeed?.centre[0] ?? 0) + alongX * tipPosition, clock.time);
      return { tipPosition, solidFraction, meanComposition, ...(varies(settings) && { tipTemperature }) };
    },
    outputs: rotation ? undefined : { orientation: formula`2 * atan2(${turn}, sqrt(max(0, 1 - ${turn}^2)))` },
    window: thermal.movingWindow
      ? {
          behindFront: formula`phi > 0.5`,
          holdAt: thermal.holdAt,
          fresh: { composition: melt.nominal, ...Object.fromEntries(companions.map(([name, at]) => [name, at(0)])) },
          keepTrail: thermal.keepTrail,
          openEnd: thermal.openEnd ? { composition: parameters.liquidDiffusivity } : undefined,
        }
      : undefined,
  };
}
