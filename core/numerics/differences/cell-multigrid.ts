import type { LinearSystem } from '../linear/conjugate-gradient.ts';
import { type CycleSteps, type Direction, vCycle } from '../linear/v-cycle.ts';
import { TAIL_FLOOR } from '../linear/vectors.ts';
import { type Lattice, latticeOf } from './lattice.ts';

/** Where the neighbours weigh less than this in every row, smoothing alone is a good preconditioner. */
const SMOOTHING_SUFFICES = 0.8;

const STEPS: CycleSteps<CellMultigrid> = {
  smooth: (level, direction) => level.smooth(level.rightSide, level.x, direction),
  restrict(fine, { parents, residual, rightSide: gathered, x: correction }) {
    const { rightSide, x } = fine;
    fine.multiply(x, residual);
    gathered.fill(0);
    for (let cell = 0; cell < x.length; cell++) gathered[parents[cell]] += rightSide[cell] - residual[cell];
    correction.fill(0);
  },
  correct({ x }, { parents, x: correction }) {
    for (let cell = 0; cell < x.length; cell++) x[cell] += correction[parents[cell]];
  },
  solveCoarsest(level) {
    STEPS.smooth(level, 1);
    STEPS.smooth(level, -1);
  },
};

/**
 * The matrix of mass·x − ∇·(k∇x) in 2-D or 3-D, with a V-cycle as its preconditioner. Coarse cells join two fine ones
 * along each axis, so any size will do. Every axis wraps around: a wall is a face with no conductance.
 */
export class CellMultigrid implements LinearSystem {
  readonly mass: Float64Array;
  readonly faces: Float64Array[];
  /** On a coarse level: for each cell of the finer one, the cell that holds it and its residual. */
  readonly parents: Int32Array;
  readonly residual: Float64Array;
  /** The system of a cycle. On the finest level these are the caller's arrays. */
  rightSide: Float64Array;
  x: Float64Array;
  /** Only while smoothing does not suffice. */
  coarser?: CellMultigrid;
  private allocated?: CellMultigrid;
  private readonly cells: readonly number[];
  private readonly lattice: Lattice;
  private readonly inverseDiagonal: Float64Array;

  constructor(cells: readonly number[], mass: Float64Array, faces: Float64Array[], parents = new Int32Array(0)) {
    this.cells = cells;
    this.mass = mass;
    this.faces = faces;
    this.parents = parents;
    this.residual = new Float64Array(parents.length);
    [this.rightSide, this.x] = [0, 1].map(() => new Float64Array(parents.length > 0 ? mass.length : 0));
    this.lattice = latticeOf(cells, [true, true, true]);
    this.inverseDiagonal = new Float64Array(mass.length);
  }

  /** Call it after setting the entries. Returns the largest share that the neighbours have of a diagonal. */
  prepare(): number {
    const { mass, faces, inverseDiagonal } = this;
    inverseDiagonal.set(mass);
    for (let axis = 0; axis < faces.length; axis++) {
      const conductance = faces[axis];
      const below = this.lattice.down[axis];
      for (let cell = 0; cell < mass.length; cell++) {
        inverseDiagonal[cell] += conductance[cell] + conductance[below[cell]];
      }
    }
    let ownShare = 1;
    for (let cell = 0; cell < mass.length; cell++) {
      inverseDiagonal[cell] = 1 / inverseDiagonal[cell];
      if (mass[cell] * inverseDiagonal[cell] < ownShare) ownShare = mass[cell] * inverseDiagonal[cell];
    }
    const coupling = 1 - ownShare;
    this.coarser = coupling > SMOOTHING_SUFFICES ? this.coarsened() : undefined;
    return coupling;
  }

  multiply(x: Float64Array, product: Float64Array): void {
    const { mass, faces, lattice } = this;
    for (let cell = 0; cell < x.length; cell++) product[cell] = mass[cell] * x[cell];
    for (let axis = 0; axis < faces.length; axis++) {
      const conductance = faces[axis];
      const [above, below] = [lattice.up[axis], lattice.down[axis]];
      for (let cell = 0; cell < x.length; cell++) {
        const under = below[cell];
        product[cell] += conductance[cell] * (x[cell] - x[above[cell]]) + conductance[under] * (x[cell] - x[under]);
      }
    }
  }

  precondition(rightSide: Float64Array, x: Float64Array): void {
    this.rightSide = rightSide;
    this.x = x.fill(0);
    vCycle<CellMultigrid>(STEPS, this);
  }

  /** One Gauss–Seidel sweep, forwards or backwards. */
  smooth(rightSide: Float64Array, x: Float64Array, direction: Direction): void {
    const { inverseDiagonal, lattice } = this;
    const [nx] = this.cells;
    const solid = this.cells.length === 3;
    const [kx, ky, kz = ky] = this.faces;
    const aheadFace = direction > 0 ? 0 : -1;
    for (let done = 0; done < x.length; done += nx) {
      const first = direction > 0 ? done : x.length - 1 - done;
      const last = first + direction * (nx - 1);
      const north = lattice.up[1][first] - first;
      const south = lattice.down[1][first] - first;
      const top = solid ? lattice.up[2][first] - first : 0;
      const bottom = solid ? lattice.down[2][first] - first : 0;
      const wrapping = kx[Math.max(first, last)];
      // The newest value stays in a register and enters last, which keeps the chain of dependent operations short.
      let newest = x[last];
      let behind = wrapping;
      for (let cell = first; cell !== last + direction; cell += direction) {
        const ahead = cell === last ? wrapping : kx[cell + aheadFace];
        let sum = rightSide[cell] + TAIL_FLOOR + ahead * x[cell === last ? first : cell + direction];
        sum += ky[cell] * x[cell + north] + ky[cell + south] * x[cell + south];
        if (solid) sum += kz[cell] * x[cell + top] + kz[cell + bottom] * x[cell + bottom];
        const inverse = inverseDiagonal[cell];
        x[cell] = newest = sum * inverse + behind * inverse * newest;
        behind = ahead;
      }
    }
  }

  private allocateCoarser(): CellMultigrid {
    const [nx, ny] = this.cells;
    const cells = this.cells.map((count) => Math.ceil(count / 2));
    const parents = new Int32Array(this.mass.length).map((_, cell) => {
      const [i, j, k] = [cell % nx, Math.floor(cell / nx) % ny, Math.floor(cell / (nx * ny))];
      return (i >> 1) + cells[0] * ((j >> 1) + cells[1] * (k >> 1));
    });
    const array = (): Float64Array => new Float64Array(parents[parents.length - 1] + 1);
    return new CellMultigrid(cells, array(), cells.map(array), parents);
  }

  private coarsened(): CellMultigrid {
    this.allocated ??= this.allocateCoarser();
    const level = this.allocated;
    const { parents } = level;
    level.mass.fill(0);
    for (let cell = 0; cell < parents.length; cell++) level.mass[parents[cell]] += this.mass[cell];
    for (let axis = 0; axis < this.faces.length; axis++) {
      const [fine, coarse, above] = [this.faces[axis], level.faces[axis].fill(0), this.lattice.up[axis]];
      // Halved, because the centres of coarse cells lie twice as far apart.
      for (let cell = 0; cell < parents.length; cell++) {
        if (parents[above[cell]] !== parents[cell]) coarse[parents[cell]] += fine[cell] / 2;
      }
    }
    level.prepare();
    return level;
  }
}
