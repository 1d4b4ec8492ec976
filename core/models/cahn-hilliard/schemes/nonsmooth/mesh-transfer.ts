import type { BisectedMesh } from '#core/numerics/elements/bisection.ts';
import { normalOf } from '#core/numerics/mesh/mesh.ts';

/** The values at the vertices of a mesh and at the middles of its edges, and ∫ u λᵢ for its hat functions. */
export interface TransferredField {
  values: Float64Array;
  between: (a: number, b: number) => number;
  load: Float64Array;
}

/**
 * A field on one bisection of a mesh, as another bisection of it sees it. Integrals are taken on whichever is finer at
 * each place, so the field is never projected and its mass is kept.
 */
export class MeshTransfer {
  private readonly values: Float64Array;
  /** The vertex that halves each edge, by `keyOf` its ends. */
  private readonly middles = new Map<number, number>();

  constructor({ parents }: BisectedMesh, values: Float64Array) {
    this.values = values;
    for (let vertex = 0; vertex < values.length; vertex++) {
      if (parents[2 * vertex] >= 0) this.middles.set(this.keyOf(parents[2 * vertex], parents[2 * vertex + 1]), vertex);
    }
  }

  onto(mesh: BisectedMesh): TransferredField {
    const { parents, cells, points } = mesh;
    const [twins, values] = [new Int32Array(parents.length / 2), new Float64Array(parents.length / 2)];
    const between = (a: number, b: number): number =>
      this.values[this.middleOf(twins[a], twins[b])] ?? (values[a] + values[b]) / 2;
    for (let vertex = 0; vertex < twins.length; vertex++) {
      const [a, b] = [parents[2 * vertex], parents[2 * vertex + 1]];
      twins[vertex] = a < 0 ? vertex : this.middleOf(twins[a], twins[b]);
      values[vertex] = a < 0 ? this.values[vertex] : between(a, b);
    }
    const load = new Float64Array(twins.length);
    for (let start = 0; start < cells.length; start += 3) {
      const [a, b, c] = [cells[start], cells[start + 1], cells[start + 2]];
      const area = Math.hypot(...normalOf(points, a, b, c)) / 2;
      const shares = this.sharesOf(twins[a], twins[b], twins[c]) ?? linearShares(values[a], values[b], values[c]);
      for (let k = 0; k < 3; k++) load[cells[start + k]] += area * shares[k];
    }
    return { values, between, load };
  }

  /** The means of u times the three hat functions over a triangle, if the old mesh cuts that triangle. */
  private sharesOf(a: number, b: number, c: number): number[] | undefined {
    const middle = this.middleOf(b, c);
    if (middle < 0) return undefined;
    const { values } = this;
    const left = this.sharesOf(middle, a, b) ?? linearShares(values[middle], values[a], values[b]);
    const right = this.sharesOf(middle, c, a) ?? linearShares(values[middle], values[c], values[a]);
    const shared = (left[0] + right[0]) / 2;
    return [(left[1] + right[2]) / 2, (left[2] + shared) / 2, (right[1] + shared) / 2];
  }

  private middleOf(a: number, b: number): number {
    return a < 0 || b < 0 ? -1 : (this.middles.get(this.keyOf(a, b)) ?? -1);
  }

  private keyOf(a: number, b: number): number {
    return Math.min(a, b) * this.values.length + Math.max(a, b);
  }
}

function linearShares(a: number, b: number, c: number): number[] {
  return [(2 * a + b + c) / 12, (a + 2 * b + c) / 12, (a + b + 2 * c) / 12];
}
