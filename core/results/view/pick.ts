import { triple, type Triple } from '#core/language/grid/grid.ts';

/** A point of a triangle, as the weights of its three vertices. */
export interface Hit {
  vertices: Triple;
  weights: Triple;
  depth: number;
}

const ON_EDGE = -1e-6;

/** What an eye far up the z axis sees at (x, y): the nearest triangle there, whichever way it faces. */
export function pickTriangle(points: Float32Array, triangles: Uint32Array, x: number, y: number): Hit | undefined {
  let nearest: Hit | undefined;
  for (let start = 0; start < triangles.length; start += 3) {
    const a = 3 * triangles[start];
    const b = 3 * triangles[start + 1];
    const c = 3 * triangles[start + 2];
    const first = (points[b] - x) * (points[c + 1] - y) - (points[b + 1] - y) * (points[c] - x);
    const second = (points[c] - x) * (points[a + 1] - y) - (points[c + 1] - y) * (points[a] - x);
    const third = (points[a] - x) * (points[b + 1] - y) - (points[a + 1] - y) * (points[b] - x);
    const area = first + second + third;
    if (!(first / area >= ON_EDGE && second / area >= ON_EDGE && third / area >= ON_EDGE)) continue;
    const depth = (first * points[a + 2] + second * points[b + 2] + third * points[c + 2]) / area;
    if (nearest && nearest.depth >= depth) continue;
    nearest = { vertices: [a / 3, b / 3, c / 3], weights: [first / area, second / area, third / area], depth };
  }
  return nearest;
}

/** Labels do not blend, so they come from the nearest vertex. */
export function valueAtHit({ vertices, weights }: Hit, values: ArrayLike<number>, isLabel = false): number {
  if (isLabel) return values[vertices[weights.indexOf(Math.max(...weights))]];
  return weights.reduce((sum, weight, corner) => sum + weight * values[vertices[corner]], 0);
}

export function positionAtHit({ vertices, weights }: Hit, points: ArrayLike<number>): Triple {
  return triple((axis) =>
    weights.reduce((sum, weight, corner) => sum + weight * points[3 * vertices[corner] + axis], 0),
  );
}

/** Vectors in the viewer's frame, after a reflection by `signs` about `centre`. */
export function viewed(
  vectors: ArrayLike<number>,
  basis: Triple[],
  signs: Triple,
  centre: readonly number[],
): Float32Array {
  const result = new Float32Array(vectors.length);
  for (const [row, direction] of basis.entries()) {
    const [u, v, w] = direction.map((part, axis) => part * signs[axis]);
    const offset = u * centre[0] + v * centre[1] + w * centre[2];
    for (let at = 0; at < vectors.length; at += 3)
      result[at + row] = u * vectors[at] + v * vectors[at + 1] + w * vectors[at + 2] - offset;
  }
  return result;
}
