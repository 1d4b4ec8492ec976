import { InputError } from '#core/errors.ts';
import { triple, type Triple } from '#core/language/grid/grid.ts';
import { atVertices, type MeshFields, subdivided, vertexCount } from '#core/numerics/mesh/mesh.ts';
import { type Case, prepareCase } from '#core/project/case.ts';
import { fieldsToColor } from '#core/results/view/colormaps.ts';
import { reachOf } from '#core/results/view/mesh.ts';

export interface SurfaceRequest {
  settings: Case;
  field: string;
  seeds: number[][];
}

export interface InitialSurface extends MeshFields {
  field: string;
  /** Where each seed lies on the surface. */
  marks: Triple[];
}

const MOST_VERTICES = 1e6;
const REFINED_VERTICES = 40_000;
/** A seed that is farther than this share of the surface's reach from every vertex is marked at the nearest. */
const NEAR = 0.1;

/** A model may take a position off the surface, such as a direction from the centre of a sphere. */
function markOf({ points }: MeshFields['mesh'], seed: number[], near: number): Triple {
  const [x, y, z] = triple((axis) => seed[axis] ?? 0);
  let [least, nearest] = [Infinity, 0];
  for (let at = 0; at < points.length; at += 3) {
    const square = (points[at] - x) ** 2 + (points[at + 1] - y) ** 2 + (points[at + 2] - z) ** 2;
    if (square < least) [least, nearest] = [square, at];
  }
  return least < near ** 2 ? [x, y, z] : triple((axis) => points[nearest + axis]);
}

export function initialSurface({ settings, field, seeds }: SurfaceRequest): InitialSurface {
  const { mesh: declared, fields: known, physics, initial } = prepareCase(settings);
  if (declared!.vertices > MOST_VERTICES)
    throw new InputError('', 'The mesh has over a million vertices.', 'Place the seeds on a coarser one first.');
  let mesh = declared!.build();
  // A run that refines its mesh would show more of the start than the first mesh does.
  const refined = Math.min(declared!.mostVertices ?? 0, REFINED_VERTICES);
  while (2 * vertexCount(mesh) < refined) mesh = subdivided(mesh);
  const shown = known.find(({ name }) => name === field)!;
  const names = new Set([...fieldsToColor(shown, physics.front), physics.front?.field ?? field]);
  const fields = Object.fromEntries([...names].map((name) => [name, atVertices(mesh, initial(name))]));
  const near = NEAR * reachOf(mesh);
  return { mesh, fields, field, marks: seeds.map((seed) => markOf(mesh, seed, near)) };
}
