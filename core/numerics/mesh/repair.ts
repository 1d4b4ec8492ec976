import { InputError } from '#core/errors.ts';
import { formatNumber } from '#core/language/text/numbers.ts';
import { sumOf } from '../linear/vectors.ts';
import {
  boundsOf,
  compacted,
  type Edges,
  edgesOf,
  isSurface,
  type Mesh,
  meshCellCount,
  normalOf,
  vertexCount,
} from './mesh.ts';

/** Vertices this close, as a share of the mesh's size, are one. Single-precision files keep about seven digits. */
const SAME_PLACE = 1e-6;
/** Finding the edges at a vertex takes time as the square of their number. */
const MOST_AT_A_VERTEX = 2000;

const counted = (count: number, one: string, many: string, what: string): string[] =>
  count > 0 ? [`${count} ${count === 1 ? one : many} ${what}`] : [];

/** For each vertex, the first one at its place. */
function firstAtPlace({ points }: Mesh, reach: number): Int32Array {
  const bins = new Map<string, number>();
  return Int32Array.from({ length: points.length / 3 }, (_, vertex) => {
    // A twin can lie just across the edge of a bin, so the corners of a small cube about the vertex are tried.
    const [xs, ys, zs] = [0, 1, 2].map(
      (axis) => new Set([-1, 1].map((side) => Math.round((points[3 * vertex + axis] / reach + side) / 8))),
    );
    const keys = [...xs].flatMap((x) => [...ys].flatMap((y) => [...zs].map((z) => `${x} ${y} ${z}`)));
    const isNear = (other: number): boolean =>
      [0, 1, 2].every((axis) => Math.abs(points[3 * other + axis] - points[3 * vertex + axis]) <= reach);
    const twin = keys.map((key) => bins.get(key)).find((other) => other !== undefined && isNear(other));
    if (twin === undefined) for (const key of keys) if (!bins.has(key)) bins.set(key, vertex);
    return twin ?? vertex;
  });
}

function whereIs({ points }: Mesh, vertex: number): string {
  return `(${[...points.subarray(3 * vertex, 3 * vertex + 3)].map((coordinate) => formatNumber(coordinate)).join(', ')})`;
}

/** Which triangles to turn over, so that all agree with the first. */
function flipsOf(mesh: Mesh, { ofCell, opposite }: Edges, place: string): Int8Array {
  const { cells } = mesh;
  const after = (corner: number): number => cells[corner - (corner % 3) + ((corner + 1) % 3)];
  const flips = new Int8Array(meshCellCount(mesh)).fill(-1).fill(0, 0, 1);
  const reached = [0];
  for (const cell of reached) {
    for (let corner = 3 * cell; corner < 3 * cell + 3; corner++) {
      const across = opposite[2 * ofCell[corner]] + opposite[2 * ofCell[corner] + 1] - corner;
      if (across < 0) continue;
      const [other, wanted] = [Math.floor(across / 3), flips[cell] ^ Number(after(corner) === after(across))];
      if (flips[other] === 1 - wanted)
        throw new InputError(place, 'The surface has only one side, like a Möbius strip.', 'Cut it open.');
      if (flips[other] < 0) reached.push(other);
      flips[other] = wanted;
    }
  }
  if (reached.length === flips.length) return flips;
  const cause = `The mesh is in separate pieces; one is at ${whereIs(mesh, cells[3 * flips.indexOf(-1)])}.`;
  throw new InputError(place, cause, 'Join the pieces along edges, or save one of them.');
}

/** Makes planar triangles run anticlockwise, and surfaces face outwards. Returns how many disagreed with most. */
function orient(mesh: Mesh, place: string): number {
  const { points, cells } = mesh;
  const meeting = new Int32Array(vertexCount(mesh));
  for (const hub of cells) {
    meeting[hub]++;
    if (meeting[hub] <= MOST_AT_A_VERTEX) continue;
    const cause = `Over ${MOST_AT_A_VERTEX} triangles meet at ${whereIs(mesh, hub)}.`;
    throw new InputError(place, cause, 'Mesh the region again, with better-shaped triangles.');
  }
  const edges = edgesOf(mesh);
  if (edges.crowded !== undefined) {
    const cause = `More than two triangles share the edge at ${whereIs(mesh, edges.ends[2 * edges.crowded])}.`;
    throw new InputError(place, cause, 'Remove inner walls and fins, so that one surface is left.');
  }
  const flips = flipsOf(mesh, edges, place);
  const curved = isSurface(mesh);
  const turns = Float64Array.from(flips, (flip, cell) => {
    const [a, b, c] = cells.subarray(3 * cell, 3 * cell + 3);
    const normal = normalOf(points, a, b, c);
    return (
      (1 - 2 * flip) * (curved ? normal.reduce((sum, part, axis) => sum + part * points[3 * a + axis], 0) : normal[2])
    );
  });
  const way = sumOf(turns) < 0 ? 1 : 0;
  const folded = curved ? -1 : turns.findIndex((turn) => turn < 0 !== (way === 1));
  if (folded >= 0) {
    throw new InputError(
      place,
      `The triangle at ${whereIs(mesh, cells[3 * folded])} is folded over its neighbours.`,
      'Mesh the region again.',
    );
  }
  flips.forEach((flip, cell) => flip !== way && cells.subarray(3 * cell + 1, 3 * cell + 3).reverse());
  const flipped = flips.reduce((sum, flip) => sum + flip, 0);
  return Math.min(flipped, flips.length - flipped);
}

/** A mesh of triangles that finite elements can use, and what had to be mended, in words. */
export function repaired(given: Mesh, place: string): { mesh: Mesh; repairs: string[] } {
  if (given.cells.length === 0)
    throw new InputError(
      place,
      'There are no triangles in it.',
      'Mesh the surface, in two dimensions, and save it again.',
    );
  if (!given.points.every(Number.isFinite))
    throw new InputError(place, 'A coordinate is no finite number.', 'Save the mesh again.');
  const used = compacted(given).mesh;
  const { low, high } = boundsOf(used);
  const reach = SAME_PLACE * Math.max(...high.map((end, axis) => end - low[axis]));
  const first = firstAtPlace(used, reach);
  const seen = new Set<string>();
  const cells: number[] = [];
  for (let start = 0; start < used.cells.length; start += 3) {
    const corners = Array.from(used.cells.subarray(start, start + 3), (vertex) => first[vertex]);
    const key = corners.toSorted((a, b) => a - b).join();
    if (new Set(corners).size === 3 && !seen.has(key)) cells.push(...corners);
    seen.add(key);
  }
  const isFlat = high[2] - low[2] <= reach;
  const points = isFlat ? used.points.map((coordinate, index) => (index % 3 === 2 ? 0 : coordinate)) : used.points;
  const { mesh } = compacted({ corners: 3, points, cells: Int32Array.from(cells) });
  if (mesh.cells.length === 0) throw new InputError(place, 'All its triangles have no area.', 'Mesh the region again.');
  for (let start = 0; start < mesh.cells.length; start += 3) {
    const [a, b, c] = mesh.cells.subarray(start, start + 3);
    if (Math.hypot(...normalOf(mesh.points, a, b, c)) > reach ** 2) continue;
    throw new InputError(
      place,
      `The triangle at ${whereIs(mesh, a)} has its corners on one line.`,
      'Remove slivers, or mesh the region again.',
    );
  }
  const repairs = [
    ...counted(vertexCount(used) - vertexCount(mesh), 'duplicate vertex', 'duplicate vertices', 'merged'),
    ...counted(
      meshCellCount(used) - meshCellCount(mesh),
      'empty or repeated triangle',
      'empty or repeated triangles',
      'dropped',
    ),
    ...counted(orient(mesh, place), 'flipped triangle', 'flipped triangles', 'turned over'),
  ];
  return { mesh, repairs };
}
