import { polynomial } from '#core/language/expression/derivative.ts';
import { formula } from '#core/language/expression/parse.ts';
import type { Expr } from '#core/language/expression/tree.ts';
import { polynomialAt } from '#core/numerics/functions/chebyshev.ts';
import { findRoot } from '#core/numerics/nonlinear/roots.ts';

/** Below this, r ln r goes on as a parabola, so that no iterate can leave the domain. */
const LOG_FLOOR = 1e-5;
/** The search for a spinodal tries this many even steps, so it misses one that is narrower. */
const SCAN_STEPS = 400;

/** f(u) = entropy · (u ln u + (1 − u) ln(1 − u)) + a polynomial in u − centre. */
export interface PotentialTerms {
  entropy: number;
  centre: number;
  coefficients: number[];
  /** Further than this from the centre, the polynomial goes on as a parabola. */
  tails?: number;
}

/** r ln r and its derivatives. */
export function entropyTerm(r: number, order: number): number {
  const held = Math.max(r, LOG_FLOOR);
  const beyond = r - held;
  if (order === 2) return 1 / held;
  if (order === 3) return beyond < 0 ? 0 : -1 / (r * r);
  const slope = Math.log(held) + 1;
  return order === 1 ? slope + beyond / held : held * (slope - 1) + beyond * (slope + beyond / (2 * held));
}

/** `terms` holds the centre and then five coefficients. */
function evaluateQuartic(terms: Float64Array, values: Float64Array, result: Float64Array): void {
  const centre = terms[0];
  const c0 = terms[1];
  const c1 = terms[2];
  const c2 = terms[3];
  const c3 = terms[4];
  const c4 = terms[5];
  for (let i = 0; i < values.length; i++) {
    const v = values[i] - centre;
    result[i] = (((c4 * v + c3) * v + c2) * v + c1) * v + c0;
  }
}

/** A bulk free energy density. */
export class Potential {
  readonly terms: PotentialTerms;
  /** Whether two Gauss points integrate its slope exactly. */
  readonly isQuartic: boolean;
  private readonly derivatives: number[][];

  constructor(terms: PotentialTerms) {
    this.terms = terms;
    this.isQuartic = terms.entropy === 0 && terms.tails === undefined && terms.coefficients.length <= 5;
    this.derivatives = [terms.coefficients];
    for (let order = 0; order < 3; order++)
      this.derivatives.push(this.derivatives[order].slice(1).map((c, power) => (power + 1) * c));
  }

  /** f, or a derivative up to the third. */
  at(u: number, order = 0): number {
    const { entropy, centre, tails } = this.terms;
    const v = u - centre;
    if (tails !== undefined && Math.abs(v) > tails) return this.tail(Math.sign(v) * tails, v, order);
    const mixing =
      entropy === 0 ? 0 : entropy * (entropyTerm(u, order) + (order & 1 ? -1 : 1) * entropyTerm(1 - u, order));
    return polynomialAt(this.derivatives[order], v) + mixing;
  }

  /** `at` for many values. `result` may be `values`. */
  atEach(values: Float64Array, order = 0, result: Float64Array = new Float64Array(values.length)): Float64Array {
    if (!this.isQuartic) {
      for (let i = 0; i < values.length; i++) result[i] = this.at(values[i], order);
      return result;
    }
    // From a typed array they come as plain doubles, which the loop need not check.
    const c = new Float64Array(6);
    c.set([this.terms.centre, ...this.derivatives[order]]);
    evaluateQuartic(c, values, result);
    return result;
  }

  /** f or f′ as a formula, times a factor. */
  formula(u: Expr, order: 0 | 1, factor: number): Expr {
    const { entropy, centre, tails } = this.terms;
    const v = formula`${u} - ${centre}`;
    const held = tails === undefined ? v : formula`clamp(${v}, ${-tails}, ${tails})`;
    const [own, next, after] = [0, 1, 2].map((more) =>
      polynomial(
        this.derivatives[order + more].map((c) => c * factor),
        held,
      ),
    );
    const beyond = formula`${v} - ${held}`;
    const smooth =
      tails === undefined
        ? own
        : formula`${own} + ${beyond} * (${next} + ${order === 0 ? 0.5 : 0} * ${beyond} * ${after})`;
    if (entropy === 0) return smooth;
    const [a, b] = [u, formula`1 - ${u}`].map((share) => formula`max(${share}, ${LOG_FLOOR})`);
    const mixing =
      order === 0
        ? formula`${a} * ln(${a}) + ${b} * ln(${b})`
        : formula`ln(${a} / ${b}) + ${u} / ${a} - (1 - ${u}) / ${b}`;
    return formula`${smooth} + ${entropy * factor} * ${mixing}`;
  }

  private tail(end: number, v: number, order: number): number {
    const taylor = this.derivatives
      .slice(order, 3)
      .map((coefficients, power) => polynomialAt(coefficients, end) / (power === 2 ? 2 : 1));
    return polynomialAt(taylor, v - end);
  }
}

/** The miscibility gap of a potential. */
export interface Gap {
  binodal: number[];
  spinodal: number[];
  /** The most negative f″, and the greatest at the binodal. */
  leastCurvature: number;
  wellCurvature: number;
}

/** Undefined if the potential is convex between the bounds. */
export function gapOf(potential: Potential, low: number, high: number): Gap | undefined {
  const points = Array.from({ length: SCAN_STEPS + 1 }, (_, index) => low + ((high - low) * index) / SCAN_STEPS);
  const curvatures = points.map((u) => potential.at(u, 2));
  const [first, last] = [curvatures.findIndex((value) => value < 0), curvatures.findLastIndex((value) => value < 0)];
  if (first <= 0 || last === SCAN_STEPS) return undefined;
  const spinodal = [first - 1, last].map((index) =>
    findRoot((u) => potential.at(u, 2), points[index], points[index + 1]),
  );
  const [before, after] = [low - (high - low), high + (high - low)];
  const touching = (mu: number): number[] =>
    [before, after].map((end, side) => findRoot((u) => potential.at(u, 1) - mu, end, spinodal[side]));
  const imbalance = (mu: number): number => {
    const [a, b] = touching(mu);
    return potential.at(b) - potential.at(a) - mu * (b - a);
  };
  const binodal = touching(findRoot(imbalance, potential.at(spinodal[1], 1), potential.at(spinodal[0], 1)));
  return {
    binodal,
    spinodal,
    leastCurvature: Math.min(...curvatures),
    wellCurvature: Math.max(...binodal.map((u) => potential.at(u, 2))),
  };
}
