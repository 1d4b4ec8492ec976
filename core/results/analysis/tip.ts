import { number } from '#core/language/parameters/spec.ts';
import { formatQuantity } from '#core/language/parameters/units.ts';
import { fitPowers } from '#core/numerics/measure/fit.ts';
import { sideOf } from '#core/numerics/measure/sampling.ts';
import { ivantsovPeclet } from '#core/physics/theory/ivantsov.ts';
import type { Physics } from '#core/simulation/simulation.ts';
import { column, defineMeasurement, lacksArms, type Reading, reading } from './measurement.ts';
import { DIRECTION, flanksOf, placeOn, type Point, rootOf, type Trunk, trunkOf } from './trunk.ts';

/** Half the width, in cells, of the cap that gives the curvature at the tip. */
const CAP_CELLS = 3.6;
const RESOLVED_CELLS = 4;

function fitOf(points: Point[], powers: number[]): number[] {
  const [ahead, aside] = [0, 1].map((axis) => points.map((point) => point[axis]));
  return fitPowers(aside, ahead, powers);
}

/** The tip's radius of curvature, and how far its apex lies ahead of the contour's foremost vertex. */
function localShape(flanks: Point[], spacing: number): { radius: number; apex: number } {
  const cap = flanks.filter((point) => Math.hypot(...point) <= CAP_CELLS * spacing);
  // The quartic term takes up the departure from a parabola, which would otherwise bias the curvature.
  const [height, slope, bend] = fitOf(cap, [0, 1, 2, 4]);
  const apex = height - slope ** 2 / (4 * bend);
  return { radius: bend < 0 ? -0.5 / bend : NaN, apex: Math.abs(apex) < spacing ? apex : 0 };
}

/** The parabola through the flanks, back to `reach` of its own radii. Unlike `fitTipParabola`, it may be off axis. */
function flankParabola(flanks: Point[], reach: number, guess: number): { radius: number; used: Point[]; fit: Point[] } {
  let [radius, used, terms] = [guess, flanks, [NaN, NaN, NaN]];
  for (let round = 0, count = -1; round < 50 && count !== used.length; round++) {
    count = round === 0 ? -1 : used.length;
    const depth = radius > 0 ? reach * radius : Infinity;
    used = flanks.filter(([ahead]) => -ahead <= depth);
    terms = fitOf(used, [0, 1, 2]);
    radius = terms[2] < 0 ? -0.5 / terms[2] : NaN;
  }
  const fit = used.map(([, aside]): Point => [terms[0] + terms[1] * aside + terms[2] * aside ** 2, aside]);
  return { radius, used, fit };
}

function selectionOf(
  growth: NonNullable<Physics['growth']>,
  speed: number,
  radii: number[],
  dimensions: number,
): Reading[] {
  const { diffusivity, capillaryLength, supersaturation } = growth;
  const [local, parabola] = radii;
  const peclet = (radius: number): number => (speed * radius) / (2 * diffusivity);
  const sigma = (radius: number): number =>
    speed > 0 ? (2 * diffusivity * capillaryLength) / (speed * radius ** 2) : NaN;
  return [
    reading('localPeclet', 'Péclet, local', peclet(local)),
    reading('parabolaPeclet', 'Péclet, parabola fit', peclet(parabola)),
    reading('ivantsovPeclet', 'Péclet, Ivantsov', ivantsovPeclet(supersaturation, dimensions)),
    reading('localSigma', 'σ*, local', sigma(local)),
    reading('parabolaSigma', 'σ*, parabola fit', sigma(parabola)),
  ];
}

/** How far the tip is from the x or y wall that it grows towards. */
function roomAhead({ plane: { grid }, tip, axis }: Trunk): number {
  const distances = axis.map((component, along) => {
    const wall = grid.origin[along] + (component > 0 ? sideOf(grid, along) : 0);
    return Math.abs(component) < 0.2 ? Infinity : (wall - tip[along]) / component;
  });
  return Math.min(...distances);
}

export const dendriteTip = defineMeasurement({
  id: 'tip',
  title: 'Tip speed and radius',
  method:
    'The local radius is that of curvature at the tip; the parabola is fitted to the flanks behind it. ' +
    'The speed is the advance between the neighbouring frames. Pe\u00a0=\u00a0VR/2D and σ*\u00a0=\u00a02Dd₀/VR².',
  lacks: lacksArms,
  options: () => ({
    direction: DIRECTION,
    reach: number({
      label: 'Fit length, in radii',
      help: 'How far behind the tip the parabola is fitted, in its own radii.',
      min: 0.5,
      max: 100,
      default: 4,
    }),
  }),
  async measure(run, frame, { direction, reach }) {
    const { units, physics, grid } = run.simulation;
    const root = await rootOf(run);
    const trunk = await trunkOf(run, frame, direction, root);
    const [spacing] = trunk.plane.grid.spacing;
    const heading = Math.atan2(trunk.axis[1], trunk.axis[0]);
    const positionOf = (arm: Trunk): number => {
      const [x, y] = placeOn(arm, localShape(flanksOf(arm, Math.ceil(2 * CAP_CELLS)), spacing).apex, 0);
      return (x - (root?.[0] ?? 0)) * arm.axis[0] + (y - (root?.[1] ?? 0)) * arm.axis[1];
    };
    const position = positionOf(trunk);
    const [before, after] = [-1, 1].map((offset) => run.frames[run.frames.indexOf(frame) + offset] ?? frame);
    const ends: number[] = [];
    for (const end of [before, after]) {
      ends.push(end === frame ? position : positionOf(await trunkOf(run, end, heading, root)));
    }
    const speed = (ends[1] - ends[0]) / (after.time - before.time);

    const flanks = flanksOf(trunk);
    const local = localShape(flanks, spacing).radius;
    const { radius, used, fit } = flankParabola(flanks, reach, local);
    const diffusionLength = physics.growth && speed > 0 ? physics.growth.diffusivity / speed : 0;
    const [from, to] = [before, after].map(({ time }) => formatQuantity(time, units.time));
    const along = (points: Point[], axis: number): number[] => points.map((point) => point[axis]);
    const notes = [
      before === after ? 'A speed needs a second frame.' : `The speed is the mean from t = ${from} to ${to}.`,
      grid.cells.length === 3 && 'The radii are those of the x–y section through the tip.',
      Number.isNaN(local) && 'The front is not convex at its foremost point, so it has no tip radius.',
      local < RESOLVED_CELLS * spacing && `The local radius is under ${RESOLVED_CELLS} cells, so it is rough.`,
      Math.min(...along(flanks, 0)) > -0.9 * reach * radius &&
        'The flanks end within the fit length: the arm is too young, or too hemmed in, for a sound parabola.',
      roomAhead(trunk) < Math.max(2 * spacing, 3 * diffusionLength) &&
        'The tip is close enough to the far wall to feel it, so it does not grow freely.',
    ];
    return {
      readings: [
        reading('speed', 'Tip speed', speed, units.length && `${units.length}/${units.time}`),
        reading('position', root ? 'Distance from seed' : 'Tip position', position, units.length),
        reading('direction', 'Direction', heading, 'rad'),
        reading('localRadius', 'Radius, local', local, units.length),
        reading('parabolaRadius', 'Radius, parabola fit', radius, units.length),
        ...(physics.growth ? selectionOf(physics.growth, speed, [local, radius], grid.cells.length) : []),
      ],
      table: {
        title: 'Tip shape',
        columns: [
          column('aside', 'Across the arm', along(used, 1), units.length),
          column('interface', 'Interface', along(used, 0), units.length),
          column('parabola', 'Parabola', along(fit, 0), units.length),
        ],
        chart: { x: 'aside', y: ['interface'], reference: ['parabola'], label: 'Along the arm' },
      },
      marks: radius > 0 ? [fit.flatMap(([ahead, aside]) => placeOn(trunk, ahead, aside))] : [],
      notes: notes.filter((note) => note !== false),
    };
  },
});
