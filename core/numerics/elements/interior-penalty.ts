import { type Pattern, patternOf, slotsOf } from '../linear/sparse.ts';
import { midpointsOf, RULES, shapesAt } from './basis.ts';
import { eachFacet } from './geometry.ts';
import type { Space } from './space.ts';

export const PER_CELL = 6;
const PER_FACET = 2 * PER_CELL;
const FACET_POINTS = RULES[2].weights.length;

/** Fourth-order terms on continuous quadratic triangles, by a penalty on the jumps of the normal derivative. */
export class InteriorPenalty {
  /** It couples the two triangles at each facet. */
  readonly pattern: Pattern;
  readonly cellSlots: Int32Array;
  /** Of each function in each triangle, where it is constant. */
  readonly laplacians: Float64Array;
  private readonly space: Space;
  /** For each facet: the unknowns of both triangles, and their mean Laplacians. A wall repeats its triangle with no weight. */
  private readonly facets: {
    unknowns: Int32Array;
    slots: Int32Array;
    means: Float64Array;
    lengths: Float64Array;
    penalties: Float64Array;
  };
  /** For each point of each facet and each of its functions. */
  private readonly traces: { values: Float64Array; jumps: Float64Array };

  constructor(space: Space, penalty: number) {
    const { mesh, geometry, edges } = space;
    this.space = space;
    const overlap = (cell: number, a: number, b: number): number =>
      [0, 1].reduce(
        (sum, axis) => sum + geometry.gradients[9 * cell + 3 * a + axis] * geometry.gradients[9 * cell + 3 * b + axis],
        0,
      );
    this.laplacians = Float64Array.from(space.unknowns, (_, place) => {
      const [cell, k] = [Math.floor(place / PER_CELL), place % PER_CELL];
      return k < 3 ? 4 * overlap(cell, k, k) : 8 * overlap(cell, midpointsOf(3)[k - 3][0], midpointsOf(3)[k - 3][1]);
    });
    const [unknowns, means] = [new Int32Array(PER_FACET * edges.count), new Float64Array(PER_FACET * edges.count)];
    const [lengths, penalties] = [new Float64Array(edges.count), new Float64Array(edges.count)];
    this.traces = {
      values: new Float64Array(FACET_POINTS * means.length),
      jumps: new Float64Array(FACET_POINTS * means.length),
    };
    const gradients = new Float64Array(3 * PER_CELL);
    eachFacet(mesh, geometry, edges, (first, second, length, nx, ny, edge) => {
      const cells = second < 0 ? [first] : [first, second];
      lengths[edge] = length;
      penalties[edge] = (penalty * length) / (2 * Math.min(...cells.map((cell) => geometry.measures[cell])));
      [first, cells.at(-1)!].forEach((cell, side) =>
        unknowns.set(
          space.unknowns.subarray(PER_CELL * cell, PER_CELL * (cell + 1)),
          PER_FACET * edge + PER_CELL * side,
        ),
      );
      cells.forEach((cell, side) => {
        for (let k = 0; k < PER_CELL; k++)
          means[PER_FACET * edge + PER_CELL * side + k] = this.laplacians[PER_CELL * cell + k] / cells.length;
        RULES[2].points.forEach((along, q) => {
          const point = [0, 1, 2].map(
            (k) => along[[...edges.ends.subarray(2 * edge, 2 * edge + 2)].indexOf(mesh.cells[3 * cell + k])] ?? 0,
          );
          const start = PER_FACET * (FACET_POINTS * edge + q) + PER_CELL * side;
          if (side === 0) this.traces.values.set(shapesAt(2, point), start);
          space.gradientsIn(cell, space.slopesAt(point), gradients);
          for (let k = 0; k < PER_CELL; k++)
            this.traces.jumps[start + k] = (1 - 2 * side) * (gradients[3 * k] * nx + gradients[3 * k + 1] * ny);
        });
      });
    });
    this.pattern = patternOf(space.size, unknowns, PER_FACET);
    this.facets = { unknowns, slots: slotsOf(this.pattern, unknowns, PER_FACET), means, lengths, penalties };
    this.cellSlots = slotsOf(this.pattern, space.unknowns, PER_CELL);
  }

  /** A matrix of the space, on this wider pattern. */
  widened(matrix: Float64Array): Float64Array {
    const wide = new Float64Array(this.pattern.columns.length);
    this.cellSlots.forEach((slot, place) => (wide[slot] = matrix[this.space.slots[place]]));
    return wide;
  }

  /** The matrix of `scale` times the squared Laplacian, with no slope across walls. */
  biharmonic(scale: number): Float64Array {
    const { space, laplacians } = this;
    const matrix = new Float64Array(this.pattern.columns.length);
    this.cellSlots.forEach((slot, place) => {
      const row = Math.floor(place / PER_CELL);
      const cell = Math.floor(row / PER_CELL);
      const column = PER_CELL * cell + (place % PER_CELL);
      matrix[slot] += scale * space.geometry.measures[cell] * laplacians[row] * laplacians[column];
    });
    this.addFacets(new Float64Array(space.size), scale, () => [1, 0], new Float64Array(space.size), matrix);
    return matrix;
  }

  /** Adds the terms of the facets, times `scale` and a coefficient that gives its value and its slope at c. */
  addFacets(
    c: Float64Array,
    scale: number,
    coefficient: (c: number) => readonly number[],
    form: Float64Array,
    jacobian: Float64Array,
  ): void {
    const { unknowns, slots, means, lengths, penalties } = this.facets;
    const { values, jumps } = this.traces;
    for (let edge = 0, start = 0, trace = 0; edge < lengths.length; edge++, start += PER_FACET) {
      for (let q = 0; q < FACET_POINTS; q++, trace += PER_FACET) {
        let [u, jump, lap] = [0, 0, 0];
        for (let k = 0; k < PER_FACET; k++) {
          const value = c[unknowns[start + k]];
          u += value * values[trace + k];
          jump += value * jumps[trace + k];
          lap += value * means[start + k];
        }
        const weight = RULES[2].weights[q] * lengths[edge] * scale;
        const [m, dm] = coefficient(u);
        for (let i = 0; i < PER_FACET; i++) {
          const onJump = penalties[edge] * jumps[trace + i] - means[start + i];
          const term = onJump * jump - jumps[trace + i] * lap;
          form[unknowns[start + i]] += weight * m * term;
          for (let j = 0; j < PER_FACET; j++) {
            const linear = onJump * jumps[trace + j] - jumps[trace + i] * means[start + j];
            jacobian[slots[(start + i) * PER_FACET + j]] += weight * (m * linear + dm * values[trace + j] * term);
          }
        }
      }
    }
  }
}
