import { InputError } from '#core/errors.ts';
import { bytesOf } from '#core/language/text/bytes.ts';
import { type Mesh, meshCellCount, type MeshFields, vertexCount } from '#core/numerics/mesh/mesh.ts';
import type { FrameEntry } from '#core/project/run.ts';
import type { StoredRun } from '#core/project/stored-run.ts';
import { joinBytes, type NumericArray, type Variables } from './arrays.ts';
import type { Column } from './csv.ts';
import { requireRoom } from './request.ts';

const areEqual = (a: ArrayLike<number>, b: Float64Array | Int32Array): boolean =>
  a.length === b.length && b.every((value, index) => value === a[index]);

/** The mesh of these frames, and each field with its frames one after another. */
export async function surfaceFrames(run: StoredRun, entries: FrameEntry[], names: string[]): Promise<MeshFields> {
  const frames: MeshFields[] = [];
  for (const { index } of entries) {
    const { mesh, fields } = (await run.frame({ index, fields: [], withMesh: true })).onMesh!;
    const first = frames[0]?.mesh ?? mesh;
    requireRoom(8 * vertexCount(mesh) * names.length * entries.length);
    if (!areEqual(mesh.points, first.points) || !areEqual(mesh.cells, first.cells))
      throw new InputError('frame', 'The mesh changes from frame to frame.', 'Export one frame at a time.');
    frames.push({ mesh: first, fields });
  }
  const stacked = (name: string): Float64Array =>
    new Float64Array(joinBytes(frames.map(({ fields }) => bytesOf(fields[name]))).buffer);
  return { mesh: frames[0].mesh, fields: Object.fromEntries(names.map((name) => [name, stacked(name)])) };
}

/** Rows of three. MATLAB stores a matrix column by column. */
function rowsOf(values: Float64Array | Int32Array, matlab: boolean): NumericArray {
  const rows = values.length / 3;
  if (!matlab) return { shape: [rows, 3], values };
  return {
    shape: [3, rows],
    values: Float64Array.from(values, (_, at) => values[3 * (at % rows) + Math.floor(at / rows)]),
  };
}

/** Vertices count from 1 in MATLAB, and from 0 in NumPy. */
export function meshVariables({ points, cells }: Mesh, matlab: boolean): Variables {
  return {
    vertices: rowsOf(points, matlab),
    triangles: rowsOf(matlab ? cells.map((vertex) => vertex + 1) : cells, matlab),
  };
}

export function vertexColumns({ mesh, fields }: MeshFields): Column[] {
  const along = (axis: number): Float64Array => mesh.points.filter((_, at) => at % 3 === axis);
  return [...[...'xyz'].map((name, axis): Column => [name, along(axis)]), ...Object.entries(fields)];
}

/** The rows of the table of vertices, from 0, that each triangle joins. */
export function triangleColumns(mesh: Mesh): Column[] {
  return [...'abc'].map((name, corner) => [
    name,
    Int32Array.from({ length: meshCellCount(mesh) }, (_, cell) => mesh.cells[3 * cell + corner]),
  ]);
}
