// Special functions of a real argument, good to about twelve digits. The theory needs them scaled by exp(x), and more
// exact than the seven digits of the usual polynomial fits.

const EULER_GAMMA = 0.5772156649015329;
const SQRT_PI = Math.sqrt(Math.PI);
const FRACTION_DEPTH = 120;

/** exp(x²) erfc(x), which stays finite where erfc underflows. */
export function erfcx(x: number): number {
  if (x < 0) return 2 * Math.exp(x * x) - erfcx(-x);
  if (x < 1.5) {
    let sum = 0;
    for (let n = 1, term = x; term > 1e-17 * sum; n++) {
      sum += term;
      term *= (2 * x * x) / (2 * n + 1);
    }
    return Math.exp(x * x) - (2 * sum) / SQRT_PI;
  }
  let fraction = x;
  for (let n = FRACTION_DEPTH; n > 0; n--) fraction = x + n / 2 / fraction;
  return 1 / (SQRT_PI * fraction);
}

export function erfc(x: number): number {
  return x < 0 ? 2 - erfc(-x) : Math.exp(-x * x) * erfcx(x);
}

/** exp(x) E₁(x) for x > 0. */
export function scaledE1(x: number): number {
  if (x < 1) {
    let sum = 0;
    for (let n = 1, term = x; n < 20; n++, term *= -x / n) sum += term / n;
    return Math.exp(x) * (sum - EULER_GAMMA - Math.log(x));
  }
  let fraction = x + 2 * FRACTION_DEPTH + 1;
  for (let n = FRACTION_DEPTH; n > 0; n--) fraction = x + 2 * n - 1 - (n * n) / fraction;
  return 1 / fraction;
}

const GAUSSIAN_STEP = 0.4;
const GAUSSIAN_WEIGHTS = Float64Array.from(
  { length: 15 },
  (_, n) => (n === 0 ? 1 : 2) * GAUSSIAN_STEP * Math.exp(-((n * GAUSSIAN_STEP) ** 2)),
);

/** exp(x) K₀(x) and exp(x) K₁(x) for x > 0. */
export function scaledBesselK(x: number): [number, number] {
  let k0 = 0;
  let k1 = 0;
  if (x > 2) {
    // exp(x) K₀ = ∫ exp(−s²)/√(2x + s²) ds over the whole line, where the trapezoid rule converges exponentially.
    for (let n = 0; n < GAUSSIAN_WEIGHTS.length; n++) {
      const square = n * n * GAUSSIAN_STEP * GAUSSIAN_STEP;
      const term = GAUSSIAN_WEIGHTS[n] / Math.sqrt(2 * x + square);
      k0 += term;
      k1 += term * (1 + square / x);
    }
    return [k0, k1];
  }
  let harmonic = -Math.log(x / 2) - EULER_GAMMA;
  for (let n = 0, term = 1; term > 1e-17; n++) {
    k0 += term * harmonic;
    k1 += term * (1 - 2 * n * harmonic);
    harmonic += 1 / (n + 1);
    term *= (x * x) / (4 * (n + 1) * (n + 1));
  }
  const scale = Math.exp(x);
  return [scale * k0, (scale * k1) / x];
}
