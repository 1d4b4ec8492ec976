import type { Wall } from '#core/language/grid/grid.ts';
import { BLOCK } from './blocks.ts';

/** A block is stored with one layer of ghost cells around it. */
export const ROW = BLOCK + 2;
export const AREA = ROW * ROW;
export const HALF = BLOCK / 2;

/** What all the meshes of a run share. */
export interface Layout {
  /** The number of blocks along x and y on the coarsest level. */
  roots: readonly number[];
  depth: number;
  finestSpacing: number;
  walls: readonly (readonly Wall[])[];
}

/** The address of a cell in any field of the mesh. Ghosts have an index of −1 or BLOCK. */
export const addressOf = (block: number, i: number, j: number): number => block * AREA + (j + 1) * ROW + i + 1;

/** The places that the blocks of one level can have. A block's key is its place, counted with x fastest. */
export class Places {
  readonly nx: number;
  readonly ny: number;
  readonly spacing: number;
  readonly periodic: boolean[];

  constructor({ roots, depth, finestSpacing, walls }: Layout, level: number) {
    [this.nx, this.ny] = roots.map((count) => count << level);
    this.spacing = finestSpacing * 2 ** (depth - 1 - level);
    this.periodic = walls.map(([lower]) => lower === 'periodic');
  }

  /** −1 past a wall. */
  keyAt(x: number, y: number): number {
    const { nx, ny } = this;
    const column = this.periodic[0] ? ((x % nx) + nx) % nx : x;
    const row = this.periodic[1] ? ((y % ny) + ny) % ny : y;
    return column < 0 || column >= nx || row < 0 || row >= ny ? -1 : row * nx + column;
  }

  placeOf(key: number): [number, number] {
    return [key % this.nx, Math.floor(key / this.nx)];
  }

  /** The key, one level up, of the block that a block lies in. */
  parentOf(key: number): number {
    return (Math.floor(key / this.nx) >> 1) * (this.nx / 2) + ((key % this.nx) >> 1);
  }
}

/**
 * A value from the 3 × 3 coarse cells around `centre`, a quarter of a cell away from it towards `alongX + alongY`.
 * The parabola through three cells has the weights (−3, 30, 5)/32 there.
 */
export function interpolated(field: Float64Array, centre: number, alongX: number, alongY: number): number {
  const ahead = centre + alongY;
  const behind = centre - alongY;
  const middle = 30 * field[centre] + 5 * field[centre + alongX] - 3 * field[centre - alongX];
  const near = 30 * field[ahead] + 5 * field[ahead + alongX] - 3 * field[ahead - alongX];
  const far = 30 * field[behind] + 5 * field[behind + alongX] - 3 * field[behind - alongX];
  return (30 * middle + 5 * near - 3 * far) / 1024;
}

/** The blocks of one spacing. Each covers a quarter of a block of the coarser level. */
export class Level {
  readonly places: Places;
  readonly spacing: number;
  readonly keys: Int32Array;
  readonly coarser?: Level;
  /** Its blocks are numbered from `first` up to `end`, after those of the coarser levels. */
  readonly first: number;
  readonly end: number;
  /** For each of its blocks: the address of the first coarse cell under it. */
  readonly under: Int32Array;
  /** For each of its blocks: a bit for each quarter that a finer block covers. */
  readonly covered: Uint8Array;
  private readonly blocks = new Map<number, number>();
  /** How the ghosts are filled: (ghost, source), (ghost, centre, alongX, alongY) and (ghost, source, isHeld). */
  private readonly copies: Int32Array;
  private readonly interpolations: Int32Array;
  private readonly reflections: Int32Array;

  constructor(layout: Layout, index: number, keys: Int32Array, coarser?: Level) {
    this.places = new Places(layout, index);
    this.spacing = this.places.spacing;
    this.keys = keys;
    this.coarser = coarser;
    this.first = coarser?.end ?? 0;
    this.end = this.first + keys.length;
    this.covered = new Uint8Array(keys.length);
    keys.forEach((key, order) => this.blocks.set(key, this.first + order));
    this.under = keys.map((key) => (coarser ? this.addressUnder(key) : 0));
    const copies = new Int32Array(keys.length * 8 * (BLOCK + 1));
    let copied = 0;
    const interpolations: number[] = [];
    const reflections: number[] = [];
    keys.forEach((key, order) => {
      const block = this.first + order;
      const [x, y] = this.places.placeOf(key);
      if (coarser) {
        coarser.covered[Math.floor(this.under[order] / AREA) - coarser.first] |= 1 << ((x & 1) + 2 * (y & 1));
      }
      for (let side = 0; side < 9; side++) {
        const dx = (side % 3) - 1;
        const dy = Math.floor(side / 3) - 1;
        const beside = this.places.keyAt(x + dx, y + dy);
        if (side === 4 || beside < 0) continue;
        const neighbour = this.blocks.get(beside);
        const under = neighbour === undefined ? this.addressUnder(beside) : 0;
        for (let along = 0; along < (dx && dy ? 1 : BLOCK); along++) {
          const i = dx ? (dx < 0 ? BLOCK - 1 : 0) : along;
          const j = dy ? (dy < 0 ? BLOCK - 1 : 0) : along;
          const ghost = addressOf(block, i + dx * BLOCK, j + dy * BLOCK);
          if (neighbour === undefined) {
            interpolations.push(ghost, under + (j >> 1) * ROW + (i >> 1), i & 1 ? 1 : -1, j & 1 ? ROW : -ROW);
          } else {
            copies[copied++] = ghost;
            copies[copied++] = addressOf(neighbour, i, j);
          }
        }
      }
      this.listReflections(layout, block, [x, y], reflections);
    });
    this.copies = copies.subarray(0, copied);
    this.interpolations = Int32Array.from(interpolations);
    this.reflections = Int32Array.from(reflections);
  }

  blockAt(key: number): number | undefined {
    return this.blocks.get(key);
  }

  isCovered(block: number, i: number, j: number): boolean {
    return ((this.covered[block - this.first] >> (Number(i >= HALF) + 2 * Number(j >= HALF))) & 1) === 1;
  }

  /** The coarser level's ghosts must be up to date. A fixed wall holds the value `held`, if there is one. */
  fillGhosts(field: Float64Array, held?: number): void {
    const { copies, interpolations, reflections } = this;
    for (let at = 0; at < copies.length; at += 2) field[copies[at]] = field[copies[at + 1]];
    for (let at = 0; at < interpolations.length; at += 4) {
      field[interpolations[at]] = interpolated(
        field,
        interpolations[at + 1],
        interpolations[at + 2],
        interpolations[at + 3],
      );
    }
    for (let at = 0; at < reflections.length; at += 3) {
      const inside = field[reflections[at + 1]];
      field[reflections[at]] = held !== undefined && reflections[at + 2] ? 2 * held - inside : inside;
    }
  }

  /** The address of the first coarse cell under a place of this level. */
  addressUnder(key: number): number {
    const [x, y] = this.places.placeOf(key);
    return addressOf(this.coarser!.blockAt(this.places.parentOf(key))!, (x & 1) * HALF, (y & 1) * HALF);
  }

  /** Along x and then along y, so that a corner of the box is reflected twice. */
  private listReflections({ walls }: Layout, block: number, [x, y]: number[], list: number[]): void {
    for (let wall = 0; wall < 4; wall++) {
      const axis = wall >> 1;
      const outward = wall & 1 ? 1 : -1;
      if (this.places.keyAt(x + outward * (1 - axis), y + outward * axis) >= 0) continue;
      const layer = wall & 1 ? BLOCK : -1;
      for (let along = -1; along <= BLOCK; along++) {
        const ghost = axis ? addressOf(block, along, layer) : addressOf(block, layer, along);
        list.push(ghost, ghost - outward * (axis ? ROW : 1), Number(walls[axis][wall & 1] === 'fixed'));
      }
    }
  }
}

/** A quadtree of blocks, coarsest level first. A field is one array for all the levels. */
export class Mesh {
  readonly levels: Level[] = [];
  readonly finest: Level;

  /** The keys of each level are sorted, and nested as `nested` leaves them. */
  constructor(layout: Layout, keys: readonly Int32Array[]) {
    keys.forEach((own, index) => this.levels.push(new Level(layout, index, own, this.levels.at(-1))));
    this.finest = this.levels.at(-1)!;
  }

  newField(): Float64Array {
    return new Float64Array(this.finest.end * AREA);
  }

  /** Visits the cells that no finer block covers. */
  forEachLeaf(visit: (cell: number, level: Level) => void): void {
    for (const level of this.levels) {
      for (let block = level.first; block < level.end; block++) {
        for (let j = 0; j < BLOCK; j++) {
          for (let i = 0; i < BLOCK; i++) if (!level.isCovered(block, i, j)) visit(addressOf(block, i, j), level);
        }
      }
    }
  }
}

/** Adds the blocks that keep neighbouring cells within one level of each other, across corners too. */
export function nested(layout: Layout, wanted: Set<number>[]): Int32Array[] {
  for (let level = layout.depth - 1; level > 1; level--) {
    const places = new Places(layout, level);
    for (const key of wanted[level]) {
      const [x, y] = places.placeOf(key);
      for (let side = 0; side < 9; side++) {
        const beside = places.keyAt(x + (side % 3) - 1, y + Math.floor(side / 3) - 1);
        if (beside >= 0) wanted[level - 1].add(places.parentOf(beside));
      }
    }
  }
  for (let key = 0; key < layout.roots[0] * layout.roots[1]; key++) wanted[0].add(key);
  return wanted.map((keys) => Int32Array.from(keys).sort());
}
