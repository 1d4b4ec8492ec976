import { distanceBetween, type Edges, type Mesh, meshCellCount, normalOf, vertexCount } from '../mesh/mesh.ts';

export interface CellGeometry {
  /** Lengths, areas or volumes. */
  measures: Float64Array;
  /** For each corner of each cell, the gradient of its barycentric coordinate: three numbers. */
  gradients: Float64Array;
}

function tetrahedraOf({ cells, points }: Mesh): CellGeometry {
  const [measures, gradients] = [new Float64Array(cells.length / 4), new Float64Array(3 * cells.length)];
  cells.forEach((vertex, place) => {
    const [a, b, c] = [1, 2, 3].map((ahead) => cells[place - (place % 4) + ((place + ahead) % 4)]);
    const normal = normalOf(points, a, b, c);
    const height = normal.reduce(
      (sum, part, axis) => sum + part * (points[3 * vertex + axis] - points[3 * a + axis]),
      0,
    );
    normal.forEach((part, axis) => (gradients[3 * place + axis] = part / height));
    measures[place >> 2] = Math.abs(height) / 6;
  });
  return { measures, gradients };
}

export function geometryOf(mesh: Mesh): CellGeometry {
  const { corners, cells, points } = mesh;
  if (corners === 4) return tetrahedraOf(mesh);
  const [measures, gradients] = [new Float64Array(meshCellCount(mesh)), new Float64Array(3 * cells.length)];
  const [u, v] = [new Float64Array(3), new Float64Array(3)];
  for (let cell = 0, start = 0; cell < measures.length; cell++, start += corners) {
    let [uu, uv, vv] = [0, 0, corners === 2 ? 1 : 0];
    for (let axis = 0; axis < 3; axis++) {
      const origin = points[3 * cells[start] + axis];
      u[axis] = points[3 * cells[start + 1] + axis] - origin;
      if (corners === 3) v[axis] = points[3 * cells[start + 2] + axis] - origin;
      uu += u[axis] * u[axis];
      uv += u[axis] * v[axis];
      vv += v[axis] * v[axis];
    }
    const determinant = uu * vv - uv * uv;
    measures[cell] = Math.sqrt(determinant) / (corners - 1);
    for (let axis = 0; axis < 3; axis++) {
      const ofU = (vv * u[axis] - uv * v[axis]) / determinant;
      const ofV = (uu * v[axis] - uv * u[axis]) / determinant;
      gradients[3 * start + axis] = -ofU - ofV;
      gradients[3 * start + 3 + axis] = ofU;
      if (corners === 3) gradients[3 * start + 6 + axis] = ofV;
    }
  }
  return { measures, gradients };
}

/** One component of the gradient of a linear field, in each cell. */
export function cellSlopes(
  { corners, cells }: Mesh,
  { measures, gradients }: CellGeometry,
  u: Float64Array,
  axis: number,
): Float64Array {
  const slopes = new Float64Array(measures.length);
  for (let cell = 0, place = 0; cell < slopes.length; cell++) {
    let slope = 0;
    for (const end = place + corners; place < end; place++) slope += u[cells[place]] * gradients[3 * place + axis];
    slopes[cell] = slope;
  }
  return slopes;
}

/** For display: at each vertex, the mean of the cells about it. */
export function vertexMeans(mesh: Mesh, ofCells: Float64Array): Float64Array {
  const [sums, counts] = [new Float64Array(vertexCount(mesh)), new Float64Array(vertexCount(mesh))];
  mesh.cells.forEach((vertex, place) => {
    sums[vertex] += ofCells[Math.floor(place / mesh.corners)];
    counts[vertex]++;
  });
  return sums.map((sum, vertex) => sum / counts[vertex]);
}

/**
 * Each vertex's share of the domain, for a lumped mass. An acute or right triangle is shared out by its circumcentre,
 * which on a rectangle gives the trapezoidal rule.
 */
export function lumpedVolumes(mesh: Mesh, { measures, gradients }: CellGeometry): Float64Array {
  const { corners, cells } = mesh;
  const volumes = new Float64Array(vertexCount(mesh));
  measures.forEach((measure, cell) => {
    const start = cell * corners;
    const coupling = (a: number, b: number): number =>
      -[0, 1, 2].reduce((sum, axis) => sum + gradients[3 * (start + a) + axis] * gradients[3 * (start + b) + axis], 0) *
      distanceBetween(mesh, cells[start + a], cells[start + b]) ** 2;
    const sides = corners === 3 ? [coupling(1, 2), coupling(2, 0), coupling(0, 1)] : [-1];
    const isObtuse = sides.some((side) => side < -1e-9);
    for (let k = 0; k < corners; k++)
      volumes[cells[start + k]] += measure * (isObtuse ? 1 / corners : (sides[(k + 1) % 3] + sides[(k + 2) % 3]) / 4);
  });
  return volumes;
}

/** Each edge of a planar mesh, with the cells on its sides and the unit normal out of the first. The second is -1 at a wall. */
export function eachFacet(
  mesh: Mesh,
  { gradients }: CellGeometry,
  { count, ends, opposite }: Edges,
  visit: (first: number, second: number, length: number, nx: number, ny: number, edge: number) => void,
): void {
  for (let edge = 0; edge < count; edge++) {
    const corner = opposite[2 * edge];
    const size = Math.sqrt(gradients[3 * corner] ** 2 + gradients[3 * corner + 1] ** 2);
    const length = distanceBetween(mesh, ends[2 * edge], ends[2 * edge + 1]);
    visit(
      Math.floor(corner / 3),
      Math.floor(opposite[2 * edge + 1] / 3),
      length,
      -gradients[3 * corner] / size,
      -gradients[3 * corner + 1] / size,
      edge,
    );
  }
}
