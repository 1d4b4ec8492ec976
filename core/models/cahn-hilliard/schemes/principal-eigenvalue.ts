import { randomSequence } from '#core/language/stencil/noise.ts';
import { mixedBlocks } from '#core/numerics/elements/mixed-system.ts';
import type { Space } from '#core/numerics/elements/space.ts';
import { largestEigenvalue } from '#core/numerics/linear/lanczos.ts';
import { type Blocks, combined, slotOf } from '#core/numerics/linear/sparse.ts';
import { SparseLu } from '#core/numerics/linear/sparse-lu.ts';
import type { Elasticity } from '#core/physics/elasticity/finite-elements.ts';
import type { Mixture } from '../equations.ts';

/** The step is shorter than 1/Λ by this factor at least, which keeps its matrix regular. */
const MARGIN = 1.02;
const TOLERANCE = 1e-6;

/**
 * Bartels and Müller's Λ: the fastest rate at which a perturbation of `u` with no mean can grow, at the greatest
 * mobility. A backward Euler step of the linearised equation multiplies that mode by 1/(1 − τΛ), and is
 * self-adjoint in H⁻¹.
 */
export function principalEigenvalue(space: Space, mixture: Mixture, u: Float64Array, elasticity?: Elasticity): number {
  const { pattern, mass, stiffness, size } = space;
  const { potential, kappa, greatestMobility, growthTime } = mixture;
  // No mode grows faster than 1/growthTime, and elasticity only slows them.
  const length = growthTime / MARGIN;
  const curvature = space.massWith(
    space.atPoints(u).map((value) => potential.at(value, 2) + (elasticity?.clamped ?? 0)),
  );
  const chemical = mixedBlocks(space, { flow: combined(length * greatestMobility, stiffness), kappa, curvature });
  const blocks: Blocks = elasticity
    ? [
        chemical[0],
        [...chemical[1], ...elasticity.coupling.intoPotential.map((matrix) => combined(-1, matrix))],
        ...elasticity.blocks.map((row, axis) => [elasticity.coupling.intoForce[axis], undefined, ...row]),
      ]
    : chemical;
  const stepping = new SparseLu(pattern, blocks.length).factor(blocks);
  // A spring at one vertex makes K regular, and carries no force under a load with no mean.
  const held = stiffness.slice();
  held[slotOf(pattern, 0, 0)] *= 2;
  const poisson = new SparseLu(pattern).factor([[held]]);
  const withoutMean = (q: Float64Array): Float64Array => {
    const mean = space.meanOf(q);
    return q.map((value) => value - mean);
  };
  const step = (q: Float64Array): Float64Array => {
    const rightSide = new Float64Array(blocks.length * size);
    rightSide.set(space.times(mass, withoutMean(q)));
    return withoutMean(stepping.solve(rightSide).subarray(0, size));
  };
  const weigh = (q: Float64Array): Float64Array =>
    space.times(mass, withoutMean(poisson.solve(space.times(mass, withoutMean(q)))));
  const factor = largestEigenvalue(step, weigh, withoutMean(u.map(randomSequence(0))), TOLERANCE);
  return (1 - 1 / factor) / length;
}
