import { coordinateOf, type Grid } from '#core/language/grid/grid.ts';
import { number } from '#core/language/parameters/spec.ts';
import { deviationOf, gapsOf, meanOf } from '#core/numerics/measure/fit.ts';
import { foldedCell, frontHeights, sideOf } from '#core/numerics/measure/sampling.ts';
import { gridAlong } from '../view/slice.ts';
import { straighten } from './area.ts';
import { column, defineMeasurement, lacksArms, reading, readSolid } from './measurement.ts';

const cellOf = ({ cells }: Grid, row: number): number[] => [row % cells[0], Math.floor(row / cells[0])];

function neighbourOf(across: Grid, row: number, axis: number, step: number): number {
  const cell = cellOf(across, row);
  cell[axis] = foldedCell(across, axis, cell[axis] + step);
  return cell[0] + across.cells[0] * cell[1];
}

/** Each summit's height above the pass that leads to a higher one, found by lowering a flood. */
function prominences(across: Grid, heights: Float64Array): Map<number, number> {
  const order = [...heights.keys()].sort((a, b) => heights[b] - heights[a]);
  const summits = new Int32Array(heights.length).fill(-1);
  const summitOf = (row: number): number => {
    while (summits[row] !== row) row = summits[row] = summits[summits[row]];
    return row;
  };
  const found = new Map([[order[0], heights[order[0]] - heights[order.at(-1)!]]]);
  for (const row of order) {
    summits[row] = row;
    for (const neighbour of across.cells.flatMap((_, axis) =>
      [-1, 1].map((by) => neighbourOf(across, row, axis, by)),
    )) {
      if (summits[neighbour] < 0) continue;
      const [a, b] = [summitOf(neighbour), summitOf(row)];
      if (a === b) continue;
      const [high, low] = heights[a] > heights[b] || (heights[a] === heights[b] && b !== order[0]) ? [a, b] : [b, a];
      if (heights[low] > heights[row]) found.set(low, heights[low] - heights[row]);
      summits[low] = high;
    }
  }
  return found;
}

interface Arm {
  /** Of its tip. */
  position: number[];
  /** The share of it that is inside the domain: a half on a mirror wall. */
  share: number;
}

function armAt(across: Grid, heights: Float64Array, row: number): Arm {
  const arm = { position: [heights[row]], share: 1 };
  across.cells.forEach((_, axis) => {
    const sides = [-1, 1].map((step) => neighbourOf(across, row, axis, step));
    const [before, after] = sides.map((side) => heights[side] - heights[row]);
    const vertex = (before - after) / (2 * (before + after)) || 0;
    arm.position.push(coordinateOf(across, axis, cellOf(across, row)[axis] + vertex));
    if (sides.includes(row)) arm.share /= 2;
  });
  return arm;
}

export const primarySpacing = defineMeasurement({
  id: 'primary-spacing',
  title: 'Primary arm spacing',
  method:
    'Finds the tips of a front that grows along x. In 2-D the spacing is the mean distance between neighbours; ' +
    'in 3-D it is the root of the cross-section for each tip.',
  lacks: lacksArms,
  options: () => ({
    prominence: number({
      label: 'Least prominence',
      help: 'A tip counts if it stands out by this share of the front’s depth. Side branches stand out less.',
      above: 0,
      max: 1,
      default: 0.3,
    }),
  }),
  async measure(run, frame, { prominence }) {
    const solid = straighten(await readSolid(run, frame));
    const { grid } = solid;
    const unit = run.simulation.units.length;
    const across = gridAlong(grid, [...grid.cells.keys()].slice(1));
    const heights = frontHeights(solid).map((height) => Math.max(height, grid.origin[0]));
    const summits = [...prominences(across, heights)];
    const least = Math.max(prominence * summits[0][1], grid.spacing[0] / 2);
    const rows = summits.filter(([, rise]) => rise >= least).map(([row]) => row);
    const arms = rows.sort((a, b) => a - b).map((row) => armAt(across, heights, row));

    const section = across.cells.reduce((product, _, axis) => product * sideOf(across, axis), 1);
    const count = arms.reduce((sum, { share }) => sum + share, 0);
    const inner = across.cells.length === 1 ? arms.filter(({ share }) => share === 1) : [];
    const gaps = gapsOf(inner.map(({ position }) => position[1]));
    const wraps = across.walls[0][0] === 'periodic';
    if (wraps && gaps.length) gaps.push(section - gaps.length * meanOf(gaps));
    const spacing = gaps.length ? meanOf(gaps) : (section / count) ** (1 / across.cells.length);
    const tips = grid.cells.map((_, axis) => arms.map(({ position }) => position[axis]));
    return {
      readings: [
        reading('spacing', 'Primary spacing', arms.length ? spacing : NaN, unit),
        reading('deviation', 'Standard deviation', deviationOf(gaps), unit),
        reading('count', 'Tips', arms.length),
      ],
      table: { title: 'Tips', columns: tips.map((along, axis) => column('xyz'[axis], 'xyz'[axis], along, unit)) },
      marks: grid.cells.length === 2 ? arms.map(({ position: [x, y] }) => [grid.origin[0], y, x, y]) : [],
      notes: [
        ...(arms.length === 0 ? ['The front is flat, or there is none.'] : []),
        ...(arms.length === 1 ? ['There is one tip only: this is the distance to its image, set by the box.'] : []),
      ],
    };
  },
});
