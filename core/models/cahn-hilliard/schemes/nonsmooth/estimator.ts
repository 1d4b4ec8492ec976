import { sumOf } from '#core/numerics/linear/vectors.ts';
import type { Edges } from '#core/numerics/mesh/mesh.ts';
import { EnergyAlongLine, STRIDE } from '#core/numerics/nonsmooth/energy-along-line.ts';
import type { Unknowns } from '#core/numerics/nonsmooth/schur-newton.ts';
import type { SplitProblem } from '../../nonsmooth.ts';
import type { TransferredField } from './mesh-transfer.ts';
import type { UnmixingStep } from './step.ts';

/** The edges that are refined hold this share of the squared estimate, as in Gräser's runs. */
const MARKED_SHARE = 0.64;

export interface Estimate {
  /** η² of each edge. */
  squares: Float64Array;
  /** √Ση², and the norm of the solution in which it is measured: ‖u‖² = κ‖∇u‖², ‖w‖² = MΔt‖∇w‖². */
  error: number;
  norm: number;
}

/**
 * Gräser's hierarchical estimator (§6.1). For each edge it solves the time step for two unknowns: the additions to u and w of
 * the hat function λ that the middle of the edge would have on the mesh cut into four.
 */
export function estimateOf(
  { split, timeStep, settings }: SplitProblem,
  { elements, well }: UnmixingStep,
  { count, ends, opposite, ofCell }: Edges,
  { u, w }: Unknowns,
  old: TransferredField,
): Estimate {
  const { gradients: g, measures, mesh } = elements;
  const reach = split.mobility * timeStep;
  const line = new EnergyAlongLine(split.anisotropy);
  const [oldMiddles, squares] = [new Float64Array(count), new Float64Array(count)];
  for (let edge = 0; edge < count; edge++) oldMiddles[edge] = old.between(ends[2 * edge], ends[2 * edge + 1]);
  const slopeOfW = new Float64Array(3);
  for (let edge = 0; edge < count; edge++) {
    const sides = opposite[2 * edge + 1] < 0 ? 1 : 2;
    line.resize(3 * sides);
    const { numbers } = line;
    // ∫λ, ‖∇λ‖², the integrals of u°, u and w against λ, and that of ∇w against ∇λ.
    let [volume, stiffness, ofOld, ofU, ofW, flux] = [0, 0, 0, 0, 0, 0];
    for (let side = 0, at = 0; side < sides; side++) {
      const apex = opposite[2 * edge + side];
      const cell = Math.floor(apex / 3);
      const area = measures[cell];
      elements.gradientIn(cell, w, slopeOfW);
      // λ lives on three quarters of the cell. Its gradient there is ±2 times that of one corner's hat function.
      for (let corner = 3 * cell; corner < 3 * cell + 3; corner++, at += STRIDE) {
        const isApex = corner === apex;
        const vertex = mesh.cells[corner];
        elements.gradientIn(cell, u, numbers, at);
        for (let axis = 0; axis < 3; axis++) {
          const slope = (isApex ? -2 : 2) * g[3 * corner + axis];
          numbers[at + 3 + axis] = slope;
          stiffness += (area / 4) * slope * slope;
          flux += (area / 4) * slope * slopeOfW[axis];
        }
        numbers[at + 6] = (split.kappa * area) / 4;
        // Exact integrals, from the mass matrices of the quarters.
        ofOld += (area / 48) * (isApex ? 6 * oldMiddles[edge] : 2 * oldMiddles[ofCell[corner]] + old.values[vertex]);
        ofU += (area / 48) * (isApex ? 2 : 5) * u[vertex];
        ofW += (area / 48) * (isApex ? 2 : 5) * w[vertex];
      }
      volume += area / 4;
    }
    const [b, c] = [-volume / 2, reach * stiffness];
    const imbalance = ofU - ofOld + reach * flux;
    const start = (u[ends[2 * edge]] + u[ends[2 * edge + 1]]) / 2;
    const { fullyImplicit } = settings.method;
    const slope = -(fullyImplicit ? ofU : ofOld) - ofW - (b * imbalance) / c;
    const moveOfU = line.settle(start, slope, (b * b) / c + (fullyImplicit ? b : 0), well, volume, true) - start;
    squares[edge] = split.kappa * stiffness * moveOfU ** 2 + (b * moveOfU - imbalance) ** 2 / c;
  }
  const norm =
    split.kappa * elements.squareIn(elements.stiffness, u) + reach * elements.squareIn(elements.stiffness, w);
  return { squares, error: Math.sqrt(sumOf(squares)), norm: Math.sqrt(Math.abs(norm)) };
}

/** The least η² among the largest ones that together hold the marked share. */
export function markingThreshold(squares: Float64Array): number {
  const sorted = squares.toSorted();
  let left = MARKED_SHARE * sumOf(sorted);
  let index = sorted.length;
  while (left > 0 && index > 0) left -= sorted[--index];
  return sorted[index] ?? Infinity;
}
