/*
 * Cahn and Hilliard (1958), for a conserved composition c:
 *
 *   F = ∫ f(c) + κ|∇c|²/2,   μ = δF/δc = f′(c) − κ∇²c,   ∂c/∂t = ∇·(M∇μ)
 *
 *   quartic       f = A (c − cα)²(cβ − c)² = A (v² − h²)²,   v = c − (cα + cβ)/2,   h = (cβ − cα)/2
 *   logarithmic   f = A [c ln c + (1 − c) ln(1 − c) + χc(1 − c)],   where c(1 − c) = ¼ − v² and v = c − ½
 *   bounded       f = A {(θ/2)[(1 + c) ln(1 + c) + (1 − c) ln(1 − c)] + (1 − c²)/2},   |c| ≤ 1
 *   calphad       f = [G(c) − (1 − c)G(0) − cG(1)]/vₘ,   M = Dvₘc₀(1 − c₀)/RT
 *
 * M is constant, or M₀(c − cα)(cβ − c). A ripple of wavenumber k on a uniform state grows at the rate −Mk²(f″ + κk²).
 * Each scheme opens with its own discrete equations.
 */
import { InputError } from '#core/errors.ts';
import { chebyshevNodes, interpolate, polynomialAt } from '#core/numerics/functions/chebyshev.ts';
import { binaryAlloy } from '#core/physics/calphad/alloy.ts';
import { GAS_CONSTANT } from '#core/physics/calphad/database.ts';
import { wellOf } from '#core/physics/potentials/bounded.ts';
import { type Gap, gapOf, Potential, type PotentialTerms } from '#core/physics/potentials/potential.ts';
import { about, advice } from '#core/simulation/checks/remedy.ts';
import type { Settings } from './parameters.ts';

/** The excess energy of a CALPHAD phase must be a polynomial to this share of RT. */
const FIT_TOLERANCE = 1e-4;
/** The degrees that are tried in turn, the nodes of the fit, and the compositions between them at which it is tested. */
const FIT = { degrees: [2, 3, 4, 5, 6, 8, 12, 16], nodes: 24, probes: [0.03, 0.2, 0.37, 0.55, 0.74, 0.96] };

/** M0, times (u − low)(high − u) if it has ends. */
export interface Mobility {
  scale: number;
  ends?: number[];
}

export interface Mixture {
  potential: Potential;
  kappa: number;
  mobility: Mobility;
  gap: Gap;
  mean: number;
  /** The width of the miscibility gap. */
  span: number;
  greatestMobility: number;
  /** √(κ/|f″|) at the top of the barrier. */
  width: number;
  /** One over the fastest spinodal rate. An implicit step that is shorter has one solution. */
  growthTime: number;
}

export function mobilityAt({ scale, ends }: Mobility, u: number): number {
  return ends ? scale * Math.max(0, (u - ends[0]) * (ends[1] - u)) : scale;
}

/** M, M′ and M″. */
export function mobilityTerms({ scale, ends }: Mobility, u: number): [number, number, number] {
  if (!ends) return [scale, 0, 0];
  const value = scale * (u - ends[0]) * (ends[1] - u);
  return value > 0 ? [value, scale * (ends[0] + ends[1] - 2 * u), -2 * scale] : [0, 0, 0];
}

type Parts = { terms: PotentialTerms; mobility: Mobility; mean: number };

function idealParts(parameters: Settings['parameters']): Parts {
  const { freeEnergy, height, wells, interaction, offset, mobility, degenerate, mean } = parameters;
  if (freeEnergy === 'logarithmic') {
    const coefficients = [offset + (height * interaction) / 4, 0, -height * interaction];
    return {
      terms: { entropy: height, centre: 0.5, coefficients },
      mobility: { scale: mobility, ends: degenerate ? [0, 1] : undefined },
      mean,
    };
  }
  const half = (wells[1] - wells[0]) / 2;
  if (!(half > 0))
    throw new InputError(
      'parameters.wells',
      'The second well does not lie above the first.',
      'Give the lower one first.',
    );
  const coefficients = [offset + height * half ** 4, 0, -2 * height * half ** 2, 0, height];
  const terms = { entropy: 0, centre: wells[0] + half, coefficients, tails: freeEnergy === 'tails' ? half : undefined };
  return { terms, mobility: { scale: mobility, ends: degenerate ? wells : undefined }, mean };
}

/** The Gibbs energy of mixing of a substitutional phase: ideal entropy, and a polynomial for all the rest. */
function alloyParts({ material, parameters }: Settings): Parts {
  const { temperature, molarVolume, diffusivity, composition } = parameters;
  if (!material)
    throw new InputError(
      'parameters.freeEnergy',
      'This case has no material.',
      'Start from the Al–Zn preset, and choose the alloy there.',
    );
  const mean = composition[material.elements[1]];
  if (mean === undefined)
    throw new InputError(
      'parameters.composition',
      `It gives no ${material.elements[1]}.`,
      'Give the mole fraction of the solute.',
    );
  const curve = binaryAlloy(material).curve('solid', temperature);
  const rt = GAS_CONSTANT * temperature;
  const excess = (x: number): number => curve.at(x).g - rt * (x * Math.log(x) + (1 - x) * Math.log(1 - x));
  const spansAll = curve.range[0] < 1e-6 && curve.range[1] > 1 - 1e-6;
  const samples = spansAll ? chebyshevNodes(FIT.nodes).map((u) => excess((u + 1) / 2)) : [NaN];
  const isClose = (fit: number[]): boolean =>
    FIT.probes.every((x) => Math.abs(polynomialAt(fit, 2 * x - 1) - excess(x)) < FIT_TOLERANCE * rt);
  const fit = (spansAll ? FIT.degrees : []).map((degree) => interpolate(samples, degree)).find(isClose);
  if (!fit) {
    throw new InputError(
      'material.solid',
      `${material.solid} is no smooth substitutional solution from one element to the other.`,
      'Choose a phase such as FCC_A1 or BCC_A2.',
    );
  }
  // The line between the pure elements drives nothing.
  const [left, right] = [polynomialAt(fit, -1), polynomialAt(fit, 1)];
  const mixing = fit.map(
    (c, power) => ((c - ([(left + right) / 2, (right - left) / 2][power] ?? 0)) * 2 ** power) / molarVolume,
  );
  const mobility = { scale: (diffusivity * molarVolume * mean * (1 - mean)) / rt };
  return { terms: { entropy: rt / molarVolume, centre: 0.5, coefficients: mixing }, mobility, mean };
}

/** Its potential holds the concave part alone: the one method that takes it keeps the rest whole. */
function boundedParts({ height, offset, mobility, mean }: Settings['parameters']): Parts {
  const coefficients = [offset + height / 2, 0, -height / 2];
  return { terms: { entropy: 0, centre: 0, coefficients }, mobility: { scale: mobility }, mean };
}

/** The curvatures are those of a deep quench, which sets the finest scales. Above θ = 1 the gap shrinks to a point. */
function boundedGap({ height, reducedTemperature: theta }: Settings['parameters']): Gap {
  const [binodal, spinodal] = [wellOf(theta, 1), Math.sqrt(Math.max(0, 1 - theta))].map((end) => [0 - end, end]);
  return { binodal, spinodal, leastCurvature: -height, wellCurvature: height };
}

export function mixtureOf(settings: Settings): Mixture {
  const { parameters } = settings;
  const { freeEnergy, gradientEnergy: kappa, wells } = parameters;
  const isBounded = freeEnergy === 'bounded';
  const { terms, mobility, mean } =
    freeEnergy === 'calphad' ? alloyParts(settings) : (isBounded ? boundedParts : idealParts)(parameters);
  const potential = new Potential(terms);
  const [low, high] = terms.entropy > 0 ? [0, 1] : wells;
  const gap = isBounded ? boundedGap(parameters) : gapOf(potential, low, high);
  if (!gap?.binodal.every(Number.isFinite)) {
    throw freeEnergy === 'calphad'
      ? new InputError(
          'parameters.temperature',
          'The solid has no miscibility gap at this temperature.',
          'Lower it: the phase diagram shows the gap.',
        )
      : new InputError(
          'parameters.interaction',
          'The mixture has no miscibility gap: that needs an interaction above 2.',
          advice`Use one such as ${about('parameters.interaction', 3)}.`,
        );
  }
  const greatestMobility = mobilityAt(mobility, mobility.ends ? (mobility.ends[0] + mobility.ends[1]) / 2 : 0);
  return {
    potential,
    kappa,
    mobility,
    gap,
    mean,
    span: gap.binodal[1] - gap.binodal[0],
    greatestMobility,
    width: Math.sqrt(-kappa / gap.leastCurvature),
    growthTime: (4 * kappa) / (greatestMobility * gap.leastCurvature ** 2),
  };
}
