export type Triple = readonly [number, number, number];
export type Samples = Float32Array | Float64Array;
export type Wall = 'mirror' | 'periodic' | 'fixed';

/** A uniform grid. Each list has one entry for each dimension. Samples are stored with x fastest, then y, then z. */
export interface Grid {
  cells: readonly number[];
  spacing: readonly number[];
  /** The lower corner of the first cell: sample i lies at origin + (i + ½) spacing. */
  origin: readonly number[];
  /** The lower and the upper wall of each axis. */
  walls: readonly (readonly [Wall, Wall])[];
}

/** The cells from `from` up to, but not including, `to`. Unused axes run from 0 to 1. */
export interface Box {
  from: Triple;
  to: Triple;
}

/** Fields at one moment. A moving window shifts or lengthens the grid from frame to frame. */
export interface Frame {
  step: number;
  time: number;
  grid: Grid;
  fields: Record<string, Samples>;
}

/** A field's value at a point, in the units of the case. Unused coordinates are zero. */
export type Sampler = (x: number, y: number, z: number) => number;

export function triple(entry: (axis: number) => number): Triple {
  return [entry(0), entry(1), entry(2)];
}

export function wholeBox(cells: readonly number[]): Box {
  return { from: [0, 0, 0], to: triple((axis) => cells[axis] ?? 1) };
}

export function sizeOf({ from, to }: Box): Triple {
  return triple((axis) => Math.max(0, to[axis] - from[axis]));
}

export function cellCount(cells: readonly number[]): number {
  return cells.reduce((product, count) => product * count, 1);
}

export function volumeOf(box: Box): number {
  return cellCount(sizeOf(box));
}

export function intersect(a: Box, b: Box): Box {
  return {
    from: triple((axis) => Math.max(a.from[axis], b.from[axis])),
    to: triple((axis) => Math.min(a.to[axis], b.to[axis])),
  };
}

export function withRange(box: Box, axis: number, from: number, to: number): Box {
  return { from: triple((a) => (a === axis ? from : box.from[a])), to: triple((a) => (a === axis ? to : box.to[a])) };
}

/** Cuts a box along its slowest axis into pieces of about `cells` cells, which follow one another in storage order. */
export function slicesOf(box: Box, cells: number): Box[] {
  const size = sizeOf(box);
  const axis = size[2] > 1 ? 2 : size[1] > 1 ? 1 : 0;
  const thickness = Math.max(1, Math.floor((cells * size[axis]) / volumeOf(box)));
  return Array.from({ length: Math.ceil(size[axis] / thickness) }, (_, index) => {
    const from = box.from[axis] + index * thickness;
    return withRange(box, axis, from, Math.min(from + thickness, box.to[axis]));
  });
}

/** Copies the cells that two boxes share, from samples that fill one into samples that fill the other. */
export function copyOverlap(source: Samples, sourceBox: Box, target: Samples, targetBox: Box): void {
  const shared = intersect(sourceBox, targetBox);
  if (volumeOf(shared) === 0) return;
  const { from, to } = shared;
  const rowStart = (box: Box, j: number, k: number): number =>
    ((k - box.from[2]) * (box.to[1] - box.from[1]) + j - box.from[1]) * (box.to[0] - box.from[0]) +
    (from[0] - box.from[0]);
  for (let k = from[2]; k < to[2]; k++) {
    for (let j = from[1]; j < to[1]; j++) {
      const start = rowStart(sourceBox, j, k);
      target.set(source.subarray(start, start + to[0] - from[0]), rowStart(targetBox, j, k));
    }
  }
}

export function coordinateOf(grid: Grid, axis: number, index: number): number {
  return axis < grid.cells.length ? grid.origin[axis] + (index + 0.5) * grid.spacing[axis] : 0;
}

/** Fills `values`, which has a place for each cell of the box. */
export function sampleInto<Values extends Samples>(values: Values, grid: Grid, sampler: Sampler, box: Box): Values {
  const { from, to } = box;
  const [origin, spacing] = [grid.origin[0], grid.spacing[0]];
  let index = 0;
  for (let k = from[2]; k < to[2]; k++) {
    for (let j = from[1]; j < to[1]; j++) {
      const [y, z] = [coordinateOf(grid, 1, j), coordinateOf(grid, 2, k)];
      for (let i = from[0]; i < to[0]; i++) values[index++] = sampler(origin + (i + 0.5) * spacing, y, z);
    }
  }
  return values;
}

export function sampleOn(grid: Grid, sampler: Sampler, box: Box = wholeBox(grid.cells)): Float64Array {
  return sampleInto(new Float64Array(volumeOf(box)), grid, sampler, box);
}

export function sidesOf({ cells, spacing }: Pick<Grid, 'cells' | 'spacing'>): number[] {
  return cells.map((count, axis) => count * spacing[axis]);
}
