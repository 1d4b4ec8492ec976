import { compacted, distanceBetween, type Edges, type Mesh, vertexCount, withMidpoints } from '../mesh/mesh.ts';

/** Triangles for newest-vertex bisection: the first corner of each is its newest, and the edge opposite is cut next. */
export interface BisectedMesh extends Mesh {
  /** For each vertex, the ends of the edge that it halved; -1 for those of the first mesh. */
  parents: Int32Array;
}

/** Turns each triangle so that its longest edge is cut first. */
export function startBisection(mesh: Mesh): BisectedMesh {
  const cells = mesh.cells.slice();
  for (let start = 0; start < cells.length; start += 3) {
    const own = mesh.cells.subarray(start, start + 3);
    const lengths = [0, 1, 2].map((k) => distanceBetween(mesh, own[(k + 1) % 3], own[(k + 2) % 3]));
    const first = lengths.indexOf(Math.max(...lengths));
    for (let k = 0; k < 3; k++) cells[start + k] = own[(first + k) % 3];
  }
  return { ...mesh, cells, parents: new Int32Array(2 * vertexCount(mesh)).fill(-1) };
}

/** Bisects the marked triangles, and as many more as keep the mesh conforming. New vertices follow the old ones. */
export function refined(
  mesh: BisectedMesh,
  { count, ends, ofCell, opposite }: Edges,
  marked: Iterable<number>,
): BisectedMesh {
  const middles = new Int32Array(count).fill(-1);
  const halved: number[] = [];
  // A triangle can have another edge cut only together with its own.
  for (const pending = [...marked]; pending.length > 0;) {
    const edge = ofCell[3 * pending.pop()!];
    if (middles[edge] >= 0) continue;
    middles[edge] = vertexCount(mesh) + halved.length / 2;
    halved.push(ends[2 * edge], ends[2 * edge + 1]);
    for (const corner of opposite.subarray(2 * edge, 2 * edge + 2))
      if (corner >= 0) pending.push(Math.floor(corner / 3));
  }
  const cells: number[] = [];
  const add = (a: number, b: number, c: number, middle: number): number =>
    middle < 0 ? cells.push(a, b, c) : cells.push(middle, a, b, middle, c, a);
  for (let start = 0; start < mesh.cells.length; start += 3) {
    const [a, b, c, middle] = [mesh.cells[start], mesh.cells[start + 1], mesh.cells[start + 2], middles[ofCell[start]]];
    if (middle < 0) cells.push(a, b, c);
    else {
      add(middle, a, b, middles[ofCell[start + 2]]);
      add(middle, c, a, middles[ofCell[start + 1]]);
    }
  }
  const parents = new Int32Array(mesh.parents.length + halved.length);
  parents.set(mesh.parents);
  parents.set(halved, mesh.parents.length);
  return { corners: 3, points: withMidpoints(mesh.points, halved, 3), cells: Int32Array.from(cells), parents };
}

/**
 * Undoes each bisection whose triangles are all marked and have not been cut again, after Chen and Zhang. `kept` has
 * the old numbers of the vertices that are left. Undefined if there is none to undo.
 */
export function coarsened(
  mesh: BisectedMesh,
  isMarked: (cell: number) => boolean,
): { mesh: BisectedMesh; kept: Int32Array } | undefined {
  const { cells, parents } = mesh;
  const removable = new Uint8Array(vertexCount(mesh)).map((_, vertex) => Number(parents[2 * vertex] >= 0));
  cells.forEach((vertex, place) => {
    if (place % 3 > 0 || !isMarked(place / 3)) removable[vertex] = 0;
  });
  if (!removable.includes(1)) return undefined;
  const merged: number[] = [];
  for (let start = 0; start < cells.length; start += 3) {
    const [middle, second, third] = [cells[start], cells[start + 1], cells[start + 2]];
    const [p, q] = [parents[2 * middle], parents[2 * middle + 1]];
    if (!removable[middle]) merged.push(middle, second, third);
    // Of two halves, the first has the apex second and an end of the edge third. It stands for both.
    else if (third === p || third === q) merged.push(second, third, p + q - third);
  }
  const { mesh: smaller, kept } = compacted({ ...mesh, cells: Int32Array.from(merged) });
  const renumbered = new Int32Array(removable.length);
  kept.forEach((old, vertex) => (renumbered[old] = vertex));
  const left = new Int32Array(2 * kept.length).map(
    (_, place) => renumbered[parents[2 * kept[place >> 1] + (place & 1)]] ?? -1,
  );
  return { mesh: { ...smaller, parents: left }, kept };
}
