import { cellCount, type Grid } from '#core/language/grid/grid.ts';
import type { Mesh } from './mesh.ts';

const ON_EDGE = -1e-9;

function rasteriseLine({ points, cells }: Mesh, values: ArrayLike<number>, grid: Grid): Float32Array {
  const samples = new Float32Array(cellCount(grid.cells)).fill(NaN);
  const position = (vertex: number): number => (points[3 * vertex] - grid.origin[0]) / grid.spacing[0] - 0.5;
  for (let start = 0; start < cells.length; start += 2) {
    const [a, b] = [cells[start], cells[start + 1]];
    for (let i = Math.max(0, Math.ceil(position(a))); i <= position(b) && i < samples.length; i++) {
      samples[i] = values[a] + ((values[b] - values[a]) * (i - position(a))) / (position(b) - position(a));
    }
  }
  return samples;
}

/** A field at the centres of a grid's cells, and NaN outside the mesh. A surface is seen from +z. */
export function rasterise(mesh: Mesh, values: ArrayLike<number>, grid: Grid): Float32Array {
  if (mesh.corners === 2) return rasteriseLine(mesh, values, grid);
  const samples = new Float32Array(cellCount(grid.cells)).fill(NaN);
  const { points, cells } = mesh;
  const [width, height] = grid.cells;
  const heights = new Float64Array(samples.length).fill(-Infinity);
  const xOf = (vertex: number): number => (points[3 * vertex] - grid.origin[0]) / grid.spacing[0] - 0.5;
  const yOf = (vertex: number): number => (points[3 * vertex + 1] - grid.origin[1]) / grid.spacing[1] - 0.5;
  for (let start = 0; start < cells.length; start += 3) {
    const [a, b, c] = [cells[start], cells[start + 1], cells[start + 2]];
    const [ax, ay, bx, by, cx, cy] = [xOf(a), yOf(a), xOf(b), yOf(b), xOf(c), yOf(c)];
    const area = (bx - ax) * (cy - ay) - (by - ay) * (cx - ax);
    const [right, top] = [Math.min(width - 1, Math.max(ax, bx, cx)), Math.min(height - 1, Math.max(ay, by, cy))];
    for (let j = Math.max(0, Math.ceil(Math.min(ay, by, cy))); j <= top; j++) {
      for (let i = Math.max(0, Math.ceil(Math.min(ax, bx, cx))); i <= right; i++) {
        const s = ((i - ax) * (cy - ay) - (j - ay) * (cx - ax)) / area;
        const t = ((bx - ax) * (j - ay) - (by - ay) * (i - ax)) / area;
        if (!(s >= ON_EDGE && t >= ON_EDGE && 1 - s - t >= ON_EDGE)) continue;
        const z = (1 - s - t) * points[3 * a + 2] + s * points[3 * b + 2] + t * points[3 * c + 2];
        if (z <= heights[j * width + i]) continue;
        heights[j * width + i] = z;
        samples[j * width + i] = (1 - s - t) * values[a] + s * values[b] + t * values[c];
      }
    }
  }
  return samples;
}
