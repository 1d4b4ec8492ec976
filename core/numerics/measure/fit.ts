import { Matrix, solve } from 'ml-matrix';

/** The least-squares coefficients of the given powers of x. NaN if there are too few points. */
export function fitPowers(x: readonly number[], y: readonly number[], powers: readonly number[]): number[] {
  if (new Set(x).size < powers.length) return powers.map(() => NaN);
  const scale = x.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
  const design = new Matrix(x.map((value) => powers.map((power) => (value / scale) ** power)));
  const coefficients = solve(design, Matrix.columnVector([...y]), true).to1DArray();
  return coefficients.map((coefficient, term) => coefficient / scale ** powers[term]);
}

export function meanOf(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/** Of a sample; NaN for fewer than two values. */
export function deviationOf(values: readonly number[]): number {
  const mean = meanOf(values);
  const squares = values.reduce((sum, value) => sum + (value - mean) ** 2, 0);
  return values.length > 1 ? Math.sqrt(squares / (values.length - 1)) : NaN;
}

export function gapsOf(positions: readonly number[]): number[] {
  return positions.slice(1).map((position, index) => Math.abs(position - positions[index]));
}

/** y = factor × x^exponent by least squares on the logarithms, with the exponent's standard error. */
export function fitPowerLaw(x: number[], y: number[]): { factor: number; exponent: number; error: number } {
  const [logX, logY] = [x.map(Math.log), y.map(Math.log)];
  const [intercept, exponent] = fitPowers(logX, logY, [0, 1]);
  const residuals = logY.map((value, index) => value - intercept - exponent * logX[index]);
  const error = deviationOf(residuals) / deviationOf(logX) / Math.sqrt(x.length - 2);
  return { factor: Math.exp(intercept), exponent, error };
}
