import { diagonalSlots, type Pattern } from './sparse.ts';

/** LU with no entries beyond the matrix's own. It preconditions well while a mass matrix has a fair share. */
export class IncompleteLu {
  private readonly pattern: Pattern;
  private readonly diagonal: Int32Array;
  /** L below the diagonal, U above it, and the inverses of the pivots on it. */
  private readonly factors: Float64Array;

  constructor(pattern: Pattern) {
    this.pattern = pattern;
    this.diagonal = diagonalSlots(pattern);
    this.factors = new Float64Array(pattern.columns.length);
  }

  factor(matrix: Float64Array): this {
    const { diagonal, factors } = this;
    const { starts, columns } = this.pattern;
    const dense = new Float64Array(diagonal.length);
    for (let row = 0; row < diagonal.length; row++) {
      const end = starts[row + 1];
      for (let slot = starts[row]; slot < end; slot++) dense[columns[slot]] = matrix[slot];
      for (let slot = starts[row]; slot < diagonal[row]; slot++) {
        const above = columns[slot];
        const multiple = dense[above] * factors[diagonal[above]];
        dense[above] = multiple;
        for (let k = diagonal[above] + 1, last = starts[above + 1]; k < last; k++)
          dense[columns[k]] -= multiple * factors[k];
      }
      for (let slot = starts[row]; slot < end; slot++) factors[slot] = dense[columns[slot]];
      factors[diagonal[row]] = 1 / dense[row];
    }
    return this;
  }

  solve(rightSide: Float64Array, x: Float64Array): void {
    const { diagonal, factors } = this;
    const { starts, columns } = this.pattern;
    for (let row = 0; row < x.length; row++) {
      let sum = rightSide[row];
      for (let slot = starts[row], end = diagonal[row]; slot < end; slot++) sum -= factors[slot] * x[columns[slot]];
      x[row] = sum;
    }
    for (let row = x.length - 1; row >= 0; row--) {
      let sum = x[row];
      for (let slot = starts[row + 1] - 1, end = diagonal[row]; slot > end; slot--)
        sum -= factors[slot] * x[columns[slot]];
      x[row] = sum * factors[diagonal[row]];
    }
  }
}
