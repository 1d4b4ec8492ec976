import { InputError } from '#core/errors.ts';
import type { Sampler } from '#core/language/grid/grid.ts';
import { BLOCK, MAX_MESH_CELLS } from '#core/numerics/quadtree/blocks.ts';
import { addressOf, HALF, type Layout, Mesh, nested, Places, ROW } from '#core/numerics/quadtree/mesh.ts';
import { settle } from '#core/numerics/quadtree/transfer.ts';
import { DEPTH } from '../phase-field.ts';
import { type Fields, HELD, mapFields, type Unknown } from './equations.ts';
import type { AdaptiveProblem } from './problem.ts';

/** In interface widths: how far the front may move before the mesh is laid again. */
export const TRAVEL = 1.5;
/** The finest level covers where |ψ| is below this, and a margin for the travel and for the rest of the tail. */
const CORE = DEPTH - 1;
const MARGIN = TRAVEL + 1.5;
/** A refined quarter stays so until its jumps fall to this share of the limit. */
const HYSTERESIS = 0.7;

/** The most blocks that a mesh of this box can have. */
export function blockLimit({ roots, depth }: Layout): number {
  return Math.min(MAX_MESH_CELLS / BLOCK ** 2, (roots[0] * roots[1] * (4 ** depth - 1)) / 3);
}

/** Adds the finest blocks within a distance of a rectangle of finest cells. */
function cover(places: Places, wanted: Set<number>, [left, low, right, high]: number[], distance: number): void {
  const reach = Math.ceil(distance / places.spacing);
  for (let y = Math.floor((low - reach) / BLOCK); y <= (high + reach) / BLOCK; y++) {
    for (let x = Math.floor((left - reach) / BLOCK); x <= (right + reach) / BLOCK; x++) {
      const key = places.keyAt(x, y);
      if (key >= 0) wanted.add(key);
    }
  }
}

function coverInterface({ finest }: Mesh, psi: Float64Array, wanted: Set<number>): void {
  finest.keys.forEach((key, order) => {
    let [left, low, right, high] = [BLOCK, BLOCK, -1, -1];
    for (let j = 0; j < BLOCK; j++) {
      for (let i = 0, cell = addressOf(finest.first + order, 0, j); i < BLOCK; i++, cell++) {
        if (Math.abs(psi[cell]) >= CORE && psi[cell] * psi[cell + 1] > 0 && psi[cell] * psi[cell + ROW] > 0) continue;
        left = Math.min(left, i);
        right = Math.max(right, i);
        low = Math.min(low, j);
        high = j;
      }
    }
    const [x, y] = finest.places.placeOf(key).map((place) => place * BLOCK);
    if (right >= 0) cover(finest.places, wanted, [x + left, y + low, x + right, y + high], MARGIN);
  });
}

/** The largest change across a cell in a quarter of a block: of the warming over Δ, or of ln c_l. */
function steepest({ liquid, warming }: Fields, undercooling: number, corner: number): number {
  let largest = 0;
  for (let j = 0; j < HALF; j++) {
    for (let cell = corner + j * ROW, end = cell + HALF; cell < end; cell++) {
      const heat = (warming[cell + 1] - warming[cell - 1]) ** 2 + (warming[cell + ROW] - warming[cell - ROW]) ** 2;
      const solute = (liquid[cell + 1] - liquid[cell - 1]) ** 2 + (liquid[cell + ROW] - liquid[cell - ROW]) ** 2;
      largest = Math.max(largest, heat / undercooling ** 2, solute / liquid[cell] ** 2);
    }
  }
  return Math.sqrt(largest) / 2;
}

function meshOf(layout: Layout, wanted: Set<number>[], present?: Mesh): Mesh {
  const keys = nested(layout, wanted);
  if (keys.reduce((count, level) => count + level.length, 0) > blockLimit(layout)) {
    const remedy = 'Raise the refinement threshold, or use a smaller box.';
    throw new InputError(
      'solver.refinement',
      `The mesh has outgrown its limit of ${MAX_MESH_CELLS / 1e6} million cells.`,
      remedy,
    );
  }
  const same = present?.levels.every(
    (level, index) =>
      level.keys.length === keys[index].length && level.keys.every((key, at) => key === keys[index][at]),
  );
  return present && same ? present : new Mesh(layout, keys);
}

const noBlocks = ({ depth }: Layout): Set<number>[] => Array.from({ length: depth }, () => new Set<number>());

/** The mesh that suits settled fields. It is the same object if nothing has to change. */
export function adapted(problem: AdaptiveProblem, mesh: Mesh, fields: Fields): Mesh {
  const wanted = noBlocks(problem.layout);
  coverInterface(mesh, fields.psi, wanted.at(-1)!);
  mesh.levels.slice(0, -1).forEach((level, index) => {
    level.keys.forEach((key, order) => {
      const [x, y] = level.places.placeOf(key);
      for (let quarter = 0; quarter < 4; quarter++) {
        const [right, upper] = [quarter & 1, quarter >> 1];
        const limit = problem.refinement * ((level.covered[order] >> quarter) & 1 ? HYSTERESIS : 1);
        const corner = addressOf(level.first + order, right * HALF, upper * HALF);
        if (steepest(fields, problem.equations.undercooling, corner) < limit) continue;
        wanted[index + 1].add(mesh.levels[index + 1].places.keyAt(2 * x + right, 2 * y + upper));
      }
    });
  });
  return meshOf(problem.layout, wanted, mesh);
}

/** Off the finest level there is no interface, so ψ is at its cut-off there. */
export function flattenBulk(mesh: Mesh, psi: Float64Array): void {
  mesh.forEachLeaf((cell, level) => {
    if (level !== mesh.finest || Math.abs(psi[cell]) > DEPTH) psi[cell] = psi[cell] > 0 ? DEPTH : -DEPTH;
  });
}

function sampled(mesh: Mesh, sampler: Sampler, name: Unknown): Float64Array {
  const field = mesh.newField();
  for (const { keys, places, first, spacing } of mesh.levels) {
    keys.forEach((key, order) => {
      const [x, y] = places.placeOf(key).map((place) => place * BLOCK + 0.5);
      for (let j = 0; j < BLOCK; j++) {
        for (let i = 0; i < BLOCK; i++)
          field[addressOf(first + order, i, j)] = sampler((x + i) * spacing, (y + j) * spacing, 0);
      }
    });
  }
  if (name === 'psi') flattenBulk(mesh, field);
  settle(mesh, field, HELD[name]);
  return field;
}

/** The first mesh and the fields on it. The samplers take lengths in interface widths. */
export function startingMesh(problem: AdaptiveProblem, initial: Record<Unknown, Sampler>): [Mesh, Fields] {
  const { layout } = problem;
  const places = new Places(layout, layout.depth - 1);
  const wanted = noBlocks(layout);
  // Coarse cells would miss a small seed, so the box is searched at steps that are shorter than the interface is wide.
  const stride = Math.max(1, Math.floor(4 / places.spacing));
  const below = new Float64Array(Math.ceil((places.nx * BLOCK) / stride));
  for (let j = 0; j < places.ny * BLOCK; j += stride) {
    for (let column = 0, i = 0, before = 0; column < below.length; column++, i += stride) {
      const psi = initial.psi((i + 0.5) * places.spacing, (j + 0.5) * places.spacing, 0);
      const isNear = Math.abs(psi) < DEPTH || psi * before < 0 || psi * below[column] < 0;
      if (isNear) cover(places, wanted.at(-1)!, [i, j, i, j], 4);
      before = psi;
      below[column] = psi;
    }
  }
  for (let round = 0, mesh = meshOf(layout, wanted); ; round++) {
    const fields = mapFields((name) => sampled(mesh, initial[name], name));
    const better = round < layout.depth ? adapted(problem, mesh, fields) : mesh;
    if (better === mesh) return [mesh, fields];
    mesh = better;
  }
}
