import { decode as decodeJpeg } from 'jpeg-js';
import { PNG } from 'pngjs';
import { InputError, messageOf } from '#core/errors.ts';
import type { Picture } from '#core/project/initial/import.ts';
import { checkSampleCount, INITIAL_LIMITS } from '#core/project/initial/section.ts';
import { zlib } from './codecs.ts';
import { type PartChoice, type Pixels, type Planes, rgbaPixels } from './pixels.ts';
import { CUT_SHORT, Directory } from './tiff/directory.ts';
import { chosen, tiffPlanes } from './tiff/stack.ts';

type Decoder = (bytes: Buffer, name: string, choice: PartChoice) => Planes;

function lonePlane(pixels: Pixels, exif: Uint8Array | undefined, name: string, choice: PartChoice): Planes {
  for (const axis of ['channel', 'frame', 'slice'] as const) chosen(axis, 1, choice, name);
  let orientation: number | undefined;
  try {
    orientation = exif && new Directory(Buffer.from(exif)).number('orientation');
  } catch {
    // Cameras write all kinds of EXIF. Without it the picture is taken as it is stored.
  }
  return { planes: [() => pixels], orientation };
}

/** The samples of a pixel, by PNG's type of colour. */
const PNG_SAMPLES = [1, 0, 3, 1, 2, 0, 4];
const PNG_PALETTE = 3;

const pngPlanes: Decoder = (bytes, name, choice) => {
  const chunks: Record<string, Buffer[]> = { IDAT: [], eXIf: [], IEND: [] };
  let end = 8;
  // Instruments add notes of their own after the last chunk.
  while (chunks.IEND.length === 0) {
    if (end + 12 > bytes.length) throw new Error(CUT_SHORT);
    const [length, type] = [bytes.readUInt32BE(end), bytes.toString('latin1', end + 4, end + 8)];
    if (type === 'IHDR') checkSampleCount([bytes.readUInt32BE(end + 8), bytes.readUInt32BE(end + 12)], name);
    chunks[type]?.push(bytes.subarray(end + 8, end + 8 + length));
    end += 12 + length;
  }
  const [width, height, depth, colour] = [bytes.readUInt32BE(16), bytes.readUInt32BE(20), bytes[24], bytes[25]];
  // The library neither limits what it inflates nor notices missing rows. Interlacing adds a few bytes to a row.
  const least = height * (1 + Math.ceil((width * depth * PNG_SAMPLES[colour]) / 8));
  if (zlib(Buffer.concat(chunks.IDAT), least + 4 * height + 1024).length < least) throw new Error(CUT_SHORT);
  const { data } = PNG.sync.read(bytes.subarray(0, end), { skipRescale: true });
  const pixels = rgbaPixels(width, height, data, colour === PNG_PALETTE ? 255 : 2 ** depth - 1);
  return lonePlane(pixels, chunks.eXIf[0], name, choice);
};

const jpegPlanes: Decoder = (bytes, name, choice) => {
  const image = decodeJpeg(bytes, { useTArray: true, maxResolutionInMP: INITIAL_LIMITS.samples / 1e6 });
  const exif = (image as { exifBuffer?: Uint8Array }).exifBuffer?.subarray(1);
  return lonePlane(rgbaPixels(image.width, image.height, image.data, 255), exif, name, choice);
};

const DECODERS: [signature: RegExp, decode: Decoder][] = [
  [/^89504e47/, pngPlanes],
  [/^ffd8ff/, jpegPlanes],
  [/^(49492[ab]00|4d4d002[ab])/, tiffPlanes],
];

const decoderFor = (bytes: Uint8Array): Decoder | undefined =>
  DECODERS.find(([signature]) => signature.test(Buffer.from(bytes.subarray(0, 4)).toString('hex')))?.[1];

export const isImage = (bytes: Uint8Array): boolean => decoderFor(bytes) !== undefined;

function upright({ planes, orientation = 1, spacing = [1, 1, 1], calibrated = false }: Planes): Picture {
  const turned = orientation >= 5 && orientation <= 8;
  const [flipColumn, flipRow] = [
    [2, 3, 7, 8],
    [3, 4, 6, 7],
  ].map((codes) => codes.includes(orientation));
  const first = planes[0]();
  const { width, height } = first;
  const [columns, rows] = turned ? [height, width] : [width, height];
  const values = new Float32Array(width * height * planes.length);
  planes.forEach((decode, plane) => {
    const { brightness } = plane === 0 ? first : decode();
    for (let down = 0; down < rows; down++) {
      const start = ((plane + 1) * rows - 1 - down) * columns;
      for (let across = 0; across < columns; across++) {
        const column = turned ? down : across;
        const row = turned ? across : down;
        const pixel = (flipRow ? height - 1 - row : row) * width + (flipColumn ? width - 1 - column : column);
        values[start + across] = brightness(pixel);
      }
    }
  });
  const cells = planes.length > 1 ? [columns, rows, planes.length] : [columns, rows];
  return { cells, spacing: cells.map((_, axis) => spacing[turned && axis < 2 ? 1 - axis : axis]), calibrated, values };
}

/**
 * The brightness of a PNG, JPEG or TIFF, from 0 for black to 1 for white, bottom row first. Transparency is white.
 * The pages of a TIFF are the planes of a volume.
 */
export function readImage(bytes: Buffer, name: string, choice: PartChoice = {}): Picture {
  try {
    return upright(decoderFor(bytes)!(bytes, name, choice));
  } catch (error) {
    if (error instanceof InputError) throw error;
    const remedy = 'Save it again as a PNG or an uncompressed TIFF, of at most 4096 × 4096 pixels.';
    throw new InputError(name, `The picture cannot be read (${messageOf(error).slice(0, 100)}).`, remedy);
  }
}
