import { InputError } from '#core/errors.ts';
import { jsonSchemaOf } from '#core/language/parameters/json-schema.ts';
import { readValue } from '#core/language/parameters/read.ts';
import { data, type DataSpec, group, number, text, type ValueOf } from '#core/language/parameters/spec.ts';
import { packSamples, unpackSamples } from '#core/language/text/packing.ts';
import { readMeshFile } from './formats.ts';
import { type Mesh, meshCellCount, vertexCount } from './mesh.ts';
import { MESH_LIMITS } from './reader.ts';
import { repaired } from './repair.ts';

const PACKED = 'Little-endian, sorted into byte planes, compressed with zlib, in base64.';
const count = (label: string, max: number): ReturnType<typeof number> =>
  number({ label, help: 'How many.', integer: true, min: 1, max, default: 1 });

const stored = group(
  { label: 'Mesh', help: 'A copy of a mesh file, kept in the case.' },
  {
    source: text({ label: 'Source', help: 'The file that it came from.', default: '', maxLength: 400 }),
    repairs: text({ label: 'Repairs', help: 'What was mended on import.', default: '', maxLength: 400 }),
    vertices: count('Vertices', 3 * MESH_LIMITS.triangles),
    triangles: count('Triangles', MESH_LIMITS.triangles),
    points: text({
      label: 'Points',
      help: `x, y and z of each vertex, as f64. ${PACKED}`,
      default: '',
      maxLength: 16_000_000,
    }),
    corners: text({
      label: 'Corners',
      help: `Three vertices for each triangle, as f32. ${PACKED}`,
      default: '',
      maxLength: 8_000_000,
    }),
  },
);

export type ImportedMesh = ValueOf<typeof stored>;

/** Reads and repairs a Gmsh, OBJ or STL file, and packs it for a case. */
export function importMesh(bytes: Uint8Array, name: string): ImportedMesh {
  const { notes = [], ...given } = readMeshFile(bytes, name);
  const { mesh, repairs } = repaired(given, name);
  return {
    source: name.slice(-400),
    repairs: [...notes, ...repairs].join(', '),
    vertices: vertexCount(mesh),
    triangles: meshCellCount(mesh),
    points: packSamples(mesh.points),
    corners: packSamples(Float32Array.from(mesh.cells)),
  };
}

/** A case is prepared at every keystroke, so the last mesh stays unpacked. */
let last: { imported: ImportedMesh; mesh: Mesh } | undefined;

export function unpackMesh(imported: ImportedMesh, place: string): Mesh {
  const keys = ['vertices', 'triangles', 'points', 'corners'] as const;
  if (last && keys.every((key) => last!.imported[key] === imported[key])) return last.mesh;
  const points = Float64Array.from(unpackSamples(imported.points, 3 * imported.vertices, 'f64', place));
  const cells = Int32Array.from(unpackSamples(imported.corners, 3 * imported.triangles, 'f32', place));
  if (cells.some((vertex) => vertex < 0 || vertex >= imported.vertices)) {
    throw new InputError(place, 'A triangle uses a vertex that the mesh does not have.', 'Import the mesh again.');
  }
  last = { imported, mesh: repaired({ corners: 3, points, cells }, place).mesh };
  return last.mesh;
}

export function importedMeshSpec(applies: DataSpec['applies']): DataSpec<ImportedMesh | null> {
  return data({
    label: 'Mesh file',
    help: 'Triangles in the plane or on a surface, from a Gmsh, OBJ or STL file. A copy is kept in the case.',
    editor: 'mesh',
    essential: true,
    applies,
    default: null,
    read: (given, place) => (given === null ? null : readValue(stored, given, place)),
    schema: () => ({ anyOf: [{ type: 'null' }, jsonSchemaOf(stored)] }),
  });
}
