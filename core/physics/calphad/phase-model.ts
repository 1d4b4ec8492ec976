import { InputError } from '#core/errors.ts';
import { formatNumber } from '#core/language/text/numbers.ts';
import {
  atomsOf,
  type Database,
  GAS_CONSTANT,
  named,
  type Parameter,
  parameterLabel,
  type Phase,
  placeOf,
} from './database.ts';
import { ENERGY_KINDS, isEnergyKind } from './kinds.ts';
import { addMagneticJet, magneticEnergy } from './magnetism.ts';
import { combine, type Factor, Jet, Polynomial, productValue } from './polynomial.ts';
import { requirePhase } from './subsystem.ts';
import { coefficientsAt, type FractionOf, joinTerms, type Terms, termsOf } from './terms.ts';

/** One for each quantity that is mixed over the sublattices. */
type Sums<T> = Record<'gibbs' | 'curie' | 'moment', T>;

/** One site fraction. */
export interface Site {
  sublattice: number;
  constituent: string;
  /** The sites of its sublattice in a formula unit. */
  multiplicity: number;
  /** Moles of each element, and of all atoms, in a formula unit when the fraction is one. */
  amounts: number[];
  atoms: number;
}

/** The Gibbs energy of a formula unit at one temperature, as a function of the site fractions. */
export interface Energy {
  temperature: number;
  coefficients: Sums<Float64Array>;
  value(y: ArrayLike<number>): number;
  /** The result is overwritten by the next call. The fractions must be above zero. */
  jet(y: ArrayLike<number>): Jet;
}

function refuseUnmodelled(database: Database, phase: Phase): void {
  const refuse = (place: string, cause: string): InputError => new InputError(place, cause, 'Leave the phase out.');
  const place = placeOf(phase, phase.name);
  const foreign = phase.parameters.find(({ kind }) => isEnergyKind(kind) && !ENERGY_KINDS.includes(kind));
  if (foreign) {
    const cause = `Parameters of kind ${foreign.kind} are not modelled.`;
    throw refuse(placeOf(foreign, parameterLabel(phase.name, foreign)), cause);
  }
  for (const name of phase.sublattices.flatMap(({ constituents }) => constituents)) {
    const species = named(database.species, name);
    if (species?.defect) throw refuse(placeOf(species, name), species.defect);
    if (species?.charge) throw refuse(place, `Charged constituents, such as ${name}, are not modelled.`);
  }
  if (phase.magnetic && !(phase.magnetic.antiferromagnetic < 0)) {
    throw refuse(place, "Xiong's magnetic model (MAGNETIC 0) is not modelled.");
  }
}

/** How many leading sublattices of an ordered phase merge into the first of its disordered part. */
function orderingSublattices(phase: Phase, disordered: Phase): number {
  const count = phase.sublattices.length - disordered.sublattices.length + 1;
  const sites = phase.sublattices.map((sublattice) => sublattice.sites);
  const merged = [sites.slice(0, count).reduce((sum, share) => sum + share, 0), ...sites.slice(count)];
  const matches = count > 1 && disordered.sublattices.every((own, index) => Math.abs(own.sites - merged[index]) < 1e-4);
  if (matches && !disordered.disorderedPart) return count;
  const cause = `Its sublattices do not merge into those of its disordered part, ${disordered.name}.`;
  throw new InputError(placeOf(phase, phase.name), cause, 'Correct the site ratios, or leave the phase out.');
}

/** A phase in the compound-energy formalism, for any number of elements. */
export class PhaseModel {
  readonly phase: Phase;
  readonly disordered: Phase | undefined;
  readonly sites: Site[];
  /** The indices of the site fractions of each sublattice. */
  readonly sublattices: number[][];
  readonly magnetic: Phase['magnetic'];
  readonly terms: Sums<Terms>;
  private readonly database: Database;
  private readonly ordering: number;
  private readonly sums: Sums<Polynomial>;
  private readonly jets: Sums<Jet>;

  /** Throws an InputError where the phase is faulty, for these elements, or uses what is not modelled. */
  constructor(database: Database, name: string, elements: readonly string[]) {
    const phase = (this.phase = requirePhase(database, name, elements));
    this.database = database;
    this.disordered = phase.disorderedPart ? requirePhase(database, phase.disorderedPart, elements) : undefined;
    for (const part of [phase, this.disordered]) if (part) refuseUnmodelled(database, part);
    this.ordering = this.disordered ? orderingSublattices(phase, this.disordered) : 0;
    this.sites = phase.sublattices.flatMap(({ sites, constituents }, sublattice) =>
      constituents.toSorted().map((constituent) => {
        const amounts = elements.map((element) => sites * (atomsOf(database, constituent)?.[element] ?? 0));
        return { sublattice, constituent, multiplicity: sites, amounts, atoms: amounts.reduce((a, b) => a + b) };
      }),
    );
    this.sublattices = phase.sublattices.map((_, index) =>
      [...this.sites.keys()].filter((site) => this.sites[site].sublattice === index),
    );
    const magnetic = phase.magnetic ?? this.disordered?.magnetic;
    const [gibbs, curie, moment] = ENERGY_KINDS.map((wanted) =>
      this.sumOf(({ kind }) => kind === wanted && (kind === 'G' || magnetic !== undefined)),
    );
    if (gibbs.products.length === 0) {
      const cause = `The phase has no Gibbs energy for ${elements.join(' and ')}.`;
      throw new InputError(placeOf(phase, name), cause, 'Use a database that has one, or leave the phase out.');
    }
    this.magnetic = curie.products.length > 0 && moment.products.length > 0 ? magnetic : undefined;
    this.terms = { gibbs, curie, moment };
    const sum = ({ products }: Terms): Polynomial => new Polynomial(products);
    this.sums = { gibbs: sum(gibbs), curie: sum(curie), moment: sum(moment) };
    const size = this.sites.length;
    this.jets = { gibbs: new Jet(size), curie: new Jet(size), moment: new Jet(size) };
  }

  /** The chosen parameters, mixed. With a disordered part D, that is D(x) + O(y) − O(y = x). */
  sumOf(select: (parameter: Parameter) => boolean): Terms {
    const { database, phase, disordered, ordering } = this;
    const own = termsOf(database, phase, select, this.fraction);
    if (!disordered) return own;
    const merged: FractionOf = (index, name) => (index ? this.fraction(index + ordering - 1, name) : this.mean(name));
    const levelled: FractionOf = (index, name) => (index < ordering ? this.mean(name) : this.fraction(index, name));
    return joinTerms(
      termsOf(database, disordered, select, merged),
      own,
      termsOf(database, phase, select, levelled, -1),
    );
  }

  /** The name of the disordered part where the fractions show no order; else the phase's own. */
  nameAt(y: ArrayLike<number>): string {
    const ordered = this.sites.some(
      ({ sublattice, constituent }, index) =>
        sublattice < this.ordering && Math.abs(y[index] - productValue([this.mean(constituent)], y)) > 1e-3,
    );
    return this.disordered && !ordered ? this.disordered.name : this.phase.name;
  }

  /** Moles of atoms in a formula unit. */
  atoms(y: ArrayLike<number>): number {
    let sum = 0;
    for (let index = 0; index < this.sites.length; index++) sum += this.sites[index].atoms * y[index];
    return sum;
  }

  moleFraction(y: ArrayLike<number>, element: number): number {
    let sum = 0;
    for (let index = 0; index < this.sites.length; index++) sum += this.sites[index].amounts[element] * y[index];
    return sum / this.atoms(y);
  }

  /** Σ a y ln y. */
  mixing(y: ArrayLike<number>): number {
    let sum = 0;
    for (let i = 0; i < this.sites.length; i++) if (y[i] > 0) sum += this.sites[i].multiplicity * y[i] * Math.log(y[i]);
    return sum;
  }

  at(temperature: number): Energy {
    const { terms, sums, magnetic, jets, sites } = this;
    const thermal = GAS_CONSTANT * temperature;
    const [gibbs, curie, moment] = [terms.gibbs, terms.curie, terms.moment].map((sum) => {
      const values = coefficientsAt(sum, temperature);
      if (values.every(Number.isFinite)) return values;
      const cause = `A parameter has no finite value at ${formatNumber(temperature, 6)} K.`;
      throw new InputError(placeOf(this.phase, this.phase.name), cause, 'Check its logarithms, powers and divisions.');
    });
    const value = (y: ArrayLike<number>): number => {
      const chemical = sums.gibbs.value(gibbs, y) + thermal * this.mixing(y);
      if (!magnetic) return chemical;
      const [tc, beta] = [sums.curie.value(curie, y), sums.moment.value(moment, y)];
      return chemical + thermal * magneticEnergy(magnetic, temperature, tc, beta);
    };
    const jet = (y: ArrayLike<number>): Jet => {
      const total = jets.gibbs;
      sums.gibbs.jet(gibbs, y, total);
      for (let index = 0; index < sites.length; index++) {
        const weight = thermal * sites[index].multiplicity;
        const log = Math.log(y[index]);
        total.value += weight * y[index] * log;
        total.gradient[index] += weight * (log + 1);
        total.hessian[index * (sites.length + 1)] += weight / y[index];
      }
      if (magnetic) {
        sums.curie.jet(curie, y, jets.curie);
        sums.moment.jet(moment, y, jets.moment);
        addMagneticJet(magnetic, temperature, jets, thermal, total);
      }
      return total;
    };
    return { temperature, coefficients: { gibbs, curie, moment }, value, jet };
  }

  private readonly fraction = (sublattice: number, constituent: string): Factor => {
    const indices = this.sublattices[sublattice].filter((index) => this.sites[index].constituent === constituent);
    return { constant: 0, indices, weights: indices.map(() => 1), power: 1 };
  };

  private mean(constituent: string): Factor {
    const merging = this.phase.sublattices.slice(0, this.ordering);
    const total = merging.reduce((sum, { sites }) => sum + sites, 0);
    return combine(merging.map(({ sites }, index) => [sites / total, this.fraction(index, constituent)]));
  }
}
