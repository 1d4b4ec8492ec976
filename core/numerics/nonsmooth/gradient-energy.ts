import type { NodalElements } from '../elements/nodal.ts';
import type { Anisotropy } from '../functions/anisotropy.ts';
import { type Pattern, placesIn } from '../linear/sparse.ts';
import { EnergyAlongLine, STRIDE } from './energy-along-line.ts';
import { NodeSet } from './node-set.ts';

/** G(u) = κ Σ |T| γ(∇u)²/2, with the anisotropy as it is. */
export class GradientEnergy {
  private readonly line: EnergyAlongLine;
  private readonly elements: NodalElements;
  private readonly anisotropy: Anisotropy;
  private readonly kappa: number;
  /** For each node, its cells: four times the cell, plus the corner that the node is. */
  private readonly around: Pattern;
  /** The cells about the nodes of the last `addDerivatives`. */
  private readonly touched: NodeSet;
  private readonly gradient = new Float64Array(3);

  constructor(elements: NodalElements, anisotropy: Anisotropy, kappa: number) {
    [this.elements, this.anisotropy, this.kappa] = [elements, anisotropy, kappa];
    this.line = new EnergyAlongLine(anisotropy);
    const { cells, corners } = elements.mesh;
    const { starts, columns } = placesIn(cells, elements.size);
    this.around = { starts, columns: columns.map((place) => 4 * Math.floor(place / corners) + (place % corners)) };
    this.touched = new NodeSet(elements.cellCount);
  }

  valueAt(u: Float64Array): number {
    const { elements } = this;
    let sum = 0;
    for (let cell = 0; cell < elements.cellCount; cell++) {
      if (!elements.isConstantIn(cell, u)) sum += this.weightOf(cell) * this.evaluate(cell, u) ** 2;
    }
    return sum / 2;
  }

  /** Takes ∇G(u) from a vector. */
  subtractSlopes(u: Float64Array, target: Float64Array): void {
    const { elements } = this;
    for (let cell = 0; cell < elements.cellCount; cell++) {
      if (elements.isConstantIn(cell, u)) continue;
      this.evaluate(cell, u);
      this.subtractSlopesIn(cell, target);
    }
  }

  /** Takes ∇G(u) from `residual` and adds its Hessian to `matrix`, for the given nodes. Other entries of `residual` are spoilt. */
  addDerivatives(
    u: Float64Array,
    { members, count, has }: NodeSet,
    residual: Float64Array,
    matrix: Float64Array,
  ): void {
    const { touched, around } = this;
    const { gradients: g, slots, shapes } = this.elements;
    const { cells, corners } = this.elements.mesh;
    const { jet } = this.anisotropy;
    touched.clear();
    for (let index = 0; index < count; index++) {
      for (let at = around.starts[members[index]]; at < around.starts[members[index] + 1]; at++)
        touched.add(around.columns[at] >> 2);
    }
    for (let index = 0; index < touched.count; index++) {
      const cell = touched.members[index];
      const weight = this.weightOf(cell);
      const first = 3 * corners * shapes[cell];
      this.evaluate(cell, u);
      this.subtractSlopesIn(cell, residual);
      for (let i = 0, a = first; i < corners; i++, a += 3) {
        if (!has[cells[cell * corners + i]]) continue;
        const x = weight * (jet[3] * g[a] + jet[4] * g[a + 1] + jet[5] * g[a + 2]);
        const y = weight * (jet[4] * g[a] + jet[6] * g[a + 1] + jet[7] * g[a + 2]);
        const z = weight * (jet[5] * g[a] + jet[7] * g[a + 1] + jet[8] * g[a + 2]);
        for (let j = 0, b = first; j < corners; j++, b += 3) {
          if (has[cells[cell * corners + j]])
            matrix[slots[(cell * corners + i) * corners + j]] += x * g[b] + y * g[b + 1] + z * g[b + 2];
        }
      }
    }
  }

  /** Makes `line` the energy as one node moves. */
  alongNode(node: number, u: Float64Array): EnergyAlongLine {
    const { elements, line, around } = this;
    const { gradients, shapes } = elements;
    const { corners } = elements.mesh;
    line.resize(around.starts[node + 1] - around.starts[node]);
    const { numbers } = line;
    for (let slot = around.starts[node], at = 0; slot < around.starts[node + 1]; slot++, at += STRIDE) {
      const cell = around.columns[slot] >> 2;
      const own = 3 * (corners * shapes[cell] + (around.columns[slot] & 3));
      elements.gradientIn(cell, u, numbers, at);
      numbers[at + 3] = gradients[own];
      numbers[at + 4] = gradients[own + 1];
      numbers[at + 5] = gradients[own + 2];
      numbers[at + 6] = this.weightOf(cell);
    }
    return line;
  }

  /** Makes `line` the energy along a direction that is zero but at the nodes of the last `addDerivatives`. */
  along(direction: Float64Array, u: Float64Array): EnergyAlongLine {
    const { elements, line, touched } = this;
    line.resize(touched.count);
    for (let index = 0, at = 0; index < touched.count; index++, at += STRIDE) {
      elements.gradientIn(touched.members[index], u, line.numbers, at);
      elements.gradientIn(touched.members[index], direction, line.numbers, at + 3);
      line.numbers[at + 6] = this.weightOf(touched.members[index]);
    }
    return line;
  }

  private weightOf(cell: number): number {
    return this.kappa * this.elements.measures[this.elements.shapes[cell]];
  }

  private evaluate(cell: number, u: Float64Array): number {
    const { gradient } = this;
    this.elements.gradientIn(cell, u, gradient);
    return this.anisotropy.at(gradient[0], gradient[1], gradient[2]);
  }

  private subtractSlopesIn(cell: number, target: Float64Array): void {
    const { gradients: g, shapes, mesh } = this.elements;
    const { jet } = this.anisotropy;
    const weight = this.weightOf(cell);
    for (let k = 0, a = 3 * mesh.corners * shapes[cell]; k < mesh.corners; k++, a += 3)
      target[mesh.cells[cell * mesh.corners + k]] -= weight * (jet[0] * g[a] + jet[1] * g[a + 1] + jet[2] * g[a + 2]);
  }
}
