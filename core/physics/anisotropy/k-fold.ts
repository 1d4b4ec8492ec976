/** Where the squared gradient is below this, it has no direction, and the interface counts as isotropic. */
const FLAT = 1e-60;

/**
 * The k-fold form of `core/anisotropy` for an explicit step, which needs no Hessian. With ε = 1 + Re(w eⁱᵏᶿ), this is
 * ε² x − εε′ y, the flux along x for a gradient (x, y). `real` and `imaginary` are the parts of w.
 */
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

/** ε itself, by Chebyshev's recurrence. */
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

/** The parts of w for arms at an angle to x. */
export function foldPhase(folds: number, strength: number, angle: number): Float64Array {
  return Float64Array.of(strength * Math.cos(folds * angle), -strength * Math.sin(folds * angle));
}
