import type { Grid } from '#core/language/grid/grid.ts';
import { startingMean, wellsCheck } from '#core/physics/potentials/wells-check.ts';
import { accuracyCheck } from '#core/simulation/checks/accuracy.ts';
import { type Check, findingsFrom } from '#core/simulation/checks/checks.ts';
import { short } from '#core/simulation/checks/remedy.ts';
import { LOST_HEAT, type SeedSize, seedSizeChecks, shareOfBox, shareOfSphere } from '#core/simulation/checks/seeds.ts';
import type { Finding } from '#core/simulation/simulation.ts';
import { EDGES_ACROSS, type Problem, startOf } from './problem.ts';

/** Garcke and Nürnberg find mushy zones at 94 times the undercooling that the even release can bear. */
const MUSHY = 75;

function growthChecks({ settings, coefficients }: Problem): Check[] {
  const { problem, ambient, tension, width, profileEnergy, release, potential, heatCapacity, heldRim } = coefficients;
  if (problem !== 'stefan') return [];
  const deepest = (2 * tension) / (profileEnergy * width);
  return [
    [
      heatCapacity === 0 && (!heldRim || settings.domain.shape === 'sphere'),
      'warning',
      'parameters.heatCapacity',
      'With no heat capacity and no cooled rim, the latent heat has nowhere to go, so the crystal cannot grow.',
      'Give a heat capacity, or use a cap and hold its rim.',
    ],
    [
      release === 'even' && potential === 'obstacle' && Math.abs(ambient) > deepest,
      'warning',
      'parameters.release',
      `Beyond an undercooling of ${short(deepest)} the melt leaves its bound and freezes everywhere.`,
      'Release the heat towards the crystal, or use a thinner interface.',
    ],
    [
      release !== 'even' && Math.abs(ambient) > MUSHY * deepest,
      'warning',
      'parameters.width',
      'The interface is so much wider than the capillary length that it may spread into a mush.',
      'Make it thinner, or raise the surface tension.',
    ],
    [
      release === 'peaked' || (release === 'linear' && ambient > 0),
      'note',
      'parameters.release',
      'With this form the energy is not proved to fall at every step.',
      'Watch its history.',
    ],
  ];
}

function strayedSeed({ settings, domain, ball, seeds, seedRadius }: Problem): number {
  const lowest =
    settings.domain.shape === 'cap' ? ball!.centre[2] + ball!.radius * Math.cos(settings.domain.opening) : -Infinity;
  return seeds.findIndex(
    (seed) =>
      seed[2] < lowest - seedRadius ||
      domain.low.some((low, axis) => seed[axis] < low - seedRadius || seed[axis] > domain.high[axis] + seedRadius),
  );
}

/** The area of an imported surface is not known here, so its seeds are taken to have room. */
function shareOf(
  { settings: { domain: shape }, domain, ball, seeds }: Problem,
  grid: Grid,
): (radius: number) => number {
  if (ball) {
    const whole = shape.shape === 'cap' ? shareOfSphere(shape.opening, 1) : 1;
    return (radius) => (seeds.length * shareOfSphere(radius, ball.radius)) / whole;
  }
  return domain.kind === 'surface'
    ? () => 0
    : shareOfBox(
        grid,
        seeds.map((position) => ({ position })),
      );
}

function startChecks(problem: Problem, grid: Grid): Check[] {
  const { settings, coefficients, domain, seeds, seedRadius, layer, extremes } = problem;
  const { ambient, tension, heatCapacity, heldRim } = coefficients;
  if (settings.solid.start === 'formula') {
    const isConserved = coefficients.problem !== 'stefan' && coefficients.problem !== 'allen-cahn';
    return isConserved
      ? [wellsCheck(startingMean(startOf(problem), domain), [-1, 1], { formula: 'solid.formula' })]
      : [];
  }
  const keepsHeat = heatCapacity > 0 && (!heldRim || settings.domain.shape === 'sphere');
  const size: SeedSize = {
    radius: seedRadius,
    thinnest: layer / 2,
    criticalRadius: ambient < 0 ? (tension * extremes.least) / -ambient : undefined,
    melting: { otherwise: 'deepen the undercooling' },
    filling: keepsHeat ? { shareAt: shareOf(problem, grid), effect: LOST_HEAT } : undefined,
  };
  return seeds.length > 0 ? seedSizeChecks(size) : [];
}

export function findingsOf(problem: Problem, grid: Grid): Finding[] {
  const { settings, coefficients, isCarried, layer, finest, timeStep, lagTime, seeds } = problem;
  const strayed = strayedSeed(problem);
  return findingsFrom([
    [
      isCarried && settings.domain.shape !== 'cap',
      'error',
      'variation.frame',
      'Axes can be carried over a cap only: on a whole sphere they would clash at the south pole.',
      'Choose the cap as the shape, or fix the axes in space.',
    ],
    coefficients.problem === 'allen-cahn' && coefficients.kinetics === 0
      ? [true, 'error', 'parameters.kinetics', 'Motion by curvature has the speed ακ/ρ.', 'Give a ρ above zero.']
      : accuracyCheck(timeStep, lagTime, short),
    [settings.solid.start === 'seeds' && seeds.length === 0, 'error', 'solid.seeds', 'There is no seed.', 'Add one.'],
    [strayed >= 0, 'error', `solid.seeds.${strayed}.position`, 'The seed lies off the surface.', 'Move it onto it.'],
    [
      layer < (EDGES_ACROSS - 1) * finest,
      'warning',
      'solver.levels',
      `The interface is only ${short(layer / finest)} edges thick, so it will stick to the mesh.`,
      'Add a level, or widen the interface.',
    ],
    ...growthChecks(problem),
    ...startChecks(problem, grid),
  ]);
}
