/** A value with its gradient and its Hessian, by rows. */
export class Jet {
  value = 0;
  readonly size: number;
  readonly gradient: Float64Array;
  readonly hessian: Float64Array;

  constructor(size: number) {
    this.size = size;
    this.gradient = new Float64Array(size);
    this.hessian = new Float64Array(size * size);
  }
}

/** (constant + Σ weight · y[index]) ^ power. */
export interface Factor {
  constant: number;
  indices: number[];
  weights: number[];
  power: number;
}

/** Every term of the compound-energy formalism is a coefficient times such a product. */
export type Product = Factor[];

/** The factor Σ weight · part + constant, of parts whose power is one. */
export function combine(parts: readonly (readonly [number, Factor])[], constant = 0, power = 1): Factor {
  return {
    constant,
    indices: parts.flatMap(([, part]) => part.indices),
    weights: parts.flatMap(([weight, part]) => part.weights.map((own) => own * weight)),
    power,
  };
}

function baseOf({ constant, indices, weights }: Factor, y: ArrayLike<number>): number {
  let sum = constant;
  for (let k = 0; k < indices.length; k++) sum += weights[k] * y[indices[k]];
  return sum;
}

function wholePower(base: number, power: number): number {
  let result = 1;
  for (let k = 0; k < power; k++) result *= base;
  return result;
}

export function productValue(product: Product, y: ArrayLike<number>): number {
  let value = 1;
  for (const factor of product) value *= wholePower(baseOf(factor, y), factor.power);
  return value;
}

/**
 * A sum of products with changeable coefficients. The terms share few distinct factors, so derivatives are gathered
 * with respect to those and carried over to the site fractions once.
 */
export class Polynomial {
  private readonly factors: Factor[] = [];
  private readonly terms: number[][];
  private readonly values: Float64Array;
  private readonly slopes: Float64Array;
  private readonly inner: Jet;

  constructor(products: readonly Product[]) {
    const known = new Map<string, number>();
    const indexOf = (factor: Factor): number => {
      const key = JSON.stringify(factor);
      if (!known.has(key)) known.set(key, this.factors.push(factor) - 1);
      return known.get(key) as number;
    };
    this.terms = products.map((product) => product.map(indexOf));
    this.values = new Float64Array(this.factors.length);
    this.slopes = new Float64Array(this.factors.length);
    this.inner = new Jet(this.factors.length);
  }

  value(coefficients: Float64Array, y: ArrayLike<number>): number {
    const { factors, terms, values } = this;
    for (let k = 0; k < factors.length; k++) values[k] = wholePower(baseOf(factors[k], y), factors[k].power);
    let sum = 0;
    for (let index = 0; index < terms.length; index++) {
      const term = terms[index];
      let product = coefficients[index];
      for (let k = 0; k < term.length; k++) product *= values[term[k]];
      sum += product;
    }
    return sum;
  }

  /** Overwrites `jet` with the sum and its derivatives. Nothing is divided, so factors of zero are safe. */
  jet(coefficients: Float64Array, y: ArrayLike<number>, jet: Jet): void {
    const { factors, slopes, inner } = this;
    jet.value = this.value(coefficients, y);
    jet.gradient.fill(0);
    jet.hessian.fill(0);
    this.gather(coefficients);
    for (let a = 0; a < factors.length; a++) {
      const { indices, weights, power } = factors[a];
      const base = baseOf(factors[a], y);
      slopes[a] = power * wholePower(base, power - 1);
      for (let k = 0; k < indices.length; k++) jet.gradient[indices[k]] += inner.gradient[a] * slopes[a] * weights[k];
      const bend = (power * (power - 1) * wholePower(base, power - 2)) / 2;
      if (bend !== 0) addOuter(jet, inner.gradient[a] * bend, factors[a], factors[a]);
      for (let b = 0; b <= a; b++) {
        const mixed = inner.hessian[a * inner.size + b];
        if (mixed !== 0) addOuter(jet, mixed * slopes[a] * slopes[b], factors[a], factors[b]);
      }
    }
  }

  /** The derivatives with respect to the factors; of the Hessian, the lower triangle with its diagonal halved. */
  private gather(coefficients: Float64Array): void {
    const { terms, values } = this;
    const { gradient, hessian, size } = this.inner;
    gradient.fill(0);
    hessian.fill(0);
    for (let index = 0; index < terms.length; index++) {
      const term = terms[index];
      for (let a = 0, before = coefficients[index]; a < term.length && before !== 0; before *= values[term[a++]]) {
        let others = before;
        for (let b = a + 1; b < term.length; others *= values[term[b++]]) {
          let rest = others;
          for (let c = b + 1; c < term.length; c++) rest *= values[term[c]];
          hessian[Math.max(term[a], term[b]) * size + Math.min(term[a], term[b])] += rest;
        }
        gradient[term[a]] += others;
      }
    }
  }
}

/** Adds scale · (a ⊗ b + b ⊗ a). */
function addOuter({ hessian, size }: Jet, scale: number, a: Factor, b: Factor): void {
  for (let i = 0; i < a.indices.length; i++) {
    for (let j = 0; j < b.indices.length; j++) {
      const share = scale * a.weights[i] * b.weights[j];
      hessian[a.indices[i] * size + b.indices[j]] += share;
      hessian[b.indices[j] * size + a.indices[i]] += share;
    }
  }
}
