import { addScaled, dot } from './vectors.ts';

const MOST_STEPS = 120;

/** Of a symmetric tridiagonal matrix, by bisection on the signs of its pivots. */
function largestOfTridiagonal(diagonal: readonly number[], beside: readonly number[]): number {
  let low = Math.max(...diagonal);
  let high = low + 2 * Math.max(0, ...beside);
  for (let round = 0; round < 60; round++) {
    const middle = (low + high) / 2;
    let pivot = 1;
    for (let index = 0; index < diagonal.length && pivot > 0; index++)
      pivot = middle - diagonal[index] - (beside[index - 1] ?? 0) ** 2 / pivot;
    if (pivot > 0) high = middle;
    else low = middle;
  }
  return high;
}

/**
 * The largest eigenvalue of an operator that is self-adjoint in the product ⟨a, b⟩ = weigh(a)·b, by Lanczos's method
 * with full orthogonalisation. It ends when five more steps have moved the value by less than `tolerance` of it.
 */
export function largestEigenvalue(
  apply: (x: Float64Array) => Float64Array,
  weigh: (x: Float64Array) => Float64Array,
  start: Float64Array,
  tolerance: number,
): number {
  const basis: { vector: Float64Array; weighed: Float64Array }[] = [];
  const [diagonal, beside, estimates]: number[][] = [[], [], []];
  for (let next = start; basis.length < MOST_STEPS;) {
    const weighed = weigh(next);
    const length = Math.sqrt(dot(weighed, next));
    if (basis.length > 0 && !(length > 1e-10 * Math.abs(diagonal[0]))) break;
    if (basis.length > 0) beside.push(length);
    basis.push({ vector: next.map((entry) => entry / length), weighed: weighed.map((entry) => entry / length) });
    next = apply(basis.at(-1)!.vector);
    diagonal.push(dot(basis.at(-1)!.weighed, next));
    for (const earlier of basis.toReversed()) addScaled(next, -dot(earlier.weighed, next), earlier.vector);
    estimates.push(largestOfTridiagonal(diagonal, beside));
    if (Math.abs(estimates.at(-1)! / estimates.at(-6)! - 1) < tolerance) break;
  }
  return estimates.at(-1)!;
}
