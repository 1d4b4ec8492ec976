import { type Edges, edgesOf, type Mesh, vertexCount, withMidpoints } from '../mesh/mesh.ts';
import type { SolverState } from '../solver-state.ts';
import { type BisectedMesh, coarsened, refined, startBisection } from './bisection.ts';
import { geometryOf } from './geometry.ts';
import { Space } from './space.ts';

type Carry = (values: Float64Array) => Float64Array;

/** A mesh that changes, with linear fields on it whose integrals stay as they are. */
export class AdaptiveFields<Name extends string> {
  mesh: BisectedMesh;
  fields: Record<Name, Float64Array>;
  /** What has been worked out for the mesh of the moment. */
  private known: { space?: Space; edges?: Edges; areas?: Float64Array } = {};
  /** Triangles of this area or less are not cut. */
  private readonly finestArea: number;

  constructor(mesh: BisectedMesh, fields: Record<Name, Float64Array>, finestEdge: number) {
    this.mesh = mesh;
    this.fields = fields;
    // Midway, by ratio, between ½ for a right triangle with such legs and 1 for its parent.
    this.finestArea = 0.7 * finestEdge ** 2;
  }

  get space(): Space {
    return (this.known.space ??= new Space(this.mesh));
  }

  get edges(): Edges {
    return (this.known.edges ??= this.known.space?.edges ?? edgesOf(this.mesh));
  }

  private get areas(): Float64Array {
    return (this.known.areas ??= (this.known.space?.geometry ?? geometryOf(this.mesh)).measures);
  }

  /** With all fields zero. */
  static on<Name extends string>(mesh: Mesh, names: readonly Name[], finestEdge: number): AdaptiveFields<Name> {
    const fields = Object.fromEntries(names.map((name) => [name, new Float64Array(vertexCount(mesh))]));
    return new AdaptiveFields(startBisection(mesh), fields as Record<Name, Float64Array>, finestEdge);
  }

  static restore<Name extends string>(
    { points, cells, parents, ...fields }: SolverState['arrays'],
    finestEdge: number,
    corners = 3,
  ): AdaptiveFields<Name> {
    const mesh = {
      corners,
      points: points as Float64Array,
      cells: Int32Array.from(cells),
      parents: Int32Array.from(parents),
    };
    return new AdaptiveFields(mesh, fields as Record<Name, Float64Array>, finestEdge);
  }

  save(): SolverState['arrays'] {
    const { points, cells, parents } = this.mesh;
    return { points, cells: Float64Array.from(cells), parents: Float64Array.from(parents), ...this.fields };
  }

  isRefinable(cell: number): boolean {
    return this.areas[cell] > this.finestArea;
  }

  /** The triangles that are marked and not yet as fine as allowed. */
  refinable(isMarked: (cell: number) => boolean): number[] {
    const cells: number[] = [];
    for (let cell = 0; cell < this.areas.length; cell++) if (this.isRefinable(cell) && isMarked(cell)) cells.push(cell);
    return cells;
  }

  /** The fields stay the same functions. */
  refine(cells: readonly number[]): void {
    const finer = refined(this.mesh, this.edges, cells);
    const halved = finer.parents.subarray(this.mesh.parents.length);
    this.become(finer, (values) => withMidpoints(values, halved));
  }

  /** The fields are projected in L². Returns whether the mesh changed. */
  coarsen(isMarked: (cell: number) => boolean): boolean {
    return this.coarsenWith(isMarked, (kept, eachDropped) => {
      const fine = this.space;
      return (values) => {
        const load = fine.times(fine.mass, values);
        eachDropped((vertex, parent) => (load[parent] += load[vertex] / 2));
        return this.space.solveMass(Float64Array.from(kept, (vertex) => load[vertex]));
      };
    });
  }

  /** Like `coarsen`, but each value becomes a weighted mean. That keeps bounds too, and constant fields to the last bit. */
  coarsenWithinBounds(isMarked: (cell: number) => boolean): boolean {
    return this.coarsenWith(isMarked, (kept, eachDropped) => {
      const shares = new Float64Array(this.mesh.parents.length / 2);
      this.mesh.cells.forEach((vertex, place) => (shares[vertex] += this.areas[Math.floor(place / 3)]));
      eachDropped((vertex, parent) => (shares[parent] += shares[vertex] / 2));
      return (values) => {
        const means = values.slice();
        eachDropped((vertex, parent) => {
          means[parent] += (shares[vertex] / 2 / shares[parent]) * (values[vertex] - values[parent]);
        });
        return Float64Array.from(kept, (vertex) => means[vertex]);
      };
    });
  }

  /** `carrier` is called on the old mesh, and what it returns on the new one. */
  private coarsenWith(
    isMarked: (cell: number) => boolean,
    carrier: (kept: Int32Array, eachDropped: (visit: (vertex: number, parent: number) => void) => void) => Carry,
  ): boolean {
    const coarser = coarsened(this.mesh, isMarked);
    if (!coarser) return false;
    const { parents } = this.mesh;
    const isKept = new Uint8Array(parents.length / 2);
    for (const vertex of coarser.kept) isKept[vertex] = 1;
    const carry = carrier(coarser.kept, (visit) =>
      parents.forEach((parent, place) => isKept[place >> 1] || visit(place >> 1, parent)),
    );
    this.become(coarser.mesh, carry);
    return true;
  }

  private become(mesh: BisectedMesh, carry: Carry): void {
    this.mesh = mesh;
    this.known = {};
    for (const name of Object.keys(this.fields) as Name[]) this.fields[name] = carry(this.fields[name]);
  }
}
