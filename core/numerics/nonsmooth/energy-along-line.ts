import { type Anisotropy, FLAT } from '../functions/anisotropy.ts';
import type { Well } from './wells.ts';

/** The numbers for one cell: the gradient p, its rate of change g, and a weight. */
export const STRIDE = 7;
/** A move that turns no gradient by more than about this angle leaves the curvature as it was. */
const SLIGHT_TURN = 3e-4;
/** A further move below this share of the last, or below round-off, is not worth a trial. Empirical. */
const [SLIGHT_MOVE, ROUND_OFF] = [0.01, 1e-15];
const MOST_TRIALS = 40;

/** The gradient energy of some cells as the field moves along a line: t ↦ Σ weight·γ(p + t g)²/2. */
export class EnergyAlongLine {
  numbers = new Float64Array(64 * STRIDE);
  /** Its slope and its curvature, after `at`. */
  readonly sums = new Float64Array(2);
  private end = 0;
  /** The least |p|²/|g|² of the last `at`. */
  private reach = 0;
  private readonly anisotropy: Anisotropy;
  private readonly typical: number;

  constructor(anisotropy: Anisotropy) {
    this.anisotropy = anisotropy;
    this.typical = anisotropy.at(1, 0, 0) ** 2;
  }

  /** The caller then fills `numbers`. */
  resize(cells: number): void {
    this.end = cells * STRIDE;
    if (this.end > this.numbers.length) this.numbers = new Float64Array(2 * this.end);
  }

  at(t: number): void {
    const { numbers, anisotropy, end, sums } = this;
    sums[0] = sums[1] = 0;
    let reach = Infinity;
    for (let at = 0; at < end; at += STRIDE) {
      const a = numbers[at + 3];
      const b = numbers[at + 4];
      const c = numbers[at + 5];
      const x = numbers[at] + t * a;
      const y = numbers[at + 1] + t * b;
      const z = numbers[at + 2] + t * c;
      const weight = numbers[at + 6];
      const square = x * x + y * y + z * z;
      const rate = a * a + b * b + c * c;
      if (square < reach * rate) reach = square / rate;
      if (square > FLAT) anisotropy.addAlong(x, y, z, a, b, c, weight, sums);
      else sums[1] += weight * this.typical * rate;
    }
    this.reach = reach;
  }

  /**
   * Nearly minimises this function, plus a parabola in t and the well at start + t, and returns start + t. It is
   * Newton's method in a bracket, with the well kept whole. Unless `isExact`, it may stop short, from half way on.
   */
  settle(start: number, slope: number, stiffness: number, well: Well, volume: number, isExact = false): number {
    let low = -Infinity;
    let high = Infinity;
    let value = start;
    for (let trial = 0; trial < MOST_TRIALS; trial++) {
      const move = value - start;
      this.at(move);
      const curvature = stiffness + this.sums[1];
      const next = well.settle(curvature, curvature * value - slope - stiffness * move - this.sums[0], volume);
      const more = next - value;
      if (Math.abs(more) <= SLIGHT_MOVE * Math.abs(move) + ROUND_OFF || more * more < SLIGHT_TURN ** 2 * this.reach)
        return next;
      if (!isExact && more * move > 0 && Math.abs(more) <= Math.abs(move)) break;
      if (more > 0) low = value;
      else high = value;
      value = next > low && next < high ? next : (low + high) / 2;
    }
    return value;
  }
}
