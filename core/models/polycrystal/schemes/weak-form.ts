import { shapesAt } from '#core/numerics/elements/basis.ts';
import { PER_CELL } from '#core/numerics/elements/interior-penalty.ts';
import type { Space } from '#core/numerics/elements/space.ts';

/** A function and its gradient at the quadrature points. */
export type Sampled = Record<'value' | 'x' | 'y', Float64Array>;

/**
 * The form ∫ source·v + flux·∇v at one point. `mass` is the slope of the source by the unknown; `drift` is that of
 * the flux, and `xx`, `xy` and `yy` are those of the flux by the gradient.
 */
export class Terms {
  source = 0.5;
  fluxX = 0.5;
  fluxY = 0.5;
  mass = 0.5;
  driftX = 0.5;
  driftY = 0.5;
  xx = 0.5;
  xy = 0.5;
  yy = 0.5;
}

/** Fills `terms` at the quadrature point with this number, from the unknown and its gradient there. */
export type Law = (terms: Terms, point: number, unknown: Sampled) => void;

const SLOPES = 6;

/** Assembles nonlinear second-order forms on quadratic triangles in the plane. */
export class WeakForm {
  private readonly space: Space;
  private readonly shapes: Float64Array;
  /** Of each function at each point of the mesh: along x, then along y. */
  private readonly gradients: Float64Array;
  private readonly unknown: Sampled;
  /** What the last residual has left for its Jacobian. */
  private readonly slopes: Float64Array;

  constructor(space: Space) {
    const { rule, geometry } = space;
    const points = geometry.measures.length * rule.points.length;
    this.space = space;
    this.shapes = Float64Array.from(rule.points.flatMap((point) => shapesAt(2, point)));
    this.gradients = new Float64Array(2 * PER_CELL * points);
    this.slopes = new Float64Array(SLOPES * points);
    this.unknown = this.blank();
    const [slopes, own] = [rule.points.map((point) => space.slopesAt(point)), new Float64Array(3 * PER_CELL)];
    for (let point = 0, at = 0; point < points; point++) {
      space.gradientsIn(Math.floor(point / slopes.length), slopes[point % slopes.length], own);
      for (let k = 0; k < own.length; k += 3) {
        this.gradients[at++] = own[k];
        this.gradients[at++] = own[k + 1];
      }
    }
  }

  blank(): Sampled {
    const points = this.slopes.length / SLOPES;
    return { value: new Float64Array(points), x: new Float64Array(points), y: new Float64Array(points) };
  }

  sample(u: Float64Array, result = this.blank()): Sampled {
    const { shapes, gradients } = this;
    const { unknowns } = this.space;
    for (let start = 0, point = 0, at = 0; start < unknowns.length; start += PER_CELL) {
      for (let shape = 0; shape < shapes.length; point++) {
        let value = 0;
        let x = 0;
        let y = 0;
        for (let k = 0; k < PER_CELL; k++) {
          const own = u[unknowns[start + k]];
          value += own * shapes[shape++];
          x += own * gradients[at++];
          y += own * gradients[at++];
        }
        result.value[point] = value;
        result.x[point] = x;
        result.y[point] = y;
      }
    }
    return result;
  }

  residual(law: Law, u: Float64Array): Float64Array {
    const { shapes, gradients, slopes } = this;
    const { unknowns, rule, geometry } = this.space;
    const { weights } = rule;
    const [unknown, terms, vector] = [this.sample(u, this.unknown), new Terms(), new Float64Array(u.length)];
    for (let cell = 0, point = 0, at = 0, kept = 0; cell < geometry.measures.length; cell++) {
      for (let q = 0, shape = 0; q < weights.length; q++, point++) {
        law(terms, point, unknown);
        const weight = weights[q] * geometry.measures[cell];
        const source = weight * terms.source;
        const x = weight * terms.fluxX;
        const y = weight * terms.fluxY;
        for (let k = 0; k < PER_CELL; k++)
          vector[unknowns[PER_CELL * cell + k]] += source * shapes[shape++] + x * gradients[at++] + y * gradients[at++];
        slopes[kept++] = weight * terms.mass;
        slopes[kept++] = weight * terms.driftX;
        slopes[kept++] = weight * terms.driftY;
        slopes[kept++] = weight * terms.xx;
        slopes[kept++] = weight * terms.xy;
        slopes[kept++] = weight * terms.yy;
      }
    }
    return vector;
  }

  /** Adds the Jacobian of the last residual to a matrix, in which each cell's entries lie at `slots`. */
  addJacobian(matrix: Float64Array, slots: Int32Array): void {
    const { shapes, gradients, slopes } = this;
    const local = new Float64Array(PER_CELL * PER_CELL);
    for (let place = 0, first = 0, kept = 0; place < slots.length;) {
      for (let shape = 0; shape < shapes.length; shape += PER_CELL, first += 2 * PER_CELL, kept += SLOPES) {
        for (let i = 0, entry = 0; i < PER_CELL; i++) {
          const x = gradients[first + 2 * i];
          const y = gradients[first + 2 * i + 1];
          const byValue = slopes[kept] * shapes[shape + i] + slopes[kept + 1] * x + slopes[kept + 2] * y;
          const byX = slopes[kept + 3] * x + slopes[kept + 4] * y;
          const byY = slopes[kept + 4] * x + slopes[kept + 5] * y;
          for (let j = 0, at = first; j < PER_CELL; j++)
            local[entry++] += byValue * shapes[shape + j] + byX * gradients[at++] + byY * gradients[at++];
        }
      }
      for (let entry = 0; entry < local.length; entry++) {
        matrix[slots[place++]] += local[entry];
        local[entry] = 0;
      }
    }
  }
}
