import { MeshReader, type TextReader } from './reader.ts';

/** The nodes of each type of element, by its corners: points and lines, triangles, and quadrangles, to order 10. */
const NODES: Record<number, Record<number, number>> = {
  0: { 15: 1, 1: 2, 8: 3, 26: 4, 27: 5, 28: 6, 62: 7, 63: 8, 64: 9, 65: 10, 66: 11 },
  3: {
    ...{ 2: 3, 9: 6, 21: 10, 23: 15, 25: 21, 42: 28, 43: 36, 44: 45, 45: 55, 46: 66 },
    ...{ 20: 9, 22: 12, 24: 15, 52: 18, 53: 21, 54: 24, 55: 27, 56: 30 },
  },
  4: {
    ...{ 3: 4, 10: 9, 36: 16, 37: 25, 38: 36, 47: 49, 48: 64, 49: 81, 50: 100, 51: 121 },
    ...{ 16: 8, 39: 12, 40: 16, 41: 20, 57: 24, 58: 28, 59: 32, 60: 36, 61: 40 },
  },
};
const SHAPES = new Map(
  Object.entries(NODES).flatMap(([corners, types]) =>
    Object.entries(types).map(([type, nodes]) => [Number(type), { corners: Number(corners), nodes }] as const),
  ),
);
/** The first and last of each run of types that are tetrahedra, hexahedra, prisms or pyramids. */
const SOLIDS = [
  [4, 7],
  [11, 14],
  [17, 19],
  [29, 33],
  [71, 75],
  [79, 83],
  [90, 132],
  [137, 137],
];

/** A binary file's numbers: int, size_t and double. */
type Kind = 'i' | 's' | 'd';

/** A line of a text file, or numbers of these kinds from a binary one. */
type NextRecord = (kinds: string) => number[];

function times(count: number, action: () => void): void {
  for (let done = 0; done < count; done++) action();
}

/** Nodes and elements, which text and binary files hold in the same order. */
class Sections {
  private readonly vertices = new Map<number, number>();
  private readonly reader: MeshReader;
  private readonly next: NextRecord;

  constructor(reader: MeshReader, next: NextRecord) {
    this.reader = reader;
    this.next = next;
  }

  shapeOf(type: number): { corners: number; nodes: number } {
    const shape = SHAPES.get(type);
    if (shape) return shape;
    if (!SOLIDS.some(([first, last]) => type >= first && type <= last))
      this.reader.fail(`Gmsh's elements of type ${type} are not read.`, 'Mesh it with triangles or quadrangles.');
    return this.reader.fail(
      'This is the mesh of a solid, with tetrahedra or other volume elements. An imported domain is a plane or a surface.',
      'For its surface, mesh it in two dimensions (gmsh -2). For a volume, choose a box as the shape.',
    );
  }

  addNode(tag: number, point: number[]): void {
    this.vertices.set(tag, this.reader.addPoint(point));
  }

  addElement(type: number, tags: number[]): void {
    const { corners, nodes } = this.shapeOf(type);
    if (tags.length < nodes) this.reader.fail(`This element needs ${nodes} nodes.`);
    if (corners === 0) return;
    if (nodes > corners) this.reader.notes.add('elements of higher order taken by their corners');
    this.reader.addFace(tags.slice(0, corners).map((tag) => this.vertices.get(tag)));
  }

  nodes4(): void {
    times(this.next('ssss')[0], () => {
      const [dimension, , parametric, count] = this.next('iiis');
      const tags: number[] = [];
      times(count, () => tags.push(this.next('s')[0]));
      const kinds = 'dddddd'.slice(0, parametric ? 3 + dimension : 3);
      for (const tag of tags) this.addNode(tag, this.next(kinds));
    });
  }

  elements4(): void {
    times(this.next('ssss')[0], () => {
      const [, , type, count] = this.next('iiis');
      times(count, () => this.addElement(type, this.next('s'.repeat(1 + this.shapeOf(type).nodes)).slice(1)));
    });
  }
}

function majorVersion(version: number, reader: MeshReader): number {
  if (Math.floor(version) === 2 || version === 4.1) return Math.floor(version);
  return reader.fail(`Version ${version} of Gmsh's format is not read.`, 'Export it as version 2.2 or 4.1.');
}

export function readTextGmsh(reader: TextReader): void {
  const sections = new Sections(reader, (kinds) => reader.numbers(kinds.length));
  let version = 2;
  for (let [keyword] = reader.words(); keyword; [keyword] = reader.words()) {
    if (keyword === '$meshformat') {
      const [given, binary] = reader.numbers(2);
      if (binary) reader.fail('This binary Gmsh file has been saved as text.');
      version = majorVersion(given, reader);
    } else if (keyword === '$nodes' && version === 4) sections.nodes4();
    else if (keyword === '$elements' && version === 4) sections.elements4();
    else if (keyword === '$nodes' || keyword === '$parametricnodes') {
      times(reader.numbers(1)[0], () => {
        const [tag, ...point] = reader.numbers(4);
        sections.addNode(tag, point);
      });
    } else if (keyword === '$elements') {
      times(reader.numbers(1)[0], () => {
        const [, type, tags, ...rest] = reader.numbers(4);
        sections.addElement(type, rest.slice(tags));
      });
    }
  }
}

class BinaryReader extends MeshReader {
  littleEndian = true;
  sizeBytes = 8;
  private at = 0;
  private readonly bytes: Uint8Array;
  private readonly view: DataView;

  constructor(bytes: Uint8Array, name: string) {
    super(name);
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  }

  protected get position(): string {
    return `byte ${this.at}`;
  }

  /** The start of the next line, which is enough for a keyword or a count. Undefined at the end. */
  line(): string | undefined {
    if (this.at >= this.bytes.length) return undefined;
    const [start, feed] = [this.at, this.bytes.indexOf(10, this.at)];
    this.at = feed < 0 ? this.bytes.length : feed + 1;
    return String.fromCharCode(...this.bytes.subarray(start, Math.min(this.at, start + 60))).trim();
  }

  /** Past the next line that begins with a dollar sign and reads as a keyword. */
  keyword(): string | undefined {
    for (let at = this.bytes.indexOf(36, this.at); at >= 0; at = this.bytes.indexOf(36, this.at)) {
      this.at = at;
      const line = this.line()!;
      if (/^\$\w+$/.test(line)) return line;
    }
    return undefined;
  }

  numbers(kinds: string): number[] {
    return Array.from(kinds as Iterable<Kind>, (kind) => {
      const [at, size] = [this.at, { i: 4, s: this.sizeBytes, d: 8 }[kind]];
      if (at + size > this.bytes.length) this.fail('The file ends too soon.');
      this.at += size;
      if (kind === 'd') return this.view.getFloat64(at, this.littleEndian);
      return size === 4
        ? this.view.getInt32(at, this.littleEndian)
        : Number(this.view.getBigUint64(at, this.littleEndian));
    });
  }
}

/** Gmsh itself gives each element at most a few. */
const MOST_TAGS = 1000;

function readBinaryElements2(reader: BinaryReader, sections: Sections): void {
  for (let left = Number(reader.line()); left > 0;) {
    const [type, count, tags] = reader.numbers('iii');
    if (count < 1 || tags < 0 || tags > MOST_TAGS) reader.fail('The list of elements is damaged.');
    const kinds = 'i'.repeat(1 + tags + sections.shapeOf(type).nodes);
    times(count, () => sections.addElement(type, reader.numbers(kinds).slice(1 + tags)));
    left -= count;
  }
}

/** Undefined for any other kind of file. */
export function readBinaryGmsh(bytes: Uint8Array, name: string): MeshReader | undefined {
  const reader = new BinaryReader(bytes, name);
  const [heading, format = ''] = [reader.line(), reader.line()];
  const [, given, size] = /^([\d.]+) 1 ([48])$/.exec(format) ?? [];
  if (heading !== '$MeshFormat' || !given) return undefined;
  const version = majorVersion(Number(given), reader);
  const [one] = reader.numbers('i');
  if (one !== 1 && one !== 2 ** 24) reader.fail('This binary Gmsh file is damaged, or has been saved as text.');
  [reader.littleEndian, reader.sizeBytes] = [one === 1, Number(size)];
  const sections = new Sections(reader, (kinds) => reader.numbers(kinds));
  for (let keyword = reader.keyword(); keyword; keyword = reader.keyword()) {
    if (keyword === '$Nodes' && version === 4) sections.nodes4();
    else if (keyword === '$Elements' && version === 4) sections.elements4();
    else if (keyword === '$Elements') readBinaryElements2(reader, sections);
    else if (keyword === '$Nodes' || keyword === '$ParametricNodes') {
      times(Number(reader.line()), () => {
        const [tag, ...point] = reader.numbers('iddd');
        sections.addNode(tag, point);
        // A node on a curve has one parameter, and one on a surface has two.
        if (keyword !== '$Nodes') reader.numbers(['', 'd', 'dd'][reader.numbers('ii')[0]] ?? '');
      });
    }
  }
  return reader;
}
