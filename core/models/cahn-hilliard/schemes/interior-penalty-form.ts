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
    const shapes = rule.points.map((point) => shapesAt(2, point));
    const slopes = rule.points.map((point) => space.slopesAt(point));
    const g = new Float64Array(3 * PER_CELL);
    for (let cell = 0, start = 0; start < unknowns.length; cell++, start += PER_CELL) {
      for (let q = 0; q < shapes.length; q++) {
        space.gradientsIn(cell, slopes[q], g);
        let [u, ux, uy, lap] = [0, 0, 0, 0];
        for (let k = 0; k < PER_CELL; k++) {
          const value = c[unknowns[start + k]];
          u += value * shapes[q][k];
          ux += value * g[3 * k];
          uy += value * g[3 * k + 1];
          lap += value * laplacians[start + k];
        }
        const weight = rule.weights[q] * geometry.measures[cell];
        const [m, dm, ddm] = mobilityTerms(mixture.mobility, u);
        const spread = m * potential.at(u, 2) + kappa * dm * lap;
        const spreadSlope = dm * potential.at(u, 2) + m * potential.at(u, 3) + kappa * ddm * lap;
        for (let i = 0; i < PER_CELL; i++) {
          const along = g[3 * i] * ux + g[3 * i + 1] * uy;
          const bending = kappa * laplacians[start + i];
          form[unknowns[start + i]] += weight * (spread * along + m * bending * lap);
          for (let j = 0; j < PER_CELL; j++) {
            const byValue = (spreadSlope * along + dm * bending * lap) * shapes[q][j];
            const bySlope = spread * (g[3 * i] * g[3 * j] + g[3 * i + 1] * g[3 * j + 1]);
            jacobian[cellSlots[(start + i) * PER_CELL + j]] +=
              weight * (byValue + bySlope + (m * bending + kappa * dm * along) * laplacians[start + j]);
          }
        }
      }
    }
  }
}
