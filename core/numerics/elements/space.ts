import type { Sampler } from '#core/language/grid/grid.ts';
import { ConjugateGradient } from '../linear/conjugate-gradient.ts';
import { addProduct, diagonalSlots } from '../linear/sparse.ts';
import { dot } from '../linear/vectors.ts';
import { type Edges, edgesOf, type Mesh, meshCellCount, vertexCount, withMidpoints } from '../mesh/mesh.ts';
import { Assembly } from './assembly.ts';
import { type Rule, RULES, shapesAt, slopesAt } from './basis.ts';
import { type CellGeometry, geometryOf } from './geometry.ts';
import { addLoadOnTriangles, addMassOnTriangles, interpolateOnTriangles } from './linear-triangles.ts';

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
  private readonly isLinearOnTriangles: boolean;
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
    this.isLinearOnTriangles = degree === 1 && corners === 3;
    const [{ measures }, weights] = [this.geometry, new Float64Array(shares.length * this.cellCount)];
    for (let cell = 0, point = 0; cell < measures.length; cell++)
      for (let q = 0; q < shares.length; q++) weights[point++] = shares[q] * measures[cell];
    this.weights = weights;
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

  get pointCount(): number {
    return this.weights.length;
  }

  atPoints(u: Float64Array, values: Float64Array = new Float64Array(this.pointCount)): Float64Array {
    const { unknowns, perCell, shapes } = this;
    if (this.isLinearOnTriangles) return interpolateOnTriangles(unknowns, u, values);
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

  /** ∫ f² in each cell. */
  squaresByCell(values: Float64Array): Float64Array {
    const sums = new Float64Array(this.cellCount);
    const { weights, rule } = this;
    for (let cell = 0, point = 0; cell < sums.length; cell++)
      for (const end = point + rule.weights.length; point < end; point++)
        sums[cell] += weights[point] * values[point] * values[point];
    return sums;
  }

  /** ∫ f φᵢ. */
  load(values: Float64Array): Float64Array {
    const { unknowns, perCell, shapes, weights } = this;
    const vector = new Float64Array(this.size);
    if (this.isLinearOnTriangles) return addLoadOnTriangles(vector, unknowns, this.geometry.measures, values);
    for (let start = 0, point = 0; start < unknowns.length; start += perCell) {
      for (let shape = 0; shape < shapes.length; point++) {
        const weighted = weights[point] * values[point];
        for (let k = 0; k < perCell; k++) vector[unknowns[start + k]] += weighted * shapes[shape++];
      }
    }
    return vector;
  }

  /** ∫ f φᵢ φⱼ. */
  massWith(values: Float64Array, matrix: Float64Array = new Float64Array(this.pattern.columns.length)): Float64Array {
    const { perCell, shapes, weights, slots } = this;
    matrix.fill(0);
    if (this.isLinearOnTriangles) return addMassOnTriangles(matrix, slots, this.geometry.measures, values);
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
    if (this.degree === 1) {
      // The gradients are the same at all the points of a cell.
      for (let cell = 0, point = 0; point < values.length; cell++) {
        let weight = 0;
        for (const end = point + rule.weights.length; point < end; point++) weight += weights[point] * values[point];
        this.addStiffness(matrix, cell, weight, this.geometry.gradients, 3 * perCell * cell);
      }
      return matrix;
    }
    const slopes = rule.points.map((point) => this.slopesAt(point));
    const g = new Float64Array(3 * perCell);
    for (let cell = 0, point = 0; point < values.length; cell++) {
      for (const own of slopes) {
        this.gradientsIn(cell, own, g);
        this.addStiffness(matrix, cell, weights[point] * values[point++], g, 0);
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
      let x = 0;
      let y = 0;
      let z = 0;
      for (let k = 0, at = 3 * cell * corners; k < corners; k++, at += 3) {
        const slope = slopes[i * corners + k];
        x += slope * gradients[at];
        y += slope * gradients[at + 1];
        z += slope * gradients[at + 2];
      }
      result[3 * i] = x;
      result[3 * i + 1] = y;
      result[3 * i + 2] = z;
    }
  }

  /** The function whose integrals against the basis are `load`, to round-off. */
  solveMass(load: Float64Array): Float64Array {
    const { pattern, mass } = this;
    const diagonal = diagonalSlots(pattern);
    const solution = new Float64Array(this.size);
    const system = {
      multiply: (x: Float64Array, product: Float64Array) => void addProduct(product.fill(0), 1, pattern, mass, x),
      precondition(residual: Float64Array, correction: Float64Array): void {
        for (let row = 0; row < residual.length; row++) correction[row] = residual[row] / mass[diagonal[row]];
      },
    };
    new ConjugateGradient(this.size).solve(system, load, solution, 1e-14);
    return solution;
  }

  /** The L² projection, which keeps the integral. */
  project(sampler: Sampler): Float64Array {
    return this.solveMass(this.load(this.sample(sampler)));
  }
}
