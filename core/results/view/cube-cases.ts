import { squareCuts } from './lattice.ts';

/** Corner n of a cube has bit a set where it is far along axis a. An edge is 3 × its lower corner + its axis. */
const edgeBetween = (a: number, b: number): number => 3 * Math.min(a, b) + Math.log2(a ^ b);

/** The corners of each face, anticlockwise as seen from outside. */
const FACES = [0, 1, 2].flatMap((axis) => {
  const [u, v] = [1 << ((axis + 1) % 3), 1 << ((axis + 2) % 3)];
  return [[0, v, u + v, u], [0, u, u + v, v].map((corner) => corner + (1 << axis))];
});
const FACE_EDGES = FACES.map((face) => face.map((corner, side) => edgeBetween(corner, face[(side + 1) % 4])));

/** A diagonal that lay in a face could be drawn by the next cube too, so the fan starts where it has none. */
function fanOf(loop: number[]): number[] {
  const inOneFace = (a: number, b: number): boolean => FACE_EDGES.some((face) => face.includes(a) && face.includes(b));
  const turns = loop.map((_, start) => [...loop.slice(start), ...loop.slice(0, start)]);
  const [apex, ...rim] = turns.find((turn) => !turn.slice(2, -1).some((edge) => inOneFace(turn[0], edge)))!;
  return rim.slice(1).flatMap((edge, index) => [apex, rim[index], edge]);
}

function trianglesOf(mask: number): number[] {
  const next = new Map<number, number>();
  FACES.forEach((corners, face) => {
    const cuts = squareCuts(corners.map((corner) => !!((mask >> corner) & 1)));
    for (const [from, to] of cuts) next.set(FACE_EDGES[face][to], FACE_EDGES[face][from]);
  });
  const triangles: number[] = [];
  for (const start of next.keys()) {
    const loop = [start];
    while (next.get(loop.at(-1)!) !== start) loop.push(next.get(loop.at(-1)!)!);
    for (const edge of loop) next.delete(edge);
    triangles.push(...fanOf(loop));
  }
  return triangles;
}

/**
 * For each set of inside corners, the edges of its triangles in threes. The cases are built from the cuts of the
 * faces, which two cubes always agree on; the classic table lacks that property and leaves holes.
 */
export const CUBE_CASES: readonly (readonly number[])[] = Array.from({ length: 256 }, (_, mask) => trianglesOf(mask));
