import { planeOf } from '#core/language/grid/cells.ts';
import { copyOverlap, type Frame, type Grid, volumeOf, wholeBox } from '#core/language/grid/grid.ts';

/** The two axes that a cut across `normal` shows, the horizontal one first. */
export function planeAxes(normal: number): number[] {
  return [0, 1, 2].filter((axis) => axis !== normal);
}

/** The grid seen along some of its axes. */
export function gridAlong(grid: Grid, axes: readonly number[]): Grid {
  const pick = <Entry>(list: readonly Entry[]): Entry[] => axes.map((axis) => list[axis]);
  return { cells: pick(grid.cells), spacing: pick(grid.spacing), origin: pick(grid.origin), walls: pick(grid.walls) };
}

/** One plane of cells of a 3-D frame, as a 2-D frame. */
export function sliceFrame({ step, time, grid, fields }: Frame, normal: number, cell: number): Frame {
  const box = planeOf(grid, normal, cell);
  const planes = Object.entries(fields).map(([name, values]) => {
    const plane = new (values instanceof Float32Array ? Float32Array : Float64Array)(volumeOf(box));
    copyOverlap(values, wholeBox(grid.cells), plane, box);
    return [name, plane] as const;
  });
  return { step, time, grid: gridAlong(grid, planeAxes(normal)), fields: Object.fromEntries(planes) };
}
