import { addProduct, type Pattern, patternOf, slotsOf } from '../linear/sparse.ts';
import { dot, sumOf } from '../linear/vectors.ts';
import { type Mesh, meshCellCount } from '../mesh/mesh.ts';

/**
 * Continuous finite elements on a mesh. Matrices are arrays of values on `pattern`. Its two kinds differ in where they
 * take a nonlinear term: `Space` at quadrature points, and `NodalElements` at the nodes.
 */
export abstract class Assembly {
  readonly mesh: Mesh;
  readonly size: number;
  readonly cellCount: number;
  /** The unknowns of each cell, `perCell` of them. */
  readonly unknowns: Int32Array;
  readonly perCell: number;
  readonly pattern: Pattern;
  /** For each cell, the places of its entries, row by row. */
  readonly slots: Int32Array;
  /** The integral of each basis function. */
  abstract readonly volumes: Float64Array;

  constructor(mesh: Mesh, size: number, unknowns: Int32Array) {
    [this.mesh, this.size, this.unknowns, this.cellCount] = [mesh, size, unknowns, meshCellCount(mesh)];
    this.perCell = unknowns.length / this.cellCount;
    this.pattern = patternOf(size, unknowns, this.perCell);
    this.slots = slotsOf(this.pattern, unknowns, this.perCell);
  }

  get volume(): number {
    return sumOf(this.volumes);
  }

  meanOf(u: Float64Array): number {
    return dot(this.volumes, u) / this.volume;
  }

  times(matrix: Float64Array, x: Float64Array): Float64Array {
    return addProduct(new Float64Array(this.size), 1, this.pattern, matrix, x);
  }

  /** xᵀ A x. */
  squareIn(matrix: Float64Array, x: Float64Array): number {
    return dot(x, this.times(matrix, x));
  }

  /** Adds weight·∇φᵢ·∇φⱼ for one cell. The gradients lie in `g` from `first` on, three numbers each. */
  protected addStiffness(matrix: Float64Array, cell: number, weight: number, g: Float64Array, first: number): void {
    const { perCell, slots } = this;
    for (let i = first, end = first + 3 * perCell, place = cell * perCell * perCell; i < end; i += 3) {
      for (let j = first; j < end; j += 3)
        matrix[slots[place++]] += weight * (g[i] * g[j] + g[i + 1] * g[j + 1] + g[i + 2] * g[j + 2]);
    }
  }
}
