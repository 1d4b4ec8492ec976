/*
 * Wells and Garikipati (2007), Eqs. 18 and 19: the C⁰ interior penalty form, with κ for their λ and f′ for their μ.
 *
 *   a(w, c) = Σ cells  ∫ M ∇w·∇f′(c) + κM Δw Δc + κ (∇w·∇M) Δc
 *           + Σ facets ∫ (α/h) κM ⟦∇w⟧⟦∇c⟧ − ⟦∇w⟧⟨κM Δc⟩ − ⟨κM Δw⟩⟦∇c⟧
 */
import { shapesAt } from '#core/numerics/elements/basis.ts';
import { InteriorPenalty, PER_CELL } from '#core/numerics/elements/interior-penalty.ts';
import type { Space } from '#core/numerics/elements/space.ts';
import type { Pattern } from '#core/numerics/linear/sparse.ts';
import { type Mixture, mobilityTerms } from '../equations.ts';

/** The form, with its Jacobian. */
export class InteriorPenaltyForm {
  readonly pattern: Pattern;
  readonly mass: Float64Array;
  private readonly space: Space;
  private readonly mixture: Mixture;
  private readonly penalty: InteriorPenalty;

  constructor(space: Space, mixture: Mixture, penalty: number) {
    this.space = space;
    this.mixture = mixture;
    this.penalty = new InteriorPenalty(space, penalty);
    this.pattern = this.penalty.pattern;
    this.mass = this.penalty.widened(space.mass);
  }

  at(c: Float64Array): { form: Float64Array; jacobian: Float64Array } {
    const [form, jacobian] = [new Float64Array(c.length), new Float64Array(this.mass.length)];
    this.addCells(c, form, jacobian);
    this.penalty.addFacets(c, this.mixture.kappa, (u) => mobilityTerms(this.mixture.mobility, u), form, jacobian);
    return { form, jacobian };
  }

  private addCells(c: Float64Array, form: Float64Array, jacobian: Float64Array): void {
    const { space, mixture } = this;
    const { laplacians, cellSlots } = this.penalty;
    const { potential, kappa } = mixture;
    const { rule, unknowns, geometry } = space;
    const shapes = Float64Array.from(rule.points.flatMap((point) => shapesAt(2, point)));
    const slopes = rule.points.map((point) => space.slopesAt(point));
    const [g, local] = [new Float64Array(3 * PER_CELL), new Float64Array(PER_CELL * PER_CELL)];
    for (let cell = 0, start = 0; start < unknowns.length; cell++, start += PER_CELL) {
      for (let q = 0, shape = 0; q < slopes.length; q++, shape += PER_CELL) {
        space.gradientsIn(cell, slopes[q], g);
        let u = 0;
        let ux = 0;
        let uy = 0;
        let lap = 0;
        for (let k = 0; k < PER_CELL; k++) {
          const value = c[unknowns[start + k]];
          u += value * shapes[shape + k];
          ux += value * g[3 * k];
          uy += value * g[3 * k + 1];
          lap += value * laplacians[start + k];
        }
        const weight = rule.weights[q] * geometry.measures[cell];
        const terms = mobilityTerms(mixture.mobility, u);
        const m = weight * terms[0];
        const dm = weight * terms[1];
        const ddm = weight * terms[2];
        const curvature = potential.at(u, 2);
        const spread = m * curvature + kappa * dm * lap;
        const spreadSlope = dm * curvature + m * potential.at(u, 3) + kappa * ddm * lap;
        for (let i = 0, entry = 0; i < PER_CELL; i++) {
          const along = g[3 * i] * ux + g[3 * i + 1] * uy;
          const bending = kappa * laplacians[start + i];
          form[unknowns[start + i]] += spread * along + m * bending * lap;
          const byValue = spreadSlope * along + dm * bending * lap;
          const byX = spread * g[3 * i];
          const byY = spread * g[3 * i + 1];
          const byLaplacian = m * bending + kappa * dm * along;
          for (let j = 0; j < PER_CELL; j++)
            local[entry++] +=
              byValue * shapes[shape + j] + byX * g[3 * j] + byY * g[3 * j + 1] + byLaplacian * laplacians[start + j];
        }
      }
      for (let entry = 0; entry < local.length; entry++) {
        jacobian[cellSlots[start * PER_CELL + entry]] += local[entry];
        local[entry] = 0;
      }
    }
  }
}
