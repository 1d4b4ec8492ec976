import { accuracyCheck } from '#core/simulation/checks/accuracy.ts';
import { findingsFrom, gridChecks } from '#core/simulation/checks/checks.ts';
import { short } from '#core/simulation/checks/remedy.ts';
import { LOST_HEAT, seedChecks } from '#core/simulation/checks/seeds.ts';
import type { Finding } from '#core/simulation/simulation.ts';
import type { Scales } from './scales.ts';

/** Past this driving force, β|θ − θm|, one of the two wells is gone. */
const SPINODAL = 1 / Math.sqrt(27);

export function findingsOf(scales: Scales): Finding[] {
  const { settings, grid, undercooling, timeStep, lagTime } = scales;
  const { coupling, interfaceWidth, latentHeat, segregation, meltingPointA, meltingPointB } = settings.parameters;
  const { seeds, layer, radius } = settings.solid;
  const drive = coupling * Math.abs(undercooling);
  const width = Math.SQRT2 * interfaceWidth;
  return findingsFrom([
    ...gridChecks({ ...scales, width }, { length: short, time: short }),
    accuracyCheck(timeStep, lagTime, short),
    [
      drive > SPINODAL / 2,
      drive > SPINODAL ? 'error' : 'warning',
      'parameters.temperature',
      `The driving force is ${short(drive)}. At 0.192 one phase ceases to exist, and changes all at once.`,
      'Start nearer to the melting point, or lower the coupling and the interface width together.',
    ],
    [
      segregation * (meltingPointA - meltingPointB) < 0,
      'warning',
      'parameters.segregation',
      'The solid would be richer in the component with the lower melting point.',
      'Give M the sign of θA − θB.',
    ],
    ...seedChecks(grid, {
      seeds,
      radius,
      layer,
      thinnest: 2 * width,
      criticalRadius: undercooling > 0 && coupling > 0 ? scales.criticalRadius : undefined,
      melting: { otherwise: drive > SPINODAL / 2 ? undefined : 'lower the temperature' },
      effect: latentHeat > 0 ? LOST_HEAT : undefined,
    }),
  ]);
}
