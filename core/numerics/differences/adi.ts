import type { Grid, Wall } from '#core/language/grid/grid.ts';
import { Tridiagonal } from '../linear/tridiagonal.ts';
import { addScaled, TAIL_FLOOR } from '../linear/vectors.ts';
import { type Lattice, latticeOf, periodicAxes } from './lattice.ts';

/** Rows that are solved together: enough to hide latency, few enough to stay in the cache. */
const ROWS_AT_ONCE = 8;
/** What a wall adds to the diagonal, in units of the coupling. A fixed wall lies half a cell away. */
const WALL_TERM: Record<Wall, number> = { mirror: -1, periodic: 0, fixed: 1 };

function lineMatrix(size: number, [lower, upper]: readonly Wall[], coupling: number): Tridiagonal {
  const line = new Tridiagonal(size, lower === 'periodic');
  line.lower.fill(-coupling);
  line.upper.fill(-coupling);
  line.diagonal.fill(1 + 2 * coupling);
  line.diagonal[0] += WALL_TERM[lower] * coupling;
  line.diagonal[size - 1] += WALL_TERM[upper] * coupling;
  return line.factor();
}

/**
 * Peaceman and Rachford's alternating directions for u_t = D∇²u in 2-D: second order, and stable at any step. It is
 * written for the increment, (1 − r δxx)(1 − r δyy) δu = 2r (δxx + δyy) u + source, so a uniform field stays exact.
 */
export class AlternatingDirections {
  private readonly lines: Tridiagonal[];
  private readonly lattice: Lattice;
  private readonly fixedCells: number[] = [];
  private readonly fourier: number;
  private readonly wallValue: number;

  /** `fourier` is D Δt/Δx². */
  constructor(grid: Pick<Grid, 'cells' | 'walls'>, fourier: number, wallValue: number) {
    this.fourier = fourier;
    this.wallValue = wallValue;
    this.lattice = latticeOf(grid.cells, periodicAxes(grid));
    this.lines = grid.cells.map((size, axis) => lineMatrix(size, grid.walls[axis], fourier / 2));
    grid.walls.forEach((walls, axis) =>
      [this.lattice.down[axis], this.lattice.up[axis]].forEach((neighbours, side) => {
        if (walls[side] === 'fixed') neighbours.forEach((next, cell) => next === cell && this.fixedCells.push(cell));
      }),
    );
  }

  /** `source` is what each cell gains over the step. It is overwritten. */
  step(u: Float64Array, source: Float64Array): void {
    const { fourier } = this;
    const [[east, north], [west, south]] = [this.lattice.up, this.lattice.down];
    for (let cell = 0; cell < u.length; cell++) {
      const around = u[east[cell]] + u[west[cell]] + (u[north[cell]] + u[south[cell]]);
      source[cell] += fourier * (around - 4 * u[cell]) + TAIL_FLOOR;
    }
    for (const cell of this.fixedCells) source[cell] += 2 * fourier * (this.wallValue - u[cell]);
    const [alongX, alongY] = this.lines;
    for (let row = 0; row < alongY.size; row += ROWS_AT_ONCE) {
      alongX.solve(source, row * alongX.size, 1, Math.min(ROWS_AT_ONCE, alongY.size - row), alongX.size);
    }
    alongY.solve(source, 0, alongX.size, alongX.size, 1);
    addScaled(u, 1, source);
  }
}
