import { type Mesh, meshCellCount, vertexCount } from '../mesh/mesh.ts';
import { geometryOf } from './geometry.ts';
import { addProduct, type Pattern, patternOf, slotsOf } from '../linear/sparse.ts';
import { dot } from '../linear/vectors.ts';
import { Hierarchy } from '../nonsmooth/hierarchy.ts';

/** Linear elements on simplices of any dimension, for solvers that work node by node. Matrices are values on `pattern`. */
export class Elements {
  readonly mesh: Mesh;
  readonly size: number;
  readonly cellCount: number;
  /** The shape of each cell. A lattice has a few only. */
  readonly shapes: Int32Array;
  readonly measures: Float64Array;
  /** For each corner of each shape, the gradient of its hat function: three numbers. */
  readonly gradients: Float64Array;
  readonly pattern: Pattern;
  readonly slots: Int32Array;
  /** For each node, its cells: four times the cell, plus the corner that the node is. */
  readonly around: Pattern;
  readonly mass: Float64Array;
  readonly stiffness: Float64Array;
  /** The integral of each hat function. */
  readonly volumes: Float64Array;
  readonly volume: number;
  readonly hierarchy: Hierarchy;

  /** The shapes of the cells repeat after `period` of them. */
  constructor(mesh: Mesh & { parents?: Int32Array }, period = meshCellCount(mesh)) {
    const { cells, corners } = mesh;
    [this.mesh, this.size, this.cellCount] = [mesh, vertexCount(mesh), meshCellCount(mesh)];
    this.shapes = new Int32Array(this.cellCount).map((_, cell) => cell % period);
    ({ measures: this.measures, gradients: this.gradients } = geometryOf({
      ...mesh,
      cells: cells.subarray(0, period * corners),
    }));
    this.pattern = patternOf(this.size, cells, corners);
    this.slots = slotsOf(this.pattern, cells, corners);
    this.around = cellsAround(mesh, this.size);
    this.mass = new Float64Array(this.pattern.columns.length);
    for (let cell = 0, place = 0; cell < this.cellCount; cell++) {
      const share = this.measures[this.shapes[cell]] / (corners * (corners + 1));
      for (let i = 0; i < corners; i++) {
        for (let j = 0; j < corners; j++) this.mass[this.slots[place++]] += i === j ? 2 * share : share;
      }
    }
    this.stiffness = this.stiffnessWith(() => 1);
    this.volumes = this.times(this.mass, new Float64Array(this.size).fill(1));
    this.volume = this.volumes.reduce((sum, volume) => sum + volume);
    this.hierarchy = new Hierarchy(this.pattern, mesh.parents);
  }

  /** ∫ f ∇λᵢ·∇λⱼ, for an f that is constant in each cell. */
  stiffnessWith(coefficient: (cell: number) => number): Float64Array {
    const { gradients: g, slots } = this;
    const width = 3 * this.mesh.corners;
    const matrix = new Float64Array(this.pattern.columns.length);
    for (let cell = 0, place = 0; cell < this.cellCount; cell++) {
      const first = width * this.shapes[cell];
      const weight = coefficient(cell) * this.measures[this.shapes[cell]];
      for (let i = first; i < first + width; i += 3) {
        for (let j = first; j < first + width; j += 3)
          matrix[slots[place++]] += weight * (g[i] * g[j] + g[i + 1] * g[j + 1] + g[i + 2] * g[j + 2]);
      }
    }
    return matrix;
  }

  /** Writes a field's gradient in a cell to `result`, from `at`. Differences keep it exactly zero where the field is level. */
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

  isLevel(cell: number, u: Float64Array): boolean {
    const { cells, corners } = this.mesh;
    const base = u[cells[cell * corners]];
    for (let k = 1; k < corners; k++) if (u[cells[cell * corners + k]] !== base) return false;
    return true;
  }

  times(matrix: Float64Array, x: Float64Array): Float64Array {
    return addProduct(new Float64Array(this.size), 1, this.pattern, matrix, x);
  }

  /** xᵀ A x. */
  squareIn(matrix: Float64Array, x: Float64Array): number {
    return dot(x, this.times(matrix, x));
  }

  /** ∫ f(u) by the values at the nodes. */
  lumped(u: Float64Array, f: (value: number) => number): number {
    let sum = 0;
    for (let node = 0; node < u.length; node++) sum += this.volumes[node] * f(u[node]);
    return sum;
  }

  /** Adds to the diagonal of a matrix, and returns it. */
  addDiagonal(matrix: Float64Array, entry: (node: number) => number): Float64Array {
    const { diagonal } = this.hierarchy.levels[0];
    for (let node = 0; node < this.size; node++) matrix[diagonal[node]] += entry(node);
    return matrix;
  }
}

function cellsAround({ cells, corners }: Mesh, size: number): Pattern {
  const [starts, columns] = [new Int32Array(size + 1), new Int32Array(cells.length)];
  for (let place = 0; place < cells.length; place++) starts[cells[place] + 1]++;
  for (let node = 0; node < size; node++) starts[node + 1] += starts[node];
  const filled = starts.slice();
  for (let place = 0; place < cells.length; place++)
    columns[filled[cells[place]]++] = 4 * Math.floor(place / corners) + (place % corners);
  return { starts, columns };
}
