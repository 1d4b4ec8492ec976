const TAGS = {
  ...{ subfileType: 254, width: 256, height: 257, bits: 258, compression: 259, photometric: 262, fillOrder: 266 },
  ...{ description: 270, stripOffsets: 273, orientation: 274, samples: 277, rowsPerStrip: 278, stripBytes: 279 },
  ...{ xResolution: 282, yResolution: 283, planar: 284, faxOptions: 292, predictor: 317, palette: 320 },
  ...{ tileWidth: 322, tileHeight: 323, tileOffsets: 324, tileBytes: 325, extraSamples: 338, sampleFormat: 339 },
  ...{ jpegTables: 347, subsampling: 530 },
};
type Tag = keyof typeof TAGS;

/** The bytes of one value, by TIFF's number for its type. */
const TYPE_BYTES = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8];
const RATIONAL = 5;
const MOST_PAGES = 65_536;
const MOST_TAGS = 4096;

export const CUT_SHORT = 'it is cut short';

/** The tags of one page of a TIFF or BigTIFF, or of a photograph's EXIF. */
export class Directory {
  readonly file: Buffer;
  readonly bigEndian: boolean;
  /** The bytes of an offset: 8 in a BigTIFF. */
  private readonly wide: number;
  private readonly entries: number;
  private readonly end: number;

  /** Without `at`, the first page. */
  constructor(file: Buffer, at?: number) {
    this.file = file;
    this.bigEndian = file[0] === 0x4d;
    this.wide = this.integer(2, 2) === 43 ? 8 : 4;
    at ??= this.integer(this.wide, this.wide);
    const countBytes = this.wide === 8 ? 8 : 2;
    const count = this.integer(at, countBytes);
    if (count > MOST_TAGS) throw new Error('its list of tags is damaged');
    this.entries = at + countBytes;
    this.end = this.entries + count * (4 + 2 * this.wide);
  }

  /** Where the next page is; 0 after the last. */
  get next(): number {
    return this.end + this.wide > this.file.length ? 0 : this.integer(this.end, this.wide);
  }

  slice(at: number, length: number): Buffer {
    if (!(at + length <= this.file.length)) throw new Error(CUT_SHORT);
    return this.file.subarray(at, at + length);
  }

  bytes(tag: Tag): Buffer | undefined {
    const entry = this.find(tag);
    return entry && this.slice(entry.at, entry.count * TYPE_BYTES[entry.type]);
  }

  count(tag: Tag): number {
    return this.find(tag)?.count ?? 0;
  }

  number(tag: Tag, index = 0): number | undefined {
    const entry = this.find(tag);
    if (!entry || index >= entry.count) return undefined;
    const at = entry.at + index * TYPE_BYTES[entry.type];
    if (entry.type === RATIONAL) return this.integer(at, 4) / this.integer(at + 4, 4);
    return this.integer(at, TYPE_BYTES[entry.type]);
  }

  private integer(at: number, size: number): number {
    if (at + size > this.file.length) throw new Error(CUT_SHORT);
    if (size === 8) return Number(this.bigEndian ? this.file.readBigUInt64BE(at) : this.file.readBigUInt64LE(at));
    return this.bigEndian ? this.file.readUIntBE(at, size) : this.file.readUIntLE(at, size);
  }

  private find(tag: Tag): { type: number; count: number; at: number } | undefined {
    const { wide } = this;
    for (let entry = this.entries; entry < this.end; entry += 4 + 2 * wide) {
      if (this.integer(entry, 2) !== TAGS[tag]) continue;
      const [type, count] = [this.integer(entry + 2, 2), this.integer(entry + 4, wide)];
      const value = entry + 4 + wide;
      if (!TYPE_BYTES[type]) return undefined;
      return { type, count, at: count * TYPE_BYTES[type] <= wide ? value : this.integer(value, wide) };
    }
    return undefined;
  }
}

export function directoriesOf(file: Buffer): Directory[] {
  const pages = [new Directory(file)];
  const seen = new Set<number>();
  for (let { next } = pages[0]; next !== 0; next = pages.at(-1)!.next) {
    if (seen.has(next)) throw new Error('its list of pages is damaged');
    if (seen.add(next).size >= MOST_PAGES) throw new Error(`it has over ${MOST_PAGES} pages`);
    pages.push(new Directory(file, next));
  }
  return pages;
}
