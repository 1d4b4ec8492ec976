import { type FileHandle, open } from 'node:fs/promises';
import { dirname } from 'node:path';
import { inflateSync } from 'node:zlib';
import { InputError } from '#core/errors.ts';
import { cellCount, intersect, type Samples, volumeOf, wholeBox } from '#core/language/grid/grid.ts';
import type { MeshFields } from '#core/numerics/mesh/mesh.ts';
import { damaged, explained } from './failure.ts';
import { checkOrdinary, inside, readText } from './files.ts';
import { copyRow, countsOf, rowsOf, type Selection } from './thinning.ts';
import { BLOCK_BYTES, DATA_END, DATA_START, type Moment, SAMPLE_TYPES, type StoredArray } from './vti-header.ts';
import { parseImageHeader, pieceNamesIn } from './vti-parse.ts';

const MAX_HEADER_BYTES = 65_536;
const READ_AHEAD_BYTES = 1 << 18;
/** No zlib stream expands by more, so a header that claims more is false. */
const MAX_EXPANSION = 1040;

/** Fields that Liquidus stored, in one `.vti` file or in the pieces of a `.pvti`. */
export interface StoredImage extends Moment {
  fields: string[];
  /** What the image was sampled from, for a run on a mesh. */
  onMesh?: MeshFields;
  read(field: string, selection: Selection): Promise<Samples>;
}

type Piece = ReturnType<typeof parseImageHeader> & { path: string; dataStart: number };

async function readAt(file: FileHandle, position: number, length: number): Promise<Buffer<ArrayBuffer>> {
  const bytes = Buffer.alloc(length);
  return bytes.subarray(0, (await file.read(bytes, 0, length, position)).bytesRead);
}

/** Whatever goes wrong that is not the file system's doing is damage. */
async function withFile<T>(path: string, remedy: string, use: (file: FileHandle) => Promise<T>): Promise<T> {
  await checkOrdinary(path);
  let file: FileHandle | undefined;
  try {
    return await use((file = await open(path)));
  } catch (error) {
    const known = explained(error, path);
    throw known === error ? damaged(path, remedy) : known;
  } finally {
    await file?.close();
  }
}

function openPiece(path: string, remedy: string): Promise<Piece> {
  return withFile(path, remedy, async (file) => {
    const { size } = await file.stat();
    const head = await readAt(file, 0, Math.min(size, MAX_HEADER_BYTES));
    const dataStart = head.indexOf(DATA_START) + DATA_START.length;
    const header = parseImageHeader(head.toString('utf8', 0, dataStart));
    const tail = await readAt(file, size - DATA_END.length, DATA_END.length);
    const claimed = 4 * volumeOf(header.box) * header.arrays.length;
    if (tail.toString() !== DATA_END || claimed > size * MAX_EXPANSION) throw new Error('Cut short.');
    return { ...header, path, dataStart };
  });
}

/** Inflates only the blocks that hold a selected cell, one at a time. */
async function readInto(
  target: Samples,
  file: FileHandle,
  piece: Piece,
  array: StoredArray,
  selection: Selection,
): Promise<void> {
  const Type = SAMPLE_TYPES[array.type];
  const [cells, perBlock] = [volumeOf(piece.box), BLOCK_BYTES / Type.BYTES_PER_ELEMENT];
  const tableStart = piece.dataStart + array.offset + 24;
  const sizes = await readAt(file, tableStart, 8 * Math.ceil(cells / perBlock));
  const starts = [tableStart + sizes.length];
  for (let at = 0; at < sizes.length; at += 8) starts.push(starts.at(-1)! + Number(sizes.readBigUInt64LE(at)));

  const block = new Type(perBlock);
  let loaded = -1;
  let ahead = { start: 0, bytes: Buffer.alloc(0) };
  const load = async (index: number): Promise<void> => {
    const [start, end] = [starts[index], starts[index + 1]];
    if (end > ahead.start + ahead.bytes.length) ahead = { start, bytes: await readAt(file, start, READ_AHEAD_BYTES) };
    const packed = ahead.bytes.subarray(start - ahead.start, end - ahead.start);
    const bytes = inflateSync(packed, { chunkSize: BLOCK_BYTES + 64, maxOutputLength: BLOCK_BYTES });
    if (bytes.length !== Math.min(perBlock, cells - index * perBlock) * Type.BYTES_PER_ELEMENT)
      throw new Error('Short.');
    new Uint8Array(block.buffer).set(bytes);
    loaded = index;
  };

  const { stride } = selection;
  for (const row of rowsOf(selection, piece.box)) {
    for (let done = 0; done < row.count;) {
      const cell = row.source + done * stride;
      if (Math.floor(cell / perBlock) !== loaded) await load(Math.floor(cell / perBlock));
      const source = cell % perBlock;
      const count = Math.min(row.count - done, Math.ceil((perBlock - source) / stride));
      copyRow(block, target, { source, target: row.target + done, count }, stride);
      done += count;
    }
  }
}

/** `remedy` is what to say if the file turns out to be damaged. */
export async function openImage(path: string, remedy: string): Promise<StoredImage> {
  const pieces: Piece[] = [];
  if (path.endsWith('.pvti')) {
    for (const name of new Set(pieceNamesIn(await readText(path)))) {
      pieces.push(await openPiece(await inside(dirname(path), name), remedy));
    }
  } else pieces.push(await openPiece(path, remedy));
  if (pieces.length === 0) throw damaged(path, remedy);
  const { step, time, grid, arrays } = pieces[0];
  const covered = pieces.reduce((sum, { box }) => sum + volumeOf(intersect(box, wholeBox(grid.cells))), 0);
  if (covered !== cellCount(grid.cells) || pieces.some((piece) => piece.step !== step)) throw damaged(path, remedy);
  const fields = arrays.map(({ name }) => name);

  async function read(field: string, selection: Selection): Promise<Samples> {
    const index = fields.indexOf(field);
    if (index < 0)
      throw new InputError(path, `It has no field "${field.slice(0, 40)}".`, `It has ${fields.join(', ')}.`);
    const target = new SAMPLE_TYPES[arrays[index].type](cellCount(countsOf(selection)));
    for (const piece of pieces.filter(({ box }) => volumeOf(intersect(box, selection.box)) > 0)) {
      await withFile(piece.path, remedy, (file) => readInto(target, file, piece, piece.arrays[index], selection));
    }
    return target;
  }
  return { step, time, grid, fields, read };
}
