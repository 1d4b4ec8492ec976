import { InputError, type Remedy } from '#core/errors.ts';
import { sidesOf } from '#core/language/grid/grid.ts';
import { metres } from '#core/language/parameters/units.ts';
import { formatNumber } from '#core/language/text/numbers.ts';
import { symbolOf } from '#core/physics/calphad/database.ts';
import { rivalOf } from '#core/physics/calphad/rival.ts';
import { boundaryLayer, periodicGradientCheck, roomCheck } from '#core/physics/solidification/growth-checks.ts';
import { type Check, findingsFrom } from '#core/simulation/checks/checks.ts';
import { advice, type Advised, short } from '#core/simulation/checks/remedy.ts';
import { type Effect, seedChecks } from '#core/simulation/checks/seeds.ts';
import { farEndChecks, windowCheck } from '#core/simulation/moving-window.ts';
import type { Finding } from '#core/simulation/simulation.ts';
import { kelvin, type Melt, suitedTemperature } from './equilibrium.ts';
import { seedsOf } from './grains.ts';
import type { Settings } from './parameters.ts';
import { resolutionChecks } from './resolution-findings.ts';
import type { Scales } from './scales.ts';
import { criticalRadiusAt } from './seed-radius.ts';
import { type Split, SPLIT_TOLERANCE } from './split.ts';
import { isothermSpeed, temperatureAt, varies } from './thermal.ts';

const percent = (fraction: number): string => `${short(100 * fraction)} at%`;

/** The temperature to advise, which keeps above a eutectic. */
function advisedTemperature({ material }: Settings, melt: Melt): Advised | undefined {
  const rival = rivalOf(material, melt.nominal);
  return suitedTemperature(melt, rival?.isPrimary === false ? rival.temperature : 0);
}

/** Whether to speak of cooling. Words alone must not send the temperature against the value that other remedies name. */
const isAbove = ({ parameters }: Settings, advised?: Advised): boolean =>
  parameters.temperature > (advised?.value ?? Infinity);

function moveTemperature(verb: 'Raise' | 'Lower', advised: Advised | undefined, otherwise = ''): string | Remedy {
  if (!advised) return 'Choose another composition or solid phase.';
  return advice`${verb} the temperature to about ${advised}${otherwise}.`;
}

/** Nothing else can be worked out for a melt that never freezes. */
export function refuseSuperheated(settings: Settings, melt: Melt): void {
  const { temperature } = settings.parameters;
  if (temperature < melt.liquidus || settings.thermal.coolingRate > 0 || isothermSpeed(settings) > 0) return;
  throw new InputError(
    'parameters.temperature',
    `${kelvin(temperature)} is above the liquidus of this melt, ${kelvin(melt.liquidus)}, so no solid can grow.`,
    moveTemperature('Lower', advisedTemperature(settings, melt), ', or add a cooling rate'),
  );
}

/** In a gradient the seed that is farthest along x is the hottest, and is the one that is judged. */
function startChecks(
  settings: Settings,
  { melt, grid, start, range, seedRadius, width }: Scales,
  advised: Advised | undefined,
): Check[] {
  const { solid, thermal, parameters } = settings;
  const canCool = isAbove(settings, advised);
  const all = seedsOf(settings, grid).map(({ centre }) => ({ position: [...centre] }));
  const farthest = Math.max(0, ...all.map(({ position }) => position[0]));
  const temperature = Math.max(range.low, temperatureAt(settings, farthest, 0));
  const isAhead = temperature > parameters.temperature;
  const { nominal, solute } = melt;
  const changed: Effect = (share) =>
    `the alloy has ${percent(nominal + share * (start.solid - nominal))} ${symbolOf(solute)} instead of ${percent(nominal)}`;
  const checks = seedChecks(grid, {
    seeds: solid.seeds,
    scattered: all.slice(solid.seeds.length),
    layer: solid.layer,
    sites: solid.nucleationSites,
    radius: seedRadius,
    reach: seedRadius,
    thinnest: 2 * width,
    criticalRadius: criticalRadiusAt(settings, melt, temperature),
    melting: {
      severity: varies(settings) ? 'warning' : 'error',
      otherwise: canCool ? 'lower the temperature' : undefined,
    },
    effect: thermal.movingWindow ? undefined : changed,
    write: metres,
  });
  if (all.length === 0 || temperature < melt.liquidus) return checks;
  const cause = `A seed starts at ${kelvin(temperature)}, above the liquidus, ${kelvin(melt.liquidus)}, so it would melt.`;
  const move = `Move it towards the cold wall${canCool ? ', or lower the temperature' : ''}.`;
  const superheated: Check = isAhead
    ? [true, 'warning', 'solid.seeds', cause, move]
    : [true, 'warning', 'parameters.temperature', cause, moveTemperature('Lower', advised)];
  return [superheated, ...checks];
}

/** A lone dendrite in a box that stands still. */
function roomChecks(settings: Settings, { grid, seedRadius, forecast }: Scales): Check[] {
  const { solid, thermal, parameters, time } = settings;
  if (varies(settings) || thermal.movingWindow || solid.seeds.length !== 1 || grid.cells.length === 1) return [];
  const room = sidesOf(grid)[0] - seedRadius - forecast.speed * time.end;
  const layer = boundaryLayer(parameters.liquidDiffusivity, forecast.speed, time.end);
  return [roomCheck(grid, room, layer, 'Use more cells, a shorter run or a moving window.')];
}

/** Where the run would be colder than this model of one solid and one liquid is right for. */
function coldChecks(settings: Settings, { melt, working }: Scales, advised: Advised | undefined): Check[] {
  const { material, parameters } = settings;
  const rival = rivalOf(material, melt.nominal);
  const place = 'parameters.temperature';
  const checks: Check[] = [];
  if (rival?.isPrimary) {
    const cause =
      `This melt would first form ${rival.label}, from ${kelvin(rival.temperature)} down, and ${material.solid} ` +
      `only from ${kelvin(melt.liquidus)}. The run leaves that phase out.`;
    const composition = `parameters.composition.${melt.solute}`;
    checks.push([true, 'warning', composition, cause, 'Choose another composition, or another solid.']);
  } else if (rival && parameters.temperature < rival.temperature) {
    const cause =
      `Below ${kelvin(rival.temperature)} the liquid at the front would form ${rival.label}, by a eutectic or a ` +
      'peritectic reaction. The run leaves that phase out.';
    checks.push([true, 'warning', place, cause, moveTemperature('Raise', advised)]);
  }
  if (!varies(settings) && working.supersaturation >= 1) {
    const solidus = melt.alloy.solidus(melt.nominal);
    const cause =
      `This is below the solidus${solidus ? `, ${kelvin(solidus)}` : ''}, where diffusion no longer limits growth ` +
      'and the speed depends on the interface width.';
    checks.push([true, 'warning', place, cause, moveTemperature('Raise', advised)]);
  }
  return checks;
}

function alloyChecks(
  settings: Settings,
  { melt, working, range, grid }: Scales,
  split: Split,
  canCool: boolean,
): Check[] {
  const { material, thermal } = settings;
  const t0 = melt.alloy.t0(melt.nominal) ?? 0;
  const partitionless = !varies(settings) && working.temperature < t0;
  const fitError = `The fitted thermodynamics is off by up to ${formatNumber(100 * split.error, 2)} % of the driving force.`;
  const narrower = varies(settings) ? 'Use a narrower range of temperature' : 'Choose another composition';
  return [
    [
      partitionless && working.supersaturation < 1,
      'note',
      'parameters.temperature',
      `This is below T0, ${kelvin(t0)}, where a wide interface can trap solute.`,
      'Confirm the result with a thinner interface.',
    ],
    [
      split.nonConvex,
      'note',
      'material',
      `${material.solid} stops being convex near the compositions of this run, and goes on as a parabola from there.`,
      'The solid will not unmix in this model.',
    ],
    [
      split.error > 10 * SPLIT_TOLERANCE,
      split.error > 0.05 ? 'error' : 'warning',
      'parameters.temperature',
      Number.isFinite(split.error) ? fitError : 'The thermodynamics cannot be fitted over the range of this run.',
      canCool ? `${narrower}.` : `${narrower}, or raise the temperature.`,
    ],
    [
      range.cut,
      'warning',
      'thermal',
      `The run gets colder than ${kelvin(range.low)}, and is treated there as at that temperature.`,
      'Shorten the run, or cool less, if liquid is left by then.',
    ],
    windowCheck(thermal.movingWindow, 'thermal.movingWindow', grid),
    periodicGradientCheck(thermal.gradient > 0, 'thermal.gradient', grid),
  ];
}

export function findingsOf(settings: Settings, scales: Scales, split: Split): Finding[] {
  const advised = advisedTemperature(settings, scales.melt);
  return findingsFrom([
    ...coldChecks(settings, scales, advised),
    ...alloyChecks(settings, scales, split, isAbove(settings, advised)),
    ...resolutionChecks(settings, scales),
    ...startChecks(settings, scales, advised),
    ...roomChecks(settings, scales),
    ...(settings.thermal.movingWindow ? farEndChecks('thermal', settings.thermal, scales) : []),
  ]);
}
