import type { LinearSystem } from './conjugate-gradient.ts';
import { addScaled, dot } from './vectors.ts';

const RESTART = 50;
const MOST_ITERATIONS = 300;

/** A step of modified Gram–Schmidt and the product that the next one needs, in one pass. */
function removeAndProject(vector: Float64Array, overlap: number, earlier: Float64Array, next: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < vector.length; i++) {
    const left = vector[i] - overlap * earlier[i];
    vector[i] = left;
    sum += left * next[i];
  }
  return sum;
}

/** Restarted GMRES for matrices that need not be symmetric. The preconditioner acts on the left. */
export class Gmres {
  private readonly basis: Float64Array[] = [];
  private readonly product: Float64Array;

  constructor(size: number) {
    this.product = new Float64Array(size);
  }

  /** Starts from zero and lowers the residual by the factor `tolerance`. Returns the iterations, or Infinity if it cannot. */
  solve(
    system: LinearSystem,
    rightSide: Float64Array,
    x: Float64Array,
    tolerance: number,
    mostIterations = MOST_ITERATIONS,
  ): number {
    let [iterations, target] = [0, 0];
    x.fill(0);
    this.product.set(rightSide);
    while (iterations < mostIterations) {
      const residuals = [this.extend(system, 0)[0]];
      if (iterations === 0) target = tolerance * residuals[0];
      if (!Number.isFinite(residuals[0])) break;
      const columns: number[][] = [];
      const rotations: [number, number][] = [];
      for (
        let k = 0;
        k < RESTART && iterations < mostIterations && Math.abs(residuals[k]) > target;
        k++, iterations++
      ) {
        system.multiply(this.basis[k], this.product);
        const column = this.extend(system, k + 1);
        rotations.forEach(([c, s], i) =>
          column.splice(i, 2, c * column[i] + s * column[i + 1], c * column[i + 1] - s * column[i]),
        );
        const length = Math.hypot(column[k], column[k + 1]);
        const [c, s] = [column[k] / length, column[k + 1] / length];
        rotations.push([c, s]);
        columns.push(column.with(k, length));
        residuals.splice(k, 1, c * residuals[k], -s * residuals[k]);
      }
      for (let k = columns.length - 1; k >= 0; k--) {
        const weight = residuals[k] / columns[k][k];
        for (let i = 0; i < k; i++) residuals[i] -= weight * columns[k][i];
        addScaled(x, weight, this.basis[k]);
      }
      if (Math.abs(residuals[columns.length]) <= target) return iterations;
      system.multiply(x, this.product);
      for (let i = 0; i < x.length; i++) this.product[i] = rightSide[i] - this.product[i];
    }
    return Infinity;
  }

  /** Makes basis vector `index` from `product`, and returns its coordinates. */
  private extend(system: LinearSystem, index: number): number[] {
    const vector = (this.basis[index] ??= new Float64Array(this.product.length));
    system.precondition(this.product, vector);
    const { basis } = this;
    const coordinates = [dot(basis[0], vector)];
    for (let k = 0; k < index; k++) coordinates.push(removeAndProject(vector, coordinates[k], basis[k], basis[k + 1]));
    // The last projection was on the vector itself.
    const length = Math.sqrt(coordinates[index]);
    const scale = 1 / length;
    for (let i = 0; i < vector.length; i++) vector[i] *= scale;
    return coordinates.with(index, length);
  }
}
