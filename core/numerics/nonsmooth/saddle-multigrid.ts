import { Gmres } from '../linear/gmres.ts';
import { addProduct, addRowTo, combined, partsOf, rowTimes } from '../linear/sparse.ts';
import { type CycleSteps, type Direction, type Linked, linkedLevels, vCycle } from '../linear/v-cycle.ts';
import type { Hierarchy, NestedSpace } from './hierarchy.ts';
import { NodeSet } from './node-set.ts';
import type { TruncatedSystem } from './truncated-multigrid.ts';

const SWEEPS = 2;

/** A, B and Bᵀ are zero outside `near`. */
type Matrices = { near: NodeSet } & Record<'a' | 'b' | 'transpose' | 'c', Float64Array>;
/** `sides` holds f and then g, `unknowns` x and y, and `residuals` what is left of f and g. */
type Vectors = Record<'sides' | 'f' | 'g' | 'unknowns' | 'x' | 'y' | 'residuals' | 'leftOfF' | 'leftOfG', Float64Array>;
type SaddleLevel = Linked<NestedSpace & Matrices & Vectors>;

/** Works out the residual node by node, and either removes it there or keeps it. */
function visit(level: SaddleLevel, way: Direction, relaxes: boolean): void {
  const { size, diagonal, pattern, a, b, transpose, c, near, f, g, x, y, leftOfF, leftOfG } = level;
  const { starts, columns } = pattern;
  const isNear = near.has;
  for (let node = way > 0 ? 0 : size - 1; node >= 0 && node < size; node += way) {
    const end = starts[node + 1];
    const own = diagonal[node];
    let ofF = f[node];
    let ofG = g[node];
    if (isNear[node]) {
      for (let slot = starts[node]; slot < end; slot++) {
        const u = x[columns[slot]];
        const w = y[columns[slot]];
        ofF -= a[slot] * u + transpose[slot] * w;
        ofG -= b[slot] * u - c[slot] * w;
      }
    } else for (let slot = starts[node]; slot < end; slot++) ofG += c[slot] * y[columns[slot]];
    if (!relaxes) {
      leftOfF[node] = ofF;
      leftOfG[node] = ofG;
    } else if (isNear[node] && a[own] > 0) {
      const inverse = 1 / (a[own] * c[own] + b[own] * b[own]);
      x[node] += (c[own] * ofF + b[own] * ofG) * inverse;
      y[node] += (b[own] * ofF - a[own] * ofG) * inverse;
    } else if (c[own] > 0) y[node] -= ofG / c[own];
  }
}

const STEPS: CycleSteps<SaddleLevel> = {
  smooth(level, way) {
    for (let sweep = 0; sweep < SWEEPS; sweep++) visit(level, way, true);
  },
  restrict(fine, coarse) {
    const { prolongation, restriction, near, leftOfF, leftOfG } = fine;
    visit(fine, 1, false);
    coarse.sides.fill(0);
    coarse.unknowns.fill(0);
    addProduct(coarse.g, 1, restriction!, restriction!.values, leftOfG);
    for (let index = 0; index < near.count; index++)
      addRowTo(coarse.f, leftOfF[near.members[index]], prolongation!, near.members[index]);
  },
  correct({ prolongation, diagonal, near, a, x, y }, coarse) {
    addProduct(y, 1, prolongation!, prolongation!.values, coarse.y);
    for (let index = 0; index < near.count; index++) {
      const node = near.members[index];
      if (a[diagonal[node]] > 0) x[node] += rowTimes(prolongation!, prolongation!.values, node, coarse.x);
    }
  },
};

/**
 * Solves A x + Bᵀy = f, B x − C y = g, where x is zero but at some free nodes. The smoother solves for both unknowns of
 * a node at once. Nothing proves that such V-cycles converge by themselves, so they precondition GMRES.
 */
export class SaddleMultigrid {
  private readonly hierarchy: Hierarchy;
  private readonly levels: SaddleLevel[];
  private readonly everywhere: NodeSet[];
  private readonly gmres: Gmres;
  private diffusion: Float64Array | undefined;

  constructor(hierarchy: Hierarchy) {
    this.hierarchy = hierarchy;
    this.levels = linkedLevels(hierarchy.levels, ({ size, pattern }) => {
      const [a, b, transpose, c] = [0, 1, 2, 3].map(() => new Float64Array(pattern.columns.length));
      const [sides, unknowns, residuals] = [0, 1, 2].map(() => new Float64Array(2 * size));
      const [f, g, x, y, leftOfF, leftOfG] = [sides, unknowns, residuals].flatMap((both) => partsOf(both, 2));
      return { a, b, transpose, c, near: new NodeSet(size), sides, f, g, unknowns, x, y, residuals, leftOfF, leftOfG };
    });
    this.everywhere = hierarchy.levels.map(({ size }) => NodeSet.whole(size));
    this.gmres = new Gmres(2 * hierarchy.levels[0].size);
  }

  /**
   * `coupling` is the symmetric B before it is cut down. `diffusion` is C, and is coarsened only if it is new. x and f
   * are taken in units of `scales` and one over them, which are zero at the nodes that are not free.
   */
  prepare(
    { free, matrix }: TruncatedSystem,
    scales: Float64Array,
    coupling: Float64Array,
    diffusion: Float64Array,
  ): void {
    const { hierarchy, levels } = this;
    const { starts, columns } = hierarchy.levels[0].pattern;
    const { a, b, transpose, c, near } = levels[0];
    const all = <Key extends keyof Matrices>(key: Key): Matrices[Key][] => levels.map((level) => level[key]);
    near.clear();
    for (let index = 0; index < free.count; index++) near.addRow(starts, columns, free.members[index]);
    for (let index = 0; index < near.count; index++) {
      const node = near.members[index];
      for (let slot = starts[node], end = starts[node + 1]; slot < end; slot++) {
        a[slot] = free.has[node] ? scales[node] * matrix[slot] * scales[columns[slot]] : 0;
        b[slot] = scales[columns[slot]] * coupling[slot];
        transpose[slot] = scales[node] * coupling[slot];
      }
    }
    hierarchy.spread(all('near'));
    for (const key of ['a', 'b', 'transpose'] as const) hierarchy.coarsen(all(key), all('near'));
    if (diffusion === this.diffusion) return;
    this.diffusion = diffusion;
    c.set(diffusion);
    hierarchy.coarsen(all('c'), this.everywhere);
  }

  /** Vectors hold x and then y. Returns the V-cycles. */
  solve(rightSide: Float64Array, solution: Float64Array, tolerance: number): number {
    const [finest] = this.levels;
    let cycles = 0;
    const system = {
      // The residual of −v with no right side is the product with v.
      multiply: (vector: Float64Array, product: Float64Array): void => {
        finest.unknowns.set(combined(-1, vector));
        finest.sides.fill(0);
        visit(finest, 1, false);
        product.set(finest.residuals);
      },
      precondition: (residual: Float64Array, correction: Float64Array): void => {
        finest.sides.set(residual);
        finest.unknowns.fill(0);
        vCycle(STEPS, finest);
        correction.set(finest.unknowns);
        cycles++;
      },
    };
    this.gmres.solve(system, rightSide, solution, tolerance);
    return cycles;
  }
}
