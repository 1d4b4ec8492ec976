/*
 * a(θ) = 1 + ε cos k(θ − θ₀) in the plane, on plain numbers, for loops over cells. None takes an arc tangent:
 * a = 1 + Re(w eⁱᵏᶿ) and a′ = −k Im(w eⁱᵏᶿ), with w = ε exp(−ikθ₀), and eⁱᶿ is the unit normal.
 */
import { FLAT } from '#core/numerics/functions/anisotropy.ts';

/** The strength ε past which a + a″ is negative in some directions. */
export const convexityLimit = (folds: number): number => 1 / (folds ** 2 - 1);

/** a + a″, where cos k(θ − θ₀) is `harmonic`. */
export const foldStiffness = (folds: number, strength: number, harmonic: number): number =>
  1 - (folds ** 2 - 1) * strength * harmonic;

/** a + a″ along an arm, where it is least, and halfway between two arms, where it is greatest. */
export const leastFoldStiffness = (folds: number, strength: number): number => foldStiffness(folds, strength, 1);
export const greatestFoldStiffness = (folds: number, strength: number): number => foldStiffness(folds, strength, -1);

/** The parts of w for arms at an angle to x. */
export function foldPhase(folds: number, strength: number, angle: number): Float64Array {
  return Float64Array.of(strength * Math.cos(folds * angle), -strength * Math.sin(folds * angle));
}

/** w eⁱᵏᶿ for a unit normal. It keeps both parts, so that a loop allocates nothing. */
export class Harmonic {
  real = 0;
  imaginary = 0;

  /** `real` and `imaginary` are the parts of w. */
  of(normalX: number, normalY: number, folds: number, real: number, imaginary: number): this {
    for (let fold = 0; fold < folds; fold++) {
      const next = real * normalX - imaginary * normalY;
      imaginary = real * normalY + imaginary * normalX;
      real = next;
    }
    this.real = real;
    this.imaginary = imaginary;
    return this;
  }
}

/** a² x − aa′ y, the flux along x for a gradient (x, y) of any length. */
export function foldFlux(x: number, y: number, folds: number, real: number, imaginary: number): number {
  const square = x * x + y * y;
  if (square < FLAT) return x;
  // Two folds at a time need no square root.
  const inverse = 1 / square;
  const cosine = (x * x - y * y) * inverse;
  const sine = 2 * x * y * inverse;
  const scale = folds & 1 ? Math.sqrt(inverse) : 0;
  let a = scale ? (real * x - imaginary * y) * scale : real;
  let b = scale ? (real * y + imaginary * x) * scale : imaginary;
  for (let left = folds >> 1; left > 0; left--) {
    const next = a * cosine - b * sine;
    b = a * sine + b * cosine;
    a = next;
  }
  return (1 + a) * ((1 + a) * x + folds * b * y);
}

/** a alone, by Chebyshev's recurrence, which needs no imaginary part. */
export function foldEnergy(x: number, y: number, folds: number, real: number, imaginary: number): number {
  const square = x * x + y * y;
  if (square < FLAT) return 1;
  const inverse = 1 / Math.sqrt(square);
  const twice = 2 * x * inverse;
  let before = real;
  let now = (real * x - imaginary * y) * inverse;
  for (let done = 1; done < folds; done++) {
    const next = twice * now - before;
    before = now;
    now = next;
  }
  return 1 + now;
}
