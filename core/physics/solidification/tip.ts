import { evaluate } from '#core/language/expression/evaluate.ts';
import { formula } from '#core/language/expression/parse.ts';
import { type Expr, total, variable } from '#core/language/expression/tree.ts';
import { type Grid, sidesOf, triple, type Triple } from '#core/language/grid/grid.ts';
import type { Reduction } from '#core/language/stencil/program.ts';
import type { Clock } from '#core/language/stencil/stages.ts';
import { crystalAxes, type Grain } from '../anisotropy/crystal.ts';

export interface TipFinder {
  reductions: Record<string, Reduction>;
  /** In the units of the case. */
  position(reduced: Record<string, number>, clock: Clock): number;
}

const ROUNDING = 1e-6;
/** An arm that has fewer cells than this before it points out of the box. */
const LEAST_ROOM = 2;

const isPeriodic = (grid: Grid, axis: number): boolean => grid.walls[axis][0] === 'periodic';

/** How far an arm can grow before it meets a wall, or the plane halfway to a periodic image. */
function roomOf(grid: Grid, centre: Triple, arm: Triple): number {
  const rooms = sidesOf(grid).map((side, axis) => {
    const below = centre[axis] - grid.origin[axis];
    const gap = isPeriodic(grid, axis) ? side / 2 : arm[axis] > 0 ? side - below : below;
    return arm[axis] === 0 ? Infinity : gap / Math.abs(arm[axis]);
  });
  return Math.min(...rooms);
}

/** The ⟨100⟩ direction whose tip is measured: of those that point into the box, the nearest to +x. */
export function leadingArm(grid: Grid, { centre, rotation }: Grain): Triple {
  const arms = crystalAxes(rotation)
    .slice(0, grid.cells.length)
    .map((axis) => axis.map((component) => evaluate(component)))
    .flatMap((axis) => [1, -1].map((sign) => triple((a) => (Math.abs(axis[a]) < ROUNDING ? 0 : sign * axis[a]))))
    .map((arm) => ({ arm, cells: roomOf(grid, centre, arm) / grid.spacing[0] }));
  const merits = ({ arm, cells }: (typeof arms)[number]): number[] => [
    Number(cells > LEAST_ROOM),
    arm[0],
    cells,
    arm[1],
  ];
  const best = arms.reduce((leader, rival) => {
    const leads = merits(rival).map((merit, rank) => merit - merits(leader)[rank]);
    return (leads.find((lead) => Math.abs(lead) > ROUNDING) ?? 0) > 0 ? rival : leader;
  });
  return best.arm;
}

/** A cell's offset from a point, or from the nearest of its periodic images. `length` is the program's unit. */
function offsetFrom(grid: Grid, centre: Triple, axis: number, length: number): Expr {
  if (axis >= grid.cells.length) return formula`0`;
  const offset = formula`${variable('xyz'[axis])} - ${centre[axis] / length}`;
  if (!isPeriodic(grid, axis)) return offset;
  const side = sidesOf(grid)[axis] / length;
  return formula`${offset} + if(${offset} > ${side / 2}, ${-side}, if(${offset} < ${-side / 2}, ${side}, 0))`;
}

/** The interface is looked for along every axis of the grid, so that one crossing lies close to the tip. */
function alongArm(depth: Expr, grid: Grid, length: number, centre: Triple, arm: Triple): TipFinder {
  const axes = grid.cells.map((_, axis) => axis).filter((axis) => arm[axis] !== 0);
  const ofCell = total(axes.map((axis) => formula`${arm[axis]} * ${offsetFrom(grid, centre, axis, length)}`));
  const toInterface = axes
    .map((axis) => {
      const [i, j, k] = triple((a) => (a === axis ? Math.sign(arm[axis]) : 0));
      const ahead = formula`at(${depth}, ${i}, ${j}, ${k})`;
      return formula`if(${ahead} < 0, ${Math.abs(arm[axis])} * spacing * ${depth} / (${depth} - ${ahead}), 0)`;
    })
    .reduce((most, term) => formula`max(${most}, ${term})`);
  return {
    reductions: { reach: { kind: 'max', of: formula`if(${depth} >= 0, ${ofCell} + ${toInterface}, 0)` } },
    position: ({ reach }) => reach * length,
  };
}

/** From a cell's centre to where `depth` crosses zero on the way to the next cell along x. */
const toCrossing = (depth: Expr): Expr => formula`spacing * ${depth} / (${depth} - at(${depth}, 1))`;

/** The formula that does on the grid engine what `radialReach` does for a scheme. */
export function radialReachOf(depth: Expr, grid: Grid, centre: Triple): Reduction {
  const [x, y, z] = [0, 1, 2].map((axis) => offsetFrom(grid, centre, axis, 1));
  const distance = formula`sqrt((${x} + ${toCrossing(depth)})^2 + ${y}^2 + ${z}^2)`;
  return { kind: 'max', of: formula`if(${depth} * at(${depth}, 1) < 0, ${distance}, 0)` };
}

function alongX(depth: Expr, grid: Grid, length: number, from: number): TipFinder {
  const ahead = formula`at(${depth}, 1)`;
  const crossing = formula`x + ${toCrossing(depth)}`;
  return {
    reductions: {
      reach: { kind: 'max', of: formula`if(${depth} >= 0 and ${ahead} < 0, ${crossing} - ${from / length}, 0)` },
      beyond: { kind: 'max', of: formula`if(${depth} >= 0 and ${ahead} >= 0, x + spacing / 2, 0)` },
    },
    position({ reach, beyond }, { windowOffset }) {
      // Solid on a periodic wall has come in from behind.
      if (isPeriodic(grid, 0) && reach > 0) return reach * length;
      // Solid that has met the far wall has no edge there to be found.
      const hasArrived = beyond * length > windowOffset + (grid.cells[0] - 0.5) * grid.spacing[0];
      return Math.max(reach * length, hasArrived ? beyond * length - from : 0);
    },
  };
}

/**
 * How far the solid reaches: along the leading arm from a lone seed, and along x otherwise. `depth` is positive in
 * the solid and crosses zero at the interface. `length` is the program's unit of length.
 */
export function tipFinder(depth: Expr, grid: Grid, length: number, loneSeed?: Grain): TipFinder {
  if (!loneSeed) return alongX(depth, grid, length, 0);
  const arm = leadingArm(grid, loneSeed);
  return arm[0] === 1 && !isPeriodic(grid, 0)
    ? alongX(depth, grid, length, loneSeed.centre[0])
    : alongArm(depth, grid, length, loneSeed.centre, arm);
}
