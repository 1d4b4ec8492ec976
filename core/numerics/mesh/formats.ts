import { InputError } from '#core/errors.ts';
import { decodeText } from '#core/language/text/decode.ts';
import { readBinaryGmsh, readTextGmsh } from './gmsh.ts';
import type { Mesh } from './mesh.ts';
import { checkTriangles, MESH_LIMITS, type MeshReader, TextReader } from './reader.ts';

export function checkMeshBytes(count: number, place: string): void {
  if (count > MESH_LIMITS.bytes)
    throw new InputError(place, `The file is over ${MESH_LIMITS.bytes / 1e6} MB.`, 'Make the mesh coarser.');
}

function readObj(reader: TextReader): void {
  for (let [keyword, ...rest] = reader.words(); keyword; [keyword, ...rest] = reader.words()) {
    if (keyword === 'v') reader.addPoint(reader.numbers(2, rest));
    if (keyword !== 'f') continue;
    const indices = reader.numbers(
      3,
      rest.map((corner) => corner.split('/')[0]),
    );
    reader.addFace(indices.map((index) => (index < 0 ? reader.points.length / 3 + index : index - 1)));
  }
}

function readTextStl(reader: TextReader): void {
  let loop: number[] = [];
  for (let [keyword, ...rest] = reader.words(); keyword; [keyword, ...rest] = reader.words()) {
    if (keyword === 'vertex') loop.push(reader.addPoint(reader.numbers(3, rest)));
    if (keyword !== 'endloop') continue;
    reader.addFace(loop);
    loop = [];
  }
  if (loop.length > 0) reader.fail('The file ends too soon.');
}

function readBinaryStl(bytes: Uint8Array, name: string): Mesh | undefined {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  // Some programs begin a binary file with "solid" too, so its length decides.
  const count = bytes.length >= 84 ? view.getUint32(80, true) : -1;
  if (count < 0 || bytes.length !== 84 + 50 * count) return undefined;
  checkTriangles(count, name);
  const points = Float64Array.from({ length: 9 * count }, (_, index) =>
    view.getFloat32(96 + 50 * Math.floor(index / 9) + 4 * (index % 9), true),
  );
  return { corners: 3, points, cells: Int32Array.from({ length: 3 * count }, (_, vertex) => vertex) };
}

function readText(bytes: Uint8Array, name: string): MeshReader {
  const text = decodeText(bytes, name);
  const reader = new TextReader(text, name);
  if (/^[ \t]*\$MeshFormat/im.test(text)) readTextGmsh(reader);
  else if (/^[ \t]*facet\s/im.test(text)) readTextStl(reader);
  else if (/^[ \t]*v\s/im.test(text)) readObj(reader);
  else
    throw new InputError(
      name,
      'This is no Gmsh, OBJ or STL mesh, or it is cut short.',
      'Export the mesh as .msh, .obj or .stl.',
    );
  return reader;
}

/**
 * The triangles of a Gmsh, OBJ or STL file, as they are in it, and what they leave out. The kind of file is told
 * from its content.
 */
export function readMeshFile(bytes: Uint8Array, name: string): Mesh & { notes?: string[] } {
  checkMeshBytes(bytes.length, name);
  const binary = readBinaryStl(bytes, name);
  if (binary) return binary;
  const { mesh, notes } = readBinaryGmsh(bytes, name) ?? readText(bytes, name);
  return { ...mesh, notes: [...notes] };
}
