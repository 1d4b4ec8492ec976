import { type Box, type Grid, intersect, triple, type Triple, wholeBox } from './grid.ts';

/** An offset, taken the short way round an axis with this period. A period of zero means that it has none. */
export function shortWay(offset: number, period: number): number {
  return period ? offset - period * Math.round(offset / period) : offset;
}

/** The distance between two points, the short way round where the walls are periodic. */
export function distanceOn({
  cells,
  spacing,
  walls,
}: Grid): (centre: Triple, x: number, y: number, z: number) => number {
  const periods = triple((axis) => (walls[axis]?.[0] === 'periodic' ? cells[axis] * spacing[axis] : 0));
  const squared = (offset: number, period: number): number => shortWay(offset, period) ** 2;
  return (centre, x, y, z) =>
    Math.sqrt(
      squared(x - centre[0], periods[0]) + squared(y - centre[1], periods[1]) + squared(z - centre[2], periods[2]),
    );
}

/** The cells of the grid that lie within a distance of a point along each axis. */
export function boxAround({ cells, origin, spacing }: Grid, centre: Triple, reach: number): Box {
  const cell = (axis: number, offset: number): number =>
    axis < cells.length ? Math.floor((centre[axis] + offset - origin[axis]) / spacing[axis]) : 0;
  const box = { from: triple((axis) => cell(axis, -reach)), to: triple((axis) => cell(axis, reach) + 1) };
  return intersect(box, wholeBox(cells));
}
