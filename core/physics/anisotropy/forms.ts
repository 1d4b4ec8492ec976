import type { Triple } from '#core/language/grid/grid.ts';
import { Anisotropy } from '#core/numerics/functions/anisotropy.ts';
import { foldPhase, Harmonic } from './k-fold.ts';

/** Kobayashi's (1 + a cos k(β − β₀))|p| in the plane. */
export class KFold extends Anisotropy {
  private readonly folds: number;
  private readonly phase: Float64Array;
  private readonly harmonic = new Harmonic();

  constructor(folds: number, strength: number, angle = 0) {
    super(2);
    this.folds = folds;
    this.phase = foldPhase(folds, strength, angle);
  }

  protected evaluate(x: number, y: number, _: number, square: number): number {
    const { folds, phase, jet } = this;
    const length = Math.sqrt(square);
    const c = x / length;
    const s = y / length;
    const { real, imaginary } = this.harmonic.of(c, s, folds, phase[0], phase[1]);
    const g = 1 + real;
    const slope = -folds * imaginary;
    const along = g * g;
    const mixed = g * slope;
    const across = along + slope * slope - g * folds * folds * real;
    jet[0] = along * x - mixed * y;
    jet[1] = along * y + mixed * x;
    jet[3] = along * c * c - 2 * mixed * c * s + across * s * s;
    jet[4] = (along - across) * c * s + mixed * (c * c - s * s);
    jet[6] = along + across - jet[3];
    return g * length;
  }
}

const turnedAxes = (angle: number): Triple[] => [
  [Math.cos(angle), Math.sin(angle), 0],
  [-Math.sin(angle), Math.cos(angle), 0],
  [0, 0, 1],
];

/** The cubic a(n), where `quartic` is Σ nᵢ⁴. */
export const cubicEnergy = (strength: number, quartic: number): number => 1 - 3 * strength + 4 * strength * quartic;

/** (1 − 3ε + 4ε Σ nᵢ⁴)|p|, turned about z. In the plane it is 1 + ε cos 4β. */
export class Cubic extends Anisotropy {
  private readonly strength: number;
  private readonly axes: Triple[];

  constructor(dimensions: number, strength: number, angle = 0) {
    super(dimensions);
    this.strength = strength;
    this.axes = turnedAxes(angle);
  }

  protected evaluate(x: number, y: number, z: number, square: number): number {
    const { strength, axes, jet } = this;
    const length = Math.sqrt(square);
    const [nx, ny, nz] = [x / length, y / length, z / length];
    let [sum, sx, sy, sz] = [0, 0, 0, 0];
    for (const [a, b, c] of axes) {
      const cube = (a * nx + b * ny + c * nz) ** 3;
      sum += cube * (a * nx + b * ny + c * nz);
      [sx, sy, sz] = [sx + cube * a, sy + cube * b, sz + cube * c];
    }
    const [round, cubic] = [1 - 3 * strength - 12 * strength * sum, 16 * strength];
    this.startWith(round / length, x, y, z);
    [sx, sy, sz].forEach((part, axis) => (jet[axis] += cubic * part));
    for (const [a, b, c] of axes) this.addOuter((3 * cubic * (a * nx + b * ny + c * nz) ** 2) / length, a, b, c);
    this.addOuter((3 * cubic * sum - round) / length, nx, ny, nz);
    // nsᵀ + snᵀ as a difference of two squares.
    this.addOuter((-1.5 * cubic) / length, nx + sx, ny + sy, nz + sz);
    this.addOuter((1.5 * cubic) / length, nx - sx, ny - sy, nz - sz);
    return this.squared(cubicEnergy(strength, sum) * length);
  }
}

/** √(round·|p|² + (axis·p)²). This form loses no digits when the term is nearly flat. */
export interface Ellipsoid {
  round: number;
  axis: Triple;
}

/** A sum of ellipsoidal norms, after Barrett, Garcke and Nürnberg. Each nearly flat term adds an edge to the crystal. */
export class Ellipsoids extends Anisotropy {
  readonly terms: readonly Ellipsoid[];
  private readonly numbers: Float64Array;

  constructor(dimensions: number, terms: readonly Ellipsoid[]) {
    super(dimensions);
    this.terms = terms;
    this.numbers = Float64Array.from(terms.flatMap(({ round, axis }) => [round, ...axis]));
  }

  /** Solvers spend most of their time here, and it needs no Hessian. */
  override addAlong(
    x: number,
    y: number,
    z: number,
    a: number,
    b: number,
    c: number,
    weight: number,
    sums: Float64Array,
  ): void {
    const { numbers } = this;
    const square = x * x + y * y + z * z;
    const mixed = x * a + y * b + z * c;
    const rate = a * a + b * b + c * c;
    let gamma = 0;
    let slope = 0;
    let curvature = 0;
    for (let at = 0; at < numbers.length; at += 4) {
      const round = numbers[at];
      const along = numbers[at + 1] * x + numbers[at + 2] * y + numbers[at + 3] * z;
      const change = numbers[at + 1] * a + numbers[at + 2] * b + numbers[at + 3] * c;
      const own = Math.sqrt(round * square + along * along);
      const inverse = 1 / own;
      const rise = (round * mixed + along * change) * inverse;
      gamma += own;
      slope += rise;
      curvature += (round * rate + change * change - rise * rise) * inverse;
    }
    sums[0] += weight * gamma * slope;
    sums[1] += weight * (gamma * curvature + slope * slope);
  }

  protected evaluate(x: number, y: number, z: number, square: number): number {
    const { numbers, jet } = this;
    let gamma = 0;
    let diagonal = 0;
    this.startWith(0, 0, 0, 0);
    for (let at = 0; at < numbers.length; at += 4) {
      const round = numbers[at];
      const a = numbers[at + 1];
      const b = numbers[at + 2];
      const c = numbers[at + 3];
      const along = a * x + b * y + c * z;
      const own = Math.sqrt(round * square + along * along);
      const inverse = 1 / own;
      const gx = (round * x + along * a) * inverse;
      const gy = (round * y + along * b) * inverse;
      const gz = (round * z + along * c) * inverse;
      gamma += own;
      diagonal += round * inverse;
      jet[0] += gx;
      jet[1] += gy;
      jet[2] += gz;
      this.addOuter(inverse, a, b, c);
      this.addOuter(-inverse, gx, gy, gz);
    }
    jet[3] += diagonal;
    jet[6] += diagonal;
    jet[8] += diagonal;
    return this.squared(gamma);
  }
}

export const isotropic = (dimensions: number): Ellipsoids =>
  new Ellipsoids(dimensions, [{ round: 1, axis: [0, 0, 0] }]);

/** Σ √(pᵢ² + e|p|²), turned about z. */
export function smoothedL1(dimensions: number, smoothing: number, angle = 0): Ellipsoids {
  const terms = turnedAxes(angle).map((axis) => ({ round: smoothing, axis }));
  return new Ellipsoids(dimensions, terms.slice(0, dimensions));
}
