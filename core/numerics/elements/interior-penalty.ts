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
    const { weights } = RULES[2];
    // A row of the Jacobian is a sum of the jumps and the values at the three points, and of the means. These are their shares.
    const [ofJumps, ofValues] = [0, 1].map(() => new Float64Array(FACET_POINTS * PER_FACET));
    const ofMeans = new Float64Array(PER_FACET);
    for (let edge = 0, start = 0; edge < lengths.length; edge++, start += PER_FACET) {
      const first = FACET_POINTS * start;
      for (let q = 0, trace = first; q < FACET_POINTS; q++, trace += PER_FACET) {
        let u = 0;
        let jump = 0;
        let lap = 0;
        for (let k = 0; k < PER_FACET; k++) {
          const value = c[unknowns[start + k]];
          u += value * values[trace + k];
          jump += value * jumps[trace + k];
          lap += value * means[start + k];
        }
        const weight = weights[q] * lengths[edge] * scale;
        const terms = coefficient(u);
        const m = weight * terms[0];
        const dm = weight * terms[1];
        for (let i = 0; i < PER_FACET; i++) {
          const onJump = penalties[edge] * jumps[trace + i] - means[start + i];
          const term = onJump * jump - jumps[trace + i] * lap;
          form[unknowns[start + i]] += m * term;
          ofJumps[FACET_POINTS * i + q] = m * onJump;
          ofValues[FACET_POINTS * i + q] = dm * term;
          ofMeans[i] = (q === 0 ? 0 : ofMeans[i]) - m * jumps[trace + i];
        }
      }
      for (let i = 0, place = start * PER_FACET; i < PER_FACET; i++) {
        const jump0 = ofJumps[FACET_POINTS * i];
        const jump1 = ofJumps[FACET_POINTS * i + 1];
        const jump2 = ofJumps[FACET_POINTS * i + 2];
        const value0 = ofValues[FACET_POINTS * i];
        const value1 = ofValues[FACET_POINTS * i + 1];
        const value2 = ofValues[FACET_POINTS * i + 2];
        const mean = ofMeans[i];
        for (let j = 0, at = first; j < PER_FACET; j++, at++) {
          let sum =
            mean * means[start + j] +
            jump0 * jumps[at] +
            jump1 * jumps[at + PER_FACET] +
            jump2 * jumps[at + 2 * PER_FACET];
          // The values are those of the first triangle.
          if (j < PER_CELL)
            sum += value0 * values[at] + value1 * values[at + PER_FACET] + value2 * values[at + 2 * PER_FACET];
          jacobian[slots[place++]] += sum;
        }
      }
    }
  }
}
