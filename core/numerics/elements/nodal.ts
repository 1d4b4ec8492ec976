import { diagonalSlots } from '../linear/sparse.ts';
import { type Mesh, meshCellCount, vertexCount } from '../mesh/mesh.ts';
import { Assembly } from './assembly.ts';
import { geometryOf } from './geometry.ts';

/** Linear elements on simplices of any dimension, for solvers that work node by node. They need no quadrature. */
export class NodalElements extends Assembly {
  declare readonly mesh: Mesh & { parents?: Int32Array };
  /** The shape of each cell. A lattice has a few only. */
  readonly shapes: Int32Array;
  readonly measures: Float64Array;
  /** For each corner of each shape, the gradient of its hat function: three numbers. */
  readonly gradients: Float64Array;
  readonly diagonal: Int32Array;
  readonly mass: Float64Array;
  readonly stiffness: Float64Array;
  readonly volumes: Float64Array;

  /** The shapes of the cells repeat after `period` of them. */
  constructor(mesh: NodalElements['mesh'], period = meshCellCount(mesh)) {
    const { cells, corners } = mesh;
    super(mesh, vertexCount(mesh), cells);
    this.shapes = new Int32Array(this.cellCount).map((_, cell) => cell % period);
    const geometry = geometryOf({ ...mesh, cells: cells.subarray(0, period * corners) });
    [this.measures, this.gradients] = [geometry.measures, geometry.gradients];
    this.diagonal = diagonalSlots(this.pattern);
    this.mass = new Float64Array(this.pattern.columns.length);
    for (let cell = 0, place = 0; cell < this.cellCount; cell++) {
      const share = this.measures[this.shapes[cell]] / (corners * (corners + 1));
      for (let i = 0; i < corners; i++) {
        for (let j = 0; j < corners; j++) this.mass[this.slots[place++]] += i === j ? 2 * share : share;
      }
    }
    this.stiffness = this.stiffnessWith(() => 1);
    this.volumes = this.times(this.mass, new Float64Array(this.size).fill(1));
  }

  /** ∫ f ∇λᵢ·∇λⱼ, for an f that is constant in each cell. */
  stiffnessWith(coefficient: (cell: number) => number): Float64Array {
    const { gradients, measures, shapes, perCell } = this;
    const matrix = new Float64Array(this.pattern.columns.length);
    for (let cell = 0; cell < this.cellCount; cell++) {
      const shape = shapes[cell];
      this.addStiffness(matrix, cell, coefficient(cell) * measures[shape], gradients, 3 * perCell * shape);
    }
    return matrix;
  }

  /** Writes a field's gradient in a cell to `result`, from `at`. Differences keep it exactly zero where the field is constant. */
  gradientIn(cell: number, u: Float64Array, result: Float64Array, at = 0): void {
    const { gradients } = this;
    const { cells, corners } = this.mesh;
    const base = u[cells[cell * corners]];
    let x = 0;
    let y = 0;
    let z = 0;
    for (let k = 1, place = 3 * (corners * this.shapes[cell] + 1); k < corners; k++, place += 3) {
      const rise = u[cells[cell * corners + k]] - base;
      x += rise * gradients[place];
      y += rise * gradients[place + 1];
      z += rise * gradients[place + 2];
    }
    result[at] = x;
    result[at + 1] = y;
    result[at + 2] = z;
  }

  isConstantIn(cell: number, u: Float64Array): boolean {
    const { cells, corners } = this.mesh;
    const base = u[cells[cell * corners]];
    for (let k = 1; k < corners; k++) if (u[cells[cell * corners + k]] !== base) return false;
    return true;
  }

  /** ∫ f(u) by the values at the nodes. */
  lumped(u: Float64Array, f: (value: number) => number): number {
    let sum = 0;
    for (let node = 0; node < u.length; node++) sum += this.volumes[node] * f(u[node]);
    return sum;
  }

  /** Adds to the diagonal of a matrix, and returns it. */
  addDiagonal(matrix: Float64Array, entry: (node: number) => number): Float64Array {
    for (let node = 0; node < this.size; node++) matrix[this.diagonal[node]] += entry(node);
    return matrix;
  }
}
