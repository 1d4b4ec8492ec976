import { ConjugateGradient } from '../linear/conjugate-gradient.ts';
import { Tridiagonal } from '../linear/tridiagonal.ts';
import { TAIL_FLOOR } from '../linear/vectors.ts';
import { CellMultigrid } from './cell-multigrid.ts';
import type { Lattice } from './lattice.ts';

/** Below this coupling the error's sure fall in each Gauss–Seidel sweep beats conjugate gradients. */
const WEAK_COUPLING = 0.2;

/**
 * Solves mass·x − ∇·(k∇x) = b, with no flux through walls: directly in 1-D, and otherwise by conjugate gradients
 * with multigrid. Fill `mass` and `faces`, which are laid out as for `addInflow`, before a solve.
 */
export class DiffusionSystem {
  readonly mass: Float64Array;
  readonly faces: Float64Array[];
  private readonly wallCells: Int32Array[];
  private readonly matrix: Tridiagonal | CellMultigrid;
  private krylov?: ConjugateGradient;

  constructor(cells: readonly number[], { count, up }: Lattice) {
    this.mass = new Float64Array(count);
    this.faces = cells.map(() => new Float64Array(count));
    this.wallCells = up.map((above) => above.filter((next, cell) => next === cell));
    const cyclic = this.wallCells[0].length === 0;
    this.matrix = cells.length === 1 ? new Tridiagonal(count, cyclic) : new CellMultigrid(cells, this.mass, this.faces);
  }

  setConductance(conductance: number): this {
    for (const face of this.faces) face.fill(conductance);
    return this;
  }

  /** `tolerance` is relative. Returns the number of iterations or sweeps. */
  solve(rightSide: Float64Array, x: Float64Array, tolerance = 1e-10): number {
    const { matrix } = this;
    this.wallCells.forEach((cells, axis) => cells.forEach((cell) => (this.faces[axis][cell] = 0)));
    if (matrix instanceof Tridiagonal) return this.solveLine(matrix, rightSide, x);
    const coupling = matrix.prepare();
    if (coupling >= WEAK_COUPLING) {
      return (this.krylov ??= new ConjugateGradient(x.length)).solve(matrix, rightSide, x, tolerance);
    }
    const sweeps = Math.max(1, Math.ceil(Math.log(tolerance) / Math.log(Math.max(coupling, 0))));
    x.fill(0);
    for (let sweep = 0; sweep < sweeps; sweep++) matrix.smooth(rightSide, x, 1);
    return sweeps;
  }

  private solveLine(line: Tridiagonal, rightSide: Float64Array, x: Float64Array): number {
    const [face] = this.faces;
    for (let i = 0, before = face[x.length - 1]; i < x.length; before = face[i++]) {
      line.lower[i] = -before;
      line.upper[i] = -face[i];
      line.diagonal[i] = this.mass[i] + before + face[i];
      x[i] = rightSide[i] + TAIL_FLOOR;
    }
    line.factor().solve(x);
    return 1;
  }
}
