import { convexityCheck } from '#core/physics/anisotropy/settings.ts';
import { accuracyCheck } from '#core/simulation/checks/accuracy.ts';
import { type Check, findingsFrom } from '#core/simulation/checks/checks.ts';
import { advice, atLeast, atMost, short } from '#core/simulation/checks/remedy.ts';
import { seedSizeChecks } from '#core/simulation/checks/seeds.ts';
import type { Finding } from '#core/simulation/simulation.ts';
import { type Problem, rodOf } from './problem.ts';

/** Fewer cells across the interface pin it. */
const LEAST_CELLS = 6;
/** Stabilisation that slows the interface by more than about this share is reported. */
const MOST_LAG = 0.05;

/** How far the grain and its interface reach along each axis. */
function reachOf({ settings, anisotropy, extremes }: Problem): number[] {
  const { shape, radius, length } = settings.body;
  const layer = (Math.PI / 2) * settings.parameters.width;
  return settings.domain.cells.map((_, axis) => {
    if (shape === 'dumbbell') return (Math.abs(rodOf(settings)[axis]) * length) / 2 + radius + layer * extremes.least;
    const [x, y, z] = [0, 0, 0].with(axis, 1);
    return (radius + layer) * (shape === 'ball' ? 1 : Math.max(anisotropy.at(x, y, z), anisotropy.at(-x, -y, -z)));
  });
}

function schemeChecks(problem: Problem): Check[] {
  const { settings, extremes, timeStep, isLinearised, isSemiImplicit, stabilisation, automatic } = problem;
  const square = settings.parameters.width ** 2;
  return [
    isSemiImplicit
      ? accuracyCheck(timeStep, square, short)
      : [
          timeStep >= square,
          'error',
          'time.step',
          `This scheme has no single solution for steps of ε² = ${short(square)} or more.`,
          advice`Shorten the step to ${atMost('time.step', automatic['time.step'])}, or choose a semi-implicit scheme.`,
        ],
    [
      isLinearised && stabilisation < 0.999 * (extremes.stiffest / 2),
      'warning',
      'solver.stabilisation',
      'With so little stabilisation the energy may rise, and the interface ripple.',
      advice`Use ${atLeast('solver.stabilisation', extremes.stiffest / 2)} or more.`,
    ],
    [
      isLinearised && (stabilisation / extremes.least ** 2 - 1) * timeStep > MOST_LAG * square,
      'warning',
      'solver.scheme',
      'So much stabilisation slows the interface, although the run will look sound.',
      'Choose the implicit scheme, or shorten the step.',
    ],
  ];
}

export function findingsOf(problem: Problem): Finding[] {
  const { settings, extremes, layer, grid } = problem;
  const [spacing] = grid.spacing;
  const room = (Math.min(...settings.domain.cells) * spacing) / 2;
  return findingsFrom([
    convexityCheck(settings.anisotropy, extremes),
    ...schemeChecks(problem),
    [
      layer < LEAST_CELLS * spacing,
      'warning',
      'domain.cells',
      `The interface is only ${short(layer / spacing)} cells thick, so it will stick to the grid.`,
      advice`Use a finer grid, or a width of ${atLeast('parameters.width', (1.001 * LEAST_CELLS * spacing) / (Math.PI * extremes.least))} or more.`,
    ],
    ...seedSizeChecks({ radius: settings.body.radius, place: 'body.radius', thinnest: layer / 2, largest: room }),
    [
      reachOf(problem).some((reach, axis) => reach > (settings.domain.cells[axis] * spacing) / 2),
      'note',
      'body.radius',
      'The interface touches a wall, which will bend it.',
      'For a free grain, use a larger box or a smaller grain.',
    ],
  ]);
}
