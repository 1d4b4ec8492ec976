import type { Grid, Samples } from '#core/language/grid/grid.ts';
import { CUBE_CASES } from './cube-cases.ts';
import { crossing, type Lattice, latticeOf } from './lattice.ts';

/** Triangles run anticlockwise as seen from outside, and normals are unit vectors that point outwards. */
export interface TriangleMesh {
  /** x, y and z of each vertex in turn, in the units of the grid. */
  positions: Float32Array;
  normals: Float32Array;
  triangles: Uint32Array;
}

export interface SurfaceOptions {
  /** The side of the level on which the body lies; above by default. */
  inside?: 'above' | 'below';
  /** Leaves out the flat caps that close the body where it meets a wall. */
  open?: boolean;
}

/** Gives each crossed edge one vertex. An edge may lead to a node beyond the walls, which counts as outside. */
class Vertices {
  readonly positions: number[] = [];
  readonly normals: number[] = [];
  /** For the edges of two layers of nodes, which is all that a layer of cubes meets: a vertex and its layer. */
  private readonly known: Int32Array;
  private readonly lattice: Lattice;
  private readonly strides: number[];

  constructor(lattice: Lattice) {
    this.lattice = lattice;
    this.strides = [1, lattice.size[0], lattice.size[0] * lattice.size[1]];
    this.known = new Int32Array(16 * this.strides[2]).fill(-1);
  }

  /** `edge` is numbered within the cube whose lowest corner is the node i, j, k. */
  on(edge: number, i: number, j: number, k: number): number {
    const axis = edge % 3;
    const corner = (edge - axis) / 3;
    i += corner & 1;
    j += (corner >> 1) & 1;
    k += corner >> 2;
    const start = axis === 0 ? i : axis === 1 ? j : k;
    const cap = start < 0 ? -1 : start === this.lattice.size[axis] - 1 ? 1 : 0;
    if (cap < 0) [i, j, k] = [Math.max(i, 0), Math.max(j, 0), Math.max(k, 0)];
    // Caps that meet along an edge of the box share their vertices there.
    const slot = 2 * (4 * (i + j * this.strides[1] + (k & 1) * this.strides[2]) + (cap ? 3 : axis));
    if (this.known[slot + 1] !== k) {
      this.known[slot] = this.positions.length / 3;
      this.known[slot + 1] = k;
      this.add([i, j, k], axis, cap);
    }
    return this.known[slot];
  }

  private add(at: number[], axis: number, cap: number): void {
    const { coordinates, heights } = this.lattice;
    const node = at[0] + at[1] * this.strides[1] + at[2] * this.strides[2];
    const far = node + this.strides[axis];
    const t = cap ? 0 : crossing(heights[node], heights[far]);
    const normal = [0, 0, 0];
    for (let a = 0; a < 3; a++) {
      const along = coordinates[a];
      const onward = a === axis && !cap ? at[a] + 1 : at[a];
      this.positions.push(along[at[a]] + t * (along[onward] - along[at[a]]));
      if (!cap) normal[a] = -(1 - t) * this.slope(node, a, at[a]) - t * this.slope(far, a, onward);
    }
    let length = Math.sqrt(normal[0] ** 2 + normal[1] ** 2 + normal[2] ** 2);
    if (!(length > 0)) {
      normal.fill(0)[axis] = cap || (heights[node] > 0 ? 1 : -1);
      length = 1;
    }
    this.normals.push(normal[0] / length, normal[1] / length, normal[2] / length);
  }

  private slope(node: number, axis: number, index: number): number {
    const { size, coordinates, heights } = this.lattice;
    const back = index > 0 ? 1 : 0;
    const on = index < size[axis] - 1 ? 1 : 0;
    const rise = heights[node + on * this.strides[axis]] - heights[node - back * this.strides[axis]];
    return rise / (coordinates[axis][index + on] - coordinates[axis][index - back]);
  }
}

/** Marching cubes on a 3-D grid. The mesh is closed unless `open` is asked for. */
export function isosurface(grid: Grid, values: Samples, level: number, options: SurfaceOptions = {}): TriangleMesh {
  const lattice = latticeOf(grid, values, level, options.inside);
  const { heights, size } = lattice;
  const [width, height, depth] = size;
  const vertices = new Vertices(lattice);
  const triangles: number[] = [];
  const beyond = options.open ? 0 : 1;
  const nothing = new Float32Array(width);
  const rowAt = (j: number, k: number): Float32Array =>
    j < 0 || k < 0 || j >= height || k >= depth ? nothing : heights.subarray((j + k * height) * width);

  function addCube(mask: number, i: number, j: number, k: number): void {
    const edges = CUBE_CASES[mask];
    for (let first = 0; first < edges.length; first += 3) {
      const a = vertices.on(edges[first], i, j, k);
      const b = vertices.on(edges[first + 1], i, j, k);
      const c = vertices.on(edges[first + 2], i, j, k);
      if (a !== b && b !== c && a !== c) triangles.push(a, b, c);
    }
  }

  for (let k = -beyond; k < depth - 1 + beyond; k++) {
    for (let j = -beyond; j < height - 1 + beyond; j++) {
      const [a, b, c, d] = [rowAt(j, k), rowAt(j + 1, k), rowAt(j, k + 1), rowAt(j + 1, k + 1)];
      for (let i = 0, near = 0; i < width + beyond; i++) {
        const far = i < width ? +(a[i] > 0) | (+(b[i] > 0) << 2) | (+(c[i] > 0) << 4) | (+(d[i] > 0) << 6) : 0;
        const mask = near | (far << 1);
        if (mask !== 0 && mask !== 255 && i + beyond > 0) addCube(mask, i - 1, j, k);
        near = far;
      }
    }
  }
  return {
    positions: new Float32Array(vertices.positions),
    normals: new Float32Array(vertices.normals),
    triangles: new Uint32Array(triangles),
  };
}
