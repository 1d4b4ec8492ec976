import { Matrix, solve } from 'ml-matrix';
import { cellAt, planeOf } from '#core/language/grid/cells.ts';
import { boxAround } from '#core/language/grid/distance.ts';
import { type Box, coordinateOf, type Grid, sizeOf, type Triple, triple } from '#core/language/grid/grid.ts';
import { crossingsOf } from '#core/numerics/measure/front.ts';
import type { Front } from '../stored-run.ts';
import { dot, type Fields, pointIn, readDepth } from './fields.ts';

/** In cells: the cap that gives the radius, and how far the solid found may be from where the tip should be. */
const CAP = 2.3;
const MISS = 1.5;

/** An arm that points along x may have left its axis, and a front has none, so the plane of the tip is searched. */
export async function findApex(fields: Fields, front: Front, onAxis: Triple, along: Triple): Promise<Triple> {
  const { grid } = fields;
  if (along[0] !== 1) return onAxis;
  const plane = planeOf(grid, 0, cellAt(grid, 0, onAxis[0] - grid.spacing[0] / 2));
  const depth = await readDepth(fields, front, plane);
  const deepest = depth.reduce((best, value, index) => (value > depth[best] ? index : best), 0);
  const [, y, z] = pointIn(grid, plane, deepest);
  return [onAxis[0], y, z];
}

/** Where the front passes between neighbouring cells. */
function crossingsIn(grid: Grid, box: Box, depth: Float64Array): Triple[] {
  return grid.cells
    .flatMap((_, axis) => crossingsOf(depth, 0, sizeOf(box), axis))
    .sort((a, b) => a.cell - b.cell)
    .map(({ place }) => triple((axis) => coordinateOf(grid, axis, box.from[axis] + place[axis])));
}

/** With their images in the lower and the upper mirror walls. */
function unfolded({ walls, origin, cells, spacing }: Grid, points: Triple[]): Triple[] {
  return walls.reduce((known, sides, axis) => {
    const images = sides.flatMap((kind, side) => {
      const wall = origin[axis] + side * cells[axis] * spacing[axis];
      return kind === 'mirror'
        ? known.map((point) => triple((a) => (a === axis ? 2 * wall - point[a] : point[a])))
        : [];
    });
    return [...known, ...images];
  }, points);
}

/** Of the sphere or circle that fits the front about the apex, which serves in 3-D too. NaN for no convex tip. */
export async function radiusAt(fields: Fields, front: Front, apex: Triple, along: Triple): Promise<number> {
  const { grid } = fields;
  const [spacing] = grid.spacing;
  const box = boxAround(grid, apex, (CAP + MISS + 1) * spacing);
  if (grid.cells.length === 1 || sizeOf(box).includes(0)) return NaN;
  const offsets = (points: Triple[], from: Triple): Triple[] =>
    points.map((point) => triple((axis) => (point[axis] - from[axis]) / spacing));
  const points = crossingsIn(grid, box, await readDepth(fields, front, box));
  const foremost = points.reduce((best, point) => (dot(point, along) > dot(best, along) ? point : best), points[0]);
  if (!foremost || Math.abs(dot(offsets([foremost], apex)[0], along)) > MISS) return NaN;
  const cap = offsets(unfolded(grid, points), foremost).filter((offset) => dot(offset, offset) <= CAP ** 2);
  if (cap.length <= grid.cells.length + 1) return NaN;
  // The terms across the arm let the true apex lie beside the foremost crossing.
  const heights = cap.map((offset) => dot(offset, along));
  const terms = cap.map((offset, row) => [
    dot(offset, offset),
    1,
    ...grid.cells.map((_, axis) => offset[axis] - heights[row] * along[axis]),
  ]);
  const bend = solve(new Matrix(terms), Matrix.columnVector(heights), true).get(0, 0);
  return bend < 0 ? (-0.5 * spacing) / bend : NaN;
}
