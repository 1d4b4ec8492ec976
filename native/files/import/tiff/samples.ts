import { INITIAL_LIMITS } from '#core/project/initial/section.ts';
import { type BlockShape, unpackBlock } from './blocks.ts';
import { CUT_SHORT, type Directory } from './directory.ts';

const [SIGNED, FLOAT] = [2, 3];
const [DIFFERENCES, FLOAT_DIFFERENCES] = [2, 3];
const MOST_BLOCK_BYTES = 32 * INITIAL_LIMITS.samples;

export interface Layout {
  width: number;
  height: number;
  samples: number;
  bits: number;
  format: number;
}

export function layoutOf(page: Directory): Layout {
  const [width = 0, height = 0] = [page.number('width'), page.number('height')];
  const [samples, bits, format] = (['samples', 'bits', 'sampleFormat'] as const).map((tag) => page.number(tag) ?? 1);
  return { width, height, samples, bits, format };
}

/** The sample that stands for white. */
export const fullOf = ({ bits, format }: Layout): number => (format === FLOAT ? 1 : 2 ** bits - 1);

function checkLayout(page: Directory, { width, height, samples, bits, format }: Layout): void {
  if (width * height * samples === 0) throw new Error('it has no pixels');
  if (format === 5 || format === 6) throw new Error('its samples are complex numbers');
  const isKnown = format === FLOAT ? [16, 32, 64].includes(bits) : bits > 0 && (bits <= 32 || bits === 64);
  if (!isKnown) throw new Error(`its samples have ${bits} bits`);
  for (let sample = 1; sample < Math.min(samples, page.count('bits')); sample++) {
    if (page.number('bits', sample) !== bits) throw new Error('its channels differ in depth');
  }
}

function halfFloat(word: number): number {
  const [exponent, fraction] = [(word >> 10) & 31, (word & 1023) / 1024];
  const size = exponent === 31 ? NaN : exponent === 0 ? fraction * 2 ** -14 : (1 + fraction) * 2 ** (exponent - 15);
  return word >> 15 ? -size : size;
}

/** A copy of a row of whole bytes, with the predictor undone and the lowest byte of each sample first. */
function plainRow(stored: Uint8Array, size: number, stride: number, predictor: number, bigEndian: boolean): Buffer {
  const row = Buffer.from(stored);
  if (predictor === FLOAT_DIFFERENCES) {
    // The bytes are differenced, and sorted into planes from the highest down.
    for (let at = stride; at < row.length; at++) row[at] += row[at - stride];
    const [planes, count] = [Buffer.from(row), row.length / size];
    for (let at = 0; at < row.length; at++) row[at] = planes[(size - 1 - (at % size)) * count + Math.floor(at / size)];
    return row;
  }
  if (bigEndian && size === 2) row.swap16();
  else if (bigEndian && size > 1) for (let at = 0; at < row.length; at += size) row.subarray(at, at + size).reverse();
  for (let at = stride * size, carry = 0; predictor === DIFFERENCES && at < row.length; at++) {
    row[at] = carry = row[at] + row[at - stride * size] + (at % size === 0 ? 0 : carry >> 8);
  }
  return row;
}

/** Reads the samples of a row by their number. Signed ones are counted up from the lowest that they can be. */
function rowReader(
  { bits, format }: Layout,
  stride: number,
  predictor: number,
  bigEndian: boolean,
): (stored: Uint8Array) => (index: number) => number {
  if (predictor > FLOAT_DIFFERENCES || (predictor > 1 && bits % 8 !== 0))
    throw new Error(`it uses predictor ${predictor} on ${bits} bits`);
  const [size, half] = [bits / 8, 2 ** (bits - 1)];
  const unsigned = (value: number): number => (format !== SIGNED ? value : value < half ? value + half : value - half);
  if (bits % 8 !== 0) {
    return (row) => (index) => {
      let value = 0;
      for (let bit = index * bits; bit < (index + 1) * bits; bit++)
        value = 2 * value + ((row[bit >>> 3] >> (7 - (bit & 7))) & 1);
      return unsigned(value);
    };
  }
  return (stored) => {
    const row = plainRow(stored, size, stride, predictor, bigEndian);
    if (format === FLOAT && bits === 16) return (index) => halfFloat(row.readUInt16LE(2 * index));
    if (format === FLOAT) return (index) => (bits === 32 ? row.readFloatLE(4 * index) : row.readDoubleLE(8 * index));
    if (bits === 64 && format === SIGNED) return (index) => Number(row.readBigInt64LE(8 * index)) + half;
    if (bits === 64) return (index) => Number(row.readBigUInt64LE(8 * index));
    return (index) => unsigned(row.readUIntLE(size * index, size));
  };
}

/** The `wanted` samples of each pixel, an array for each. `shift` is added to the offsets of the page's data. */
export function readSamples(page: Directory, wanted: number[], shift = 0): Float32Array[] {
  const layout = layoutOf(page);
  checkLayout(page, layout);
  const { width, height, bits } = layout;
  const isTiled = page.count('tileWidth') > 0;
  const isPlanar = page.number('planar') === 2;
  const samples = isPlanar ? 1 : layout.samples;
  const [across = 0, down = 0] = isTiled
    ? [page.number('tileWidth'), page.number('tileHeight')]
    : [width, Math.min(height, page.number('rowsPerStrip') || height)];
  const shape: BlockShape = {
    width: across,
    height: down,
    samples,
    rowBytes: Math.ceil((across * samples * bits) / 8),
  };
  const [columns, rows] = [Math.ceil(width / across), Math.ceil(height / down)];
  const unpacked = columns * rows * down * shape.rowBytes;
  if (!(unpacked > 0 && unpacked <= 2 * MOST_BLOCK_BYTES)) throw new Error('its strips or tiles are too large');
  const [offsets, lengths] = page.count('tileOffsets')
    ? (['tileOffsets', 'tileBytes'] as const)
    : (['stripOffsets', 'stripBytes'] as const);
  const isPlain = (page.number('compression') ?? 1) === 1;
  // libtiff ignores a predictor on data that is not compressed by a method that has one.
  const predictor = isPlain || page.number('compression') === 32773 ? 1 : (page.number('predictor') ?? 1);
  const readerOf = rowReader(layout, samples, predictor, page.bigEndian);
  const planes = wanted.map(() => new Float32Array(width * height));

  function readBlock(block: number, left: number, top: number, targets: [Float32Array, number][]): void {
    const [usedColumns, usedRows] = [Math.min(across, width - left), Math.min(down, height - top)];
    const [offset, needed] = [page.number(offsets, block), usedRows * shape.rowBytes];
    const length = page.number(lengths, block) ?? (isPlain ? needed : undefined);
    if (!offset || !length) throw new Error('a strip or tile is missing');
    const bytes = unpackBlock(page.slice(offset + shift, isPlain ? Math.min(length, needed) : length), page, shape);
    if (bytes.length < needed) throw new Error(CUT_SHORT);
    for (let row = 0; row < usedRows; row++) {
      const sampleAt = readerOf(bytes.subarray(row * shape.rowBytes, (row + 1) * shape.rowBytes));
      const start = (top + row) * width + left;
      for (const [plane, sample] of targets) {
        for (let column = 0; column < usedColumns; column++)
          plane[start + column] = sampleAt(column * samples + sample);
      }
    }
  }

  const together = wanted.map((sample, index): [Float32Array, number] => [planes[index], sample]);
  for (let block = 0; block < columns * rows; block++) {
    const [left, top] = [(block % columns) * across, Math.floor(block / columns) * down];
    if (!isPlanar) readBlock(block, left, top, together);
    else for (const [plane, sample] of together) readBlock(sample * columns * rows + block, left, top, [[plane, 0]]);
  }
  return planes;
}
