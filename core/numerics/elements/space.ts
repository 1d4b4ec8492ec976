import type { Sampler } from '#core/language/grid/grid.ts';
import { ConjugateGradient } from '../linear/conjugate-gradient.ts';
import { addProduct, diagonalSlots } from '../linear/sparse.ts';
import { dot } from '../linear/vectors.ts';
import { type Edges, edgesOf, type Mesh, meshCellCount, vertexCount, withMidpoints } from '../mesh/mesh.ts';
import { Assembly } from './assembly.ts';
import { type Rule, RULES, shapesAt, slopesAt } from './basis.ts';
import { type CellGeometry, geometryOf } from './geometry.ts';

/** For each cell, its vertices and then the midpoints of its edges, which are numbered after all vertices. */
function quadraticUnknowns(mesh: Mesh, edges: Edges | undefined): Int32Array {
  const { corners, cells } = mesh;
  const perCell = (corners * (corners + 1)) / 2;
  return new Int32Array(perCell * meshCellCount(mesh)).map((_, place) => {
    const [cell, k] = [Math.floor(place / perCell), place % perCell];
    return k < corners ? cells[cell * corners + k] : vertexCount(mesh) + (edges?.ofCell[3 * cell + k - 3] ?? cell);
  });
}

/** Lagrange elements of degree 1 or 2 on intervals or triangles, with coefficients at the quadrature points, cell after cell. */
export class Space extends Assembly {
  readonly degree: number;
  /** At degree 2: the two vertices of each unknown that follows those of the vertices. */
  readonly midpoints: Int32Array;
  readonly geometry: CellGeometry;
  readonly rule: Rule;
  readonly mass: Float64Array;
  readonly stiffness: Float64Array;
  readonly volumes: Float64Array;
  private readonly shapes: Float64Array;
  /** The weight of each quadrature point of the mesh. */
  private readonly weights: Float64Array;
  private knownEdges: Edges | undefined;

  constructor(mesh: Mesh, degree = 1) {
    const { corners, cells } = mesh;
    const edges = degree === 2 && corners === 3 ? edgesOf(mesh) : undefined;
    const midpoints = degree === 1 ? new Int32Array(0) : (edges?.ends ?? cells);
    super(mesh, vertexCount(mesh) + midpoints.length / 2, degree === 1 ? cells : quadraticUnknowns(mesh, edges));
    [this.degree, this.midpoints, this.knownEdges] = [degree, midpoints, edges];
    this.rule = RULES[corners];
    this.shapes = Float64Array.from(this.rule.points.flatMap((point) => shapesAt(degree, point)));
    this.geometry = geometryOf(mesh);
    const shares = this.rule.weights;
    this.weights = new Float64Array(shares.length * this.cellCount).map(
      (_, point) => shares[point % shares.length] * this.geometry.measures[Math.floor(point / shares.length)],
    );
    const ones = new Float64Array(this.weights.length).fill(1);
    this.mass = this.massWith(ones);
    this.stiffness = this.stiffnessWith(ones);
    this.volumes = this.load(ones);
  }

  get edges(): Edges {
    return (this.knownEdges ??= edgesOf(this.mesh));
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
    const sums = new Float64Array(this.cellCount);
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
    const { perCell, weights, rule } = this;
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
        this.addStiffness(matrix, cell, weight, g, 0);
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
    const diagonal = diagonalSlots(pattern);
    const solution = new Float64Array(this.size);
    const system = {
      multiply: (x: Float64Array, product: Float64Array) => void addProduct(product.fill(0), 1, pattern, mass, x),
      precondition: (residual: Float64Array, correction: Float64Array) =>
        correction.set(residual.map((entry, row) => entry / mass[diagonal[row]])),
    };
    new ConjugateGradient(this.size).solve(system, load, solution, 1e-14);
    return solution;
  }

  /** The L² projection, which keeps the integral. */
  project(sampler: Sampler): Float64Array {
    return this.solveMass(this.load(this.sample(sampler)));
  }
}
