import type { Sampler } from '#core/language/grid/grid.ts';
import { type Edges, edgesOf, type Mesh, meshCellCount, vertexCount, withMidpoints } from '../mesh/mesh.ts';
import { ConjugateGradient } from '../linear/conjugate-gradient.ts';
import { addProduct, type Pattern, patternOf, slotOf, slotsOf } from '../linear/sparse.ts';
import { dot } from '../linear/vectors.ts';
import { type Rule, RULES, shapesAt, slopesAt } from './basis.ts';
import { type CellGeometry, geometryOf } from './geometry.ts';

/**
 * Continuous Lagrange elements of degree 1 or 2. Coefficients are given at the quadrature points, cell after cell,
 * and matrices are arrays of values on `pattern`.
 */
export class Space {
  readonly mesh: Mesh;
  readonly degree: number;
  readonly size: number;
  /** The unknowns of each cell, `perCell` of them. */
  readonly unknowns: Int32Array;
  readonly perCell: number;
  /** At degree 2: the two vertices of each unknown that follows those of the vertices. */
  readonly midpoints: Int32Array;
  readonly geometry: CellGeometry;
  readonly rule: Rule;
  readonly pattern: Pattern;
  readonly slots: Int32Array;
  readonly mass: Float64Array;
  readonly stiffness: Float64Array;
  /** The integral of each basis function. */
  readonly volumes: Float64Array;
  private readonly shapes: Float64Array;
  /** The weight of each quadrature point of the mesh. */
  private readonly weights: Float64Array;
  private knownEdges: Edges | undefined;

  constructor(mesh: Mesh, degree = 1) {
    const { corners, cells } = mesh;
    this.mesh = mesh;
    this.degree = degree;
    this.rule = RULES[corners];
    this.shapes = Float64Array.from(this.rule.points.flatMap((point) => shapesAt(degree, point)));
    const perCell = (this.perCell = this.shapes.length / this.rule.points.length);
    this.midpoints = degree === 1 ? new Int32Array(0) : corners === 2 ? cells : this.edges.ends;
    this.size = vertexCount(mesh) + this.midpoints.length / 2;
    const unknownAt = (_: unknown, place: number): number => {
      const [cell, k] = [Math.floor(place / perCell), place % perCell];
      if (k < corners) return cells[cell * corners + k];
      return vertexCount(mesh) + (corners === 2 ? cell : this.edges.ofCell[3 * cell + k - 3]);
    };
    this.unknowns = degree === 1 ? cells : Int32Array.from({ length: perCell * meshCellCount(mesh) }, unknownAt);
    this.geometry = geometryOf(mesh);
    const shares = this.rule.weights;
    this.weights = new Float64Array(shares.length * meshCellCount(mesh)).map(
      (_, point) => shares[point % shares.length] * this.geometry.measures[Math.floor(point / shares.length)],
    );
    this.pattern = patternOf(this.size, this.unknowns, perCell);
    this.slots = slotsOf(this.pattern, this.unknowns, perCell);
    const ones = new Float64Array(this.weights.length).fill(1);
    this.mass = this.massWith(ones);
    this.stiffness = this.stiffnessWith(ones);
    this.volumes = this.load(ones);
  }

  get edges(): Edges {
    return (this.knownEdges ??= edgesOf(this.mesh));
  }

  times(matrix: Float64Array, x: Float64Array): Float64Array {
    return addProduct(new Float64Array(this.size), 1, this.pattern, matrix, x);
  }

  meanOf(u: Float64Array): number {
    return dot(this.volumes, u) / this.volumes.reduce((sum, volume) => sum + volume);
  }

  /** A function of degree 1, given at the vertices, as one of this space. */
  fromVertices(values: Float64Array): Float64Array {
    return withMidpoints(values, this.midpoints);
  }

  atPoints(u: Float64Array): Float64Array {
    const { unknowns, perCell, shapes } = this;
    const values = new Float64Array(this.weights.length);
    for (let start = 0, point = 0; start < unknowns.length; start += perCell) {
      for (let shape = 0; shape < shapes.length; point++) {
        let sum = 0;
        for (let k = 0; k < perCell; k++) sum += shapes[shape++] * u[unknowns[start + k]];
        values[point] = sum;
      }
    }
    return values;
  }

  sample(sampler: Sampler): Float64Array {
    const coordinate = (axis: number): Float64Array => this.mesh.points.filter((_, index) => index % 3 === axis);
    const [x, y, z] = [0, 1, 2].map((axis) => this.atPoints(this.fromVertices(coordinate(axis))));
    return x.map((_, point) => sampler(x[point], y[point], z[point]));
  }

  integral(values: Float64Array): number {
    return dot(this.weights, values);
  }

  integralsByCell(values: Float64Array): Float64Array {
    const sums = new Float64Array(meshCellCount(this.mesh));
    values.forEach(
      (value, point) => (sums[Math.floor(point / this.rule.weights.length)] += this.weights[point] * value),
    );
    return sums;
  }

  /** ∫ f φᵢ. */
  load(values: Float64Array): Float64Array {
    const { unknowns, perCell, shapes, weights } = this;
    const vector = new Float64Array(this.size);
    for (let start = 0, point = 0; start < unknowns.length; start += perCell) {
      for (let shape = 0; shape < shapes.length; point++) {
        const weighted = weights[point] * values[point];
        for (let k = 0; k < perCell; k++) vector[unknowns[start + k]] += weighted * shapes[shape++];
      }
    }
    return vector;
  }

  /** ∫ f φᵢ φⱼ. */
  massWith(values: Float64Array): Float64Array {
    const { perCell, shapes, weights, slots } = this;
    const matrix = new Float64Array(this.pattern.columns.length);
    const count = this.rule.weights.length;
    for (let first = 0, start = 0; first < values.length; first += count, start += perCell * perCell) {
      for (let i = 0; i < perCell; i++) {
        for (let j = 0; j <= i; j++) {
          let sum = 0;
          for (let q = 0; q < count; q++)
            sum += weights[first + q] * values[first + q] * shapes[q * perCell + i] * shapes[q * perCell + j];
          matrix[slots[start + i * perCell + j]] += sum;
          if (j < i) matrix[slots[start + j * perCell + i]] += sum;
        }
      }
    }
    return matrix;
  }

  /** ∫ f ∇φᵢ·∇φⱼ. */
  stiffnessWith(values: Float64Array): Float64Array {
    const { perCell, weights, slots, rule } = this;
    const matrix = new Float64Array(this.pattern.columns.length);
    // At degree 1 the gradients are the same at all the points of a cell.
    const slopes = (this.degree === 1 ? rule.points.slice(0, 1) : rule.points).map((point) => this.slopesAt(point));
    const shared = rule.points.length / slopes.length;
    const g = new Float64Array(3 * perCell);
    for (let cell = 0, point = 0; point < values.length; cell++) {
      for (const own of slopes) {
        let weight = 0;
        for (const end = point + shared; point < end; point++) weight += weights[point] * values[point];
        this.gradientsIn(cell, own, g);
        for (let i = 0, place = cell * perCell * perCell; i < g.length; i += 3) {
          for (let j = 0; j < g.length; j += 3)
            matrix[slots[place++]] += weight * (g[i] * g[j] + g[i + 1] * g[j + 1] + g[i + 2] * g[j + 2]);
        }
      }
    }
    return matrix;
  }

  /** For `gradientsIn`. */
  slopesAt(point: readonly number[]): Float64Array {
    return Float64Array.from(slopesAt(this.degree, point).flat());
  }

  /** Fills `result` with the gradients of a cell's functions at a point, three numbers each. */
  gradientsIn(cell: number, slopes: Float64Array, result: Float64Array): void {
    const { corners } = this.mesh;
    const { gradients } = this.geometry;
    for (let i = 0; i < this.perCell; i++) {
      for (let axis = 0; axis < 3; axis++) {
        let sum = 0;
        for (let k = 0; k < corners; k++) sum += slopes[i * corners + k] * gradients[3 * (cell * corners + k) + axis];
        result[3 * i + axis] = sum;
      }
    }
  }

  /** The function whose integrals against the basis are `load`, to round-off. */
  solveMass(load: Float64Array): Float64Array {
    const { pattern, mass } = this;
    const diagonal = load.map((_, row) => mass[slotOf(pattern, row, row)]);
    const solution = new Float64Array(this.size);
    const system = {
      multiply: (x: Float64Array, product: Float64Array) => void addProduct(product.fill(0), 1, pattern, mass, x),
      precondition: (residual: Float64Array, correction: Float64Array) =>
        correction.set(residual.map((entry, row) => entry / diagonal[row])),
    };
    new ConjugateGradient(this.size).solve(system, load, solution, 1e-14);
    return solution;
  }

  /** The L² projection, which keeps the integral. */
  project(sampler: Sampler): Float64Array {
    return this.solveMass(this.load(this.sample(sampler)));
  }
}
