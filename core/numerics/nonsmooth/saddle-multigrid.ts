import { Gmres } from '../linear/gmres.ts';
import { addProduct, combined } from '../linear/sparse.ts';
import { addRowTo, type Hierarchy, rowTimes } from './hierarchy.ts';
import { NodeSet } from './node-set.ts';
import type { TruncatedMultigrid } from './truncated-multigrid.ts';

const SWEEPS = 2;

/** The matrices of one level, and a system on it. The first three are zero outside `near`. */
interface Stage {
  a: Float64Array;
  b: Float64Array;
  transpose: Float64Array;
  c: Float64Array;
  near: NodeSet;
  f: Float64Array;
  g: Float64Array;
  x: Float64Array;
  y: Float64Array;
}

/**
 * Solves A x + Bᵀy = f, B x − C y = g, where x is zero but at some free nodes. The smoother solves for both unknowns of
 * a node at once. Nothing proves that such V-cycles converge by themselves, so they precondition GMRES.
 */
export class SaddleMultigrid {
  private readonly hierarchy: Hierarchy;
  private readonly stages: Stage[];
  private readonly everywhere: NodeSet[];
  private readonly gmres: Gmres;
  private diffusion: Float64Array | undefined;
  /** The residuals of the two equations, on the level last visited. */
  private readonly leftInFirst: Float64Array;
  private readonly leftInSecond: Float64Array;

  constructor(hierarchy: Hierarchy) {
    this.hierarchy = hierarchy;
    this.stages = hierarchy.levels.map(({ size, pattern }) => {
      const [a, b, transpose, c] = [0, 1, 2, 3].map(() => new Float64Array(pattern.columns.length));
      const [f, g, x, y] = [0, 1, 2, 3].map(() => new Float64Array(size));
      return { a, b, transpose, c, near: new NodeSet(size), f, g, x, y };
    });
    [this.leftInFirst, this.leftInSecond] = [0, 1].map(() => new Float64Array(hierarchy.levels[0].size));
    this.everywhere = hierarchy.levels.map(({ size }) => NodeSet.whole(size));
    this.gmres = new Gmres(2 * hierarchy.levels[0].size);
  }

  /**
   * `coupling` is the symmetric B before it is cut down. `diffusion` is C, and is coarsened only if it is new. x and f
   * are taken in units of `scales` and one over them, which are zero at the nodes that are not free.
   */
  prepare(
    { free, matrix }: TruncatedMultigrid,
    scales: Float64Array,
    coupling: Float64Array,
    diffusion: Float64Array,
  ): void {
    const { hierarchy, stages } = this;
    const { starts, columns } = hierarchy.levels[0].pattern;
    const { a, b, transpose, c, near } = stages[0];
    const all = <Key extends keyof Stage>(key: Key): Stage[Key][] => stages.map((stage) => stage[key]);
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
    c.set((this.diffusion = diffusion));
    hierarchy.coarsen(all('c'), this.everywhere);
  }

  /** Vectors hold x and then y. Returns the V-cycles. */
  solve(rightSide: Float64Array, solution: Float64Array, tolerance: number): number {
    const [finest] = this.stages;
    const load = (vector: Float64Array, first: Float64Array, second: Float64Array): void => {
      first.set(vector.subarray(0, first.length));
      second.set(vector.subarray(first.length));
    };
    const store = (vector: Float64Array, first: Float64Array, second: Float64Array): void => {
      vector.set(first);
      vector.set(second, first.length);
    };
    let cycles = 0;
    const system = {
      multiply: (vector: Float64Array, product: Float64Array): void => {
        load(combined(-1, vector), finest.x, finest.y);
        finest.f.fill(0);
        finest.g.fill(0);
        this.visit(0, 1, false);
        store(product, this.leftInFirst, this.leftInSecond);
      },
      precondition: (residual: Float64Array, correction: Float64Array): void => {
        load(residual, finest.f, finest.g);
        this.descend(0);
        store(correction, finest.x, finest.y);
        cycles++;
      },
    };
    this.gmres.solve(system, rightSide, solution, tolerance);
    return cycles;
  }

  private descend(depth: number): void {
    const { prolongation, restriction } = this.hierarchy.levels[depth];
    const { x, y, near, a } = this.stages[depth];
    x.fill(0);
    y.fill(0);
    for (let sweep = 0; sweep < SWEEPS; sweep++) this.visit(depth, 1, true);
    if (!prolongation || !restriction) return;
    const coarse = this.stages[depth + 1];
    this.visit(depth, 1, false);
    addProduct(coarse.g.fill(0), 1, restriction, restriction.values, this.leftInSecond);
    coarse.f.fill(0);
    for (let index = 0; index < near.count; index++)
      addRowTo(coarse.f, this.leftInFirst[near.members[index]], prolongation, near.members[index]);
    this.descend(depth + 1);
    addProduct(y, 1, prolongation, prolongation.values, coarse.y);
    const { diagonal } = this.hierarchy.levels[depth];
    for (let index = 0; index < near.count; index++) {
      const node = near.members[index];
      if (a[diagonal[node]] > 0) x[node] += rowTimes(prolongation, prolongation.values, node, coarse.x);
    }
    for (let sweep = 0; sweep < SWEEPS; sweep++) this.visit(depth, -1, true);
  }

  /** Works out the residual node by node, and either removes it there or keeps it. */
  private visit(depth: number, way: number, relaxes: boolean): void {
    const { size, diagonal, pattern } = this.hierarchy.levels[depth];
    const { starts, columns } = pattern;
    const { a, b, transpose, c, near, f, g, x, y } = this.stages[depth];
    const { leftInFirst, leftInSecond } = this;
    const isNear = near.has;
    for (let node = way > 0 ? 0 : size - 1; node >= 0 && node < size; node += way) {
      const end = starts[node + 1];
      const own = diagonal[node];
      let first = f[node];
      let second = g[node];
      if (isNear[node]) {
        for (let slot = starts[node]; slot < end; slot++) {
          const u = x[columns[slot]];
          const w = y[columns[slot]];
          first -= a[slot] * u + transpose[slot] * w;
          second -= b[slot] * u - c[slot] * w;
        }
      } else for (let slot = starts[node]; slot < end; slot++) second += c[slot] * y[columns[slot]];
      if (!relaxes) {
        leftInFirst[node] = first;
        leftInSecond[node] = second;
      } else if (isNear[node] && a[own] > 0) {
        const inverse = 1 / (a[own] * c[own] + b[own] * b[own]);
        x[node] += (c[own] * first + b[own] * second) * inverse;
        y[node] += (b[own] * first - a[own] * second) * inverse;
      } else if (c[own] > 0) y[node] -= second / c[own];
    }
  }
}
