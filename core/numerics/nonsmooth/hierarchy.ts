import {
  diagonalSlots,
  galerkinProduct,
  type Pattern,
  rowCount,
  type SparseMatrix,
  transposed,
} from '../linear/sparse.ts';
import { NodeSet } from './node-set.ts';

export interface NestedSpace {
  size: number;
  pattern: Pattern;
  /** The place of each row's diagonal entry. */
  diagonal: Int32Array;
  /** From the next coarser level, if there is one, and back. */
  prolongation?: SparseMatrix;
  restriction?: SparseMatrix;
}

/** Which nodes stay on the next level, and the nodes whose mean each other one is. */
interface Coarsening {
  stays: Uint8Array;
  sources: Pattern;
}

/** Drops the vertices that bisection made and that no other vertex stems from. */
function undoBisection(parents: Int32Array): Coarsening | undefined {
  const stays = new Uint8Array(parents.length / 2);
  for (let place = 0; place < parents.length; place++) stays[parents[place] < 0 ? place >> 1 : parents[place]] = 1;
  const starts = new Int32Array(stays.length + 1).map((_, node) => 2 * node);
  return stays.includes(0) ? { stays, sources: { starts, columns: parents } } : undefined;
}

/**
 * Keeps the first nodes that are no neighbours of one another. On a lattice, and on a mesh made by subdivision, they are
 * the vertices of the coarser mesh, and the interpolation is linear.
 */
function independentSet(pattern: Pattern): Coarsening {
  const { starts, columns } = pattern;
  const [stays, covered] = [new Uint8Array(rowCount(pattern)), new NodeSet(rowCount(pattern))];
  for (let node = 0; node < stays.length; node++) {
    if (covered.has[node]) continue;
    stays[node] = 1;
    covered.addRow(starts, columns, node);
  }
  return { stays, sources: pattern };
}

function prolongationOf({ stays, sources }: Coarsening, numbers: Int32Array): SparseMatrix {
  const starts = new Int32Array(stays.length + 1);
  const columns = new Int32Array(sources.columns.length + stays.length);
  for (let node = 0, end = 0; node < stays.length; starts[++node] = end) {
    if (stays[node]) columns[end++] = numbers[node];
    for (let slot = sources.starts[node]; !stays[node] && slot < sources.starts[node + 1]; slot++) {
      if (stays[sources.columns[slot]]) columns[end++] = numbers[sources.columns[slot]];
    }
  }
  const values = new Float64Array(starts[stays.length]);
  for (let node = 0; node < stays.length; node++) {
    for (let slot = starts[node]; slot < starts[node + 1]; slot++) values[slot] = 1 / (starts[node + 1] - starts[node]);
  }
  return { starts, columns: columns.slice(0, values.length), values };
}

function spaceOf({ starts, columns }: Pattern): NestedSpace {
  const pattern = { starts, columns };
  return { size: rowCount(pattern), pattern, diagonal: diagonalSlots(pattern) };
}

/** Nested spaces for multigrid, from the mesh down to one node for each of its pieces. */
export class Hierarchy {
  readonly levels: NestedSpace[];
  private readonly slotOfColumn: Int32Array;

  /** `parents` are those of a bisected mesh. */
  constructor(pattern: Pattern, parents?: Int32Array) {
    this.levels = [spaceOf(pattern)];
    this.slotOfColumn = new Int32Array(rowCount(pattern));
    for (const level of this.levels) {
      const bisection = parents && undoBisection(parents);
      const coarsening = bisection ?? independentSet(level.pattern);
      let count = 0;
      const numbers = new Int32Array(level.size).map((_, node) => (coarsening.stays[node] ? count++ : -1));
      if (count === level.size) break;
      level.prolongation = prolongationOf(coarsening, numbers);
      level.restriction = transposed(level.prolongation, count);
      const fine = { ...level.pattern, values: new Float64Array(level.pattern.columns.length) };
      this.levels.push(spaceOf(galerkinProduct(level.restriction, fine, level.prolongation)));
      parents =
        bisection && parents!.filter((_, place) => coarsening.stays[place >> 1]).map((old) => numbers[old] ?? -1);
    }
  }

  /** Makes each coarser set hold the nodes whose functions reach into the finest. */
  spread(sets: readonly NodeSet[]): void {
    this.levels.forEach(({ prolongation }, depth) => {
      if (!prolongation) return;
      const [{ members, count }, coarse] = [sets[depth], sets[depth + 1]];
      coarse.clear();
      for (let index = 0; index < count; index++)
        coarse.addRow(prolongation.starts, prolongation.columns, members[index]);
    });
  }

  /** PᵀAP on every coarser level, taking the rows outside the sets as zero. Those are left unwritten. */
  coarsen(matrices: readonly Float64Array[], sets: readonly NodeSet[]): void {
    for (let depth = 0; depth + 1 < this.levels.length; depth++)
      this.galerkin(depth, matrices[depth], matrices[depth + 1], sets[depth].has, sets[depth + 1]);
  }

  private galerkin(depth: number, fine: Float64Array, coarse: Float64Array, isLive: Uint8Array, rows: NodeSet): void {
    const { slotOfColumn } = this;
    const { starts, columns } = this.levels[depth].pattern;
    const { starts: upStarts, columns: up, values: upWeights } = this.levels[depth].prolongation!;
    const { starts: downStarts, columns: down, values: downWeights } = this.levels[depth].restriction!;
    const target = this.levels[depth + 1].pattern;
    for (let index = 0; index < rows.count; index++) {
      const row = rows.members[index];
      for (let slot = target.starts[row]; slot < target.starts[row + 1]; slot++) {
        slotOfColumn[target.columns[slot]] = slot;
        coarse[slot] = 0;
      }
      for (let child = downStarts[row]; child < downStarts[row + 1]; child++) {
        const node = down[child];
        if (!isLive[node]) continue;
        for (let slot = starts[node], end = starts[node + 1]; slot < end; slot++) {
          const entry = downWeights[child] * fine[slot];
          if (entry === 0) continue;
          for (let at = upStarts[columns[slot]], last = upStarts[columns[slot] + 1]; at < last; at++)
            coarse[slotOfColumn[up[at]]] += entry * upWeights[at];
        }
      }
    }
  }
}
