import { type Grid, sidesOf } from '#core/language/grid/grid.ts';
import { formatNumber } from '#core/language/text/numbers.ts';
import { type Check, gridChecks } from '#core/simulation/checks/checks.ts';
import { about, advice, atMost, short } from '#core/simulation/checks/remedy.ts';
import { type Effect, seedChecks } from '#core/simulation/checks/seeds.ts';
import { farEndChecks, windowCheck } from '#core/simulation/moving-window.ts';
import type { GrowthScales } from './free-growth.ts';
import type { GrowthSettings } from './growth-parameters.ts';
import { FASTEST_FRONT } from './phase-field.ts';

/** That the tip's boundary layer stays clear of the wall that is `room` ahead of where it ends up. */
export function roomCheck(grid: Grid, room: number, layer: number, remedy: string): Check {
  const effect = grid.walls[0][1] === 'fixed' ? 'speeds the tip up' : 'slows the tip down';
  return [
    room < layer,
    'note',
    'domain.cells',
    `The boundary layer may reach the far wall, which then ${effect}.`,
    remedy,
  ];
}

export function fastFrontCheck(speed: number, scales: Pick<GrowthScales, 'width' | 'relaxationTime'>): Check {
  const isTooFast = speed * scales.relaxationTime > FASTEST_FRONT * scales.width;
  const cause = 'The front would cross several widths before its profile can relax, so its speed will be wrong.';
  return [isTooFast, 'warning', 'parameters.interfaceWidth', cause, 'Use a thinner interface.'];
}

export function periodicGradientCheck(hasGradient: boolean, place: string, { walls }: Grid): Check {
  const isPeriodic = walls[0][0] === 'periodic';
  return [hasGradient && isPeriodic, 'error', place, 'A gradient cannot be periodic.', 'Use mirror walls across x.'];
}

/** How far ahead of a tip a field of this diffusivity is disturbed. */
export function boundaryLayer(diffusivity: number, speed: number, time: number): number {
  return Math.min((4 * diffusivity) / speed, 2 * Math.sqrt(diffusivity * time));
}

/** `effect` is that of seeds that fill the box, and `fastest` the diffusivity of the field that reaches farthest. */
export function growthChecks(
  settings: GrowthSettings,
  scales: GrowthScales,
  effect: Effect,
  fastest = scales.diffusivity,
): Check[] {
  const { solid, window, time } = settings;
  const { grid, width, seedRadius, criticalRadius, forecast, diffusivity } = scales;
  const [length] = sidesOf(grid);
  const suited = scales.automatic['parameters.interfaceWidth'];
  const layer = boundaryLayer(fastest, forecast.speed, time.end);
  const inWindow = window.openEnd ? Infinity : (1 - window.holdAt) * length;
  const room = window.moving ? inWindow : length - seedRadius - forecast.speed * time.end;
  const moreRoom = window.moving ? 'Use more cells along x.' : 'Use more cells, a shorter run or a moving window.';
  return [
    ...gridChecks(scales, { length: short, time: short }),
    [
      width > 2.5 * suited,
      'warning',
      'parameters.interfaceWidth',
      `The interface is too wide for accurate speeds: V·W0/D is about ${formatNumber((forecast.speed * width) / diffusivity, 2)}.`,
      advice`Use about ${about('parameters.interfaceWidth', suited)}, and confirm it with "Check convergence".`,
    ],
    fastFrontCheck(forecast.speed, scales),
    ...seedChecks(grid, {
      seeds: solid.seeds,
      radius: seedRadius,
      reach: seedRadius,
      thinnest: 2 * width,
      criticalRadius,
      effect: window.moving ? undefined : effect,
    }),
    windowCheck(window.moving, 'window.moving', grid),
    ...(window.moving ? farEndChecks('window', window, scales) : []),
    roomCheck(grid, room, layer, moreRoom),
  ];
}

/** A melt at or past the undercooling `limit` would freeze whole, however slow diffusion were. */
export function hypercooledCheck(
  { undercooling, kineticCoefficient }: Record<'undercooling' | 'kineticCoefficient', number>,
  limit: number,
): Check {
  const place = 'parameters.undercooling';
  return [
    undercooling >= limit && kineticCoefficient === 0,
    'warning',
    place,
    `From an undercooling of ${short(limit)} diffusion does not limit growth, so the speed depends on the interface width.`,
    advice`Use ${atMost(place, 0.8 * limit)} or less, or give a kinetic coefficient.`,
  ];
}
