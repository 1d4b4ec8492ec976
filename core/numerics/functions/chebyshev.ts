/** The points of (-1, 1) at which a function is sampled for `interpolate`. */
export function chebyshevNodes(count: number): number[] {
  return Array.from({ length: count }, (_, index) => Math.cos((Math.PI * (index + 0.5)) / count));
}

/** The Chebyshev series of samples at the nodes, cut after `degree`, as coefficients of 1, u, u², … */
export function interpolate(samples: readonly number[], degree = samples.length - 1): number[] {
  const count = samples.length;
  const powers = new Array<number>(degree + 1).fill(0);
  let [before, current]: number[][] = [[0, 1], [1]];
  for (let order = 0; order <= degree; order++) {
    const weights = samples.map((value, index) => value * Math.cos((Math.PI * order * (index + 0.5)) / count));
    const amount = (weights.reduce((sum, value) => sum + value, 0) * (order === 0 ? 1 : 2)) / count;
    for (let power = 0; power <= order; power++) powers[power] += amount * current[power];
    [before, current] = [current, [0, ...current].map((value, power) => 2 * value - (before[power] ?? 0))];
  }
  return powers;
}

export function polynomialAt(coefficients: readonly number[], u: number): number {
  let sum = 0;
  for (let power = coefficients.length - 1; power >= 0; power--) sum = sum * u + coefficients[power];
  return sum;
}
