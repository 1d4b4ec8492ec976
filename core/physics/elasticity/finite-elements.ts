/*
 * Coherent misfit stress, as in Bartels and Müller (2010). η is the misfit, c the composition and d the displacement.
 *
 *   S = C(e − ηcI),   e = (∇d + ∇dᵀ)/2,   ∇·S = 0,   S·n = 0 on the walls,   W = −η tr S
 */
import { cellSlopes, eachFacet } from '#core/numerics/elements/geometry.ts';
import type { Space } from '#core/numerics/elements/space.ts';
import { combined, partsOf, slotOf, stacked } from '#core/numerics/linear/sparse.ts';
import { SparseLu } from '#core/numerics/linear/sparse-lu.ts';
import { distanceBetween } from '#core/numerics/mesh/mesh.ts';

/** A cubic solid in plane strain, whose stress-free strain is `misfit` times the composition. */
export interface Solid {
  c11: number;
  c12: number;
  c44: number;
  misfit: number;
}

/** Coherent stress on linear triangles, in a body that is free of traction. */
export class Elasticity {
  /** Of the two displacements, with rigid motions held. */
  readonly blocks: Float64Array[][];
  /** −∫ p φᵢ ∂ₐφⱼ and its transposes, for a = x, y, where p is the pressure of a unit of composition. */
  readonly coupling: { intoPotential: Float64Array[]; intoForce: Float64Array[] };
  /** The potential of a unit of composition that is held at no strain. */
  readonly clamped: number;
  readonly misfit: number;
  private readonly space: Space;
  private readonly solid: Solid;
  private readonly pressure: number;
  private factored: SparseLu | undefined;

  constructor(space: Space, solid: Solid) {
    const { c11, c12, c44, misfit } = solid;
    this.space = space;
    this.solid = solid;
    this.misfit = misfit;
    this.pressure = misfit * (c11 + c12);
    this.clamped = 2 * misfit * this.pressure;
    const { gradients: g } = space.geometry;
    const [[xx, xy], [yx, yy]] = [0, 1].map((a) =>
      [0, 1].map((b) => this.assemble((i, j) => g[3 * i + a] * g[3 * j + b])),
    );
    this.blocks = [
      [combined(c11, xx, c44, yy), combined(c12, xy, c44, yx)],
      [combined(c12, yx, c44, xy), combined(c11, yy, c44, xx)],
    ];
    this.coupling = {
      intoPotential: [0, 1].map((a) => this.assemble((_, j) => (-this.pressure * g[3 * j + a]) / 3)),
      intoForce: [0, 1].map((a) => this.assemble((i) => (-this.pressure * g[3 * i + a]) / 3)),
    };
    this.holdRigidMotions();
  }

  displacement(u: Float64Array): Float64Array[] {
    const { space } = this;
    this.factored ??= new SparseLu(space.pattern, 2).factor(this.blocks);
    const forces = stacked(...this.coupling.intoForce.map((matrix) => space.times(matrix, u)));
    return partsOf(this.factored.solve(combined(-1, forces)), 2);
  }

  /** ∫ W φᵢ, where W = −misfit · tr S. The elastic energy is half its product with `u`. */
  potentialLoad(u: Float64Array, displacement: Float64Array[]): Float64Array {
    const { space } = this;
    const [x, y] = this.coupling.intoPotential.map((matrix, axis) => space.times(matrix, displacement[axis]));
    return combined(this.clamped, space.times(space.mass, u), 1, combined(1, x, 1, y));
  }

  /** W at the quadrature points. */
  potential(u: Float64Array, [x, y]: Float64Array[]): Float64Array {
    const { mesh, geometry, rule } = this.space;
    const dilation = combined(1, cellSlopes(mesh, geometry, x, 0), 1, cellSlopes(mesh, geometry, y, 1));
    return this.space
      .atPoints(u)
      .map((value, point) => this.clamped * value - this.pressure * dilation[Math.floor(point / rule.weights.length)]);
  }

  /** h²‖div S‖² + h‖[S·n]‖² in each triangle. */
  residuals(u: Float64Array, displacement: Float64Array[]): Float64Array {
    const { mesh, geometry, edges } = this.space;
    const { c11, c12, c44 } = this.solid;
    const [[xx, xy], [yx, yy], [ux, uy]] = [...displacement, u].map((field) =>
      [0, 1].map((axis) => cellSlopes(mesh, geometry, field, axis)),
    );
    const stress = [combined(c11, xx, c12, yy), combined(c44, xy, c44, yx), combined(c12, xx, c11, yy)];
    const squares = geometry.measures.map(
      (area, cell) => 2 * (area * this.pressure) ** 2 * (ux[cell] ** 2 + uy[cell] ** 2),
    );
    eachFacet(mesh, geometry, edges, (first, second, length, nx, ny, edge) => {
      const unbalanced = second < 0 ? (this.pressure * (u[edges.ends[2 * edge]] + u[edges.ends[2 * edge + 1]])) / 2 : 0;
      const [a, b, c] = stress.map((part, index) => part[first] - (part[second] ?? 0) - (index === 1 ? 0 : unbalanced));
      const square = length ** 2 * ((a * nx + b * ny) ** 2 + (b * nx + c * ny) ** 2);
      for (const cell of [first, second < 0 ? first : second]) squares[cell] += square / 2;
    });
    return squares;
  }

  /** `entry` takes two corners by their places in the mesh's cells. */
  private assemble(entry: (i: number, j: number) => number): Float64Array {
    const { slots, pattern, geometry } = this.space;
    const matrix = new Float64Array(pattern.columns.length);
    slots.forEach((slot, place) => {
      const cell = Math.floor(place / 9);
      matrix[slot] += geometry.measures[cell] * entry(Math.floor(place / 3), 3 * cell + (place % 3));
    });
    return matrix;
  }

  /** Three springs. The load has no net force or moment, so they carry none and change no stress. */
  private holdRigidMotions(): void {
    const { mesh, pattern, size } = this.space;
    let far = 0;
    for (let vertex = 1; vertex < size; vertex++)
      if (distanceBetween(mesh, 0, vertex) > distanceBetween(mesh, 0, far)) far = vertex;
    const across =
      Math.abs(mesh.points[3 * far] - mesh.points[0]) > Math.abs(mesh.points[3 * far + 1] - mesh.points[1]) ? 1 : 0;
    for (const [vertex, axis] of [
      [0, 0],
      [0, 1],
      [far, across],
    ])
      this.blocks[axis][axis][slotOf(pattern, vertex, vertex)] *= 2;
  }
}
