import type { FrontTemperature } from '../equations.ts';
import { LocalShape, type Plane } from './plane.ts';

/** A cut nearer to a cell centre than this share of a link is moved out to it. */
const LEAST_SHARE = 1e-6;

/** Where the front cuts the links between neighbouring cells. A link is named by its lower cell and its axis. */
export class Cuts {
  count = 0;
  readonly cell: number[] = [];
  readonly axis: number[] = [];
  /** From 0 at the lower cell to 1 at the upper. */
  readonly share: number[] = [];
  readonly temperature: number[] = [];
  /** The size of the normal's component along the link. */
  readonly facing: number[] = [];
  /** In 1/cell. */
  readonly curvature: number[] = [];
  /** At 2·cell + axis: the number of the link's cut, or −1. */
  readonly onLink: Int32Array;
  private readonly plane: Plane;
  private readonly shapes = [new LocalShape(), new LocalShape()];

  constructor(plane: Plane) {
    this.plane = plane;
    this.onLink = new Int32Array(2 * plane.nx * plane.ny).fill(-1);
  }

  /** `phi` is a signed distance, and `near` holds at least the cells beside the front. */
  find(phi: Float64Array, spacing: number, near: Int32Array, temperatureOf: FrontTemperature): void {
    const { plane, onLink } = this;
    for (let cut = 0; cut < this.count; cut++) onLink[2 * this.cell[cut] + this.axis[cut]] = -1;
    this.count = 0;
    for (let index = 0; index < near.length; index++) {
      const cell = near[index];
      const j = (cell / plane.nx) | 0;
      const i = cell - j * plane.nx;
      for (let axis = 0; axis < 2; axis++) {
        const here = phi[cell] / spacing;
        const there = phi[plane.at(i + 1 - axis, j + axis)] / spacing;
        if (here > 0 === there > 0) continue;
        const lower = this.shapes[0].of(plane, phi, i, j);
        const upper = this.shapes[1].of(plane, phi, i + 1 - axis, j + axis);
        const straight = here / (here - there);
        const x = lower.normalX + straight * (upper.normalX - lower.normalX);
        const y = lower.normalY + straight * (upper.normalY - lower.normalY);
        const length = Math.sqrt(x * x + y * y) + 1e-12;
        const curvature = (1 - straight) * atFront(lower, here) + straight * atFront(upper, there);
        // Along the link the distance is a parabola, whose bend follows from the curvature.
        const bend = (-curvature * ((axis === 0 ? y : x) / length) ** 2) / 2;
        const share = rootBetween(here, there, bend);
        const cut = this.count++;
        onLink[2 * cell + axis] = cut;
        this.cell[cut] = cell;
        this.axis[cut] = axis;
        this.share[cut] = Math.min(1 - LEAST_SHARE, Math.max(LEAST_SHARE, share));
        this.facing[cut] = Math.abs(axis === 0 ? x : y) / length;
        this.curvature[cut] = curvature;
        this.temperature[cut] = temperatureOf(x / length, y / length, curvature);
      }
    }
  }

  /** The cut between a cell and its neighbour along an axis, or −1. Past a wall the neighbour is the cell itself. */
  between(cell: number, neighbour: number, axis: number): number {
    return cell === neighbour ? -1 : this.onLink[2 * Math.min(cell, neighbour) + axis];
  }
}

/** The curvature of the front, from that of the parallel line at a depth. The grid can show no more than 1/cell. */
function atFront({ curvature }: LocalShape, depth: number): number {
  return Math.max(-1, Math.min(1, curvature / Math.max(0.25, 1 + depth * curvature)));
}

/** Where the parabola from `start` at 0 to `end` at 1, with this second-order coefficient, is zero. */
function rootBetween(start: number, end: number, bend: number): number {
  const slope = end - start - bend;
  const root = Math.sqrt(Math.max(0, slope * slope - 4 * bend * start));
  return (2 * Math.abs(start)) / (root - (start > 0 ? slope : -slope) + 1e-300);
}
