import { cellSlopes } from './geometry.ts';
import type { Space } from './space.ts';

/** With fewer vertices than this about it, a cluster takes a second ring. */
const LEAST_CLUSTER = 4;

/** Superconvergent cluster recovery: at each vertex, the slopes of the plane that best fits the values about it. */
function recoveredGradient(
  { mesh: { points }, pattern: { starts, columns }, size }: Space,
  u: Float64Array,
): Float64Array[] {
  const [gx, gy] = [new Float64Array(size), new Float64Array(size)];
  const around = (vertex: number): Int32Array => columns.subarray(starts[vertex], starts[vertex + 1]);
  for (let vertex = 0; vertex < size; vertex++) {
    const near = around(vertex);
    const cluster =
      near.length >= LEAST_CLUSTER ? near : Int32Array.from(new Set([...near].flatMap((other) => [...around(other)])));
    let [sx, sy, su, xx, xy, yy, xu, yu] = [0, 0, 0, 0, 0, 0, 0, 0];
    for (let member = 0; member < cluster.length; member++) {
      const x = points[3 * cluster[member]] - points[3 * vertex];
      const y = points[3 * cluster[member] + 1] - points[3 * vertex + 1];
      const value = u[cluster[member]] - u[vertex];
      sx += x;
      sy += y;
      su += value;
      xx += x * x;
      xy += x * y;
      yy += y * y;
      xu += x * value;
      yu += y * value;
    }
    const n = cluster.length;
    const [a, b, c, p, q] = [
      xx - (sx * sx) / n,
      xy - (sx * sy) / n,
      yy - (sy * sy) / n,
      xu - (sx * su) / n,
      yu - (sy * su) / n,
    ];
    gx[vertex] = (c * p - b * q) / (a * c - b * b);
    gy[vertex] = (a * q - b * p) / (a * c - b * b);
  }
  return [gx, gy];
}

/** ‖Gu − ∇u‖² in each triangle of a planar mesh. */
export function recoveryErrors(space: Space, u: Float64Array): Float64Array {
  const { mesh, geometry } = space;
  const errors = new Float64Array(geometry.measures.length);
  recoveredGradient(space, u).forEach((recovered, axis) => {
    cellSlopes(mesh, geometry, u, axis).forEach((slope, cell) => {
      const a = recovered[mesh.cells[3 * cell]] - slope;
      const b = recovered[mesh.cells[3 * cell + 1]] - slope;
      const c = recovered[mesh.cells[3 * cell + 2]] - slope;
      errors[cell] += (geometry.measures[cell] * (a * a + b * b + c * c + (a + b + c) ** 2)) / 12;
    });
  });
  return errors;
}
