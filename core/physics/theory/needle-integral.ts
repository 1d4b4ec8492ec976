import { LuDecomposition, Matrix } from 'ml-matrix';
import { ivantsovPeclet } from './ivantsov.ts';
import { CUTOFF, type Kernel, lineSource, ringSource } from './needle-kernels.ts';

/*
 * The boundary integral of a steady needle with no interface kinetics. In units of the Ivantsov radius ρ the front is
 * y = ζ(x) = −x²/2 + η(x). The field on it is U = Pσw, where σ = d₀/(Pρ) and −w is stiffness times curvature.
 * With I = ∫ g ds over the front, less the same over the parabola,
 *   equal diffusion in both phases:  w = I/σ
 *   none in the solid:               w = I/σ + (1 − k) w (Ω + PI) + ∫ (w(s) − w) (½ ∂g/∂n − kPg) ds.
 * The second follows from Green's identity in the liquid, with the flux V (1 + (1 − k) U). Its double layer is taken
 * relative to w, which leaves nothing singular. Only one σ leaves the tip smooth.
 */

export interface NeedleProblem {
  supersaturation: number;
  /** k, if the field diffuses in the liquid alone. Without it, the field diffuses equally in both phases. */
  partition?: number;
  /** In 3 the needle is taken to be round, with the anisotropy averaged about its axis. */
  dimensions: number;
}

/** The nodes from the tip to `extent` Ivantsov radii off the axis. */
export interface NeedleMesh {
  nodes: number;
  extent: number;
}

/**
 * σ, then η/σ at each node past the tip; dividing by σ removes Ivantsov's root, σ = 0.
 * η is even, zero at the tip and constant past the last node.
 */
export type Unknowns = Float64Array;

const STRETCH = 0.2;
const FIRST_DERIVATIVE = [1, -8, 0, 8, -1].map((weight) => weight / 12);
const SECOND_DERIVATIVE = [-1, 16, -30, 16, -1].map((weight) => weight / 12);
/** Far from the tip the quadrature cannot see a sawtooth. This fourth difference damps it, and keeps the order. */
const SMOOTHING = [1, -4, 6, -4, 1].map((weight) => weight / 32);

/** The front at a node: η, ζ′, ζ″, and w with its derivatives in ζ′ and ζ″. */
type Point = Record<'shift' | 'slope' | 'bend' | 'w' | 'wBySlope' | 'wByBend', number>;

/** A node, its weight in the integral, and the weights of its five neighbours in ζ′ and ζ″. */
interface MeshNode {
  x: number;
  weight: number;
  first: number[];
  second: number[];
}

function meshNode(node: number, step: number): MeshNode {
  const [x, weight] = [STRETCH * Math.sinh(node * step), step * STRETCH * Math.cosh(node * step)];
  return {
    x,
    weight,
    first: FIRST_DERIVATIVE.map((first) => first / weight),
    second: FIRST_DERIVATIVE.map(
      (first, k) => (SECOND_DERIVATIVE[k] - (first * step * step * x) / weight) / weight ** 2,
    ),
  };
}

/** w for the energy 1 + ε cos 4θ, or in 3-D for the cubic energy's mean about the axis, 1 − 3ε + ε (4 cos⁴θ + 3 sin⁴θ). */
function capillarity(anisotropy: number, dimensions: number, x: number, slope: number, bend: number): number {
  const cos2 = 1 / (1 + slope * slope);
  const sin2 = 1 - cos2;
  if (dimensions === 2) return (1 - 15 * anisotropy * (1 - 8 * cos2 * sin2)) * bend * cos2 ** 1.5;
  const along = 1 - anisotropy * (3 + 12 * cos2 * cos2 - 84 * cos2 * sin2 + 9 * sin2 * sin2);
  const around = 1 - anisotropy * (3 + 12 * cos2 * cos2 - 12 * cos2 * sin2 - 3 * sin2 * sin2);
  return along * bend * cos2 ** 1.5 + around * (x === 0 ? bend : slope / x) * Math.sqrt(cos2);
}

export class NeedleIntegral {
  readonly peclet: number;
  private readonly problem: NeedleProblem;
  private readonly kernel: Kernel;
  private readonly last: number;
  /** From the axis to where the sources no longer reach the last unknown. */
  private readonly mesh: MeshNode[];
  private readonly onParabola: number[];

  constructor(problem: NeedleProblem, { nodes, extent }: NeedleMesh) {
    this.problem = problem;
    this.peclet = ivantsovPeclet(problem.supersaturation, problem.dimensions);
    this.kernel = problem.dimensions === 2 ? lineSource : ringSource;
    this.last = nodes;
    const step = Math.asinh(extent / STRETCH) / nodes;
    const reach = Math.ceil(Math.asinh(Math.sqrt(extent ** 2 + CUTOFF / this.peclet) / STRETCH) / step);
    this.mesh = Array.from({ length: reach + 1 }, (_, node) => meshNode(node, step));
    const parabola = this.front(new Float64Array(nodes + 1), 0);
    this.onParabola = Array.from({ length: nodes + 1 }, (_, node) => this.integrals(parabola, node).single);
  }

  private slotOf(node: number): number {
    return Math.min(Math.abs(node), this.last);
  }

  private front(unknowns: Unknowns, anisotropy: number): Point[] {
    const shiftAt = (node: number): number => (node === 0 ? 0 : unknowns[0] * unknowns[this.slotOf(node)]);
    return this.mesh.map(({ x, first, second }, node) => {
      const apply = (weights: number[]): number =>
        weights.reduce((sum, weight, k) => sum + weight * shiftAt(node + k - 2), 0);
      const [slope, bend] = [apply(first) - x, apply(second) - 1];
      const w = (bySlope: number, byBend: number): number =>
        capillarity(anisotropy, this.problem.dimensions, x, slope + bySlope, bend + byBend);
      const [wBySlope, wByBend] = [(w(1e-6, 0) - w(-1e-6, 0)) / 2e-6, w(0, 1) - w(0, 0)];
      return { shift: shiftAt(node), slope, bend, w: w(0, 0), wBySlope, wByBend };
    });
  }

  /** Both integrals at a node but for its own point, with their derivatives in η, ζ′ and w at every node. */
  private integrals(
    front: Point[],
    node: number,
  ): Record<'single' | 'double', number> & Record<'singleByShift' | 'byShift' | 'bySlope' | 'byW', Float64Array> {
    const { peclet, mesh, kernel } = this;
    const { partition, dimensions } = this.problem;
    const [singleByShift, byShift, bySlope, byW] = Array.from({ length: 4 }, () => new Float64Array(mesh.length));
    const { x } = mesh[node];
    let [single, double] = [0, 0];
    for (let signed = dimensions === 2 ? 1 - mesh.length : 1; signed < mesh.length; signed++) {
      if (signed === node) continue;
      const [other, side] = [Math.abs(signed), Math.sign(signed)];
      const { x: s, weight } = mesh[other];
      const field = kernel(peclet, x, side * s, front[node].shift - front[other].shift + (s * s - x * x) / 2);
      single += weight * field.g;
      singleByShift[node] += weight * field.y;
      singleByShift[other] -= weight * field.y;
      if (partition === undefined) continue;
      const [slope, excess] = [side * front[other].slope, front[other].w - front[node].w];
      const layer = -weight * ((field.y + slope * field.s) / 2 + partition * peclet * field.g);
      const layerByHeight = -weight * ((field.yy + slope * field.sy) / 2 + partition * peclet * field.y);
      double += excess * layer;
      byW[other] += layer;
      byW[node] -= layer;
      byShift[node] += excess * layerByHeight;
      byShift[other] -= excess * layerByHeight;
      bySlope[other] -= (excess * weight * side * field.s) / 2;
    }
    return { single, double, singleByShift, byShift, bySlope, byW };
  }

  /** The residual at a node; fills `row` with its derivatives in the unknowns. */
  private linearise(unknowns: Unknowns, front: Point[], node: number, row: Float64Array): number {
    const { supersaturation, partition = 1 } = this.problem;
    const sigma = unknowns[0];
    const [{ slope, w }, { x, weight }] = [front[node], this.mesh[node]];
    const { single, double, singleByShift, byShift, bySlope, byW } = this.integrals(front, node);
    // The logarithm at the node's own point differs from the parabola's by the ratio of their arcs.
    const [arc, ownWeight] = [1 + slope * slope, weight / (2 * Math.PI)];
    const excess = single - ownWeight * Math.log(arc / (1 + x * x)) - this.onParabola[node];
    const byExcess = 1 / sigma + (1 - partition) * this.peclet * w;
    bySlope[node] -= (byExcess * 2 * ownWeight * slope) / arc;
    byW[node] += (1 - partition) * (supersaturation + this.peclet * excess) - 1;
    const add = (at: number, value: number): void => {
      if (at !== 0) row[this.slotOf(at)] += sigma * value;
    };
    this.mesh.forEach(({ first, second }, at) => {
      add(at, byExcess * singleByShift[at] + byShift[at]);
      const [viaSlope, viaBend] = [bySlope[at] + byW[at] * front[at].wBySlope, byW[at] * front[at].wByBend];
      for (let k = 0; k < 5; k++) add(at + k - 2, viaSlope * first[k] + viaBend * second[k]);
    });
    row[0] = (row.reduce((sum, entry, slot) => sum + entry * unknowns[slot], 0) - excess / sigma) / sigma;
    let residual = excess * byExcess + ((1 - partition) * supersaturation - 1) * w + double;
    SMOOTHING.forEach((share, k) => {
      const slot = this.slotOf(node + k - 2);
      if (slot === 0) return;
      row[slot] += (share * x) / (1 + x * x);
      residual += ((share * x) / (1 + x * x)) * unknowns[slot];
    });
    return residual;
  }

  /** Newton's method on shape and σ together. Undefined if it does not converge. */
  solve(guess: Unknowns, anisotropy: number, tolerance: number): Unknowns | undefined {
    const unknowns = guess.slice();
    for (let round = 0; round < 25; round++) {
      const front = this.front(unknowns, anisotropy);
      const rows = Array.from(unknowns, () => new Float64Array(unknowns.length));
      const residual = rows.map((row, node) => this.linearise(unknowns, front, node, row));
      // The first round holds σ, and lets a smooth source at the tip take up the misfit, to find a shape that suits the guess.
      if (round === 0) rows.forEach((row, node) => (row[0] = Math.exp(-(this.mesh[node].x ** 2) / unknowns[0])));
      const jacobian = new LuDecomposition(new Matrix(rows));
      if (jacobian.isSingular()) return undefined;
      const change = jacobian.solve(Matrix.columnVector(residual)).getColumn(0);
      if (round === 0) change[0] = 0;
      const relative = Math.abs(change[0] / unknowns[0]);
      const damping = Math.min(1, 0.3 / relative);
      change.forEach((value, slot) => (unknowns[slot] -= damping * value));
      if (round > 0 && relative < tolerance) return unknowns;
    }
    return undefined;
  }

  /** The front's distance from the axis and its height at each node, and its curvature at the tip. */
  shape(unknowns: Unknowns): { across: number[]; height: number[]; tipCurvature: number } {
    const front = this.front(unknowns, 0);
    const across = Array.from(unknowns, (_, node) => this.mesh[node].x);
    return { across, height: across.map((x, node) => front[node].shift - (x * x) / 2), tipCurvature: -front[0].bend };
  }
}
