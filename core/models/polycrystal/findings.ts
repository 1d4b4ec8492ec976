import type { Grid, Sampler } from '#core/language/grid/grid.ts';
import { convexityCheck } from '#core/physics/anisotropy/settings.ts';
import { extremesOf } from '#core/physics/anisotropy/shapes.ts';
import { startingMean, wellsCheck } from '#core/physics/potentials/wells-check.ts';
import { type Check, findingsFrom } from '#core/simulation/checks/checks.ts';
import { about, advice, atLeast, atMost, short } from '#core/simulation/checks/remedy.ts';
import {
  type Effect,
  fillCheck,
  noSeedCheck,
  seedsInsideCheck,
  seedSizeChecks,
} from '#core/simulation/checks/seeds.ts';
import type { Finding } from '#core/simulation/simulation.ts';
import { startSampler } from '#core/simulation/start.ts';
import type { Settings } from './parameters.ts';
import type { Problem } from './problem.ts';

function startChecks({ parameters, solid: { seeds }, melt, seed }: Settings, problem: Problem, grid: Grid): Check[] {
  const { drive, surfaceEnergy, width, domain } = problem;
  const grows = parameters.phaseMobility > 0;
  const mean = startingMean(startSampler(melt.start, { mean: melt.mean, grain: domain.edge / 2, seed }), domain);
  const isSolid: Sampler = (x, y) =>
    Number(seeds.some(({ position, radius }) => Math.hypot(x - position[0], y - position[1]) < radius));
  const richer: Effect = (share) => `the mean composition is ${short(mean + share * (1 - mean))}, not the melt’s`;
  return [
    noSeedCheck(seeds.length === 0),
    seedsInsideCheck(grid, seeds),
    ...seeds.flatMap(({ radius }, index) =>
      seedSizeChecks({
        radius,
        place: `solid.seeds.${index}.radius`,
        thinnest: grows ? 2 * Math.SQRT2 * width : 0,
        criticalRadius: grows && drive > 0 ? surfaceEnergy / drive : undefined,
      }),
    ),
    fillCheck(
      'Seeds fill',
      'solid.seeds',
      mean < 0.99 ? startingMean(isSolid, domain) : 0,
      richer,
      'Use a larger domain.',
    ),
    wellsCheck(mean, [0, 1], { formula: 'melt.start' }),
  ];
}

export function findingsOf(settings: Settings, problem: Problem, grid: Grid): Finding[] {
  const { parameters, anisotropy } = settings;
  const { drive, domain, suited, timeStep } = problem;
  const grows = parameters.phaseMobility > 0;
  return findingsFrom([
    convexityCheck({ form: 'k-fold', folds: anisotropy.folds }, extremesOf(problem.anisotropy)),
    [
      grows && drive <= 0,
      'warning',
      'parameters.solidBias',
      'The crystal has more energy than the melt, so every seed will melt.',
      'Lower the bias of the solid, or raise that of the liquid.',
    ],
    [
      grows && drive > parameters.solidBarrier / 16,
      'warning',
      'parameters.solidBias',
      'The melt has no barrier left at c = 1, so it can freeze without a seed.',
      advice`Raise the bias of the solid, or its barrier to ${atLeast('parameters.solidBarrier', 17 * drive)}.`,
    ],
    ...startChecks(settings, problem, grid),
    [
      domain.edge > 1.3 * suited.edge,
      domain.edge > 4 * suited.edge ? 'error' : 'warning',
      'domain.spacing',
      'The triangles are too large for the interfaces.',
      settings.domain.shape === 'imported'
        ? 'Import a finer mesh, or use larger gradient energies.'
        : advice`Use ${atMost('domain.spacing', suited.edge)} or less, or larger gradient energies.`,
    ],
    [
      timeStep > 4 * suited.step && timeStep * problem.ripple.rate > 0.25,
      'warning',
      'time.step',
      'Newton’s method may accept steps this long, but it does not measure their error.',
      advice`Use about ${about('time.step', suited.step)}, and confirm it with "Check convergence".`,
    ],
  ]);
}
