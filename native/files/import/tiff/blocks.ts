import { decode as decodeJpeg } from 'jpeg-js';
import UTIF from 'utif2';
import { type Codec, lzw, packBits, xz, zlib, zstd } from '../codecs.ts';
import type { Directory } from './directory.ts';

/** A strip or a tile. */
export interface BlockShape {
  width: number;
  height: number;
  /** Of one pixel, in this block. */
  samples: number;
  rowBytes: number;
}

export const JPEG = 7;
export const YCBCR = 6;
const FAX = [2, 3, 4];
const CODECS: Record<number, Codec | undefined> = {
  ...{ 1: (packed) => packed, 5: lzw, 8: zlib, 32946: zlib },
  ...{ 32773: packBits, 34925: xz, 50000: zstd },
};
const UNREAD: Record<number, string | undefined> = {
  ...{ 6: 'the old form of JPEG', 33003: 'JPEG 2000', 33005: 'JPEG 2000', 34712: 'JPEG 2000', 34661: 'JBIG' },
  ...{ 34887: 'LERC', 50001: 'WebP', 50002: 'JPEG XL', 22610: 'JPEG XR' },
};

const REVERSED = Uint8Array.from({ length: 256 }, (_, byte) =>
  [0, 1, 2, 3, 4, 5, 6, 7].reduce((sum, bit) => 2 * sum + ((byte >> bit) & 1), 0),
);

function unpackFax(packed: Uint8Array, page: Directory, { width, height }: BlockShape): Uint8Array {
  const strip = {
    ...{ t256: [width], t257: [height], t259: [page.number('compression')], t273: [0], t279: [packed.length] },
    t292: [page.number('faxOptions') ?? 0],
  } as unknown as UTIF.IFD;
  UTIF.decodeImage(new Uint8Array(packed).buffer, strip);
  return strip.data;
}

function unpackJpeg(packed: Uint8Array, page: Directory, { width, height, samples }: BlockShape): Uint8Array {
  if (samples !== 1 && samples !== 3) throw new Error(`it is a JPEG of ${samples} channels`);
  // The tables that all blocks share are a JPEG of their own: its end mark and the block's start mark go.
  const tables = page.bytes('jpegTables');
  const image = decodeJpeg(tables ? Buffer.concat([tables.subarray(0, -2), packed.subarray(2)]) : packed, {
    useTArray: true,
    formatAsRGBA: false,
    colorTransform: page.number('photometric') === YCBCR,
    maxResolutionInMP: (width * height + 1) / 1e6,
  });
  if (image.width !== width) throw new Error('its compressed data is damaged');
  return samples === 3 ? image.data : image.data.filter((_, at) => at % 3 === 0);
}

/** The bytes of a block, as an uncompressed file would hold them but for the predictor. */
export function unpackBlock(stored: Uint8Array, page: Directory, shape: BlockShape): Uint8Array {
  const compression = page.number('compression') ?? 1;
  if (compression === JPEG) return unpackJpeg(stored, page, shape);
  const packed = page.number('fillOrder') === 2 ? Uint8Array.from(stored, (byte) => REVERSED[byte]) : stored;
  if (FAX.includes(compression)) return unpackFax(packed, page, shape);
  const codec = CODECS[compression];
  if (!codec) throw new Error(`it is compressed by ${UNREAD[compression] ?? `method ${compression}`}`);
  return codec(packed, shape.height * shape.rowBytes);
}
