import type { Cuts } from './cuts.ts';
import { march, type Reached } from './marching.ts';
import { LocalShape, type Plane } from './plane.ts';

/** Cells this near to the front take their speed from it directly. It may move half a cell before they run out. */
const NEAR = 1.75;
/** The cuts within this many cells of a point on the front give its speed. This is the only smoothing. */
const REACH = 1.8;

/** The slope at 0 of the parabola through (0, 0), (a, rise) and (a + 1, further). */
function slopeThrough(a: number, rise: number, further: number): number {
  return (rise * (a + 1)) / a - (further * a) / (a + 1);
}

/** The speed of the front from the jump of the temperature gradient, extended along its normals over the band. */
export class FrontSpeed {
  /** In units of D/Δx. */
  readonly speed: Float64Array;
  near = new Int32Array();
  outer: Reached[] = [];
  private readonly jumps: number[] = [];
  private readonly shape = new LocalShape();
  private readonly plane: Plane;
  private readonly cuts: Cuts;

  constructor(plane: Plane, cuts: Cuts) {
    this.plane = plane;
    this.cuts = cuts;
    this.speed = new Float64Array(plane.nx * plane.ny);
  }

  /** Marches out from the front. The order and the weights serve until the front has moved half a cell. */
  layBand(distance: Float64Array, spacing: number): void {
    const known = new Map<number, number>();
    for (let cell = 0; cell < distance.length; cell++) {
      if (Math.abs(distance[cell]) < NEAR * spacing) known.set(cell, Math.abs(distance[cell]) / spacing);
    }
    this.near = Int32Array.from(known.keys());
    this.outer = march(this.plane, known);
  }

  /** Returns false if part of the front has vanished, and left its distances behind. */
  update(phi: Float64Array, spacing: number, u: Float64Array): boolean {
    let isWhole = true;
    const { cuts, plane, speed, near } = this;
    for (let cut = 0; cut < cuts.count; cut++) {
      this.jumps[cut] = -this.slopeAway(u, cut, -1) - this.slopeAway(u, cut, 1);
    }
    for (let index = 0; index < near.length; index++) {
      const cell = near[index];
      const j = (cell / plane.nx) | 0;
      const i = cell - j * plane.nx;
      const { normalX, normalY } = this.shape.of(plane, phi, i, j);
      const depth = phi[cell] / spacing;
      const found = this.speedAt(i + depth * normalX, j + depth * normalY);
      if (Number.isNaN(found) && Math.abs(depth) < 0.5) isWhole = false;
      speed[cell] = found || 0;
    }
    for (const { cell, nearer, farther, share } of this.outer) {
      speed[cell] = speed[farther] + share * (speed[nearer] - speed[farther]);
    }
    return isWhole;
  }

  /** Along a link the gradient jumps by V times the normal's component. The least-squares V of nearby cuts, or NaN. */
  private speedAt(x: number, y: number): number {
    const { cuts, plane, jumps } = this;
    let sum = 0;
    let total = 0;
    for (let j = Math.floor(y - REACH); j <= y + REACH; j++) {
      for (let i = Math.floor(x - REACH); i <= x + REACH; i++) {
        const cell = plane.at(i, j);
        for (let axis = 0; axis < 2; axis++) {
          const next = plane.at(i + 1 - axis, j + axis);
          const cut = cuts.between(cell, next, axis);
          if (cut < 0) continue;
          const share = cell < next ? cuts.share[cut] : 1 - cuts.share[cut];
          const square = (i + (1 - axis) * share - x) ** 2 + (j + axis * share - y) ** 2;
          const weight = Math.max(0, 1 - square / REACH ** 2) ** 2 * cuts.facing[cut];
          sum += weight * jumps[cut];
          total += weight * cuts.facing[cut];
        }
      }
    }
    return total > 1e-9 ? sum / total : NaN;
  }

  /** The one-sided slope of the temperature at a cut, going away from it along its link. */
  private slopeAway(u: Float64Array, cut: number, direction: number): number {
    const { cuts, plane } = this;
    const axis = cuts.axis[cut];
    const di = direction * (1 - axis);
    const dj = direction * axis;
    const front = cuts.temperature[cut];
    const arm = direction > 0 ? 1 - cuts.share[cut] : cuts.share[cut];
    // The three cells on that side, counted from the front.
    const cell1 = cuts.cell[cut] + (direction > 0 ? di + dj * plane.nx : 0);
    const cell2 = plane.beside(cell1, di, dj);
    const cell3 = plane.beside(cell1, 2 * di, 2 * dj);
    if (cuts.between(cell1, cell2, axis) >= 0) return (u[cell1] - front) / Math.max(arm, 0.5);
    const inner = slopeThrough(arm, u[cell1] - front, u[cell2] - front);
    const outer =
      cuts.between(cell2, cell3, axis) >= 0
        ? (u[cell2] - front) / (arm + 1)
        : slopeThrough(arm + 1, u[cell2] - front, u[cell3] - front);
    // A cell that the front almost touches says little about the slope, so its weight fades.
    return outer + arm * arm * (inner - outer);
  }
}
