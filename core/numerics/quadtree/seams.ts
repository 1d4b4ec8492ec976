import { BLOCK } from './blocks.ts';
import { addressOf, HALF, type Level, ROW } from './mesh.ts';

/** Each link is the coarse cell that it pays, an outer and an inner cell, and a weight in sixths. */
function listLinks(level: Level): Int32Array {
  const links: number[] = [];
  level.keys.forEach((key, order) => {
    const [x, y] = level.places.placeOf(key);
    const isWall = (dx: number, dy: number): boolean => level.places.keyAt(x + dx, y + dy) < 0;

    /** The links of the nine-point stencil from a square of cells into the side (dx, dy). */
    function addSide(dx: number, dy: number, outside: number, corner: number, size: number, sign: number): void {
      const shift = size === BLOCK ? 1 : 0;
      for (let along = 0; along < (dx && dy ? 1 : size); along++) {
        const i = dx ? (dx < 0 ? -1 : size) : along;
        const j = dy ? (dy < 0 ? -1 : size) : along;
        const paid = outside + (((j + size) % size) >> shift) * ROW + (((i + size) % size) >> shift);
        // A diagonal link into a wall comes back as one more across the face.
        const reflected =
          along === 0 ? isWall(dx ? 0 : -1, dx ? -1 : 0) : along === size - 1 && isWall(dx ? 0 : 1, dx ? 1 : 0);
        for (let b = Math.max(0, j - 1); b <= Math.min(size - 1, j + 1); b++) {
          for (let a = Math.max(0, i - 1); a <= Math.min(size - 1, i + 1); a++) {
            const weight = a === i || b === j ? 4 + Number(reflected) : 1;
            links.push(paid, corner + j * ROW + i, corner + b * ROW + a, sign * weight);
          }
        }
      }
    }

    for (let side = 0; side < 9; side++) {
      const [dx, dy] = [(side % 3) - 1, Math.floor(side / 3) - 1];
      const beside = level.places.keyAt(x + dx, y + dy);
      if (beside < 0 || level.blockAt(beside) !== undefined) continue;
      const outside = level.addressUnder(beside);
      addSide(dx, dy, outside, addressOf(level.first + order, 0, 0), BLOCK, -1);
      addSide(dx, dy, outside, level.under[order], HALF, 1);
    }
  });
  return Int32Array.from(links);
}

/**
 * Where a level ends. The coarse cells beside it are made to lose what the fine cells gain, in place of what their own
 * stencil says (refluxing). Without that, heat and solute would leak at every change of level.
 */
export class Seam {
  private readonly links: Int32Array;
  private readonly paid = new Map<Float64Array, Float64Array>();

  constructor(level: Level) {
    this.links = listLinks(level);
  }

  /** Call it when the right sides have been set afresh. */
  reset(): void {
    for (const paid of this.paid.values()) paid.fill(0);
  }

  /** Brings the coarse right side up to date. `conductance` is D/Δx² there. With `phi`, only the liquid conducts. */
  balance(field: Float64Array, rightSide: Float64Array, conductance: number, phi?: Float64Array): void {
    const { links } = this;
    if (!this.paid.has(field)) this.paid.set(field, new Float64Array(links.length / 4));
    const paid = this.paid.get(field)!;
    for (let link = 0, at = 0; at < links.length; link++, at += 4) {
      const open = phi ? (1 - phi[links[at + 2]]) / 12 : 1 / 6;
      const flow = conductance * open * links[at + 3] * (field[links[at + 1]] - field[links[at + 2]]);
      rightSide[links[at]] += flow - paid[link];
      paid[link] = flow;
    }
  }
}
