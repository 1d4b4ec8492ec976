import type { Sampler } from '#core/language/grid/grid.ts';

/** Intervals along x, triangles in the plane z = 0 or on a surface, or tetrahedra. */
export interface Mesh {
  /** The corners of a cell: 2, 3 or 4. */
  corners: number;
  /** x, y and z of each vertex. */
  points: Float64Array;
  /** The vertices of each cell. */
  cells: Int32Array;
}

/** Fields by their values at the vertices, linear in each cell. */
export interface MeshFields {
  mesh: Mesh;
  fields: Record<string, Float64Array>;
}

export const vertexCount = ({ points }: Mesh): number => points.length / 3;
export const meshCellCount = ({ cells, corners }: Mesh): number => cells.length / corners;

export function isSurface({ points }: Mesh): boolean {
  return points.some((coordinate, index) => index % 3 === 2 && coordinate !== 0);
}

export function boundsOf({ points }: Mesh): { low: number[]; high: number[] } {
  const [low, high] = [Infinity, -Infinity].map((start) => [start, start, start]);
  points.forEach((coordinate, index) => {
    low[index % 3] = Math.min(low[index % 3], coordinate);
    high[index % 3] = Math.max(high[index % 3], coordinate);
  });
  return { low, high };
}

export function atVertices({ points }: Mesh, sampler: Sampler): Float64Array {
  return new Float64Array(points.length / 3).map((_, vertex) =>
    sampler(points[3 * vertex], points[3 * vertex + 1], points[3 * vertex + 2]),
  );
}

export function distanceBetween({ points }: Mesh, a: number, b: number): number {
  const along = (axis: number): number => (points[3 * a + axis] - points[3 * b + axis]) ** 2;
  return Math.sqrt(along(0) + along(1) + along(2));
}

/** The cross product of two sides of a triangle: its normal, twice as long as its area. */
export function normalOf(points: ArrayLike<number>, a: number, b: number, c: number): [number, number, number] {
  const side = (to: number, axis: number): number => points[3 * to + axis] - points[3 * a + axis];
  const across = (i: number, j: number): number => side(b, i) * side(c, j) - side(b, j) * side(c, i);
  return [across(1, 2), across(2, 0), across(0, 1)];
}

/** The edges of a mesh of triangles. Edge k of a cell lies opposite its corner k. */
export interface Edges {
  count: number;
  /** Two vertices for each edge. */
  ends: Int32Array;
  /** Three edges for each cell. */
  ofCell: Int32Array;
  /** For each edge, the two places in `cells` of the corners opposite it. The second is -1 at a boundary. */
  opposite: Int32Array;
  /** An edge that has more than two cells, if there is one. */
  crowded?: number;
}

export function edgesOf(mesh: Mesh): Edges {
  const { cells } = mesh;
  // Each vertex heads a chain of its edges to higher vertices.
  const first = new Int32Array(vertexCount(mesh)).fill(-1);
  const [next, ofCell] = [new Int32Array(cells.length), new Int32Array(cells.length)];
  const [ends, opposite] = [new Int32Array(2 * cells.length), new Int32Array(2 * cells.length).fill(-1)];
  let count = 0;
  let crowded: number | undefined;
  for (let place = 0; place < cells.length; place++) {
    const start = place - (place % 3);
    const a = cells[start + ((place + 1) % 3)];
    const b = cells[start + ((place + 2) % 3)];
    const low = Math.min(a, b);
    let edge = first[low];
    while (edge >= 0 && ends[2 * edge + 1] !== a + b - low) edge = next[edge];
    if (edge < 0) {
      edge = count++;
      next[edge] = first[low];
      first[low] = edge;
      ends[2 * edge] = low;
      ends[2 * edge + 1] = a + b - low;
      opposite[2 * edge] = place;
    } else if (opposite[2 * edge + 1] < 0) opposite[2 * edge + 1] = place;
    else crowded = edge;
    ofCell[place] = edge;
  }
  return { count, ends: ends.slice(0, 2 * count), ofCell, opposite: opposite.slice(0, 2 * count), crowded };
}

/** Values at the vertices, followed by their means over the given pairs. `width` numbers belong to each vertex. */
export function withMidpoints(values: ArrayLike<number>, pairs: ArrayLike<number>, width = 1): Float64Array {
  const result = new Float64Array(values.length + (width * pairs.length) / 2);
  result.set(values);
  for (let pair = 0, at = values.length; pair < pairs.length; pair += 2) {
    for (let part = 0; part < width; part++) {
      result[at++] = (result[width * pairs[pair] + part] + result[width * pairs[pair + 1] + part]) / 2;
    }
  }
  return result;
}

/** Each triangle cut into four. Edge e gets the vertex that follows the old ones by e. */
export function subdivided(mesh: Mesh, { ends, ofCell }: Edges = edgesOf(mesh)): Mesh {
  const cells = new Int32Array(4 * mesh.cells.length);
  for (let start = 0; start < mesh.cells.length; start += 3) {
    const [a, b, c] = mesh.cells.subarray(start, start + 3);
    const [p, q, r] = ofCell.subarray(start, start + 3).map((edge) => vertexCount(mesh) + edge);
    cells.set([a, r, q, b, p, r, c, q, p, p, q, r], 4 * start);
  }
  return { corners: 3, points: withMidpoints(mesh.points, ends, 3), cells };
}

/** The mesh without the vertices that no cell uses, and the old number of each that is left. */
export function compacted(mesh: Mesh): { mesh: Mesh; kept: Int32Array } {
  const renumbered = new Int32Array(vertexCount(mesh)).fill(-1);
  for (const vertex of mesh.cells) renumbered[vertex] = 0;
  const kept = Int32Array.from(renumbered.keys()).filter((vertex) => renumbered[vertex] === 0);
  const points = new Float64Array(3 * kept.length);
  kept.forEach((old, vertex) => {
    renumbered[old] = vertex;
    for (let axis = 0; axis < 3; axis++) points[3 * vertex + axis] = mesh.points[3 * old + axis];
  });
  return { mesh: { corners: mesh.corners, points, cells: mesh.cells.map((vertex) => renumbered[vertex]) }, kept };
}
