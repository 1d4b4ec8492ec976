import { growthChecks, hypercooledCheck } from '#core/physics/solidification/growth-checks.ts';
import { findingsFrom } from '#core/simulation/checks/checks.ts';
import { advice, atLeast, short } from '#core/simulation/checks/remedy.ts';
import { type Effect, LOST_HEAT } from '#core/simulation/checks/seeds.ts';
import type { Finding } from '#core/simulation/simulation.ts';
import type { Settings } from './parameters.ts';
import type { Scales } from './scales.ts';

export function findingsOf(settings: Settings, scales: Scales): Finding[] {
  const { mode, undercooling, partition } = settings.parameters;
  const { solutal, thermal, diffusivity } = scales;
  const solidus = Math.sign(thermal) + solutal / partition;
  const leaner: Effect = (share) => `the alloy’s mean composition is only ${short(1 - share * (1 - partition))} c∞`;
  const place = 'parameters.undercooling';
  return findingsFrom([
    ...growthChecks(settings, scales, solutal > 0 ? leaner : LOST_HEAT, diffusivity / Math.min(1, thermal || 1)),
    [
      mode === 'front' && undercooling <= solidus,
      'warning',
      place,
      `No steady front exists up to an undercooling of 1 + Mc∞/k = ${short(solidus)}: it will slow down for ever.`,
      advice`Raise it to ${atLeast(place, 1.05 * solidus)} or more.`,
    ],
    hypercooledCheck(settings.parameters, mode === 'isothermal' ? 1 : solidus),
  ]);
}
