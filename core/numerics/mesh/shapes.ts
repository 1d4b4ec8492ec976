import type { Grid } from '#core/language/grid/grid.ts';
import { compacted, type Mesh, subdivided } from './mesh.ts';

export type Box2 = Pick<Grid, 'cells' | 'spacing' | 'origin'>;

interface BoxOptions {
  /** Four triangles to a square, about a vertex at its centre, instead of two. */
  crossed?: boolean;
  /** Which squares belong to the domain. */
  holds?: (i: number, j: number) => boolean;
}

/** With vertices on the corners of the grid's cells, x fastest. */
export function boxMesh({ cells: [nx, ny], spacing, origin }: Box2, { crossed, holds }: BoxOptions = {}): Mesh {
  const points: number[] = [];
  const cells: number[] = [];
  const add = (i: number, j: number): number =>
    points.push(origin[0] + i * spacing[0], ny ? origin[1] + j * spacing[1] : 0, 0) / 3 - 1;
  for (let j = 0; j <= (ny ?? 0); j++) for (let i = 0; i <= nx; i++) add(i, j);
  if (!ny) for (let i = 0; i < nx; i++) cells.push(i, i + 1);
  for (let j = 0; j < ny; j++) {
    for (let i = 0; i < nx; i++) {
      if (holds && !holds(i, j)) continue;
      const [a, d] = [j * (nx + 1) + i, (j + 1) * (nx + 1) + i];
      const [b, c] = [a + 1, d + 1];
      const centre = crossed ? add(i + 0.5, j + 0.5) : -1;
      if (crossed) cells.push(centre, a, b, centre, b, c, centre, c, d, centre, d, a);
      else cells.push(b, c, a, d, a, c);
    }
  }
  return compacted({ corners: ny ? 3 : 2, points: Float64Array.from(points), cells: Int32Array.from(cells) }).mesh;
}

/** Each cube cut into Kuhn's six tetrahedra about its diagonal. The vertices are numbered as in `boxMesh`. */
export function cubesMesh({ cells: [nx, ny, nz], spacing, origin }: Box2): Mesh {
  const [x, y, z] = [1, nx + 1, (nx + 1) * (ny + 1)];
  const offsets = [x, y, z].flatMap((a) => [x, y, z].flatMap((b) => (a === b ? [] : [0, a, a + b, x + y + z])));
  const [points, cells] = [new Float64Array(3 * z * (nz + 1)), new Int32Array(offsets.length * nx * ny * nz)];
  for (let vertex = 0, place = 0; vertex < z * (nz + 1); vertex++) {
    const at = [vertex % y, Math.floor((vertex % z) / y), Math.floor(vertex / z)];
    at.forEach((index, axis) => (points[3 * vertex + axis] = origin[axis] + index * spacing[axis]));
    if (at[0] < nx && at[1] < ny && at[2] < nz) for (const offset of offsets) cells[place++] = vertex + offset;
  }
  return { corners: 4, points, cells };
}

/** A stem under a bar, each a fifth of the box's width thick. */
export function teeMesh(box: Box2, crossed: boolean): Mesh {
  const [nx, ny] = box.cells;
  const thickness = Math.max(1, Math.round(nx / 5));
  const left = Math.floor((nx - thickness) / 2);
  return boxMesh(box, { crossed, holds: (i, j) => j >= ny - thickness || (i >= left && i < left + thickness) });
}

/** Rings of 6, 12, 18, … vertices about the centre. */
export function discMesh(centre: readonly number[], radius: number, rings: number): Mesh {
  const points = [centre[0], centre[1], 0];
  const cells: number[] = [];
  const vertex = (ring: number, index: number): number =>
    ring === 0 ? 0 : 1 + 3 * ring * (ring - 1) + (index % (6 * ring));
  for (let ring = 1; ring <= rings; ring++) {
    for (let index = 0; index < 6 * ring; index++) {
      const [distance, angle] = [(radius * ring) / rings, (Math.PI * index) / (3 * ring)];
      points.push(centre[0] + distance * Math.cos(angle), centre[1] + distance * Math.sin(angle), 0);
      const inner = index - Math.floor(index / ring);
      cells.push(vertex(ring - 1, inner), vertex(ring, index), vertex(ring, index + 1));
      if ((index + 1) % ring !== 0)
        cells.push(vertex(ring, index + 1), vertex(ring - 1, inner + 1), vertex(ring - 1, inner));
    }
  }
  return { corners: 3, points: Float64Array.from(points), cells: Int32Array.from(cells) };
}

/** A disc laid over a sphere's north pole, with its distances from the pole kept. `opening` is the angle to its rim. */
export function capMesh(centre: readonly number[], radius: number, opening: number, rings: number): Mesh {
  const { points, ...disc } = discMesh([0, 0], opening, rings);
  const laid = points.map((coordinate, index) => {
    const axis = index % 3;
    const angle = Math.hypot(points[index - axis], points[index - axis + 1]);
    return centre[axis] + radius * (axis === 2 ? Math.cos(angle) : (coordinate * Math.sin(angle)) / (angle || 1));
  });
  return { ...disc, points: laid };
}

/** The times that an icosahedron is subdivided for edges nearest to a length. */
export function sphereLevel(radius: number, edge: number): number {
  return Math.max(0, Math.round(Math.log2((1.2 * radius) / edge)));
}

export function sphereMesh(centre: readonly number[], radius: number, level: number): Mesh {
  const belt = Array.from({ length: 10 }, (_, k) => [
    Math.cos((Math.PI * k) / 5),
    Math.sin((Math.PI * k) / 5),
    k % 2 ? -0.5 : 0.5,
  ]);
  const faces = belt.flatMap((_, k) => {
    const [next, after] = [(k + 1) % 10, (k + 2) % 10];
    return k % 2 ? [k, after, next, 11, after, k] : [k, next, after, 10, k, after];
  });
  const projected = (mesh: Mesh): Mesh => {
    const lengthAt = (start: number): number =>
      Math.hypot(mesh.points[start], mesh.points[start + 1], mesh.points[start + 2]);
    return { ...mesh, points: mesh.points.map((coordinate, index) => coordinate / lengthAt(index - (index % 3))) };
  };
  let mesh = projected({
    corners: 3,
    points: Float64Array.from([...belt.flat(), 0, 0, 1, 0, 0, -1]),
    cells: Int32Array.from(faces),
  });
  for (let round = 0; round < level; round++) mesh = projected(subdivided(mesh));
  return { ...mesh, points: mesh.points.map((coordinate, index) => (centre[index % 3] ?? 0) + radius * coordinate) };
}
