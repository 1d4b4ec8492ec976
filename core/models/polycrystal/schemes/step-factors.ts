import { combined, type Pattern } from '#core/numerics/linear/sparse.ts';
import { SparseLu } from '#core/numerics/linear/sparse-lu.ts';

/** Empirical: the ratio between the steps that are factored, and how many factors are kept. */
const [RATIO, KEPT] = [4, 3];

/**
 * Factors of M/τ + A for a few steps τ, which precondition all steps near them. An incomplete factor breaks down on a
 * fourth-order term. The choice depends on τ alone, so a resumed run repeats an unbroken one.
 */
export function stepFactors(
  pattern: Pattern,
  mass: Float64Array,
  stiffness: Float64Array,
  longest: number,
): (step: number) => SparseLu {
  /** By level, the least recently used first. */
  const kept = new Map<number, SparseLu>();
  const factor = (level: number): SparseLu => {
    if (kept.size === KEPT) kept.delete([...kept.keys()][0]);
    return new SparseLu(pattern).factor([[combined(RATIO ** level / longest, mass, 1, stiffness)]]);
  };
  return (step) => {
    const level = Math.round(Math.log(longest / step) / Math.log(RATIO));
    const factors = kept.get(level) ?? factor(level);
    kept.delete(level);
    kept.set(level, factors);
    return factors;
  };
}
