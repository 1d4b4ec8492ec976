/** The cells along the edge of a block of the quadtree. */
export const BLOCK = 8;

/** On all levels together. Their fields then fill the 2 GB that the kernels can address. */
export const MAX_MESH_CELLS = 6_400_000;
/** More blocks than this along the coarsest level waste work in the far field. */
export const MANY_BLOCKS = 16;

/** How many levels a box of finest cells allows, and the blocks along each axis of the coarsest. */
export function levelsOf(cells: readonly number[]): { depth: number; roots: number[] } {
  let [depth, roots] = [1, cells.map((count) => count / BLOCK)];
  while (roots.every((count) => count % 2 === 0)) {
    [depth, roots] = [depth + 1, roots.map((count) => count / 2)];
  }
  return { depth, roots };
}

/** The next larger box that halves down to a few blocks. */
export function suitedCells(cells: readonly number[]): number[] {
  const unit = BLOCK * 2 ** Math.max(0, Math.ceil(Math.log2(Math.max(...cells) / (BLOCK * MANY_BLOCKS))));
  return cells.map((count) => unit * Math.ceil(count / unit));
}
