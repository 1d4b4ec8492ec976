import type { Box, Samples } from '#core/language/grid/grid.ts';
import { BLOCK } from './blocks.ts';
import { addressOf, AREA, HALF, interpolated, type Level, type Mesh, ROW } from './mesh.ts';

/** `Level.covered` of a block that finer ones cover whole. */
const ALL_QUARTERS = 0b1111;

/** Gives each coarse cell under a level the mean of its four fine cells. */
export function restrict(level: Level, field: Float64Array): void {
  for (let block = level.first; block < level.end; block++) {
    const under = level.under[block - level.first];
    for (let j = 0; j < HALF; j++) {
      let cell = addressOf(block, 0, 2 * j);
      for (let target = under + j * ROW, end = target + HALF; target < end; target++, cell += 2) {
        field[target] = (field[cell] + field[cell + 1] + field[cell + ROW] + field[cell + ROW + 1]) / 4;
      }
    }
  }
}

/** Shifts the right side under a level, so that the coarse residual there becomes the mean of the fine one. */
export function replaceResidual(level: Level, residual: Float64Array, rightSide: Float64Array): void {
  const addResidual = (sign: number): void => {
    for (const under of level.under) {
      for (let row = under; row < under + HALF * ROW; row += ROW) {
        for (let cell = row; cell < row + HALF; cell++) rightSide[cell] += sign * residual[cell];
      }
    }
  };
  addResidual(-1);
  restrict(level, residual);
  addResidual(1);
}

/** Adds to a level the bilinear interpolant of `change`, which is given on the coarser one. */
export function prolong(level: Level, change: Float64Array, field: Float64Array): void {
  for (let block = level.first; block < level.end; block++) {
    const under = level.under[block - level.first];
    for (let j = 0; j < BLOCK; j++) {
      const across = j & 1 ? ROW : -ROW;
      let source = under + (j >> 1) * ROW;
      let west = 3 * change[source - 1] + change[source - 1 + across];
      let middle = 3 * change[source] + change[source + across];
      for (let cell = addressOf(block, 0, j), end = cell + BLOCK; cell < end; cell += 2) {
        source++;
        const east = 3 * change[source] + change[source + across];
        field[cell] += (3 * middle + west) / 16;
        field[cell + 1] += (3 * middle + east) / 16;
        west = middle;
        middle = east;
      }
    }
  }
}

/** Makes the covered cells the means of those above them, and fills all ghosts. */
export function settle({ levels }: Mesh, field: Float64Array, held?: number): void {
  for (let index = levels.length - 1; index > 0; index--) restrict(levels[index], field);
  for (const level of levels) level.fillGhosts(field, held);
}

/** A settled field on another mesh. New blocks are interpolated biquadratically from the level below. */
export function carriedOver(from: Mesh, to: Mesh, field: Float64Array, held?: number): Float64Array {
  const moved = to.newField();
  to.levels.forEach((level, index) => {
    for (let block = level.first; block < level.end; block++) {
      const source = from.levels[index].blockAt(level.keys[block - level.first]);
      if (source !== undefined) {
        moved.set(field.subarray(source * AREA, (source + 1) * AREA), block * AREA);
        continue;
      }
      const under = level.under[block - level.first];
      for (let j = 0; j < BLOCK; j++) {
        for (let i = 0; i < BLOCK; i++) {
          const centre = under + (j >> 1) * ROW + (i >> 1);
          moved[addressOf(block, i, j)] = interpolated(moved, centre, i & 1 ? 1 : -1, j & 1 ? ROW : -ROW);
        }
      }
    }
    level.fillGhosts(moved, held);
  });
  return moved;
}

/** Fills a box of the uniform grid of one level with a settled field, bilinear inside coarser cells. */
export function resample(
  { levels }: Mesh,
  field: Float64Array,
  onto: number,
  { from, to }: Box,
  values: Samples,
): void {
  const width = to[0] - from[0];
  levels.slice(0, onto + 1).forEach((level, index) => {
    const ratio = 1 << (onto - index);
    const size = BLOCK * ratio;
    for (let block = level.first; block < level.end; block++) {
      if (index < onto && level.covered[block - level.first] === ALL_QUARTERS) continue;
      const [x, y] = level.places.placeOf(level.keys[block - level.first]);
      const [first, end] = [Math.max(0, from[0] - x * size), Math.min(size, to[0] - x * size)];
      for (let j = Math.max(0, from[1] - y * size); j < Math.min(size, to[1] - y * size); j++) {
        const up = (j + 0.5) / ratio - 0.5;
        const t = up - Math.floor(up);
        const row = (y * size + j - from[1]) * width + x * size - from[0];
        for (let i = first; i < end; i++) {
          const along = (i + 0.5) / ratio - 0.5;
          const s = along - Math.floor(along);
          const cell = addressOf(block, Math.floor(along), Math.floor(up));
          const lower = field[cell] + s * (field[cell + 1] - field[cell]);
          values[row + i] = lower + t * (field[cell + ROW] + s * (field[cell + ROW + 1] - field[cell + ROW]) - lower);
        }
      }
    }
  });
}

/** Fills a box of the uniform grid of one level with the finest level at each cell. */
export function mapLevels({ levels }: Mesh, onto: number, { from, to }: Box, values: Samples): void {
  const width = to[0] - from[0];
  levels.forEach(({ keys, places }, index) => {
    const size = BLOCK * 2 ** (onto - index);
    for (const key of keys) {
      const [x, y] = places.placeOf(key);
      const [first, end] = [Math.max(from[0], Math.floor(x * size)), Math.min(to[0], Math.ceil((x + 1) * size))];
      if (first >= end) continue;
      for (let j = Math.max(from[1], Math.floor(y * size)); j < Math.min(to[1], (y + 1) * size); j++) {
        const row = (j - from[1]) * width - from[0];
        values.fill(index, row + first, row + end);
      }
    }
  });
}
