/*
 * Garai and Mandal (2021), Eq. 8: the linearised Eyre step from c, here with v = u − centre and f′ = cubic·v³ − linear·v.
 *
 *   u − Δt M∇²μ = c,   μ + κ∇²u − cubic·v_c²·v = −linear·v_c
 */
import { lumpedVolumes } from '#core/numerics/elements/geometry.ts';
import { mixedBlocks } from '#core/numerics/elements/mixed-system.ts';
import { Space } from '#core/numerics/elements/space.ts';
import { type Blocks, combined, diagonalMatrix, multiplyBlocks, stacked } from '#core/numerics/linear/sparse.ts';
import { SparseLu } from '#core/numerics/linear/sparse-lu.ts';
import { type Box2, boxMesh } from '#core/numerics/mesh/shapes.ts';

/** One strip of a box, and the quartic step that it solves. It is plain data, for a thread. */
export interface StripPlan {
  box: Box2;
  /** Whether its left and its right side are cuts. */
  cuts: [boolean, boolean];
  /** The step's length times the mobility. */
  flow: number;
  kappa: number;
  quartic: { centre: number; cubic: number; linear: number };
}

/** Traces hold u on a side, then μ on it. A strip's two sides come together, left first. */
export type Traces = Float64Array[];

/** The step on one strip, by centred differences with half cells on its sides. */
export class Strip {
  private readonly plan: StripPlan;
  private readonly space: Space;
  private readonly volumes: Float64Array;
  /** For each side: the places of its traces among the unknowns. None at a wall. */
  private readonly sides: Int32Array[];
  private readonly solvers: Record<'dirichlet' | 'neumann', SparseLu>;
  private blocks: Blocks = [];
  private rightSide: Float64Array = new Float64Array(0);
  private solution: Float64Array = new Float64Array(0);
  private hasNeumann = false;

  constructor(plan: StripPlan) {
    const space = new Space(boxMesh(plan.box));
    const width = plan.box.cells[0] + 1;
    this.space = space;
    this.plan = plan;
    this.volumes = lumpedVolumes(space.mesh, space.geometry);
    this.sides = plan.cuts.map((isCut, side) =>
      Int32Array.from({ length: isCut ? (2 * space.size) / width : 0 }, (_, row) => row * width + side * (width - 1)),
    );
    this.solvers = { dirichlet: new SparseLu(space.pattern, 2), neumann: new SparseLu(space.pattern, 2) };
  }

  /** Sets up the step from the old field. */
  begin(old: Float64Array): void {
    const { volumes, plan } = this;
    const { pattern, stiffness, size } = this.space;
    const { centre, cubic, linear } = plan.quartic;
    const slopes = old.map((u, i) => volumes[i] * cubic * (u - centre) ** 2);
    const [mass, curvature] = [diagonalMatrix(pattern, volumes), diagonalMatrix(pattern, slopes)];
    const flow = combined(plan.flow, stiffness);
    this.blocks = mixedBlocks({ mass, stiffness }, { flow, kappa: plan.kappa, curvature });
    this.rightSide = stacked(
      old.map((u, i) => volumes[i] * u),
      old.map((u, i) => -centre * slopes[i] - volumes[i] * linear * (u - centre)),
    );
    const held = this.blocks.map((row) => row.map((block) => block!.slice()));
    for (const place of this.sides.flatMap((side) => [...side])) {
      const [part, node] = [Math.floor(place / size), place % size];
      for (let slot = pattern.starts[node]; slot < pattern.starts[node + 1]; slot++) {
        held[part].forEach((block, other) => (block[slot] = Number(other === part && pattern.columns[slot] === node)));
      }
    }
    this.solvers.dirichlet.factor(held);
    this.hasNeumann = false;
  }

  /** Solves with these values on the cuts, and returns the fluxes there: the residuals of the strip's own equations. */
  dirichlet(traces: Traces): Traces {
    this.solution = this.solvers.dirichlet.solve(this.withTraces(this.rightSide.slice(), traces));
    const product = new Float64Array(this.solution.length);
    multiplyBlocks(this.space.pattern, this.blocks, this.solution, product);
    return this.tracesOf(combined(1, product, -1, this.rightSide));
  }

  /** The values on the cuts that these fluxes alone would give. */
  neumann(fluxes: Traces): Traces {
    if (!this.hasNeumann) this.solvers.neumann.factor(this.blocks);
    this.hasNeumann = true;
    return this.tracesOf(this.solvers.neumann.solve(this.withTraces(new Float64Array(this.rightSide.length), fluxes)));
  }

  /** u and μ of the last Dirichlet solve. */
  result(): Float64Array {
    return this.solution;
  }

  private withTraces(vector: Float64Array, traces: Traces): Float64Array {
    this.sides.forEach((places, side) => places.forEach((place, index) => (vector[place] = traces[side][index])));
    return vector;
  }

  private tracesOf(vector: Float64Array): Traces {
    return this.sides.map((places) => Float64Array.from(places, (place) => vector[place]));
  }
}
