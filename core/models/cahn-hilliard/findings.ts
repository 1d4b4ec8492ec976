import { type Sampler, sidesOf } from '#core/language/grid/grid.ts';
import { formatQuantity } from '#core/language/parameters/units.ts';
import { startingMean, wellsCheck } from '#core/physics/potentials/wells-check.ts';
import { type Check, findingsFrom, stableStepCheck } from '#core/simulation/checks/checks.ts';
import { about, advice, short } from '#core/simulation/checks/remedy.ts';
import type { Finding, Simulation } from '#core/simulation/simulation.ts';
import type { Problem } from './problem.ts';

/** The goal-oriented estimate keeps every level of the run: this many values at most. */
const MOST_STORED_VALUES = 1e8;
/** Beyond this many unknowns a direct solver needs minutes for a step. */
const MOST_FOR_DIRECT = 150_000;
const ANOTHER = 'Choose another method.';

export function constantMobilityCheck({ mobility: { ends } }: Problem['mixture']): Check {
  return [ends !== undefined, 'error', 'parameters.degenerate', 'This method needs a constant mobility.', ANOTHER];
}

function methodChecks({ settings, domain, mixture, timeStep }: Problem): Check[] {
  if (!domain) return [];
  const { method, domain: shape, parameters, time } = settings;
  const { name, levels, misfit, coupling, strips } = method;
  const [c11, c12, c44] = method.stiffness;
  const needsPlane = name === 'penalty' || name === 'residual' || (name === 'recovery' && levels > 0);
  const isPeriodic =
    shape.shape === 'box' && Object.values(shape.walls).slice(0, shape.cells.length).includes('periodic');
  // Quadratic triangles have about four unknowns for each vertex.
  const unknowns = domain.vertices * (name === 'penalty' || name === 'goal' ? 4 : name === 'residual' ? 1 : 0);
  return [
    [isPeriodic, 'error', 'domain.walls', 'A mesh cannot be periodic.', 'Use mirror walls, or the spectral method.'],
    [
      needsPlane && domain.kind !== 'plane',
      'error',
      'method.name',
      'This needs triangles in a plane.',
      name === 'recovery' ? 'Set the levels of refinement to zero.' : ANOTHER,
    ],
    [
      name === 'discrete-variational' && shape.shape !== 'box',
      'note',
      'method.name',
      'On this shape the differences become finite volumes on the mesh.',
      'The energy balance stays exact.',
    ],
    [name === 'strips' && shape.shape !== 'box', 'error', 'method.name', 'Only a box can be cut into strips.', ANOTHER],
    [
      name === 'strips' && parameters.freeEnergy !== 'quartic',
      'error',
      'parameters.freeEnergy',
      'The strips’ linear scheme is for the quartic.',
      ANOTHER,
    ],
    [
      name === 'strips' && coupling === 'dirichlet' && strips !== 2,
      'error',
      'method.strips',
      'Dirichlet–Neumann couples two strips.',
      'Use two, or Neumann–Neumann.',
    ],
    [
      name === 'strips' && shape.cells[0] < 2 * strips,
      'error',
      'method.strips',
      'A strip would be narrower than two cells.',
      'Use fewer strips.',
    ],
    ...(name === 'strips' || name === 'goal' ? [constantMobilityCheck(mixture)] : []),
    [
      name === 'goal' && (domain.vertices * time.end) / timeStep > MOST_STORED_VALUES,
      'error',
      'time.step',
      'The backward solution needs every step, and they are too many to keep.',
      'Use fewer steps or a coarser mesh.',
    ],
    [
      name === 'residual' && misfit !== 0 && !(c44 > 0 && c11 > Math.abs(c12)),
      'error',
      'method.stiffness',
      'A solid with these constants is unstable.',
      'Make C44 positive, and C11 greater than |C12|.',
    ],
    [
      name === 'penalty' && method.penalty < 5,
      'warning',
      'method.penalty',
      'So small a penalty can blow up at the scale of the mesh.',
      advice`Use ${about('method.penalty', 10)}.`,
    ],
    [
      domain.kind !== 'line' && unknowns > MOST_FOR_DIRECT,
      'warning',
      'domain.cells',
      'This method factors its matrices, which is slow on so large a mesh.',
      'Use fewer cells, or another method.',
    ],
  ];
}

function compositionChecks(
  { settings: { parameters, material }, mixture, domain, grid }: Problem,
  start: Sampler,
): Check[] {
  const { mean, gap, potential, span } = mixture;
  const path =
    parameters.freeEnergy === 'calphad' ? `parameters.composition.${material!.elements[1]}` : 'parameters.mean';
  const place = parameters.freeEnergy === 'calphad' ? 'parameters.composition' : path;
  const fromMean = /\bc0\b/.test(parameters.start);
  const middle = about(path, (gap.spinodal[0] + gap.spinodal[1]) / 2);
  if (fromMean && potential.terms.entropy > 0 && !(mean > 0 && mean < 1)) {
    const cause = 'A logarithmic free energy needs a composition between 0 and 1.';
    return [[true, 'error', place, cause, advice`Give one such as ${middle}.`]];
  }
  const box = domain ?? { low: grid.origin, high: sidesOf(grid).map((side, axis) => grid.origin[axis] + side) };
  const c0 = fromMean ? { path, value: mean } : undefined;
  const outside = wellsCheck(startingMean(start, box), gap.binodal, { formula: 'parameters.start', c0 });
  const isStable = parameters.freeEnergy === 'bounded' ? Math.abs(mean) >= gap.spinodal[1] : potential.at(mean, 2) >= 0;
  return [
    outside,
    [
      fromMean && span > 0 && isStable && !outside[0],
      'note',
      place,
      `This lies outside the spinodal, ${gap.spinodal.map(short).join(' to ')}, so small ripples die out.`,
      advice`For unmixing, choose one inside it, such as ${middle}.`,
    ],
  ];
}

export function findingsOf(problem: Problem, units: Simulation['units'], start: Sampler): Finding[] {
  const { settings, mixture, finest, timeStep, stableStep, hasStepControl, automatic } = problem;
  const { name } = settings.method;
  const { width, growthTime } = mixture;
  // Remedies give bare numbers, because these fields take no unit even for a real alloy.
  const [length, time] = [units.length, units.time].map((unit) => (value: number) => formatQuantity(value, unit, 3));
  return findingsFrom([
    ...methodChecks(problem),
    [
      settings.parameters.freeEnergy === 'bounded' && name !== 'schur-newton',
      'error',
      'method.name',
      'This free energy has hard bounds, which this method cannot keep.',
      'Choose nonsmooth Schur–Newton.',
    ],
    ...compositionChecks(problem, start),
    [
      finest > (name === 'penalty' ? 3 : 1.5) * width,
      'warning',
      'domain.spacing',
      `The cells are too wide for the interface, which will stick to them: the finest should be about ${length(0.7 * width)}.`,
      settings.domain.shape === 'imported'
        ? 'Import a finer mesh.'
        : advice`Use a spacing of ${about('domain.spacing', automatic['domain.spacing'])}, or the automatic value.`,
    ],
    ...(name === 'explicit' ? [stableStepCheck({ timeStep, stableStep }, short)] : []),
    [
      name !== 'explicit' && !hasStepControl && timeStep > growthTime,
      'warning',
      'time.step',
      `Stable or not, a step longer than the unmixing time, ${time(growthTime)}, is not accurate while phases form.`,
      'Check the result with half the step.',
    ],
  ]);
}
