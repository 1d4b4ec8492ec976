import { addRowTo, rowTimes } from '../linear/sparse.ts';
import { type CycleSteps, type Linked, linkedLevels, vCycle } from '../linear/v-cycle.ts';
import type { Hierarchy, NestedSpace } from './hierarchy.ts';
import { NodeSet } from './node-set.ts';

const SWEEPS = 3;

/** A system that is cut down to the nodes in `free`, with zeros in the columns of all others. */
export type TruncatedSystem = Linked<
  NestedSpace & { free: NodeSet } & Record<'matrix' | 'rightSide' | 'x', Float64Array>
>;

const STEPS: CycleSteps<TruncatedSystem> = {
  smooth({ pattern, diagonal, free: { members, count }, matrix, rightSide, x }, way) {
    for (let sweep = 0; sweep < SWEEPS; sweep++) {
      for (let index = way > 0 ? 0 : count - 1; index >= 0 && index < count; index += way) {
        const node = members[index];
        const pivot = matrix[diagonal[node]];
        if (pivot > 0) x[node] += (rightSide[node] - rowTimes(pattern, matrix, node, x)) / pivot;
      }
    }
  },
  restrict({ pattern, prolongation, free: { members, count }, matrix, rightSide, x }, coarse) {
    coarse.free.zero(coarse.rightSide);
    coarse.free.zero(coarse.x);
    for (let index = 0; index < count; index++) {
      const node = members[index];
      addRowTo(coarse.rightSide, rightSide[node] - rowTimes(pattern, matrix, node, x), prolongation!, node);
    }
  },
  correct({ prolongation, free: { members, count }, x }, coarse) {
    for (let index = 0; index < count; index++)
      x[members[index]] += rowTimes(prolongation!, prolongation!.values, members[index], coarse.x);
  },
};

/** V(3,3) cycles for a truncated system. The work follows the number of its nodes, not that of the mesh. */
export class TruncatedMultigrid {
  /** The caller fills its `free`, `matrix` and `rightSide`. */
  readonly finest: TruncatedSystem;
  private readonly hierarchy: Hierarchy;
  private readonly levels: TruncatedSystem[];

  constructor(hierarchy: Hierarchy) {
    this.hierarchy = hierarchy;
    this.levels = linkedLevels(hierarchy.levels, ({ size, pattern }) => {
      const [matrix, rightSide, x] = [pattern.columns.length, size, size].map((length) => new Float64Array(length));
      return { free: new NodeSet(size), matrix, rightSide, x };
    });
    this.finest = this.levels[0];
  }

  /** One cycle from zero. The result holds at the free nodes only. */
  cycle(): Float64Array {
    const { hierarchy, levels, finest } = this;
    const [matrices, sets] = [levels.map(({ matrix }) => matrix), levels.map(({ free }) => free)];
    hierarchy.spread(sets);
    hierarchy.coarsen(matrices, sets);
    finest.free.zero(finest.x);
    vCycle(STEPS, finest);
    return finest.x;
  }
}
