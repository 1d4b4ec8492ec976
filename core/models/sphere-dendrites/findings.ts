import { convexityLimit } from '#core/physics/anisotropy/k-fold.ts';
import { A2 } from '#core/physics/solidification/free-growth.ts';
import { findingsFrom, stableStepCheck } from '#core/simulation/checks/checks.ts';
import { advice, atMost, short } from '#core/simulation/checks/remedy.ts';
import { leastRadius, LOST_HEAT, type SeedSize, seedSizeChecks, shareOfSphere } from '#core/simulation/checks/seeds.ts';
import type { Finding } from '#core/simulation/simulation.ts';
import { capillaryLengthOf, kineticsOf } from './equations.ts';
import { angleFrom, type Film, RESOLVING_EDGE, WIDEST_CAP } from './film.ts';
import { MOST_LEVELS } from './parameters.ts';

const MOST_CHART_SIDE = 4096;

/** The first seed that touches one listed before it, and that one. */
function touchingSeeds({ seeds, seedRadius, radius }: Film): number[] {
  for (const [index, { frame }] of seeds.entries()) {
    const other = seeds.slice(0, index).findIndex((seed) => radius * angleFrom(seed, ...frame[2]) < 2 * seedRadius);
    if (other >= 0) return [index, other];
  }
  return [];
}

export function findingsOf(film: Film, endTime: number): Finding[] {
  const { folds, strength, width, radius, spacing, edge, seeds, seedRadius } = film;
  const limit = convexityLimit(folds);
  const [touching, touched] = touchingSeeds(film);
  const unborn = seeds.findIndex(({ birthStep }) => birthStep * film.timeStep > endTime);
  const finest = (2 * WIDEST_CAP * radius) / MOST_CHART_SIDE;
  const [widest, largest] = [radius / 4, (radius * Math.PI) / 4];
  const suited = atMost('domain.spacing', film.automatic['domain.spacing']);
  const spacingRemedy =
    suited.value >= finest
      ? advice`Use ${suited}, or the automatic value.`
      : 'Use a smaller sphere, or a wider interface.';
  const starting = seeds.filter(({ birthStep }) => birthStep === 0).length;
  const size: SeedSize = {
    radius: seedRadius,
    thinnest: 2 * width,
    criticalRadius: capillaryLengthOf(film) / film.undercooling,
    largest,
    filling:
      film.latentHeat > 0 ? { shareAt: (own) => starting * shareOfSphere(own, radius), effect: LOST_HEAT } : undefined,
  };
  const fitting = atMost('solid.radius', largest);
  return findingsFrom([
    stableStepCheck(film, short),
    [
      // The limit may be typed to three digits.
      strength > 1.005 * limit,
      'error',
      'anisotropy.strength',
      `With ${folds} arms the energy is no longer convex, and the equation is ill-posed.`,
      advice`Use ${atMost('anisotropy.strength', limit)} or less.`,
    ],
    [
      spacing > 1.001 * width,
      spacing > 2 * width ? 'error' : 'warning',
      'domain.spacing',
      'The cells of the charts are wider than the interface, which will stick to them.',
      spacingRemedy,
    ],
    [
      spacing < finest || spacing > widest,
      'error',
      'domain.spacing',
      `A chart would be ${spacing < finest ? `over ${MOST_CHART_SIDE}` : 'only a few'} cells across the sphere.`,
      spacingRemedy,
    ],
    [
      edge > RESOLVING_EDGE * width,
      edge > 4 * width ? 'error' : 'warning',
      'domain.level',
      `The mesh's edges are ${short(edge / width)} interface widths long, so arms will follow the mesh.`,
      film.level < MOST_LEVELS ? 'Raise the level, or use the automatic value.' : 'Use a smaller sphere.',
    ],
    [
      seeds.length > 0 && seedRadius > largest,
      'error',
      'solid.radius',
      'A seed covers more than 45° of the sphere, which is too much for a flat chart.',
      fitting.value >= leastRadius(size) ? advice`Use ${fitting} or less, or a larger sphere.` : 'Use a larger sphere.',
    ],
    ...(seeds.length > 0 ? seedSizeChecks(size) : []),
    [
      touching !== undefined,
      'error',
      `solid.seeds.${touching}.position`,
      `Seed ${touching + 1} overlaps seed ${touched + 1}: their centres are less than ${short(2 * seedRadius)} apart.`,
      'Move it away, or remove it.',
    ],
    [
      // No warning, which would stay with a run that has been made longer for this very seed.
      unborn >= 0,
      'note',
      `solid.seeds.${unborn}.birth`,
      `Seed ${unborn + 1} is born after the end time, so it appears only in a run that is made longer.`,
      'Give an earlier birth time, or a later end.',
    ],
    [
      seeds.length === 0,
      'note',
      'solid.seeds',
      'There is no seed, so nothing freezes.',
      'Click the sphere to add one.',
    ],
    [
      film.undercooling >= film.latentHeat && seeds.length > 1,
      'warning',
      'parameters.undercooling',
      'Latent heat cannot warm this melt to its melting point, so crystals will grow through each other.',
      'Keep the undercooling below the latent heat.',
    ],
    [
      kineticsOf(film) < -0.01 * width,
      'note',
      'parameters.coupling',
      'The kinetic coefficient is negative, as in the paper, so the shapes are qualitative.',
      advice`A coupling of ${atMost('parameters.coupling', film.diffusivity / (A2 * film.latentHeat))} makes it zero.`,
    ],
  ]);
}
