import type { Wall } from '#core/language/grid/grid.ts';
import type { Cuts } from './cuts.ts';
import type { Plane } from './plane.ts';

/**
 * Heat conduction in both phases, with the temperature of the front imposed where it cuts a link (the stencil of
 * Shortley and Weller). The step is explicit, but for the stiffness that a short arm adds to its own cell.
 */
export class CutCellHeat {
  private readonly plane: Plane;
  private readonly cuts: Cuts;
  private readonly before: Float64Array;
  /** For each wall: 1 where it holds the far temperature. */
  private readonly held: number[];
  private readonly far: number;

  constructor(plane: Plane, cuts: Cuts, walls: readonly (readonly Wall[])[], far: number) {
    this.plane = plane;
    this.cuts = cuts;
    this.before = new Float64Array(plane.nx * plane.ny);
    this.held = walls.flat().map((wall) => Number(wall === 'fixed'));
    this.far = far;
  }

  /** `fourier` is DΔt/Δx², at most ¼. */
  step(u: Float64Array, fourier: number): void {
    const { cuts, plane } = this;
    this.before.set(u);
    this.stepBulk(u, fourier);
    for (let cut = 0; cut < cuts.count; cut++) {
      this.stepCutCell(u, cuts.cell[cut], fourier);
      this.stepCutCell(u, cuts.cell[cut] + (cuts.axis[cut] ? plane.nx : 1), fourier);
    }
  }

  private stepBulk(u: Float64Array, fourier: number): void {
    const { before, held, far } = this;
    const { nx, ny } = this.plane;
    for (let j = 0; j < ny; j++) {
      const south = j > 0 ? -nx : 0;
      const north = j < ny - 1 ? nx : 0;
      const last = j * nx + nx - 1;
      let centre = before[j * nx];
      let west = centre + 2 * held[0] * (far - centre);
      for (let cell = j * nx; cell <= last; cell++) {
        const east = cell < last ? before[cell + 1] : centre + 2 * held[1] * (far - centre);
        u[cell] = centre + fourier * (west + east + (before[cell + south] + before[cell + north]) - 4 * centre);
        west = centre;
        centre = east;
      }
    }
    for (let i = 0, top = (ny - 1) * nx; i < nx; i++, top++) {
      u[i] += 2 * fourier * held[2] * (far - before[i]);
      u[top] += 2 * fourier * held[3] * (far - before[top]);
    }
  }

  private stepCutCell(u: Float64Array, cell: number, fourier: number): void {
    const { before, cuts, plane } = this;
    let inflow = 0;
    let diagonal = 0;
    for (let axis = 0; axis < 2; axis++) {
      const lower = plane.beside(cell, axis - 1, -axis);
      const upper = plane.beside(cell, 1 - axis, axis);
      const below = cuts.between(cell, lower, axis);
      const above = cuts.between(cell, upper, axis);
      const down = below < 0 ? 1 : 1 - cuts.share[below];
      const up = above < 0 ? 1 : cuts.share[above];
      const fromBelow = ((below < 0 ? before[lower] : cuts.temperature[below]) - before[cell]) / down;
      const fromAbove = ((above < 0 ? before[upper] : cuts.temperature[above]) - before[cell]) / up;
      inflow += (2 * (fromBelow + fromAbove)) / (down + up);
      diagonal += 2 / (down * up);
    }
    u[cell] = before[cell] + (fourier * inflow) / (1 + fourier * (diagonal - 4));
  }
}
