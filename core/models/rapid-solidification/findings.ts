import { formatBytes, formatQuantity, metres, seconds } from '#core/language/parameters/units.ts';
import { formatNumber } from '#core/language/text/numbers.ts';
import { periodicGradientCheck } from '#core/physics/solidification/growth-checks.ts';
import { FASTEST_FRONT } from '#core/physics/solidification/phase-field.ts';
import { type Check, findingsFrom, gridChecks } from '#core/simulation/checks/checks.ts';
import { about, advice, atLeast, atMost } from '#core/simulation/checks/remedy.ts';
import { farEndChecks } from '#core/simulation/moving-window.ts';
import type { Finding } from '#core/simulation/simulation.ts';
import { COARSE } from './heat.ts';
import type { Settings } from './parameters.ts';
import { isothermAt, type Scales } from './scales.ts';

/** Five fields are kept, in single precision, for every cell that the window leaves. */
const TRAIL = { bytesPerCell: 20, large: 1e9 };

function heatChecks({ parameters, thermal }: Settings, { grid, timeStep, start, automatic }: Scales): Check[] {
  if (!thermal.latentHeat) return [];
  const length = grid.cells[0] * grid.spacing[0];
  const overshoot = (automatic['front.temperature'] - start.temperature) / thermal.gradient;
  // The change of speed that the heat of one coarse step makes, over the speed that released it.
  const feedback =
    thermal.adiabaticRise * parameters.kineticCoefficient * Math.sqrt((COARSE.steps * timeStep) / thermal.diffusivity);
  return [
    [
      thermal.heatedLength < 4 * length,
      'error',
      'thermal.heatedLength',
      `The heated length has to reach well beyond the box, which is ${metres(length)} long.`,
      advice`Make it at least ${atLeast('thermal.heatedLength', 4.001 * length, metres)}.`,
    ],
    [
      overshoot > thermal.heatedLength / 2,
      'warning',
      'front.temperature',
      'From this cold a start the front may run out of the heated length, beyond which no heat is released.',
      'Use the automatic value, or a greater heated length.',
    ],
    [
      feedback > 2,
      'warning',
      'time.step',
      `Heat is stepped once in ${COARSE.steps} steps, which is too seldom here: the front may jitter.`,
      advice`Use ${atMost('time.step', timeStep / feedback ** 2, seconds)} or less.`,
    ],
  ];
}

export function findingsOf(settings: Settings, scales: Scales): Finding[] {
  const { parameters, thermal, front, time } = settings;
  const { alloy, grid, width, start, automatic } = scales;
  const slowest = Math.min(thermal.pullingSpeed, thermal.ramp ? thermal.finalSpeed : Infinity);
  const ahead = grid.cells[0] * grid.spacing[0] - start.position;
  const needed = 8 * width + (5 * alloy.diffusivity) / slowest;
  const fitted = automatic['parameters.enhancement'];
  const trail = (TRAIL.bytesPerCell * (grid.cells[1] ?? 1) * isothermAt(settings, scales, time.end)) / grid.spacing[0];
  const liquidus = parameters.meltingPoint - alloy.liquidusDrop;
  const burst = (parameters.kineticCoefficient * alloy.liquidusDrop) / alloy.partition;
  const fastest = (FASTEST_FRONT * width) / scales.relaxationTime;
  return findingsFrom([
    ...gridChecks(scales, { length: metres, time: seconds }),
    ...heatChecks(settings, scales),
    periodicGradientCheck(true, 'domain.walls.x', grid),
    [
      scales.steady.temperature < -0.5 * parameters.meltingPoint,
      'error',
      'parameters.soluteFraction',
      'A flat front would be colder than half the melting point, so this alloy is not dilute.',
      'Use less solute, or check the liquidus slope and the kinetic coefficient.',
    ],
    [
      start.temperature > liquidus,
      'warning',
      'front.temperature',
      `The front starts above the liquidus, ${formatNumber(liquidus, 5)} K. It will melt back, and the box cannot follow.`,
      'Lower it, or use the automatic value.',
    ],
    [
      !front.openEnd && ahead < needed,
      'warning',
      'front.holdAt',
      `There is only ${metres(ahead)} of melt ahead of the front, and the layer of solute needs ${metres(needed)}.`,
      'Hold the front farther back, or use more cells along x.',
    ],
    ...farEndChecks('front', front, scales),
    [
      Math.abs(alloy.enhancement / fitted - 1) > 0.3,
      'warning',
      'parameters.enhancement',
      'With this value the wide interface does not trap solute as the real one does.',
      advice`Use the automatic value, ${about('parameters.enhancement', fitted)}.`,
    ],
    [
      !thermal.latentHeat && burst > fastest,
      'note',
      'parameters.widthFactor',
      `An interface this wide cannot move much faster than ${formatQuantity(fastest, 'm/s', 2)}, which may clip bursts of growth.`,
      'Use a thinner one, or include latent heat.',
    ],
    [
      front.keepTrail && trail > TRAIL.large,
      'warning',
      'front.keepTrail',
      `The solid left behind will take about ${formatBytes(trail)} of memory.`,
      'Shorten the run, or do not keep it.',
    ],
  ]);
}
