import { coordinateOf, triple } from '#core/language/grid/grid.ts';
import { cellVolume, type Field, sideOf } from './sampling.ts';

/** A connected body of solid. */
export interface Body {
  /** Inside the domain. */
  volume: number;
  /** How many such parts make the whole body: 2 for each axis on which a mirror wall cuts it. */
  parts: number;
  /** Of the whole body. */
  centre: number[];
  /** It reaches right across the domain, so it has no size of its own. */
  spans: boolean;
}

/** `layers` counts, for each axis, the body's cells in each layer across that axis. */
function bodyOf({ grid }: Field, count: number, layers: Map<number, number>[]): Body {
  const body: Body = { volume: count * cellVolume(grid), parts: 1, centre: [], spans: false };
  grid.cells.forEach((cells, axis) => {
    const [occupied, walls] = [layers[axis], grid.walls[axis]];
    const spans = occupied.size === cells;
    const wall = [0, cells - 1].findIndex((layer, end) => walls[end] === 'mirror' && occupied.has(layer));
    // The layers past a gap belong before the first one: the body runs through the periodic wall.
    let gap = 0;
    while (walls[0] === 'periodic' && occupied.has(gap)) gap++;
    let sum = 0;
    for (const [layer, weight] of occupied) sum += weight * (gap > 0 && layer > gap ? layer - cells : layer);
    const mean = sum / count < -0.5 ? sum / count + cells : sum / count;
    const mirrored = wall >= 0 && !spans;
    body.centre.push(mirrored ? grid.origin[axis] + wall * sideOf(grid, axis) : coordinateOf(grid, axis, mean));
    body.parts *= mirrored ? 2 : 1;
    body.spans ||= spans;
  });
  return body;
}

/** Joins positive cells that share a face, across periodic walls too. The largest body comes first. */
export function bodiesOf(field: Field): Body[] {
  const { grid, values } = field;
  const size = triple((axis) => grid.cells[axis] ?? 1);
  const strides = [1, size[0], size[0] * size[1]];
  const periodic = grid.walls.map(([lower]) => lower === 'periodic');
  const seen = new Uint8Array(values.length);
  const queue = new Int32Array(values.length);
  const tallies = grid.cells.map((cells) => new Int32Array(cells));
  const bodies: Body[] = [];
  let count = 0;
  const visit = (cell: number): void => {
    if (seen[cell] || !(values[cell] > 0)) return;
    seen[cell] = 1;
    queue[count++] = cell;
  };

  for (let start = 0; start < values.length; start++) {
    count = 0;
    visit(start);
    if (count === 0) continue;
    const touched: number[][] = grid.cells.map(() => []);
    for (let head = 0; head < count; head++) {
      const cell = queue[head];
      for (let axis = 0; axis < touched.length; axis++) {
        const stride = strides[axis];
        const last = size[axis] - 1;
        const layer = Math.floor(cell / stride) % size[axis];
        if (tallies[axis][layer] === 0) touched[axis].push(layer);
        tallies[axis][layer]++;
        if (layer > 0) visit(cell - stride);
        else if (periodic[axis]) visit(cell + last * stride);
        if (layer < last) visit(cell + stride);
        else if (periodic[axis]) visit(cell - last * stride);
      }
    }
    const layers = touched.map((list, axis) => new Map(list.map((layer) => [layer, tallies[axis][layer]])));
    touched.forEach((list, axis) => list.forEach((layer) => (tallies[axis][layer] = 0)));
    bodies.push(bodyOf(field, count, layers));
  }
  return bodies.sort((a, b) => b.volume * b.parts - a.volume * a.parts);
}
