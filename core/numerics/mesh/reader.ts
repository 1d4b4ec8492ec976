import { InputError } from '#core/errors.ts';
import type { Mesh } from './mesh.ts';
import { MOST_CORNERS, triangulated } from './polygon.ts';

export const MESH_LIMITS = { bytes: 60_000_000, triangles: 500_000 };
/** The sum of the squares of all polygons' corners, to which the time to cut them is proportional. */
const MOST_WORK = 2 * MOST_CORNERS ** 2;

export function checkTriangles(count: number, place: string): void {
  if (count > MESH_LIMITS.triangles)
    throw new InputError(place, `The mesh has over ${MESH_LIMITS.triangles} triangles.`, 'Make it coarser.');
}

/** Collects a mesh from a file. */
export abstract class MeshReader {
  readonly points: number[] = [];
  /** What the mesh leaves out of the file, in words. */
  readonly notes = new Set<string>();
  private readonly cells: number[] = [];
  private work = 0;
  protected readonly name: string;

  constructor(name: string) {
    this.name = name;
  }

  /** How far the reader has come, such as `line 7`. */
  protected abstract get position(): string;

  get mesh(): Mesh {
    return { corners: 3, points: Float64Array.from(this.points), cells: Int32Array.from(this.cells) };
  }

  fail(cause: string, remedy = 'Save the mesh again from the program that made it.'): never {
    throw new InputError(`${this.name}, ${this.position}`, cause, remedy);
  }

  addPoint([x, y, z = 0]: number[]): number {
    return this.points.push(x, y, z) / 3 - 1;
  }

  addFace(vertices: (number | undefined)[]): void {
    if (vertices.length < 3) this.fail('This face has fewer than three corners.');
    const isKnown = (vertex: number | undefined): vertex is number =>
      Number.isInteger(vertex) && vertex! >= 0 && vertex! < this.points.length / 3;
    if (!vertices.every(isKnown)) this.fail('This face uses a vertex that the file has not given.');
    checkTriangles(this.cells.length / 3 + vertices.length - 2, this.name);
    this.work += vertices.length ** 2;
    if (vertices.length > MOST_CORNERS || this.work > MOST_WORK)
      this.fail('The faces have too many corners to be cut into triangles.', 'Export the mesh as triangles.');
    const triangles = triangulated(this.points, vertices);
    if (!triangles) this.fail('This face crosses itself, or has no area.', 'List its corners in order, around it.');
    for (const vertex of triangles) this.cells.push(vertex);
  }
}

/** Reads a text file line by line. */
export class TextReader extends MeshReader {
  private line = 0;
  private readonly lines: string[];

  constructor(text: string, name: string) {
    super(name);
    this.lines = text.split('\n');
  }

  protected get position(): string {
    return `line ${this.line}`;
  }

  /** The words of the next line that has any, in lower case; none at the end. A backslash joins the next line on. */
  words(): string[] {
    const parts: string[] = [];
    while (this.line < this.lines.length) {
      const text = this.lines[this.line++].replace(/#.*/, '').trim();
      const goesOn = /(^|[\s\d])\\$/.test(text);
      if (text) parts.push(goesOn ? text.slice(0, -1) : text);
      if (parts.length > 0 && !goesOn) break;
    }
    return parts.join(' ').toLowerCase().match(/\S+/g) ?? [];
  }

  numbers(least: number, words = this.words()): number[] {
    if (words.length < least)
      this.fail(words.length > 0 ? `This line needs ${least} numbers.` : 'The file ends too soon.');
    return words.map((word) => {
      const value = Number(word.replace('−', '-').replace(',', '.'));
      return Number.isFinite(value) ? value : this.fail(`"${word.slice(0, 30)}" is not a number.`);
    });
  }
}
