import {
  type Box,
  copyOverlap,
  type Frame,
  type Grid,
  volumeOf,
  wholeBox,
  withRange,
} from '#core/language/grid/grid.ts';

/** The two axes that a cut across `normal` shows, the horizontal one first. */
export function planeAxes(normal: number): number[] {
  return [0, 1, 2].filter((axis) => axis !== normal);
}

/** The grid seen along some of its axes. */
export function gridAlong(grid: Grid, axes: readonly number[]): Grid {
  const pick = <Entry>(list: readonly Entry[]): Entry[] => axes.map((axis) => list[axis]);
  return { cells: pick(grid.cells), spacing: pick(grid.spacing), origin: pick(grid.origin), walls: pick(grid.walls) };
}

/** The cell that holds a coordinate, or the nearest one. */
export function cellAt({ cells, origin, spacing }: Grid, axis: number, coordinate: number): number {
  return Math.min(cells[axis] - 1, Math.max(0, Math.floor((coordinate - origin[axis]) / spacing[axis])));
}

function planeBox(grid: Grid, normal: number, cell: number): Box {
  return withRange(wholeBox(grid.cells), normal, cell, cell + 1);
}

/** One plane of cells of a 3-D frame, as a 2-D frame. */
export function sliceFrame({ step, time, grid, fields }: Frame, normal: number, cell: number): Frame {
  const box = planeBox(grid, normal, cell);
  const planes = Object.entries(fields).map(([name, values]) => {
    const plane = new (values instanceof Float32Array ? Float32Array : Float64Array)(volumeOf(box));
    copyOverlap(values, wholeBox(grid.cells), plane, box);
    return [name, plane] as const;
  });
  return { step, time, grid: gridAlong(grid, planeAxes(normal)), fields: Object.fromEntries(planes) };
}
