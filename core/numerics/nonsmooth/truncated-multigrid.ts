import { addRowTo, type Hierarchy, rowTimes } from './hierarchy.ts';
import { NodeSet } from './node-set.ts';

const SWEEPS = 3;

/** V(3,3) cycles for a matrix that is cut down to some nodes. The work follows their number, not that of the mesh. */
export class TruncatedMultigrid {
  /** The caller fills these for the nodes in `free`, with zeros in the columns of all others. */
  readonly free: NodeSet;
  readonly matrix: Float64Array;
  readonly rightSide: Float64Array;
  private readonly hierarchy: Hierarchy;
  private readonly sets: NodeSet[];
  private readonly matrices: Float64Array[];
  private readonly rightSides: Float64Array[];
  private readonly solutions: Float64Array[];

  constructor(hierarchy: Hierarchy) {
    this.hierarchy = hierarchy;
    this.sets = hierarchy.levels.map(({ size }) => new NodeSet(size));
    [this.matrices, this.rightSides, this.solutions] = [hierarchy.matrices(), hierarchy.vectors(), hierarchy.vectors()];
    [this.free, this.matrix, this.rightSide] = [this.sets[0], this.matrices[0], this.rightSides[0]];
  }

  /** One cycle from zero. The result holds at the free nodes only. */
  cycle(): Float64Array {
    this.hierarchy.spread(this.sets);
    this.hierarchy.coarsen(this.matrices, this.sets);
    this.descend(0);
    return this.solutions[0];
  }

  private descend(depth: number): void {
    const { pattern, prolongation } = this.hierarchy.levels[depth];
    const [{ members, count }, x] = [this.sets[depth], this.solutions[depth]];
    for (let index = 0; index < count; index++) x[members[index]] = 0;
    for (let sweep = 0; sweep < SWEEPS; sweep++) this.sweep(depth, 1);
    if (!prolongation) return;
    const [coarse, coarseSide] = [this.sets[depth + 1], this.rightSides[depth + 1]];
    for (let index = 0; index < coarse.count; index++) coarseSide[coarse.members[index]] = 0;
    for (let index = 0; index < count; index++) {
      const node = members[index];
      const residual = this.rightSides[depth][node] - rowTimes(pattern, this.matrices[depth], node, x);
      addRowTo(coarseSide, residual, prolongation, node);
    }
    this.descend(depth + 1);
    for (let index = 0; index < count; index++)
      x[members[index]] += rowTimes(prolongation, prolongation.values, members[index], this.solutions[depth + 1]);
    for (let sweep = 0; sweep < SWEEPS; sweep++) this.sweep(depth, -1);
  }

  private sweep(depth: number, way: number): void {
    const { pattern, diagonal } = this.hierarchy.levels[depth];
    const { members, count } = this.sets[depth];
    const [matrix, rightSide, x] = [this.matrices[depth], this.rightSides[depth], this.solutions[depth]];
    for (let index = way > 0 ? 0 : count - 1; index >= 0 && index < count; index += way) {
      const node = members[index];
      const pivot = matrix[diagonal[node]];
      if (pivot > 0) x[node] += (rightSide[node] - rowTimes(pattern, matrix, node, x)) / pivot;
    }
  }
}
