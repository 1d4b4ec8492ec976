import { deflateSync, inflateSync } from 'node:zlib';
import { InputError } from '#core/errors.ts';
import { cellCount } from '#core/language/grid/grid.ts';
import { bytesOf } from '#core/language/text/bytes.ts';
import { type MeshFields, meshCellCount, vertexCount } from '#core/numerics/mesh/mesh.ts';
import { rasterise } from '#core/numerics/mesh/raster.ts';
import { damaged } from './failure.ts';
import { readWhole } from './files.ts';
import { gridOfSelection } from './thinning.ts';
import { DATA_END, DATA_START, type Moment } from './vti-header.ts';
import { momentSchema } from './vti-parse.ts';
import type { StoredImage } from './vti-read.ts';

const LIMITS = { fileBytes: 1e9, arrayBytes: 4e8, samples: 2 ** 24 };
/** VTK's numbers for a line and a triangle, by corners. */
const CELL_TYPES: Record<number, number> = { 2: 3, 3: 5 };
const TABLE_BYTES = 32;

/** Fields on a mesh at one moment, and the grid on which they are shown. */
export type MeshFrame = Moment & MeshFields;

/** A `.vtu` file of point data. Each array is one compressed block. */
export function meshFrameBytes({ step, time, grid, mesh, fields }: MeshFrame): Uint8Array {
  const blocks: Uint8Array[] = [];
  let offset = 0;
  const array = (type: string, name: string, values: ArrayBufferView, components = 1): string => {
    const packed = deflateSync(bytesOf(values), { level: 1 });
    const table = BigUint64Array.from([1, values.byteLength, values.byteLength, packed.length], BigInt);
    const tag = `<DataArray type="${type}" Name="${name}" NumberOfComponents="${components}" format="appended" offset="${offset}"/>`;
    blocks.push(new Uint8Array(table.buffer), packed);
    offset += TABLE_BYTES + packed.length;
    return tag;
  };
  const count = meshCellCount(mesh);
  const header = [
    '<?xml version="1.0"?>',
    '<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64" compressor="vtkZLibDataCompressor">',
    `<!-- liquidus ${JSON.stringify({ step, time, grid })} -->`,
    '<UnstructuredGrid>',
    `<FieldData><DataArray type="Float64" Name="TimeValue" NumberOfTuples="1" format="ascii">${time}</DataArray></FieldData>`,
    `<Piece NumberOfPoints="${vertexCount(mesh)}" NumberOfCells="${count}">`,
    `<Points>${array('Float64', 'points', mesh.points, 3)}</Points>`,
    '<Cells>',
    array('Int32', 'connectivity', mesh.cells),
    array(
      'Int32',
      'offsets',
      new Int32Array(count).map((_, cell) => mesh.corners * (cell + 1)),
    ),
    array('UInt8', 'types', new Uint8Array(count).fill(CELL_TYPES[mesh.corners])),
    '</Cells>',
    `<PointData Scalars="${Object.keys(fields)[0]}">`,
    ...Object.entries(fields).map(([name, values]) => array('Float64', name, values)),
    '</PointData>',
    '</Piece>',
    '</UnstructuredGrid>',
    DATA_START,
  ].join('\n');
  return Buffer.concat([Buffer.from(header), ...blocks, Buffer.from(DATA_END)]);
}

/** Throws on anything but a whole file of ours. */
function parseMeshFrame(file: Buffer): MeshFrame {
  const dataStart = file.indexOf(DATA_START) + DATA_START.length;
  const header = file.toString('utf8', 0, Math.min(dataStart, 65_536));
  const moment = momentSchema.parse(JSON.parse(/<!-- liquidus (.{1,2000}) -->/.exec(header)?.[1] ?? ''));
  const [points, connectivity, offsets, , ...data] = [...header.matchAll(/Name="(\w+)" [^<>]* offset="(\d+)"/g)]
    .slice(0, 32)
    .map(([, name, offset]) => {
      const start = dataStart + Number(offset) + TABLE_BYTES;
      const bytes = inflateSync(file.subarray(start, start + Number(file.readBigUInt64LE(start - 8))), {
        maxOutputLength: LIMITS.arrayBytes,
      });
      return { name, buffer: new Uint8Array(bytes).buffer };
    });
  const mesh = {
    corners: new Int32Array(offsets.buffer)[0],
    points: new Float64Array(points.buffer),
    cells: new Int32Array(connectivity.buffer),
  };
  const fields = Object.fromEntries(data.map(({ name, buffer }) => [name, new Float64Array(buffer)]));
  const isWhole =
    file.subarray(-DATA_END.length).toString() === DATA_END &&
    moment.grid.cells.length === mesh.corners - 1 &&
    cellCount(moment.grid.cells) <= LIMITS.samples &&
    mesh.cells.every((vertex) => vertex >= 0 && vertex < vertexCount(mesh)) &&
    Object.values(fields).every((values) => values.length === vertexCount(mesh));
  if (!isWhole) throw new Error('Inconsistent.');
  return { ...moment, mesh, fields };
}

/** A mesh frame, read as an image on the grid that it names. */
export async function openMeshFrame(path: string, remedy: string): Promise<StoredImage> {
  const bytes = await readWhole(path, LIMITS.fileBytes);
  let frame: MeshFrame;
  try {
    frame = parseMeshFrame(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength));
  } catch {
    throw damaged(path, remedy);
  }
  const { step, time, grid, mesh, fields } = frame;
  const names = Object.keys(fields);
  return {
    step,
    time,
    grid,
    fields: names,
    onMesh: { mesh, fields },
    async read(field, selection) {
      if (names.includes(field)) return rasterise(mesh, fields[field], gridOfSelection(grid, selection));
      throw new InputError(path, `It has no field "${field.slice(0, 40)}".`, `It has ${names.join(', ')}.`);
    },
  };
}
