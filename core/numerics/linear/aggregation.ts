import { SparseLu } from './sparse-lu.ts';
import {
  addProduct,
  combined,
  matrixProduct,
  type Pattern,
  rowCount,
  type SparseMatrix,
  transposed,
} from './sparse.ts';

const COARSEST = 300;
/** A coupling counts if it is this share of the diagonal. */
const STRONG = 0.05;
const DAMPING = 2 / 3;

interface Level {
  pattern: Pattern;
  mass: Float64Array;
  stiffness: Float64Array;
  /** The place of each row's diagonal entry. */
  diagonal: Int32Array;
  toCoarser?: { prolongation: SparseMatrix; restriction: SparseMatrix };
}

function levelOf(pattern: Pattern, mass: Float64Array, stiffness: Float64Array): Level {
  const diagonal = Int32Array.from({ length: rowCount(pattern) }, (_, row) =>
    pattern.columns.indexOf(row, pattern.starts[row]),
  );
  return { pattern, mass, stiffness, diagonal };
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
  if (count > 0.8 * diagonal.length) return undefined;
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
  const [coarseMass, coarseStiffness] = [mass, stiffness].map((values) =>
    matrixProduct(restriction, matrixProduct({ ...pattern, values }, prolongation, count), count),
  );
  level.toCoarser = { prolongation, restriction };
  return levelOf(coarseMass, coarseMass.values, coarseStiffness.values);
}

/** One Gauss–Seidel sweep, up or down the rows. */
function sweep(
  { pattern: { starts, columns }, diagonal }: Level,
  values: Float64Array,
  rightSide: Float64Array,
  x: Float64Array,
  way: number,
): void {
  for (let row = way > 0 ? 0 : x.length - 1; row >= 0 && row < x.length; row += way) {
    let residual = rightSide[row];
    for (let slot = starts[row], end = starts[row + 1]; slot < end; slot++) residual -= values[slot] * x[columns[slot]];
    x[row] += residual / values[diagonal[row]];
  }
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
    const { levels } = this;
    const matrices = levels.map(({ mass, stiffness }) => combined(a, mass, b, stiffness));
    const direct = new SparseLu(levels.at(-1)!.pattern).factor([[matrices.at(-1)]]);
    const work = levels.map(({ diagonal }) => [0, 1, 2].map(() => new Float64Array(diagonal.length)));
    const cycle = (depth: number, rightSide: Float64Array, x: Float64Array): void => {
      const level = levels[depth];
      if (!level.toCoarser) return void direct.solve(rightSide, x);
      const { prolongation, restriction } = level.toCoarser;
      const [[residual], [, coarseSide, correction]] = [work[depth], work[depth + 1]];
      sweep(level, matrices[depth], rightSide, x.fill(0), 1);
      residual.set(rightSide);
      addProduct(residual, -1, level.pattern, matrices[depth], x);
      cycle(depth + 1, addProduct(coarseSide.fill(0), 1, restriction, restriction.values, residual), correction);
      addProduct(x, 1, prolongation, prolongation.values, correction);
      sweep(level, matrices[depth], rightSide, x, -1);
    };
    return (rightSide, x) => cycle(0, rightSide, x);
  }
}
