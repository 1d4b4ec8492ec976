import { InputError } from '#core/errors.ts';
import { formatNumber } from '#core/language/text/numbers.ts';
import type { NodalElements } from '#core/numerics/elements/nodal.ts';
import { parallelTransport } from '../equations.ts';
import type { Problem } from '../problem.ts';

/**
 * The interface energy on a mesh, and Barrett, Garcke and Nürnberg's linearisation of it, B(q) = γ(q) Σ Gₗ/γₗ(q). That
 * form lies above the energy, which is what makes any step stable. `Ellipsoids` cannot serve here: B needs each γₗ,
 * and the axes may differ from cell to cell.
 */
export class LinearisedEllipsoids {
  /** The least of the energy's factor over the mesh. */
  readonly leastFactor: number = Infinity;
  private readonly elements: NodalElements;
  private readonly rounds: Float64Array;
  /** For each cell and term, the term's axis times the gradient of each corner's hat function. */
  private readonly projections: Float64Array;
  /** Each cell's area times the square of the energy's factor there. */
  private readonly weights: Float64Array;
  /** The matrix for a constant field, where B = L Σ Gₗ. */
  private readonly atRest: Float64Array;
  /** γₗ in the last cell measured, and the factors of Gₗ to assemble. */
  private readonly parts: Float64Array;
  private readonly shares: Float64Array;
  private readonly gradient = new Float64Array(3);

  constructor(elements: NodalElements, { anisotropy: { terms }, isCarried, ball, factor }: Problem) {
    const { cellCount, gradients: g, measures } = elements;
    const { cells, points } = elements.mesh;
    this.elements = elements;
    this.rounds = Float64Array.from(terms, ({ round }) => round);
    this.projections = new Float64Array(3 * terms.length * cellCount);
    this.weights = new Float64Array(cellCount);
    [this.parts, this.shares] = [new Float64Array(terms.length), new Float64Array(terms.length).fill(terms.length)];
    this.atRest = new Float64Array(elements.mass.length);
    const place = [0, 0, 0];
    for (let cell = 0, at = 0; cell < cellCount; cell++) {
      const [a, b, c] = [3 * cells[3 * cell], 3 * cells[3 * cell + 1], 3 * cells[3 * cell + 2]];
      for (let axis = 0; axis < 3; axis++) place[axis] = (points[a + axis] + points[b + axis] + points[c + axis]) / 3;
      const scale = factor(place[0], place[1], place[2]);
      if (!(scale > 0 && scale < Infinity)) {
        const cause = `It is ${formatNumber(scale)} at (${place.map((part) => formatNumber(part, 3)).join(', ')}).`;
        throw new InputError('variation.factor', cause, 'Give a formula that is positive all over the surface.');
      }
      this.leastFactor = Math.min(this.leastFactor, scale);
      this.weights[cell] = measures[cell] * scale * scale;
      if (isCarried) {
        for (let axis = 0; axis < 3; axis++) place[axis] -= ball!.centre[axis];
        const length = Math.sqrt(place[0] ** 2 + place[1] ** 2 + place[2] ** 2);
        for (let axis = 0; axis < 3; axis++) place[axis] /= length;
      }
      for (const { axis } of terms) {
        const d = isCarried ? parallelTransport(axis, place) : axis;
        for (let k = 9 * cell; k < 9 * cell + 9; k += 3)
          this.projections[at++] = d[0] * g[k] + d[1] * g[k + 1] + d[2] * g[k + 2];
      }
      this.addCell(cell, this.atRest);
    }
  }

  /** ∫ γ(∇φ)²/2. */
  energyOf(phi: Float64Array): number {
    let sum = 0;
    for (let cell = 0; cell < this.weights.length; cell++) sum += this.weights[cell] * this.measure(cell, phi) ** 2;
    return sum / 2;
  }

  /** ∫ B(∇φ) ∇λᵢ·∇λⱼ. */
  matrixAt(phi: Float64Array): Float64Array {
    const { parts, shares } = this;
    const matrix = this.atRest.slice();
    for (let cell = 0; parts.length > 1 && cell < this.weights.length; cell++) {
      const gamma = this.measure(cell, phi);
      // The squares of so small a gradient are near underflow.
      if (!(gamma > 1e-100)) continue;
      // The matrix holds L Σ Gₗ already.
      for (let term = 0; term < parts.length; term++) shares[term] = gamma / parts[term] - parts.length;
      this.addCell(cell, matrix);
    }
    return matrix;
  }

  /** γ(∇φ) in a cell, but for the factor. */
  private measure(cell: number, phi: Float64Array): number {
    const { elements, rounds, projections, parts, gradient } = this;
    if (elements.isConstantIn(cell, phi)) return 0;
    const { cells } = elements.mesh;
    elements.gradientIn(cell, phi, gradient);
    const square = gradient[0] ** 2 + gradient[1] ** 2 + gradient[2] ** 2;
    const toSecond = phi[cells[3 * cell + 1]] - phi[cells[3 * cell]];
    const toThird = phi[cells[3 * cell + 2]] - phi[cells[3 * cell]];
    let gamma = 0;
    for (let term = 0, at = 3 * parts.length * cell; term < parts.length; term++, at += 3) {
      const along = toSecond * projections[at + 1] + toThird * projections[at + 2];
      parts[term] = Math.sqrt(rounds[term] * square + along * along);
      gamma += parts[term];
    }
    return gamma;
  }

  private addCell(cell: number, matrix: Float64Array): void {
    const { rounds, projections, shares } = this;
    const { gradients: g, slots } = this.elements;
    let round = 0;
    for (let term = 0; term < shares.length; term++) round += shares[term] * rounds[term];
    for (let i = 0; i < 3; i++) {
      for (let j = 0; j <= i; j++) {
        const a = 9 * cell + 3 * i;
        const b = 9 * cell + 3 * j;
        let sum = round * (g[a] * g[b] + g[a + 1] * g[b + 1] + g[a + 2] * g[b + 2]);
        for (let term = 0, at = 3 * shares.length * cell; term < shares.length; term++, at += 3)
          sum += shares[term] * projections[at + i] * projections[at + j];
        matrix[slots[a + j]] += this.weights[cell] * sum;
        if (j < i) matrix[slots[b + i]] += this.weights[cell] * sum;
      }
    }
  }
}
