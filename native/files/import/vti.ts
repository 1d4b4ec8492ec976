import { InputError } from '#core/errors.ts';
import { type Box, cellCount, copyOverlap, type Samples, sizeOf, triple, volumeOf } from '#core/language/grid/grid.ts';
import { checkSampleCount } from '#core/project/initial/section.ts';
import { type Codec, lz4, xz, zlib } from './codecs.ts';
import { alongAxes } from './direction.ts';
import { type Attributes, attributesOf } from './xml.ts';

/** Any VTK XML image, whichever program wrote it. The frames of runs have a reader of their own, which reads parts. */
export interface VtkImage {
  /** Of the arrays with one component. */
  names: string[];
  read(name: string): { cells: number[]; spacing: number[]; values: Samples };
}

interface StoredArray {
  attributes: Attributes;
  onPoints: boolean;
  extent: number[];
  /** Where the text of the element starts. */
  at: number;
}

const NUMBER_TYPES = {
  ...{ Int8: Int8Array, UInt8: Uint8Array, Int16: Int16Array, UInt16: Uint16Array },
  ...{ Int32: Int32Array, UInt32: Uint32Array, Int64: BigInt64Array, UInt64: BigUint64Array },
  ...{ Float32: Float32Array, Float64: Float64Array },
};
type NumberType = keyof typeof NUMBER_TYPES;

const COMPRESSORS = new Map<string, Codec>([
  ['vtkZLibDataCompressor', zlib],
  ['vtkLZ4DataCompressor', lz4],
  ['vtkLZMADataCompressor', xz],
]);

const numbersIn = (text = ''): number[] => text.trim().split(/\s+/).map(Number);

/** VTK encodes a header and its data apart, so padding may come in the middle. */
function decodeBase64(text: string): Buffer {
  return Buffer.concat(text.split(/=+/).map((part) => Buffer.from(part, 'base64')));
}

function numbersOf(bytes: Uint8Array, type: NumberType, bigEndian: boolean): Samples {
  const own = new Uint8Array(bytes);
  const width = NUMBER_TYPES[type].BYTES_PER_ELEMENT;
  if (bigEndian) for (let at = 0; at < own.length; at += width) own.subarray(at, at + width).reverse();
  const values = new NUMBER_TYPES[type](own.buffer);
  if (values instanceof Float32Array || values instanceof Float64Array) return values;
  return Float32Array.from(values as ArrayLike<number | bigint>, Number);
}

/** The bytes of one binary array, behind a header of its length or of its compressed blocks. */
function payloadOf(stream: Buffer, file: Attributes, length: number): Buffer {
  const type = file.header_type === 'UInt64' ? 'UInt64' : 'UInt32';
  const width = NUMBER_TYPES[type].BYTES_PER_ELEMENT;
  const bigEndian = file.byte_order === 'BigEndian';
  const header = (index: number): number =>
    bigEndian ? stream.readUInt32BE((index + 1) * width - 4) : stream.readUInt32LE(index * width);
  if (!file.compressor) return stream.subarray(width, width + Math.min(length, header(0)));
  const unpack = COMPRESSORS.get(file.compressor)!;
  const blocks: Uint8Array[] = [];
  for (
    let block = 0, at = (3 + header(0)) * width, left = length;
    block < header(0) && left > 0 && header(1) > 0;
    block++
  ) {
    blocks.push(unpack(stream.subarray(at, (at += header(3 + block))), Math.min(left, header(1))));
    if (blocks[block].length < Math.min(left, header(1))) break;
    left -= blocks[block].length;
  }
  return Buffer.concat(blocks);
}

function asUtf8(bytes: Buffer): Buffer {
  const encoding = { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.toString('hex', 0, 2)];
  return encoding ? Buffer.from(new TextDecoder(encoding).decode(bytes)) : bytes;
}

export function openVti(original: Buffer, place: string): VtkImage {
  const bytes = asUtf8(original);
  const appendedAt = bytes.indexOf('<AppendedData');
  const xml = bytes.toString('latin1', 0, appendedAt < 0 ? undefined : bytes.indexOf('>', appendedAt) + 1);
  const tags: Record<string, Attributes | undefined> = Object.create(null);
  const arrays: StoredArray[] = [];
  let section = '';
  for (const match of xml.matchAll(/<!--[^]*?(?:-->|$)|<(\w+)(\s[^<>]*)?>/g)) {
    const [whole, tag = '', rest = ''] = match;
    const attributes = (tags[tag] = attributesOf(rest));
    if (/^(Point|Cell|Field)Data$/.test(tag)) section = tag;
    const plain =
      Object.hasOwn(NUMBER_TYPES, attributes.type ?? '') && Number(attributes.NumberOfComponents ?? 1) === 1;
    if (tag !== 'DataArray' || section === 'FieldData' || !plain) continue;
    const extent = numbersIn(tags.Piece?.Extent);
    arrays.push({ attributes, onPoints: section === 'PointData', extent, at: match.index + whole.length });
  }
  const { VTKFile: file, ImageData: image, AppendedData: appended } = tags;
  if (!file || !image) {
    throw new InputError(
      place,
      'This is neither a VTK XML image nor a picture.',
      'Give a .vti, PNG, JPEG or TIFF file.',
    );
  }
  if (file.compressor && !COMPRESSORS.has(file.compressor)) {
    throw new InputError(
      place,
      `It is packed by ${file.compressor.slice(0, 40)}.`,
      'Save it with ZLib, LZ4, LZMA or no compression.',
    );
  }

  const valuesOf = ({ attributes, at }: StoredArray, count: number): Samples => {
    const type = attributes.type as NumberType;
    const inline = (): string =>
      xml.slice(at, xml.indexOf('</DataArray', at)).replace(/<InformationKey[^]*<\/InformationKey>/, '');
    if (attributes.format === 'ascii')
      return (type === 'Float64' ? Float64Array : Float32Array).from(numbersIn(inline()));
    const length = count * NUMBER_TYPES[type].BYTES_PER_ELEMENT;
    const tail = (): Buffer => bytes.subarray(bytes.indexOf('_', xml.length) + 1 + Number(attributes.offset));
    const encoded = (): string =>
      attributes.format === 'appended' ? tail().toString('latin1', 0, 2 * length + 1e4) : inline();
    const stream = attributes.format === 'appended' && appended?.encoding === 'raw' ? tail() : decodeBase64(encoded());
    return numbersOf(payloadOf(stream, file, length), type, file.byte_order === 'BigEndian');
  };

  const read: VtkImage['read'] = (name) => {
    const named = arrays.filter(({ attributes }) => attributes.Name === name);
    // Points and cells may each have an array of one name.
    const pieces = named.filter(({ onPoints }) => onPoints === named[0].onPoints);
    const boxOf = (extent: number[]): Box => ({
      from: triple((axis) => extent[2 * axis]),
      to: triple((axis) => Math.max(extent[2 * axis + 1] + Number(pieces[0].onPoints), extent[2 * axis] + 1)),
    });
    const damaged = new InputError(place, `The array "${name}" is damaged or cut short.`, 'Write the file again.');
    const whole = boxOf(numbersIn(image.WholeExtent));
    const size = sizeOf(whole);
    if (!size.every(Number.isInteger)) throw damaged;
    checkSampleCount(size, place);
    const values = new (pieces[0].attributes.type === 'Float64' ? Float64Array : Float32Array)(cellCount(size)).fill(
      NaN,
    );
    for (const piece of pieces) {
      const box = boxOf(piece.extent);
      let part: Samples | undefined;
      try {
        if (volumeOf(box) <= values.length) part = valuesOf(piece, volumeOf(box));
      } catch (error) {
        throw error instanceof InputError ? error : damaged;
      }
      if (part?.length !== volumeOf(box)) throw damaged;
      copyOverlap(part, box, values, whole);
    }
    const direction = numbersIn(image.Direction ?? '1 0 0 0 1 0 0 0 1');
    const laid = alongAxes({ cells: size, spacing: numbersIn(image.Spacing), values }, direction, place);
    const isLong = (_: number, axis: number): boolean => laid.cells[axis] > 1;
    if (!laid.cells.some(isLong)) throw new InputError(place, 'The image has one sample only.', 'Give one with more.');
    return { cells: laid.cells.filter(isLong), spacing: laid.spacing.filter(isLong), values: laid.values };
  };
  return { names: [...new Set(arrays.flatMap(({ attributes }) => attributes.Name ?? []))], read };
}
