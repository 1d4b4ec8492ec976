import { type Edges, edgesOf, type Mesh, vertexCount } from '#core/numerics/mesh/mesh.ts';

const ON_EDGE = 1e-8;

/** Vertices in the order in which the cells first use them. Subdivision keeps cells, but not vertices, near in memory. */
function inCellOrder(mesh: Mesh): Mesh {
  const renumbered = new Int32Array(vertexCount(mesh)).fill(-1);
  const points = new Float64Array(mesh.points.length);
  let count = 0;
  const cells = mesh.cells.map((old) => {
    if (renumbered[old] >= 0) return renumbered[old];
    for (let axis = 0; axis < 3; axis++) points[3 * count + axis] = mesh.points[3 * old + axis];
    renumbered[old] = count++;
    return renumbered[old];
  });
  return { corners: 3, points, cells };
}

/** A closed mesh about the origin, with its triangles anticlockwise from outside. */
export class Globe {
  readonly mesh: Mesh;
  readonly edges: Edges;
  /** After `locate`: the weights of the triangle's corners. */
  readonly weights = new Float64Array(3);

  constructor(mesh: Mesh) {
    this.mesh = inCellOrder(mesh);
    this.edges = edgesOf(this.mesh);
  }

  /** The triangle that a direction passes through, found by walking from another. */
  locate(x: number, y: number, z: number, from: number): number {
    const { weights, mesh, edges } = this;
    const { points, cells } = mesh;
    for (let cell = from; ;) {
      let least = 0;
      for (let corner = 0; corner < 3; corner++) {
        const b = 3 * cells[3 * cell + ((corner + 1) % 3)];
        const c = 3 * cells[3 * cell + ((corner + 2) % 3)];
        weights[corner] =
          x * (points[b + 1] * points[c + 2] - points[b + 2] * points[c + 1]) +
          y * (points[b + 2] * points[c] - points[b] * points[c + 2]) +
          z * (points[b] * points[c + 1] - points[b + 1] * points[c]);
        if (weights[corner] < weights[least]) least = corner;
      }
      const sum = weights[0] + weights[1] + weights[2];
      if (weights[least] >= -ON_EDGE * Math.abs(sum)) {
        for (let corner = 0; corner < 3; corner++) weights[corner] /= sum;
        return cell;
      }
      const edge = edges.ofCell[3 * cell + least];
      cell = Math.floor((edges.opposite[2 * edge] + edges.opposite[2 * edge + 1] - (3 * cell + least)) / 3);
    }
  }
}
