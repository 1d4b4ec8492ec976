import { SparseLu } from '#core/numerics/linear/sparse-lu.ts';
import { combined, type Pattern } from '#core/numerics/linear/sparse.ts';

const RATIO = 4;
const KEPT = 3;

/**
 * Factors of M/τ + A for a few steps τ, which precondition all steps near them. An incomplete factor breaks down on a
 * fourth-order term. The choice depends on τ alone, so a resumed run repeats an unbroken one.
 */
export class StepFactors {
  private readonly pattern: Pattern;
  private readonly mass: Float64Array;
  private readonly stiffness: Float64Array;
  private readonly longest: number;
  /** By level, the least recently used first. */
  private readonly kept = new Map<number, SparseLu>();

  constructor(pattern: Pattern, mass: Float64Array, stiffness: Float64Array, longest: number) {
    this.pattern = pattern;
    this.mass = mass;
    this.stiffness = stiffness;
    this.longest = longest;
  }

  near(step: number): SparseLu {
    const { kept } = this;
    const level = Math.round(Math.log(this.longest / step) / Math.log(RATIO));
    const factors = kept.get(level) ?? this.factor(level);
    kept.delete(level);
    kept.set(level, factors);
    return factors;
  }

  private factor(level: number): SparseLu {
    const { kept } = this;
    if (kept.size === KEPT) kept.delete([...kept.keys()][0]);
    return new SparseLu(this.pattern).factor([[combined(RATIO ** level / this.longest, this.mass, 1, this.stiffness)]]);
  }
}
