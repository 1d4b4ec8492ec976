import { Tridiagonal } from '#core/numerics/linear/tridiagonal.ts';

/** The cells widen by this ratio from one cell of the window, which takes them over 200,000 such cells out. */
const STRETCH = 1.08;
export const FAR_CELLS = 128;
const EDGES = Array.from({ length: FAR_CELLS + 1 }, (_, edge) => (STRETCH ** edge - 1) / (STRETCH - 1));
const WIDTHS = EDGES.slice(1).map((edge, cell) => edge - EDGES[cell]);
/** Tails are cut here, before they decay into subnormal numbers, which are slow. */
const TAIL = 1e-30;

/** The cubic through the values at the four edges nearest to a place. */
function interpolate(atEdges: Float64Array, place: number): number {
  const cell = Math.floor(Math.log1p(place * (STRETCH - 1)) / Math.log(STRETCH));
  if (cell >= FAR_CELLS) return 0;
  const first = Math.min(FAR_CELLS - 3, Math.max(0, cell - 1));
  let sum = 0;
  for (let i = first; i < first + 4; i++) {
    let term = atEdges[i];
    for (let j = first; j < first + 4; j++) if (j !== i) term *= (place - EDGES[j]) / (EDGES[i] - EDGES[j]);
    sum += term;
  }
  return sum;
}

/** One lateral mode of a field's excess over the fresh melt, beyond the window. Lengths are in the window's cells. */
export class FarField {
  readonly values = new Float64Array(FAR_CELLS);
  private readonly matrix = new Tridiagonal(FAR_CELLS);
  /** What a unit amount that enters during a step adds to each cell. */
  private readonly response = new Float64Array(FAR_CELLS);
  private readonly spread: number;

  /** `spread` is the diffusivity times the length of a step, which is one of backward Euler. */
  constructor(spread: number, wavenumber: number) {
    const { lower, diagonal, upper } = this.matrix;
    const link = (a: number, b: number): number =>
      b in WIDTHS ? (2 * spread) / (WIDTHS[a] * (WIDTHS[a] + WIDTHS[b])) : 0;
    for (let cell = 0; cell < FAR_CELLS; cell++) {
      [lower[cell], upper[cell]] = [-link(cell, cell - 1), -link(cell, cell + 1)];
      diagonal[cell] = 1 + spread * wavenumber ** 2 - lower[cell] - upper[cell];
    }
    this.spread = spread;
    this.response[0] = 1;
    this.matrix.factor().solve(this.response);
  }

  /**
   * Takes a step, and returns the amount that enters in it: that which the difference across the end drives once it
   * has crossed. `last` is the window's last cell, which loses `share` of that amount.
   */
  step(last: number, share: number): number {
    const { values, response } = this;
    this.matrix.solve(values);
    const amount = (last - values[0]) / (1 / this.spread + share + response[0]);
    for (let cell = 0; cell < FAR_CELLS; cell++) {
      const value = values[cell] + amount * response[cell];
      values[cell] = Math.abs(value) < TAIL ? 0 : value;
    }
    return amount;
  }

  /** Gives up its first cells to the window. Interpolating the amount that lies beyond each edge loses none. */
  shift(cells: number): Float64Array {
    const { values } = this;
    const beyond = new Float64Array(FAR_CELLS + 1);
    for (let cell = FAR_CELLS - 1; cell >= 0; cell--) beyond[cell] = beyond[cell + 1] + values[cell] * WIDTHS[cell];
    const between = (from: number, to: number): number => interpolate(beyond, from) - interpolate(beyond, to);
    for (let cell = 0; cell < FAR_CELLS; cell++) {
      values[cell] = between(EDGES[cell] + cells, EDGES[cell + 1] + cells) / WIDTHS[cell];
    }
    return Float64Array.from({ length: cells }, (_, cell) => between(cell, cell + 1));
  }
}
