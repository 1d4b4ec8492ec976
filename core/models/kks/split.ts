import { polynomial } from '#core/language/expression/derivative.ts';
import { formula } from '#core/language/expression/parse.ts';
import type { Expr } from '#core/language/expression/tree.ts';
import { chebyshevNodes, interpolate, polynomialAt } from '#core/numerics/functions/chebyshev.ts';
import { type Equilibrium, equilibriumAt, JUST_BELOW, type Melt } from './equilibrium.ts';
import { type Tangents, tangentsAt } from './tangents.ts';
import type { TemperatureRange } from './thermal.ts';

/** The error allowed in the split and in the driving force, as a share of what the supersaturation makes them. */
export const SPLIT_TOLERANCE = 3e-4;
const NODES = { composition: 14, temperature: 7 };
/** A compound or a nearly pure solid is given this dx_S/dx_L about its tie line, or rounding would set its potential. */
export const LEAST_RESPONSE = 2e-3;
const MOST_ITERATIONS = 4;
/** The compositions that are fitted reach this share of their span beyond the melt and the tie lines. */
const MARGIN = 0.15;

/**
 * The parallel-tangent construction as polynomials, so that kernels need no logarithms. The liquid is
 * x_L = centre + half·u, and θ is the temperature, both scaled to [-1, 1]. Each coefficient is a polynomial in θ.
 * Beyond |u| = 1 the functions go on as straight lines, which continues the Gibbs curves as parabolas.
 */
export interface Split {
  centre: number[];
  half: number[];
  /** x_S, by power of u. */
  solid: number[][];
  /** Δf v_m in J/mol, by power of u. */
  drive: number[][];
  /** Newton steps after the linear guess. */
  iterations: number;
  /** The greatest that was found against the exact construction, in the measure of `SPLIT_TOLERANCE`. */
  error: number;
  nonConvex: boolean;
}

const slopeOf = (coefficients: readonly number[]): number[] => coefficients.slice(1).map((c, power) => (power + 1) * c);
const derivativeOf = (terms: Expr[]): Expr[] => terms.slice(1).map((term, power) => formula`${power + 1} * ${term}`);

/** The straight line that is nearest to a polynomial, for the first guess. */
function nearestLine(coefficients: readonly number[]): number[] {
  const samples = chebyshevNodes(NODES.composition).map((u) => polynomialAt(coefficients, u));
  return interpolate(samples, 1);
}

function linesOf({ solid }: Split): number[][] {
  const byTemperature = solid[0].map((_, order) => nearestLine(solid.map((coefficients) => coefficients[order])));
  return [0, 1].map((power) => byTemperature.map((line) => line[power]));
}

/** Formulas for `gap` = x_L − x_S and `drive`, from `composition` and the solid share `h`. */
export function splitFormulas(split: Split, theta: Expr, driveScale: number): Record<string, Expr> {
  const atTemperature = (coefficients: number[]): Expr => polynomial(coefficients, theta);
  const [centre, half] = [atTemperature(split.centre), atTemperature(split.half)];
  // The unknown solves  x = x_L − h·gap,  so the gap itself is what is written as a polynomial in u.
  const gapTerms = (solid: number[][]): Expr[] =>
    solid.map((term, power) => formula`${[centre, half][power] ?? 0} - ${atTemperature(term)}`);
  const gap = gapTerms(split.solid);
  const gapSlope = derivativeOf(gap);
  const [level, tilt] = gapTerms(linesOf(split));
  const excess = formula`composition - ${centre}`;
  let u = formula`(${excess} + h * ${level}) / (${half} - h * ${tilt})`;
  let gapNow = level;
  for (let round = 0; round < split.iterations; round++) {
    const within = formula`clamp(${u}, -1, 1)`;
    const [value, slope] = [polynomial(gap, within), polynomial(gapSlope, within)];
    const step = formula`(${excess} - ${half} * ${within} + h * ${value}) / (${half} - h * ${slope})`;
    u = formula`${within} + ${step}`;
    gapNow = formula`${value} + ${slope} * ${step}`;
  }
  const drive = split.drive.map((term) => atTemperature(term.map((coefficient) => coefficient * driveScale)));
  const within = formula`clamp(${u}, -1, 1)`;
  const slopeAt = (end: number): Expr => polynomial(derivativeOf(drive), formula`${end}`);
  // Beyond the fit the force goes on straight for a while. Far beyond it is only rounding in a nearly pure solid.
  const beyond = formula`clamp(${u}, -5, 5) - ${within}`;
  return {
    gap: gapNow,
    drive: formula`${polynomial(drive, within)} + ${beyond} * if(${u} < 0, ${slopeAt(-1)}, ${slopeAt(1)})`,
  };
}

interface Sample {
  theta: number;
  u: number;
  liquid: number;
  solid: number;
  drive: number;
}

/** What the kernel's formulas give, in plain numbers. */
function solveSplit(
  split: Split,
  lines: number[][],
  theta: number,
  h: number,
  x: number,
): { liquid: number; drive: number } {
  const at = (terms: number[][]): number[] => terms.map((term) => polynomialAt(term, theta));
  const [[centre, half], solid, line] = [at([split.centre, split.half]), at(split.solid), at(lines)];
  const newton = (terms: number[], u: number): number =>
    u +
    (x - h * polynomialAt(terms, u) - (1 - h) * (centre + half * u)) /
      (h * polynomialAt(slopeOf(terms), u) + (1 - h) * half);
  let u = newton(line, 0);
  for (let round = 0; round < split.iterations; round++) u = newton(solid, Math.min(1, Math.max(-1, u)));
  return { liquid: centre + half * u, drive: polynomialAt(at(split.drive), u) };
}

function errorOf(split: Split, checks: readonly Sample[], scale: { composition: number; drive: number }): number {
  const lines = linesOf(split);
  let worst = 0;
  for (const { theta, u, liquid, solid, drive } of checks) {
    const rises = polynomialAt(slopeOf(split.solid.map((term) => polynomialAt(term, theta))), u) > 0;
    if (!rises) return Infinity;
    for (const h of [0.05, 0.3, 0.6, 0.9]) {
      const found = solveSplit(split, lines, theta, h, h * solid + (1 - h) * liquid);
      // Both act on the run only through factors that vanish in the solid.
      const weight = Math.min(1, 2 * (1 - h));
      const errors = [(found.liquid - liquid) / scale.composition, (found.drive - drive) / scale.drive];
      worst = Math.max(worst, weight * Math.abs(errors[0]), weight * Math.abs(errors[1]));
    }
  }
  return Number.isNaN(worst) ? Infinity : worst;
}

function wantedRange(melt: Melt, { low, high }: TemperatureRange, working: Equilibrium): [number, number] {
  const liquids = [low, Math.min(high, melt.liquidus)].map(
    (temperature) => equilibriumAt(melt, temperature)?.liquid ?? melt.nominal,
  );
  const [least, most] = [Math.min(melt.nominal, ...liquids), Math.max(melt.nominal, ...liquids)];
  const margin = MARGIN * Math.max(most - least, Math.abs(working.liquid - working.solid) / 2);
  const [floor, ceiling] = melt.alloy.curve('liquid', low).range;
  return [Math.max(least - margin, (least + floor) / 2), Math.min(most + margin, (most + ceiling) / 2)];
}

/** The cheapest polynomials that meet the tolerance, or else the best. */
export function fitSplit(melt: Melt, range: TemperatureRange, working: Equilibrium): Split {
  const wanted = wantedRange(melt, range, working);
  const isothermal = range.low === range.high;
  const anchor = Math.max(working.temperature, melt.liquidus - JUST_BELOW);
  const tangents = (theta: number): Tangents =>
    tangentsAt(melt, range.low + ((theta + 1) / 2) * (range.high - range.low), anchor, wanted);
  const thetas = isothermal ? [0] : chebyshevNodes(NODES.temperature);
  const atNodes = thetas.map(tangents);
  const ends = [0, 1].map((side) => {
    const limits = atNodes.map((found) => found.range[side]);
    const line = interpolate(limits, isothermal ? 0 : 1);
    const misses = limits.map((limit, index) => limit - polynomialAt(line, thetas[index]));
    return line.with(0, line[0] + (side === 0 ? Math.max(...misses) : Math.min(...misses)));
  });
  const centre = ends[0].map((value, order) => (value + ends[1][order]) / 2);
  const half = ends[0].map((value, order) => (ends[1][order] - value) / 2);
  const sample = (found: Tangents, theta: number, u: number): Sample => {
    const liquid = polynomialAt(centre, theta) + polynomialAt(half, theta) * u;
    const { solid, drive } = found.at(liquid);
    return {
      theta,
      u,
      liquid,
      drive,
      solid: solid + Math.max(0, LEAST_RESPONSE - working.solidResponse) * (liquid - working.liquid),
    };
  };
  const table = atNodes.map((found, index) =>
    chebyshevNodes(NODES.composition).map((u) => sample(found, thetas[index], u)),
  );
  const checks = (isothermal ? [0] : [-0.9, -0.2, 0.6, 0.95]).flatMap((theta) => {
    const found = isothermal ? atNodes[0] : tangents(theta);
    return [-0.98, -0.8, -0.6, -0.3, 0, 0.25, 0.5, 0.75, 0.98].map((u) => sample(found, theta, u));
  });
  const fit = (name: 'solid' | 'drive', degree: number, order: number): number[][] => {
    const inComposition = table.map((row) => row.map((entry) => entry[name])).map((row) => interpolate(row, degree));
    const byPower = inComposition[0].map((_, power) => inComposition.map((row) => row[power]));
    return byPower.map((overTemperature) => interpolate(overTemperature, order));
  };
  const share = Math.max(0.1, Math.abs(working.supersaturation));
  const scale = {
    composition: share * Math.abs(working.liquid - working.solid),
    drive: share * working.stiffness * melt.molarVolume,
  };
  const nonConvex = atNodes.some((found) => found.nonConvex);
  let best: Split | undefined;
  for (let degree = 2; degree <= 11; degree++) {
    const order = isothermal ? 0 : Math.min(NODES.temperature - 1, degree - 1);
    const [solid, drive] = [fit('solid', degree, order), fit('drive', degree, order)];
    for (let iterations = 1; iterations <= Math.min(MOST_ITERATIONS, Math.ceil(degree / 2)); iterations++) {
      const split = { centre, half, solid, drive, iterations, nonConvex, error: 0 };
      split.error = errorOf(split, checks, scale);
      if (split.error <= SPLIT_TOLERANCE) return split;
      if (!best || split.error < 0.8 * best.error) best = split;
    }
  }
  return best!;
}
