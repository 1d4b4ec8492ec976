import {
  addProduct,
  combined,
  diagonalSlots,
  galerkinProduct,
  matrixProduct,
  type Pattern,
  type SparseMatrix,
  transposed,
} from './sparse.ts';
import { SparseLu } from './sparse-lu.ts';
import { type CycleSteps, type Direction, type Linked, linkedLevels, vCycle } from './v-cycle.ts';

/** A level with no more unknowns is solved directly. */
const COARSEST = 300;
/** A coupling counts if it is this share of the diagonal. */
const STRONG = 0.05;
/** Of the Jacobi sweep that smooths the prolongation. */
const DAMPING = 2 / 3;
/** Coarsening ends when it would keep more than this share of the unknowns. */
const MOST_KEPT = 0.8;

interface Level {
  pattern: Pattern;
  mass: Float64Array;
  stiffness: Float64Array;
  /** The place of each row's diagonal entry. */
  diagonal: Int32Array;
  toCoarser?: { prolongation: SparseMatrix; restriction: SparseMatrix };
}

/** With the matrix a·M + b·K, the inverses of its diagonal, and a system on it. */
type System = Linked<Level & Record<'matrix' | 'inverses' | 'rightSide' | 'x' | 'residual', Float64Array>>;

function levelOf({ starts, columns }: Pattern, mass: Float64Array, stiffness: Float64Array): Level {
  const pattern = { starts, columns };
  return { pattern, mass, stiffness, diagonal: diagonalSlots(pattern) };
}

/** Groups each free node with its strong neighbours; the nodes left over join a group beside them. */
function aggregate({ pattern: { starts, columns }, stiffness, diagonal }: Level): {
  groups: Int32Array;
  count: number;
} {
  const isStrong = (row: number, slot: number): boolean =>
    stiffness[slot] ** 2 > STRONG ** 2 * stiffness[diagonal[row]] * stiffness[diagonal[columns[slot]]];
  const firstPass = new Int32Array(diagonal.length).fill(-1);
  const takenBeside = (row: number): number => {
    for (let slot = starts[row]; slot < starts[row + 1]; slot++) {
      if (firstPass[columns[slot]] >= 0 && isStrong(row, slot)) return firstPass[columns[slot]];
    }
    return -1;
  };
  let count = 0;
  for (let row = 0; row < diagonal.length; row++) {
    if (takenBeside(row) >= 0) continue;
    for (let slot = starts[row]; slot < starts[row + 1]; slot++)
      if (isStrong(row, slot)) firstPass[columns[slot]] = count;
    count++;
  }
  return { groups: firstPass.map((group, row) => (group >= 0 ? group : takenBeside(row))), count };
}

function coarsen(level: Level): Level | undefined {
  const { pattern, mass, stiffness, diagonal } = level;
  const { groups, count } = aggregate(level);
  if (count > MOST_KEPT * diagonal.length) return undefined;
  const smoother = new Float64Array(stiffness.length);
  diagonal.forEach((own, row) => {
    for (let slot = pattern.starts[row]; slot < pattern.starts[row + 1]; slot++)
      smoother[slot] = (-DAMPING * stiffness[slot]) / stiffness[own];
    smoother[own]++;
  });
  const tentative = {
    starts: Int32Array.from(pattern.starts.keys()),
    columns: groups,
    values: new Float64Array(groups.length).fill(1),
  };
  const prolongation = matrixProduct({ ...pattern, values: smoother }, tentative, count);
  const restriction = transposed(prolongation, count);
  // They are symmetric, so transposing only sorts their columns, as the sweeps need.
  const [coarseMass, coarseStiffness] = [mass, stiffness].map((values) =>
    transposed(galerkinProduct(restriction, { ...pattern, values }, prolongation), count),
  );
  level.toCoarser = { prolongation, restriction };
  return levelOf(coarseMass, coarseMass.values, coarseStiffness.values);
}

/** Gauss–Seidel from zero, whatever `x` holds, so only the lower triangle counts. */
function sweepForwards({ pattern: { starts, columns }, diagonal, matrix, inverses, rightSide, x }: System): void {
  for (let row = 0; row < x.length; row++) {
    let sum = rightSide[row];
    for (let slot = starts[row], end = diagonal[row]; slot < end; slot++) sum -= matrix[slot] * x[columns[slot]];
    x[row] = sum * inverses[row];
  }
}

function sweepBackwards({ pattern: { starts, columns }, matrix, inverses, rightSide, x }: System): void {
  for (let row = x.length - 1; row >= 0; row--) {
    let sum = rightSide[row];
    for (let slot = starts[row], end = starts[row + 1]; slot < end; slot++) sum -= matrix[slot] * x[columns[slot]];
    x[row] += sum * inverses[row];
  }
}

const smooth = (system: System, way: Direction): void => (way > 0 ? sweepForwards : sweepBackwards)(system);

/** The forward sweep has left only the upper triangle's share of the residual. */
function restrict(
  { pattern: { starts, columns }, diagonal, matrix, x, residual, toCoarser }: System,
  coarse: System,
): void {
  for (let row = 0; row < x.length; row++) {
    let sum = 0;
    for (let slot = diagonal[row] + 1, end = starts[row + 1]; slot < end; slot++)
      sum -= matrix[slot] * x[columns[slot]];
    residual[row] = sum;
  }
  addProduct(coarse.rightSide.fill(0), 1, toCoarser!.restriction, toCoarser!.restriction.values, residual);
}

function correct({ x, toCoarser }: System, coarse: System): void {
  addProduct(x, 1, toCoarser!.prolongation, toCoarser!.prolongation.values, coarse.x);
}

/**
 * Algebraic multigrid by smoothed aggregation, after Vaněk, Mandel and Brezina, for a·M + b·K on any mesh. The two
 * matrices are coarsened once, so a new time step costs no new set-up.
 */
export class AggregationMultigrid {
  private readonly levels: Level[];

  constructor(pattern: Pattern, mass: Float64Array, stiffness: Float64Array) {
    this.levels = [levelOf(pattern, mass, stiffness)];
    for (const level of this.levels) {
      const coarser = level.diagonal.length > COARSEST ? coarsen(level) : undefined;
      if (coarser) this.levels.push(coarser);
    }
  }

  /** One V-cycle from zero, as a function. */
  cycleFor(a: number, b: number): (rightSide: Float64Array, x: Float64Array) => void {
    const systems: System[] = linkedLevels(this.levels, ({ mass, stiffness, diagonal }) => {
      const [inverses, rightSide, x, residual] = [0, 1, 2, 3].map(() => new Float64Array(diagonal.length));
      const matrix = combined(a, mass, b, stiffness);
      for (let row = 0; row < diagonal.length; row++) inverses[row] = 1 / matrix[diagonal[row]];
      return { matrix, inverses, rightSide, x, residual };
    });
    const [finest, coarsest] = [systems[0], systems.at(-1)!];
    const direct = new SparseLu(coarsest.pattern).factor([[coarsest.matrix]]);
    const solveCoarsest = ({ rightSide, x }: System): void => void direct.solve(rightSide, x);
    const steps: CycleSteps<System> = { smooth, restrict, correct, solveCoarsest };
    return (rightSide, x) => {
      finest.rightSide = rightSide;
      finest.x = x;
      vCycle(steps, finest);
    };
  }
}
