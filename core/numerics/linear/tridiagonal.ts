/**
 * Row i reads lower[i] x[i−1] + diagonal[i] x[i] + upper[i] x[i+1]. There is no pivoting, so the matrix should be
 * diagonally dominant. A cyclic system wraps lower[0] and upper[n−1] around; any other ignores them.
 */
export class Tridiagonal {
  readonly size: number;
  readonly lower: Float64Array;
  readonly diagonal: Float64Array;
  readonly upper: Float64Array;
  private readonly inversePivot: Float64Array;
  private readonly ratio: Float64Array;
  /** The Sherman–Morrison correction for the two corner entries. */
  private readonly wrap?: Float64Array;

  constructor(size: number, cyclic = false) {
    const row = (): Float64Array => new Float64Array(size);
    this.size = size;
    [this.lower, this.diagonal, this.upper, this.inversePivot, this.ratio] = [row(), row(), row(), row(), row()];
    if (cyclic) this.wrap = row();
  }

  /** Call it after setting the entries; any number of solves may follow. */
  factor(): this {
    const { size, lower, diagonal, upper, inversePivot, ratio, wrap } = this;
    const last = size - 1;
    inversePivot[0] = 1 / (wrap ? 2 * diagonal[0] : diagonal[0]);
    ratio[0] = upper[0] * inversePivot[0];
    for (let i = 1; i < size; i++) {
      const corner = wrap && i === last ? (lower[0] * upper[last]) / diagonal[0] : 0;
      inversePivot[i] = 1 / (diagonal[i] + corner - lower[i] * ratio[i - 1]);
      ratio[i] = upper[i] * inversePivot[i];
    }
    if (wrap) {
      wrap.fill(0);
      [wrap[0], wrap[last]] = [-diagonal[0], upper[last]];
      this.sweep(wrap, 0, 1, 1, 0);
      const scale = 1 + wrap[0] - (lower[0] / diagonal[0]) * wrap[last];
      for (let i = 0; i < size; i++) wrap[i] /= scale;
    }
    return this;
  }

  /**
   * Replaces right-hand sides by solutions. Entry i of system s is values[start + i stride + s gap]. Solving many
   * together hides the latency of each one's chain of dependent operations.
   */
  solve(values: Float64Array, start = 0, stride = 1, systems = 1, gap = 1): void {
    this.sweep(values, start, stride, systems, gap);
    const { size, wrap } = this;
    if (!wrap) return;
    for (let s = 0, first = start; s < systems; s++, first += gap) {
      const weight = values[first] - (this.lower[0] / this.diagonal[0]) * values[first + (size - 1) * stride];
      for (let i = 0; i < size; i++) values[first + i * stride] -= weight * wrap[i];
    }
  }

  private sweep(values: Float64Array, start: number, stride: number, systems: number, gap: number): void {
    const { size, lower, inversePivot, ratio } = this;
    for (let s = 0, at = start; s < systems; s++, at += gap) values[at] *= inversePivot[0];
    for (let i = 1; i < size; i++) {
      const below = lower[i];
      const scale = inversePivot[i];
      for (let s = 0, at = start + i * stride; s < systems; s++, at += gap) {
        values[at] = (values[at] - below * values[at - stride]) * scale;
      }
    }
    for (let i = size - 2; i >= 0; i--) {
      const above = ratio[i];
      for (let s = 0, at = start + i * stride; s < systems; s++, at += gap) values[at] -= above * values[at + stride];
    }
  }
}
