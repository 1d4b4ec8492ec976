/** A gradient whose square is below this has no direction. */
export const FLAT = 1e-60;

/** An interface energy γ(p): positive, and homogeneous of degree one in the gradient p. */
export abstract class Anisotropy {
  readonly dimensions: number;
  /** After `at`: q = γ∇γ, then the entries xx, xy, xz, yy, yz and zz of its Jacobian, the Hessian of γ²/2. */
  readonly jet = new Float64Array(9);

  constructor(dimensions: number) {
    this.dimensions = dimensions;
  }

  /** Returns γ and fills `jet`. The Hessian has no value at p = 0, so that of the direction x stands in. */
  at(x: number, y: number, z = 0): number {
    const square = x * x + y * y + z * z;
    if (square > FLAT) return this.evaluate(x, y, z, square);
    this.evaluate(1, 0, 0, 1);
    this.jet.fill(0, 0, 3);
    return 0;
  }

  /** Adds `weight` times the first two derivatives of γ²/2 at p = (x, y, z) ≠ 0, along (a, b, c), to `sums`. */
  addAlong(x: number, y: number, z: number, a: number, b: number, c: number, weight: number, sums: Float64Array): void {
    const { jet } = this;
    this.at(x, y, z);
    sums[0] += weight * (jet[0] * a + jet[1] * b + jet[2] * c);
    sums[1] +=
      weight * (a * (jet[3] * a + 2 * (jet[4] * b + jet[5] * c)) + b * (jet[6] * b + 2 * jet[7] * c) + jet[8] * c * c);
  }

  protected abstract evaluate(x: number, y: number, z: number, square: number): number;

  /** Turns the gradient and the Hessian of γ, in `jet`, into those of γ²/2. */
  protected squared(gamma: number): number {
    const { jet } = this;
    const x = jet[0];
    const y = jet[1];
    const z = jet[2];
    jet[0] = gamma * x;
    jet[1] = gamma * y;
    jet[2] = gamma * z;
    jet[3] = gamma * jet[3] + x * x;
    jet[4] = gamma * jet[4] + x * y;
    jet[5] = gamma * jet[5] + x * z;
    jet[6] = gamma * jet[6] + y * y;
    jet[7] = gamma * jet[7] + y * z;
    jet[8] = gamma * jet[8] + z * z;
    return gamma;
  }

  /** Adds a·ddᵀ to the Hessian in `jet`. */
  protected addOuter(a: number, x: number, y: number, z: number): void {
    const { jet } = this;
    jet[3] += a * x * x;
    jet[4] += a * x * y;
    jet[5] += a * x * z;
    jet[6] += a * y * y;
    jet[7] += a * y * z;
    jet[8] += a * z * z;
  }

  /** Starts `jet` with the gradient a·p and the Hessian a·I. */
  protected startWith(a: number, x: number, y: number, z: number): void {
    const { jet } = this;
    jet[0] = a * x;
    jet[1] = a * y;
    jet[2] = a * z;
    jet[3] = jet[6] = jet[8] = a;
    jet[4] = jet[5] = jet[7] = 0;
  }
}
