/** How far past a wall a stencil may reach. */
const MARGIN = 12;

/** The cells of a 2-D grid, continued past its walls as in a mirror. Lengths are in cells. */
export class Plane {
  readonly nx: number;
  readonly ny: number;
  private readonly columns: Int32Array;
  private readonly rows: Int32Array;

  constructor([nx, ny]: readonly number[]) {
    const reflected = (count: number, stride: number): Int32Array =>
      new Int32Array(count + 2 * MARGIN).map((_, index) => {
        const folded = (index - MARGIN + 2 * count * MARGIN) % (2 * count);
        return stride * Math.min(folded, 2 * count - 1 - folded);
      });
    this.nx = nx;
    this.ny = ny;
    this.columns = reflected(nx, 1);
    this.rows = reflected(ny, nx);
  }

  at(i: number, j: number): number {
    return this.columns[i + MARGIN] + this.rows[j + MARGIN];
  }

  /** The cell at an offset from another. */
  beside(cell: number, di: number, dj: number): number {
    const j = (cell / this.nx) | 0;
    return this.at(cell - j * this.nx + di, j + dj);
  }
}

/** The shape of the level set through a cell. The field is positive in the solid, and the normal points out of it. */
export class LocalShape {
  normalX = 0;
  normalY = 0;
  slope = 0;
  /** Positive where the solid is convex. */
  curvature = 0;

  of(plane: Plane, phi: Float64Array, i: number, j: number): this {
    const centre = phi[plane.at(i, j)];
    const east = phi[plane.at(i + 1, j)];
    const west = phi[plane.at(i - 1, j)];
    const north = phi[plane.at(i, j + 1)];
    const south = phi[plane.at(i, j - 1)];
    const rising = phi[plane.at(i + 1, j + 1)] + phi[plane.at(i - 1, j - 1)];
    const falling = phi[plane.at(i + 1, j - 1)] + phi[plane.at(i - 1, j + 1)];
    this.slope = Math.sqrt((east - west) ** 2 + (north - south) ** 2) / 2 + 1e-12;
    this.normalX = (west - east) / (2 * this.slope);
    this.normalY = (south - north) / (2 * this.slope);
    const { normalX: x, normalY: y } = this;
    const along = y * y * (east + west - 2 * centre) + x * x * (north + south - 2 * centre);
    this.curvature = ((x * y * (rising - falling)) / 2 - along) / this.slope;
    return this;
  }
}
