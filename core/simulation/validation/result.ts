export interface Curve {
  label: string;
  /** A `context` curve is someone else's result, which no check is held against. */
  role: 'measured' | 'expected' | 'context';
  x: number[];
  y: number[];
}

export interface ValidationPlot {
  xLabel: string;
  yLabel: string;
  logX?: boolean;
  logY?: boolean;
  curves: Curve[];
}

/** One number held against a published or exact value. */
export interface Check {
  /** Unique within its case. */
  name: string;
  label: string;
  expected: number;
  measured: number;
  /** Absolute. */
  tolerance: number;
  /** `within` by default. The others make `expected` a bound, which may be missed by `tolerance`. */
  relation?: 'within' | 'at-least' | 'at-most';
  plot?: ValidationPlot;
}

export interface ValidationResult extends Omit<Check, 'name'> {
  id: string;
  /** Authors and year. */
  source: string;
  pass: boolean;
}

export function passes({ expected, measured, tolerance, relation = 'within' }: Check): boolean {
  const highEnough = measured >= expected - tolerance;
  const lowEnough = measured <= expected + tolerance;
  return relation === 'at-least' ? highEnough : relation === 'at-most' ? lowEnough : highEnough && lowEnough;
}
