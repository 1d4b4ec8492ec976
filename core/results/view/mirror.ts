import { cellCount, type Frame, type Grid, type Samples, triple, type Triple } from '#core/language/grid/grid.ts';

/** The axes whose lower wall is a plane of symmetry. A window that has moved on from `start` has left that plane. */
export function mirrorAxes(grid: Grid, start: Grid = grid): number[] {
  const inPlace = (axis: number): boolean => Math.abs(grid.origin[axis] - start.origin[axis]) < grid.spacing[axis] / 2;
  return [...grid.cells.keys()].filter((axis) => grid.walls[axis][0] === 'mirror' && inPlace(axis));
}

/** The sign of each axis in every image of the domain, the domain itself first. */
export function reflections(axes: readonly number[]): Triple[] {
  return Array.from({ length: 2 ** axes.length }, (_, image) =>
    triple((axis) => (axes.includes(axis) && (image >> axes.indexOf(axis)) & 1 ? -1 : 1)),
  );
}

export function mirrorGrid(grid: Grid, axes: readonly number[]): Grid {
  const { cells, spacing, origin, walls } = grid;
  return {
    spacing,
    cells: cells.map((count, axis) => (axes.includes(axis) ? 2 * count : count)),
    origin: origin.map((corner, axis) => (axes.includes(axis) ? corner - cells[axis] * spacing[axis] : corner)),
    walls: walls.map((pair, axis) => (axes.includes(axis) ? [pair[1], pair[1]] : pair)),
  };
}

/** For each cell along an axis of the mirrored grid, the cell that it is an image of. */
function sourcesAlong(count: number, mirrored: boolean): number[] {
  const own = Array.from({ length: count }, (_, index) => index);
  return mirrored ? [...own.toReversed(), ...own] : own;
}

/** The frame with its images across the lower walls of `axes`. */
export function mirrorFrame(frame: Frame, axes: readonly number[] = mirrorAxes(frame.grid)): Frame {
  if (axes.length === 0) return frame;
  const grid = mirrorGrid(frame.grid, axes);
  const size = triple((axis) => frame.grid.cells[axis] ?? 1);
  const [columns, rows, planes] = size.map((count, axis) => sourcesAlong(count, axes.includes(axis)));
  const mirrored = (values: Samples): Samples => {
    const whole = new (values instanceof Float32Array ? Float32Array : Float64Array)(cellCount(grid.cells));
    let index = 0;
    for (const k of planes) {
      for (const j of rows) for (const i of columns) whole[index++] = values[i + size[0] * (j + size[1] * k)];
    }
    return whole;
  };
  const fields = Object.fromEntries(Object.entries(frame.fields).map(([name, values]) => [name, mirrored(values)]));
  return { step: frame.step, time: frame.time, grid, fields };
}
