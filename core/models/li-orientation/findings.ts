import { convexityLimit } from '#core/physics/anisotropy/k-fold.ts';
import { findingsFrom, gridChecks } from '#core/simulation/checks/checks.ts';
import { advice, atMost, short } from '#core/simulation/checks/remedy.ts';
import { LOST_HEAT, seedChecks } from '#core/simulation/checks/seeds.ts';
import type { Finding } from '#core/simulation/simulation.ts';
import type { Scales } from './scales.ts';

export function findingsOf(scales: Scales): Finding[] {
  const { settings, grid, folds, stiffness, timeStep, accurateStep, automatic } = scales;
  const { anisotropy, interfaceWidth, coupling, latentHeat, diffusivity, relaxationTime, undercooling } =
    settings.parameters;
  // The share of the kinetic undercooling that the width cancels. Dendrites grow at 1.8, and a mush at 2.4.
  // 0.425 is the thin-interface constant a₂ = 0.398 times ∫p dφ = 16/15.
  const cancelled = (0.425 * coupling * latentHeat * interfaceWidth ** 3) / (diffusivity * relaxationTime);
  const explicit = settings.solver.scheme === 'explicit';
  const convex = convexityLimit(folds);
  return findingsFrom([
    ...gridChecks({ ...scales, width: 1.25 * interfaceWidth }, { length: short, time: short }),
    [
      timeStep > accurateStep,
      'warning',
      'time.step',
      explicit
        ? 'The step is too long to be accurate.'
        : `Past a step of ${short(accurateStep)} the modified energy still falls, but the fronts are wrong.`,
      advice`Use ${atMost('time.step', automatic['time.step'])}, or the automatic value.`,
    ],
    [
      explicit && stiffness > 0,
      'error',
      'solver.scheme',
      'A cost of misorientation is too stiff for the explicit scheme.',
      'Choose the energy-stable scheme, or set orientation.stiffness to zero.',
    ],
    [
      anisotropy > convex,
      anisotropy > 2 * convex ? 'warning' : 'note',
      'parameters.anisotropy',
      `With ${folds} arms the energy is not convex past ${short(convex)}: corners form, and depend on the grid.`,
      'Lower the anisotropy for results that converge.',
    ],
    [
      cancelled > 2 && undercooling > 0,
      'warning',
      'parameters.interfaceWidth',
      'The interface is too wide for this coupling: the melt may turn into a mush with φ near zero.',
      advice`Use ${atMost('parameters.interfaceWidth', interfaceWidth * Math.cbrt(1.5 / cancelled))} or less, or lower the coupling.`,
    ],
    ...seedChecks(grid, {
      ...settings.solid,
      // The paper's seeds, of 1.8 widths, grow.
      thinnest: Math.SQRT2 * interfaceWidth,
      effect: latentHeat > 0 ? LOST_HEAT : undefined,
    }),
  ]);
}
