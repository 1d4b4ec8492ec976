import { geometryOf } from '#core/numerics/elements/geometry.ts';
import type { Globe } from './globe.ts';

/** The most neighbours of a vertex of an icosphere. */
const RING = 6;
/** Vertices sleep and wake in blocks of 2⁷. */
const BLOCK_BITS = 7;

/**
 * Forward Euler steps of diffusion with the cotangent Laplacian. A block is skipped while nothing in or beside it
 * changes, which gives the same bits as stepping it.
 */
export class Heat {
  values: Float64Array;
  /** Each vertex's share of the sphere: a third of the triangles about it. They sum to one. */
  readonly shares: Float64Array;
  private spare: Float64Array;
  private readonly neighbours: Int32Array;
  private readonly weights: Float64Array;
  /** For each block, those that it reads. */
  private readonly besides: number[][];
  private readonly changed: Uint8Array;
  private readonly awake: Uint8Array;

  /** `spread` is the diffusivity times the time step. */
  constructor({ mesh, edges }: Globe, spread: number, values: Float64Array) {
    const { measures, gradients } = geometryOf(mesh);
    const areas = new Float64Array(values.length);
    mesh.cells.forEach((vertex, place) => (areas[vertex] += measures[Math.floor(place / 3)] / 3));
    const halfCotangent = (place: number): number => {
      const start = place - (place % 3);
      const a = 3 * (start + ((place + 1) % 3));
      const b = 3 * (start + ((place + 2) % 3));
      const product = gradients[a] * gradients[b] + gradients[a + 1] * gradients[b + 1];
      return -measures[start / 3] * (product + gradients[a + 2] * gradients[b + 2]);
    };
    this.neighbours = new Int32Array(RING * values.length).map((_, at) => Math.floor(at / RING));
    this.weights = new Float64Array(RING * values.length);
    this.besides = Array.from({ length: ((values.length - 1) >> BLOCK_BITS) + 1 }, (_, block) => [block]);
    const filled = new Uint8Array(values.length);
    for (let end = 0; end < 2 * edges.count; end++) {
      const vertex = edges.ends[end];
      const other = edges.ends[end ^ 1];
      const at = RING * vertex + filled[vertex]++;
      this.neighbours[at] = other;
      this.weights[at] =
        (spread * (halfCotangent(edges.opposite[end]) + halfCotangent(edges.opposite[end ^ 1]))) / areas[vertex];
      const beside = this.besides[vertex >> BLOCK_BITS];
      if (!beside.includes(other >> BLOCK_BITS)) beside.push(other >> BLOCK_BITS);
    }
    const whole = areas.reduce((sum, area) => sum + area);
    this.shares = areas.map((area) => area / whole);
    [this.values, this.spare] = [values, values.slice()];
    this.changed = new Uint8Array(this.besides.length).fill(1);
    this.awake = this.changed.slice();
  }

  add(vertex: number, amount: number): void {
    this.values[vertex] += amount;
    this.changed[vertex >> BLOCK_BITS] = 1;
  }

  diffuse(): void {
    const { changed, awake, besides } = this;
    awake.fill(0);
    for (let block = 0; block < changed.length; block++)
      if (changed[block]) for (const other of besides[block]) awake[other] = 1;
    changed.fill(0);
    for (let block = 0; block < awake.length; block++) if (awake[block]) changed[block] = this.stepBlock(block);
    [this.values, this.spare] = [this.spare, this.values];
  }

  /** Returns 1 if any value changes. */
  private stepBlock(block: number): number {
    const { values, spare, neighbours, weights } = this;
    const end = Math.min(values.length, (block + 1) << BLOCK_BITS);
    let changes = 0;
    for (let vertex = block << BLOCK_BITS; vertex < end; vertex++) {
      const own = values[vertex];
      const at = RING * vertex;
      const flow =
        weights[at] * (values[neighbours[at]] - own) +
        weights[at + 1] * (values[neighbours[at + 1]] - own) +
        weights[at + 2] * (values[neighbours[at + 2]] - own) +
        weights[at + 3] * (values[neighbours[at + 3]] - own) +
        weights[at + 4] * (values[neighbours[at + 4]] - own) +
        weights[at + 5] * (values[neighbours[at + 5]] - own);
      spare[vertex] = own + flow;
      if (own + flow !== own) changes = 1;
    }
    return changes;
  }
}
