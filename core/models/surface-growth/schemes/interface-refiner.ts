import type { Sampler } from '#core/language/grid/grid.ts';
import type { AdaptiveFields } from '#core/numerics/elements/adaptive.ts';
import type { Pattern } from '#core/numerics/linear/sparse.ts';
import { atVertices, distanceBetween } from '#core/numerics/mesh/mesh.ts';
import { clampTo } from '#core/numerics/nonsmooth/wells.ts';
import type { Problem } from '../problem.ts';

/** The mesh is fine for one to two times this many edges on each side of the interface. */
const MARGIN = 2.5;
/** Cubes are numbered along each axis up to this. */
const SIDE = 2 ** 17;

export type SurfaceFields = AdaptiveFields<'phi' | 'w' | 'phiChange' | 'wChange'>;

/** Keeps a mesh fine about the interface and coarse elsewhere. New vertices lie on the old triangles. */
export class InterfaceRefiner {
  private readonly adaptive: SurfaceFields;
  private readonly problem: Problem;
  /** Nearer to zero than this, φ belongs to the interface. A quartic profile never reaches 1, so it is cut short. */
  private readonly bulk: number;
  private guarded: { pattern: Pattern; vertices: number[] } | undefined;

  constructor(adaptive: SurfaceFields, problem: Problem) {
    this.adaptive = adaptive;
    this.problem = problem;
    this.bulk = problem.coefficients.potential === 'obstacle' ? 1 : 0.95;
  }

  /** Refines for a starting field, which is sampled anew on each mesh. */
  start(phi: Sampler): void {
    const { adaptive, problem } = this;
    const holdsSeed = (cell: number): boolean => {
      const { cells, points } = adaptive.mesh;
      const [x, y, z] = points.subarray(3 * cells[3 * cell], 3 * cells[3 * cell] + 3);
      const reach = 1.5 * distanceBetween(adaptive.mesh, cells[3 * cell + 1], cells[3 * cell + 2]);
      return problem.seeds.some((seed) => Math.hypot(x - seed[0], y - seed[1], z - seed[2]) < reach);
    };
    for (;;) {
      const sampled = atVertices(adaptive.mesh, phi);
      adaptive.fields.phi = this.bulk < 1 ? sampled : clampTo(1, sampled);
      const isNear = this.cellsIn(this.zone());
      const cells = problem.levels > 0 ? adaptive.refinable((cell) => isNear(cell) || holdsSeed(cell)) : [];
      if (cells.length === 0) return;
      adaptive.refine(cells);
    }
  }

  /** Whether the interface has come within an edge of a coarse cell. `pattern` is that of the present mesh. */
  isOutrun(pattern: Pattern): boolean {
    const { adaptive } = this;
    if (this.guarded?.pattern !== pattern) {
      const touches = new Uint8Array(adaptive.fields.phi.length);
      adaptive.mesh.cells.forEach(
        (vertex, place) => (touches[vertex] |= Number(adaptive.isRefinable(Math.floor(place / 3)))),
      );
      const vertices: number[] = [];
      for (let vertex = 0; vertex < touches.length; vertex++) {
        let slot = pattern.starts[vertex];
        while (slot < pattern.starts[vertex + 1] && !touches[pattern.columns[slot]]) slot++;
        if (slot < pattern.starts[vertex + 1]) vertices.push(vertex);
      }
      this.guarded = { pattern, vertices };
    }
    const { phi } = adaptive.fields;
    return this.guarded.vertices.some((vertex) => Math.abs(phi[vertex]) < this.bulk);
  }

  adapt(): void {
    const { adaptive } = this;
    const zone = this.zone();
    // Two bisections make a level.
    for (let round = 0; round < 2; round++) {
      const isNear = this.cellsIn(zone);
      adaptive.coarsenWithinBounds((cell) => !isNear(cell));
    }
    const coarseCells = (): number[] => adaptive.refinable(this.cellsIn(zone));
    for (let cells = coarseCells(); cells.length > 0; cells = coarseCells()) adaptive.refine(cells);
  }

  /** The cubes that hold the interface, and those around them. */
  private zone(): Set<number> {
    const { mesh, fields } = this.adaptive;
    const [held, zone] = [new Set<number>(), new Set<number>()];
    const isFront = new Uint8Array(fields.phi.length);
    for (let place = 0; place < mesh.cells.length; place++) {
      const own = fields.phi[mesh.cells[place]];
      const next = fields.phi[mesh.cells[place % 3 === 2 ? place - 2 : place + 1]];
      if (Math.abs(own) < this.bulk || own * next < 0) isFront[mesh.cells[place]] = 1;
    }
    isFront.forEach((counts, vertex) => counts && held.add(this.cubeOf(vertex)));
    for (const cube of held) {
      for (let k = 0; k < 27; k++)
        zone.add(cube + (k % 3) - 1 + SIDE * ((Math.floor(k / 3) % 3) - 1 + SIDE * (Math.floor(k / 9) - 1)));
    }
    return zone;
  }

  private cellsIn(zone: Set<number>): (cell: number) => boolean {
    const { cells, parents } = this.adaptive.mesh;
    const isIn = new Uint8Array(parents.length / 2).map((_, vertex) => Number(zone.has(this.cubeOf(vertex))));
    return (cell) => isIn[cells[3 * cell]] + isIn[cells[3 * cell + 1]] + isIn[cells[3 * cell + 2]] > 0;
  }

  private cubeOf(vertex: number): number {
    const { points } = this.adaptive.mesh;
    const { domain, finest } = this.problem;
    let cube = 0;
    for (let axis = 2; axis >= 0; axis--)
      cube = SIDE * cube + 1 + Math.floor((points[3 * vertex + axis] - (domain.low[axis] ?? 0)) / (MARGIN * finest));
    return cube;
  }
}
