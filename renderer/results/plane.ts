import { cellAt } from '#core/language/grid/cells.ts';
import { type Box, type Frame, type Grid, triple, volumeOf, wholeBox, withRange } from '#core/language/grid/grid.ts';
import type { FrameView } from '#core/project/stored-run.ts';
import { MAX_CELLS_PER_AXIS } from '#core/simulation/sections.ts';
import { gridAlong, planeAxes, sliceFrame } from '#core/results/view/slice.ts';
import type { Region } from './map.ts';
import { fetchFrame, type FrameWish } from './pane.ts';

/** About as many as a screen shows. A 1024² grid is read whole. */
const MAP_SAMPLES = 1100 ** 2;

/** The plane of a map: the whole of a 2-D run, or a layer of cells across `normal` in 3-D. */
export interface Cut {
  normal: number;
  cell: number;
}

export interface Plane extends Frame, Pick<FrameView, 'onMesh'> {
  /** The whole plane on disk. */
  stored: Grid;
  /** The whole frame on disk, in all its dimensions. */
  source: Grid;
}

/** The cell at a share, from 0 to 1, of an axis. */
export function cellOfShare(grid: Grid, axis: number, share: number): number {
  return Math.round(share * ((grid.cells[axis] ?? 1) - 1));
}

/** Open-ended within the plane, since a moving window may lengthen the grid. */
function boxOfCut({ normal, cell }: Cut): Box {
  return withRange(wholeBox(triple(() => 2 ** 10 * MAX_CELLS_PER_AXIS)), normal, cell, cell + 1);
}

function planeOf(view: FrameView, { normal, cell }: Cut): Plane {
  const { grid, stored } = view;
  if (grid.cells.length === 2) return { ...view, source: stored };
  const depth = stored.origin[normal] + (cell + 0.5) * stored.spacing[normal];
  const flat = sliceFrame(view, normal, cellAt(grid, normal, depth));
  return { ...flat, stored: gridAlong(stored, planeAxes(normal)), source: stored };
}

export async function fetchPlane(wish: FrameWish, cut: Cut): Promise<Plane> {
  return planeOf(await fetchFrame({ box: boxOfCut(cut), maxSamples: MAP_SAMPLES, ...wish }), cut);
}

/** The cells of a region, if reading them again would show more than `plane` does. */
export function detailBox(plane: Plane, cut: Cut, { from, to }: Region): Box | undefined {
  const box = planeAxes(cut.normal).reduce((part, axis, along) => {
    const [first, last] = [from, to].map((corner) => cellAt(plane.stored, along, corner[along]));
    return withRange(part, axis, Math.max(0, first - 2), Math.min(plane.stored.cells[along], last + 3));
  }, boxOfCut(cut));
  const stride = Math.ceil(Math.sqrt(volumeOf(box) / MAP_SAMPLES));
  return stride < Math.round(plane.grid.spacing[0] / plane.stored.spacing[0]) ? box : undefined;
}
