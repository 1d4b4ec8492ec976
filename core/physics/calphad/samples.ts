import { GAS_CONSTANT } from './database.ts';
import { magneticEnergy } from './magnetism.ts';
import type { Energy, PhaseModel } from './phase-model.ts';
import { productValue } from './polynomial.ts';
import type { Terms } from './terms.ts';

const LINE_STEPS = 100;
const DILUTE = [1e-6, 1e-5, 1e-4, 3e-4, 1e-3, 2e-3, 4e-3, 7e-3];
const GRID_BUDGET = 700;

/** Every way to share `steps` equal parts among `count` constituents. */
function shares(count: number, steps: number): number[][] {
  if (count === 1) return [[steps]];
  return Array.from({ length: steps + 1 }, (_, first) =>
    shares(count - 1, steps - first).map((rest) => [first, ...rest]),
  ).flat();
}

function gridSize(counts: readonly number[], steps: number): number {
  let size = 1;
  for (const count of counts) for (let k = 1; k < count; k++) size *= (steps + k) / k;
  return size;
}

export function endMemberCount(model: PhaseModel): number {
  return model.sublattices.reduce((count, sites) => count * sites.length, 1);
}

function grid(counts: readonly number[]): number[][] {
  const freedom = counts.reduce((sum, count) => sum + count - 1, 0);
  let steps = LINE_STEPS;
  while (steps > 1 && gridSize(counts, steps) > GRID_BUDGET) steps--;
  return counts.reduce<number[][]>(
    (points, count) => {
      const own = shares(count, steps).map((parts) => parts.map((part) => part / steps));
      if (freedom === 1 && count === 2) own.push(...DILUTE.flatMap((y) => [[y, 1 - y] as number[], [1 - y, y]]));
      return points.flatMap((point) => own.map((fractions) => [...point, ...fractions]));
    },
    [[]],
  );
}

/**
 * The fewest atoms that a formula unit may hold. Where every site can be vacant the energy per atom falls without
 * bound as the crystal empties, so such states are left out.
 */
export function leastAtoms({ sublattices, sites }: PhaseModel): number {
  const extreme = (pick: (...values: number[]) => number, group: number[]): number =>
    pick(...group.map((index) => sites[index].atoms));
  if (sublattices.some((group) => extreme(Math.min, group) > 0)) return 0;
  return 0.4 * (sublattices.map((group) => extreme(Math.max, group)).find((atoms) => atoms > 0) ?? 0);
}

/** Fixed site fractions all over a binary phase, in order of x, with all that does not depend on temperature. */
export class Samples {
  readonly y: Float64Array[];
  readonly x: number[];
  private readonly model: PhaseModel;
  private readonly atoms: number[];
  private readonly mixing: number[];
  private readonly products: Record<keyof PhaseModel['terms'], Float64Array[]>;

  constructor(model: PhaseModel) {
    const least = leastAtoms(model);
    this.model = model;
    this.y = grid(model.sublattices.map((sites) => sites.length))
      .filter((y) => model.atoms(y) > least)
      .map((y) => Float64Array.from(y))
      .sort((a, b) => model.moleFraction(a, 1) - model.moleFraction(b, 1));
    this.x = this.y.map((y) => model.moleFraction(y, 1));
    this.atoms = this.y.map((y) => model.atoms(y));
    this.mixing = this.y.map((y) => model.mixing(y));
    const table = ({ products }: Terms): Float64Array[] =>
      products.map((product) => Float64Array.from(this.y.map((y) => productValue(product, y))));
    const { gibbs, curie, moment } = model.terms;
    this.products = { gibbs: table(gibbs), curie: table(curie), moment: table(moment) };
  }

  /** J per mole of atoms. */
  energies({ temperature, coefficients }: Energy): Float64Array {
    const sum = (kind: keyof typeof coefficients): Float64Array => {
      const total = new Float64Array(this.y.length);
      this.products[kind].forEach((column, term) => {
        const coefficient = coefficients[kind][term];
        for (let index = 0; index < total.length; index++) total[index] += coefficient * column[index];
      });
      return total;
    };
    const { magnetic } = this.model;
    const energies = sum('gibbs');
    const [curie, moment] = magnetic ? [sum('curie'), sum('moment')] : [[], []];
    for (let index = 0; index < energies.length; index++) {
      const ordering = magnetic ? magneticEnergy(magnetic, temperature, curie[index], moment[index]) : 0;
      energies[index] += GAS_CONSTANT * temperature * (this.mixing[index] + ordering);
      energies[index] /= this.atoms[index];
    }
    return energies;
  }
}
