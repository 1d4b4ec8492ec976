import { InputError } from '#core/errors.ts';
import { cellAt } from '#core/language/grid/cells.ts';
import { coordinateOf, type Grid } from '#core/language/grid/grid.ts';
import { automatic, type AutomaticSpec } from '#core/language/parameters/spec.ts';
import { bodiesOf } from '#core/numerics/measure/components.ts';
import { inArmFrame } from '#core/numerics/measure/parabola.ts';
import { cubicAt, type Field, foldedCell, frontHeights } from '#core/numerics/measure/sampling.ts';
import type { FrameEntry } from '#core/project/run.ts';
import type { StoredRun } from '#core/project/stored-run.ts';
import { contourLines } from '../view/contours.ts';
import { sliceFrame } from '../view/slice.ts';
import { straighten } from './area.ts';
import { readSolid } from './measurement.ts';

export type Point = readonly [number, number];

/** The leading arm of a crystal, in an x–y plane. */
export interface Trunk {
  /** The solid in that plane. */
  plane: Field;
  /** The point of the interface that lies farthest along `axis`. */
  tip: Point;
  /** The unit vector along which it grows. */
  axis: Point;
  /** The centre of the seed, if there was just one. */
  root?: Point;
}

/** A four-fold crystal has an arm within 45° of x. The margin keeps an arm that lies on the diagonal. */
const SECTOR = Math.cos((50 * Math.PI) / 180);
/** The most cells on each side of the tip that its shape is read from. */
const WINDOW = 512;

export const DIRECTION: AutomaticSpec = automatic({
  label: 'Direction',
  help: 'The arm’s angle from the x axis. Automatic: from a lone seed to its farthest tip near x, and else along x.',
  unit: 'rad',
  displayUnit: '°',
});

const roots = new WeakMap<StoredRun, Point | undefined>();

/** The centre of the only body in the first frame. */
export async function rootOf(run: StoredRun): Promise<Point | undefined> {
  if (!roots.has(run)) {
    const [body, another] = bodiesOf(await readSolid(run, run.frames[0]));
    roots.set(run, body && !another && !body.spans ? [body.centre[0], body.centre[1]] : undefined);
  }
  return roots.get(run);
}

function planeOfTip(solid: Field): Field {
  if (solid.grid.cells.length === 2) return solid;
  const heights = frontHeights(solid);
  const leading = heights.reduce((best, height, row) => (height > heights[best] ? row : best), 0);
  const frame = { step: 0, time: 0, grid: solid.grid, fields: { solid: solid.values } };
  const { grid, fields } = sliceFrame(frame, 2, Math.floor(leading / solid.grid.cells[1]));
  return { grid, values: fields.solid };
}

function pointsOf(path: readonly number[]): Point[] {
  return Array.from({ length: path.length / 2 }, (_, index) => [path[2 * index], path[2 * index + 1]]);
}

function best(points: Point[], score: (point: Point) => number): Point | undefined {
  return points.reduce<Point | undefined>((top, point) => (!top || score(point) > score(top) ? point : top), undefined);
}

export async function trunkOf(run: StoredRun, frame: FrameEntry, angle: number | 'auto', root?: Point): Promise<Trunk> {
  const plane = planeOfTip(straighten(await readSolid(run, frame)));
  const points = contourLines(plane.grid, plane.values, 0).flatMap((contour) => pointsOf(contour.points));
  let heading = angle === 'auto' ? 0 : angle;
  if (angle === 'auto' && root) {
    const reach = ([x, y]: Point): number => Math.hypot(x - root[0], y - root[1]);
    const [x, y] = best(points, (point) => (point[0] - root[0] >= SECTOR * reach(point) ? reach(point) : 0)) ?? root;
    // A tip within a cell of the seed's row grows along x: the offset is only that of the samples.
    if (Math.abs(y - root[1]) > plane.grid.spacing[1]) heading = Math.atan2(y - root[1], x - root[0]);
  }
  const axis: Point = [Math.cos(heading), Math.sin(heading)];
  const tip = best(points, ([x, y]) => x * axis[0] + y * axis[1]);
  if (!tip) throw new InputError('frame', 'This frame has no interface.', 'Choose a frame in which a crystal grows.');
  return { plane, tip, axis, root };
}

/** The point at `ahead` along the trunk from its tip, and `aside` to its left. */
export function placeOn({ tip, axis }: Trunk, ahead: number, aside: number): Point {
  return [tip[0] + ahead * axis[0] - aside * axis[1], tip[1] + ahead * axis[1] + aside * axis[0]];
}

/** The cells around a point, continued through the walls, so that a tip on a wall has both of its flanks. */
function windowAround({ grid, values }: Field, centre: Point, reach: number): Field {
  const [columns, rows] = [0, 1].map((axis) => {
    const half = Math.min(reach, grid.cells[axis]);
    return Array.from({ length: 2 * half }, (_, index) => cellAt(grid, axis, centre[axis]) - half + index);
  });
  const window: Grid = {
    cells: [columns.length, rows.length],
    spacing: grid.spacing,
    origin: [coordinateOf(grid, 0, columns[0] - 0.5), coordinateOf(grid, 1, rows[0] - 0.5)],
    walls: [0, 1].map(() => ['fixed', 'fixed']),
  };
  const sources = columns.map((cell) => foldedCell(grid, 0, cell));
  const copy = new Float32Array(columns.length * rows.length);
  rows.forEach((row, j) => {
    const start = grid.cells[0] * foldedCell(grid, 1, row);
    for (let i = 0; i < sources.length; i++) copy[i + j * sources.length] = values[start + sources[i]];
  });
  return { grid: window, values: copy };
}

/** One Newton step from a vertex of the contour to the zero of the cubic interpolant. */
function refined(plane: Field, [x, y]: Point): Point {
  const step = plane.grid.spacing[0] / 100;
  const value = cubicAt(plane, x, y);
  const slope = [cubicAt(plane, x + step, y), cubicAt(plane, x, y + step)].map((next) => (next - value) / step);
  const move = -value / (slope[0] ** 2 + slope[1] ** 2);
  const isSmall = Math.abs(move) * Math.hypot(...slope) < plane.grid.spacing[0] / 2;
  return isSmall ? [x + move * slope[0], y + move * slope[1]] : [x, y];
}

/** The interface on both flanks of the tip, as [ahead, aside], for as far as it keeps widening and falling back. */
export function flanksOf(trunk: Trunk, cells = WINDOW): Point[] {
  const { tip, axis } = trunk;
  const { grid, values } = windowAround(trunk.plane, tip, cells);
  const local = ([x, y]: Point): Point => inArmFrame(axis, x - tip[0], y - tip[1]);
  const lines = contourLines(grid, values, 0).map(({ points, closed }) => ({
    points: pointsOf(closed ? points.slice(2) : points).map(local),
    closed,
  }));
  const nearest = best(
    lines.flatMap(({ points }) => points),
    (point) => -Math.hypot(...point),
  );
  const line = lines.find(({ points }) => points.includes(nearest!));
  if (!line) return [];
  const { points, closed } = line;
  const start = points.indexOf(nearest!);
  const flank = (step: number): Point[] => {
    const walked = [points[start]];
    for (let at = start + step, deepest = 0; walked.length < points.length; at += step) {
      const next = points[closed ? (at + points.length) % points.length : at];
      // The solid is on a contour's left, so walking on from the tip leads to the trunk's left.
      if (!next || (next[1] - walked.at(-1)![1]) * step < 0 || next[0] > deepest + grid.spacing[0] / 2) break;
      walked.push(next);
      deepest = Math.min(deepest, next[0]);
    }
    return walked;
  };
  const flanks = [...flank(-1).reverse(), ...flank(1).slice(1)];
  return flanks.map((point) => local(refined(trunk.plane, placeOn(trunk, ...point))));
}
