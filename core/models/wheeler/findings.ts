import { sidesOf } from '#core/language/grid/grid.ts';
import { metres, seconds } from '#core/language/parameters/units.ts';
import { formatNumber } from '#core/language/text/numbers.ts';
import { accuracyCheck } from '#core/simulation/checks/accuracy.ts';
import { type Check, findingsFrom, gridChecks } from '#core/simulation/checks/checks.ts';
import { advice, atMost } from '#core/simulation/checks/remedy.ts';
import { LOST_HEAT, seedSizeChecks } from '#core/simulation/checks/seeds.ts';
import type { Finding } from '#core/simulation/simulation.ts';
import type { Settings } from './parameters.ts';
import { type Scales, widthError } from './scales.ts';

function seedChecks({ solid, parameters }: Settings, { grid, criticalRadius, width, isSphere }: Scales): Check[] {
  const semiAxes = isSphere ? solid.semiAxes.slice(0, 1) : solid.semiAxes;
  const [a, b = a] = semiAxes;
  const [length, height] = sidesOf(grid);
  // The seed is cut down, or grown, to each radius. The box holds a quarter of it.
  const shareAt = (radius: number): number => {
    const [x, y] = [a, b].map((axis) => (radius > Math.max(a, b) ? radius : Math.min(axis, radius)));
    return isSphere ? (x / length) ** 3 : (Math.PI / 4) * Math.min(1, x / length) * Math.min(1, y / height);
  };
  const place = 'solid.semiAxes';
  return [
    ...seedSizeChecks({
      radius: semiAxes,
      place,
      thinnest: 3 * width,
      criticalRadius,
      melting: {
        severity: 'error',
        otherwise: parameters.undercooling < parameters.meltingPoint ? 'raise the undercooling' : undefined,
      },
      largest: 0.9 * length,
      filling: { shareAt, effect: LOST_HEAT },
      write: metres,
    }),
    [
      a >= length,
      'error',
      place,
      `The seed is longer than the box, which is ${metres(length)} long.`,
      'Use more cells along x.',
    ],
  ];
}

export function findingsOf(settings: Settings, scales: Scales): Finding[] {
  const { width, timeStep, lagTime, noise, undercooling, meltingPoint } = scales;
  const error = widthError(scales);
  return findingsFrom([
    [
      undercooling >= meltingPoint,
      'error',
      'parameters.undercooling',
      'The melt would be at or below absolute zero.',
      'Lower the undercooling.',
    ],
    [
      scales.isSphere && settings.solver.scheme === 'explicit',
      'error',
      'solver.scheme',
      'The sphere has no explicit scheme.',
      'Choose the implicit one, or a 2-D domain.',
    ],
    // The paper's coarsest picture, Fig. 9, has cells of 1.5 δ.
    ...gridChecks({ ...scales, width: 1.5 * width }, { length: metres, time: seconds }),
    accuracyCheck(timeStep, lagTime, seconds),
    [
      error > 0.15,
      error > 0.75 ? 'warning' : 'note',
      'parameters.interfaceWidth',
      `The interface’s width cancels ${formatNumber(100 * error, 2)} % of the kinetic undercooling, ` +
        'so speeds are too high to be predictions.',
      advice`Compare with thinner interfaces; ${atMost('parameters.interfaceWidth', (0.1 * width) / error, metres)} leaves 10 %.`,
    ],
    [
      noise > 0,
      'note',
      'parameters.noise',
      'The noise is drawn for each cell and step, as in the paper, so its effect grows with √Δt and with the spacing.',
      'Keep both fixed when you compare runs.',
    ],
    ...seedChecks(settings, scales),
  ]);
}
