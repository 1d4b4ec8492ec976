import { cellAt, planeOf } from '#core/language/grid/cells.ts';
import { boxAround, shortWay } from '#core/language/grid/distance.ts';
import { type Box, coordinateOf, type Grid, sidesOf, sizeOf, triple, type Triple } from '#core/language/grid/grid.ts';
import type { Simulation } from '#core/simulation/simulation.ts';
import type { Layer, Tip } from '#core/simulation/validity.ts';
import type { Front } from '../stored-run.ts';
import { type Fields, readDepth } from './fields.ts';
import { inPercent, type Verdict } from './finding.ts';

/** A boundary layer has reached a wall when it has this share of its height there. */
const FELT = 0.1;
/** The last cells of a window have just come in fresh, so it is judged this many from its end. */
const FRESH_CELLS = 12;
/** In cells: how far from the apex the boundary layer has its peak, and how far behind it counts as abreast. */
const [PEAK, ABREAST] = [8, 2];

/** The tip as it is now. */
export interface Growth {
  tip: Tip;
  front: Front;
  position: number;
  speed: number;
  /** Known only where the tip has a direction. */
  apex?: Triple;
}

interface Wall {
  axis: number;
  cells: Box;
  coordinate: number;
  isFixed: boolean;
  isWindowEnd: boolean;
  name: string;
}

/** A mirror through the seed is a plane of symmetry. A periodic axis has its mirror halfway to the seed's image. */
function wallsOf(grid: Grid, { initial }: Simulation, { tip, front }: Growth): Wall[] {
  const sides = sidesOf(grid);
  const startsSolid = (axis: number, coordinate: number): boolean =>
    initial(front.field)(...triple((a) => (a === axis ? coordinate : tip.from[a]))) > front.level ===
    (front.solid === 'above');
  return grid.walls.flatMap((kinds, axis) =>
    kinds.flatMap((kind, side): Wall[] => {
      const isAhead = axis === 0 && side === 1;
      const isWindowEnd = isAhead && tip.window !== undefined;
      if (!isAhead && (tip.spansBox || (axis === 0 && tip.window))) return [];
      const [letter, start, last] = ['xyz'[axis], grid.origin[axis], grid.cells[axis] - 1];
      if (kind === 'periodic') {
        const coordinate = start + sides[axis] / 2 + shortWay(tip.from[axis] - start, sides[axis]);
        const cells = planeOf(grid, axis, cellAt(grid, axis, coordinate));
        const name = `the crystal’s periodic image along ${letter}`;
        return side === 1 ? [{ axis, cells, coordinate, isFixed: false, isWindowEnd, name }] : [];
      }
      const coordinate = start + side * sides[axis];
      if (kind === 'mirror' && !isWindowEnd && !tip.spansBox && startsSolid(axis, coordinate)) return [];
      const inset = isWindowEnd && !tip.window?.isOpen ? Math.min(FRESH_CELLS, last >> 3) : 0;
      const cells = planeOf(grid, axis, side * (last - inset));
      const name = isWindowEnd ? 'the far end' : `the ${side ? 'upper' : 'lower'} ${letter} wall`;
      return [{ axis, cells, coordinate, isFixed: kind === 'fixed', isWindowEnd, name }];
    }),
  );
}

/** The samples of a wall that are abreast of the tip or ahead of it. What lies behind a tip hardly acts on it. */
function aheadOf(grid: Grid, { cells }: Wall, { tip: { from, along }, position }: Growth): (index: number) => boolean {
  if (!along) return () => true;
  const size = sizeOf(cells);
  const [xs, ys, zs] = size.map((count, axis) =>
    Array.from({ length: count }, (_, index) => {
      const offset = coordinateOf(grid, axis, cells.from[axis] + index) - from[axis];
      const isPeriodic = grid.walls[axis]?.[0] === 'periodic';
      return isPeriodic ? Math.abs(along[axis] * shortWay(offset, sidesOf(grid)[axis])) : along[axis] * offset;
    }),
  );
  const least = position - ABREAST * grid.spacing[0];
  return (index) =>
    xs[index % size[0]] + ys[Math.floor(index / size[0]) % size[1]] + zs[Math.floor(index / size[0] / size[1])] >=
    least;
}

function rangeOf(values: ArrayLike<number>, counts: (index: number) => boolean = () => true): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (let index = 0; index < values.length; index++) {
    if (!counts(index)) continue;
    low = Math.min(low, values[index]);
    high = Math.max(high, values[index]);
  }
  return [low, high];
}

/** The melt as it starts, in the corner farthest from the seed. */
function farValueOf({ grid, initial }: Simulation, { from }: Tip, field: string): number {
  const isLow = (axis: number): boolean => 2 * cellAt(grid, axis, from[axis]) < grid.cells[axis];
  const farthest = (axis: number): number =>
    grid.walls[axis]?.[0] === 'periodic'
      ? (cellAt(grid, axis, from[axis]) + grid.cells[axis] / 2) % grid.cells[axis]
      : Number(isLow(axis)) * (grid.cells[axis] - 1);
  return initial(field)(...triple((axis) => coordinateOf(grid, axis, farthest(axis))));
}

/** How much of a layer's height is felt at a wall. */
async function shareAt(
  wall: Wall,
  layer: Layer,
  fields: Fields,
  simulation: Simulation,
  growth: Growth,
): Promise<number> {
  const { grid } = fields;
  const { tip, apex, speed } = growth;
  const far = farValueOf(simulation, tip, layer.field);
  const [low, high] = rangeOf(await fields.read(layer.field, wall.cells), aheadOf(grid, wall, growth));
  if (low > high) return 0;
  const rises = high - far > far - low;
  let height = layer.height ?? 0;
  const near = apex && boxAround(grid, apex, PEAK * grid.spacing[0]);
  if (!layer.height && near && !sizeOf(near).includes(0)) {
    const [least, most] = rangeOf(await fields.read(layer.field, near));
    height = rises ? most - far : far - least;
  }
  if (!(height > 0)) return 0;
  // An open end lets out an even layer as an endless melt would.
  if (wall.isWindowEnd && tip.window?.isOpen) return (high - low) / height;
  const excess = rises ? high - far : far - low;
  if (!wall.isFixed || wall.isWindowEnd) return excess / height;
  // A fixed wall holds the value, and steepens the layer instead: its slope there times its length says as much.
  const gap = Math.abs(wall.coordinate - (apex ?? tip.from)[wall.axis]);
  const length = Math.min(gap / 2, layer.diffusivity / Math.abs(speed));
  return (excess * Math.max(1, length / (grid.spacing[wall.axis] / 2))) / height;
}

function reached(wall: Wall, { window, isClosed, spansBox }: Tip, what: string): Verdict {
  if (wall.isWindowEnd && window) {
    const cause = `The ${what}, so the moving window is too short.`;
    const { section, isOpen } = window;
    const longer = 'more cells along x, or hold the tip farther back';
    const advice = isOpen
      ? { place: 'domain.cells', remedy: `Use ${longer}.` }
      : { place: `${section}.openEnd`, remedy: `Switch on the open far end. Or use ${longer}.` };
    return { kind: 'short-window', severity: 'warning', cause, ...advice };
  }
  const letter = 'xyz'[wall.axis];
  return {
    kind: 'wall',
    severity: isClosed ? 'note' : 'warning',
    place: 'domain.cells',
    cause: `The ${what}, so growth is no longer free.`,
    remedy: isClosed
      ? 'From here on the results depend on the size of the box.'
      : `Use only the results before then, or add cells along ${letter}${spansBox ? ', or use a moving window' : ''}.`,
  };
}

/** Whether the tip, its boundary layers or other arms have reached the walls. */
export async function judgeWalls(fields: Fields, simulation: Simulation, growth: Growth): Promise<Verdict[]> {
  const { tip, front } = growth;
  const verdicts: Verdict[] = [];
  for (const wall of wallsOf(fields.grid, simulation, growth)) {
    const depth = await readDepth(fields, front, wall.cells);
    const isAhead = aheadOf(fields.grid, wall, growth);
    if (depth.some((value, index) => value >= 0 && isAhead(index))) {
      verdicts.push(reached(wall, tip, `solid has reached ${wall.name}`));
      continue;
    }
    for (const layer of tip.layers) {
      const share = await shareAt(wall, layer, fields, simulation, growth);
      if (!(share > FELT)) continue;
      const what =
        wall.isWindowEnd && tip.window?.isOpen
          ? `layer of ${layer.of} is still uneven across the far end, by ${inPercent(share)} of its height`
          : `layer of ${layer.of} has reached ${wall.name}, with ${inPercent(Math.min(1, share))} of its height`;
      verdicts.push(reached(wall, tip, what));
    }
    if (tip.isClosed || tip.window || !depth.some((value) => value >= 0)) continue;
    verdicts.push({
      kind: 'side-wall',
      severity: 'note',
      place: 'domain.cells',
      cause: `Solid behind the measured tip has reached ${wall.name}.`,
      remedy: `For the shape and the solid fraction of a free crystal, use more cells along ${'xyz'[wall.axis]}.`,
    });
  }
  return verdicts;
}
