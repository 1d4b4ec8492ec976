import type { Grid } from '#core/language/grid/grid.ts';
import { boundsOf, edgesOf, type Mesh, normalOf } from '#core/numerics/mesh/mesh.ts';
import type { TriangleMesh } from './isosurface.ts';

/** A field on a surface is lit from the eye alone, so that where it faces the eye it has the colour bar's colours. */
export const SHEET_LIGHT = { ambient: 0.45, head: 0.55 };

/** Each edge of a planar mesh, as x and y of its two ends. */
export function edgeLines(mesh: Mesh): number[][] {
  const { points } = mesh;
  const { count, ends } = edgesOf(mesh);
  return Array.from({ length: count }, (_, edge) => {
    const [a, b] = [3 * ends[2 * edge], 3 * ends[2 * edge + 1]];
    return [points[a], points[a + 1], points[b], points[b + 1]];
  });
}

/** With normals at the vertices, for lighting. */
export function surfaceOf({ points, cells }: Mesh): TriangleMesh {
  const sums = new Float64Array(points.length);
  for (let start = 0; start < cells.length; start += 3) {
    const normal = normalOf(points, cells[start], cells[start + 1], cells[start + 2]);
    for (let corner = start; corner < start + 3; corner++)
      for (let axis = 0; axis < 3; axis++) sums[3 * cells[corner] + axis] += normal[axis];
  }
  const normals = new Float32Array(sums.length);
  for (let at = 0; at < sums.length; at += 3) {
    const length = Math.sqrt(sums[at] ** 2 + sums[at + 1] ** 2 + sums[at + 2] ** 2) || 1;
    for (let axis = 0; axis < 3; axis++) normals[at + axis] = sums[at + axis] / length;
  }
  return { positions: new Float32Array(points), normals, triangles: new Uint32Array(cells) };
}

/** The ends of a surface's edges: x, y and z in turn. */
export function edgeEnds(mesh: Mesh): Float32Array {
  const { ends } = edgesOf(mesh);
  return new Float32Array(3 * ends.length).map((_, at) => mesh.points[3 * ends[Math.floor(at / 3)] + (at % 3)]);
}

/** The distance from the middle of a mesh's bounds to its farthest vertex. */
export function reachOf(mesh: Mesh): number {
  const [{ low, high }, { points }] = [boundsOf(mesh), mesh];
  const [x, y, z] = low.map((end, axis) => (end + high[axis]) / 2);
  let square = 0;
  for (let at = 0; at < points.length; at += 3)
    square = Math.max(square, (points[at] - x) ** 2 + (points[at + 1] - y) ** 2 + (points[at + 2] - z) ** 2);
  return Math.sqrt(square);
}

/** One cell that just holds a surface, for views that frame a grid. */
export function boundingGrid(mesh: Mesh): Grid {
  const { low, high } = boundsOf(mesh);
  return {
    cells: [1, 1, 1],
    spacing: high.map((end, axis) => end - low[axis]),
    origin: low,
    walls: low.map(() => ['fixed', 'fixed']),
  };
}
