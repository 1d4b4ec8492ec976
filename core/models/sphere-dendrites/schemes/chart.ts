import { angleFrom, type Film, type Seed, WIDEST_CAP } from '../film.ts';
import type { Globe } from './globe.ts';

/** The most cells from the middle of a chart to its side. It leaves a rim around the widest cap. */
export function widestHalf({ radius, spacing }: Film): number {
  return Math.ceil((WIDEST_CAP * radius) / spacing) + 2;
}

/**
 * A square of cells about a seed, on the map that keeps distances and directions from it, with the weights that
 * interpolate between it and the mesh. They depend on its size alone.
 */
export class Chart {
  readonly half: number;
  readonly side: number;
  /** For each cell, the three vertices of the triangle under it, and their weights. */
  readonly corners: Int32Array;
  readonly weights: Float64Array;
  /** The vertices that it covers. */
  readonly vertices: Int32Array;
  /** For each of them, the lowest of the four cells about it, and how far it lies from that along X and Y. */
  readonly bases: Int32Array;
  private readonly offsets: Float64Array;
  private readonly film: Film;

  constructor(film: Film, globe: Globe, seed: Seed, half: number) {
    this.film = film;
    const { radius, spacing } = film;
    const side = 2 * half;
    [this.half, this.side] = [half, side];
    [this.corners, this.weights] = [new Int32Array(3 * side * side), new Float64Array(3 * side * side)];
    this.linkCells(globe, seed);

    const [axisX, axisY, centre] = seed.frame;
    const { points } = globe.mesh;
    const lowest = radius * Math.cos(Math.min(WIDEST_CAP, (Math.SQRT2 * half * spacing) / radius));
    const [vertices, bases, offsets]: number[][] = [[], [], []];
    for (let at = 0; at < points.length; at += 3) {
      const x = points[at];
      const y = points[at + 1];
      const z = points[at + 2];
      if (centre[0] * x + centre[1] * y + centre[2] * z < lowest) continue;
      const [u, v] = [axisX[0] * x + axisX[1] * y + axisX[2] * z, axisY[0] * x + axisY[1] * y + axisY[2] * z];
      const scale = (radius * angleFrom(seed, x, y, z)) / (spacing * (Math.sqrt(u * u + v * v) || 1));
      const [i, j] = [u * scale + half - 0.5, v * scale + half - 0.5];
      if (Math.min(i, j) < 0 || Math.max(i, j) >= side - 1) continue;
      vertices.push(at / 3);
      bases.push(Math.floor(i) + side * Math.floor(j));
      offsets.push(i - Math.floor(i), j - Math.floor(j));
    }
    [this.vertices, this.bases] = [new Int32Array(vertices), new Int32Array(bases)];
    this.offsets = new Float64Array(offsets);
  }

  /** From the seed to a point that is counted in cells, as their centres are. */
  distanceTo(i: number, j: number): number {
    return this.film.spacing * Math.sqrt((i + 0.5 - this.half) ** 2 + (j + 0.5 - this.half) ** 2);
  }

  /** The first cell of a row that may be stepped: one inside the widest cap, and off the rim. */
  firstInRow(j: number): number {
    const { film, half, side } = this;
    const square = ((WIDEST_CAP * film.radius) / film.spacing) ** 2 - (j + 0.5 - half) ** 2;
    return j < 1 || j > side - 2 || square < 0 ? half : Math.max(1, Math.ceil(half - 0.5 - Math.sqrt(square)));
  }

  /** A field of the chart at the vertex with this place in `vertices`. */
  sample(field: Float64Array, link: number): number {
    const low = this.bases[link];
    const high = low + this.side;
    const along = this.offsets[2 * link];
    const below = field[low] + along * (field[low + 1] - field[low]);
    return below + this.offsets[2 * link + 1] * (field[high] + along * (field[high + 1] - field[high]) - below);
  }

  private linkCells(globe: Globe, { frame: [axisX, axisY, centre] }: Seed): void {
    const { film, side, half, corners, weights } = this;
    let triangle = 0;
    for (let j = 0; j < side; j++) {
      const from = this.firstInRow(j);
      // Back and forth, so that each walk is a short one.
      for (let count = from; count < side - from; count++) {
        const i = j % 2 ? count : side - 1 - count;
        const distance = this.distanceTo(i, j);
        const scale = (Math.tan(distance / film.radius) * film.spacing) / distance;
        const u = (i + 0.5 - half) * scale;
        const v = (j + 0.5 - half) * scale;
        const x = centre[0] + u * axisX[0] + v * axisY[0];
        const y = centre[1] + u * axisX[1] + v * axisY[1];
        triangle = globe.locate(x, y, centre[2] + u * axisX[2] + v * axisY[2], triangle);
        for (let corner = 0, at = 3 * (i + side * j); corner < 3; corner++) {
          corners[at + corner] = globe.mesh.cells[3 * triangle + corner];
          weights[at + corner] = globe.weights[corner];
        }
      }
    }
  }
}
