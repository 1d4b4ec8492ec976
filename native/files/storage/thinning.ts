import { type Box, cellCount, type Grid, type Samples, sizeOf, type Triple, triple } from '#core/language/grid/grid.ts';

/** Every `stride`-th cell of a box along each axis, from its first. */
export interface Selection {
  box: Box;
  stride: number;
}

export function countsOf({ box, stride }: Selection): Triple {
  return triple((axis) => Math.ceil(sizeOf(box)[axis] / stride));
}

export function selectAtMost(box: Box, maxSamples: number): Selection {
  let stride = 1;
  while (cellCount(countsOf({ box, stride })) > Math.max(1, maxSamples)) stride++;
  return { box, stride };
}

/** The grid on which the selected samples keep their places. */
export function gridOfSelection(grid: Grid, selection: Selection): Grid {
  const counts = countsOf(selection);
  const strides = counts.map((count) => (count > 1 ? selection.stride : 1));
  return {
    cells: grid.cells.map((_, axis) => counts[axis]),
    spacing: grid.spacing.map((spacing, axis) => spacing * strides[axis]),
    origin: grid.origin.map(
      (origin, axis) => origin + (selection.box.from[axis] + (1 - strides[axis]) / 2) * grid.spacing[axis],
    ),
    walls: grid.walls,
  };
}

/** `count` selected cells of one row: the index of the first among a part's samples, and among the selected ones. */
export interface Row {
  source: number;
  target: number;
  count: number;
}

/** The selected cells that lie in `part`, in storage order. */
export function* rowsOf(selection: Selection, part: Box): Generator<Row> {
  const { box, stride } = selection;
  const [counts, size] = [countsOf(selection), sizeOf(part)];
  const indexAt = (axis: number, cell: number): number =>
    Math.min(counts[axis], Math.max(0, Math.ceil((cell - box.from[axis]) / stride)));
  const [first, end] = [part.from, part.to].map((corner) => triple((axis) => indexAt(axis, corner[axis])));
  const local = (axis: number, index: number): number => box.from[axis] + index * stride - part.from[axis];
  if (end[0] <= first[0]) return;
  for (let k = first[2]; k < end[2]; k++) {
    for (let j = first[1]; j < end[1]; j++) {
      yield {
        source: (local(2, k) * size[1] + local(1, j)) * size[0] + local(0, first[0]),
        target: (k * counts[1] + j) * counts[0] + first[0],
        count: end[0] - first[0],
      };
    }
  }
}

export function copyRow(from: Samples, to: Samples, { source, target, count }: Row, stride: number): void {
  if (stride === 1 && count > 16) to.set(from.subarray(source, source + count), target);
  else for (let index = 0; index < count; index++) to[target + index] = from[source + index * stride];
}
