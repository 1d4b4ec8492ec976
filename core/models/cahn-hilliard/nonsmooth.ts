/**
 * The Cahn–Hilliard equation in the form of Gräser 2011, with his θc = 1, and with a mobility M and κ for his γ̄:
 *
 *   E(u) = ∫ κ γ(∇u)²/2 + Ψ̂(u) − u²/2 dx
 *   u_t = M ∇²w,   w ∈ −κ ∇·(γ∇γ)(∇u) + ∂Ψ̂(u) − u
 *   Ψ̂(u) = (θ/2) [(1 + u) ln(1 + u) + (1 − u) ln(1 − u)] on [−1, 1], and ∞ outside.  θ = 0 gives the obstacle.
 *
 * The quartic free energy splits likewise, with Ψ̂ = u⁴/4.
 */
import { InputError } from '#core/errors.ts';
import { formatNumber } from '#core/language/text/numbers.ts';
import type { Anisotropy } from '#core/numerics/functions/anisotropy.ts';
import { anisotropyOf, convexityCheck } from '#core/physics/anisotropy/settings.ts';
import { type Extremes, extremesOf } from '#core/physics/anisotropy/shapes.ts';
import type { Check } from '#core/simulation/checks/checks.ts';
import { advice, atMost } from '#core/simulation/checks/remedy.ts';
import { constantMobilityCheck } from './findings.ts';
import type { Problem } from './problem.ts';

/** The mixture in that form: c = centre + half·u, and its free energy is ∫f(centre) + scale·E(u). */
export interface Split {
  centre: number;
  half: number;
  scale: number;
  /** Without it, Ψ̂ is the quartic. */
  theta?: number;
  kappa: number;
  mobility: number;
  anisotropy: Anisotropy;
  extremes: Extremes;
  isIsotropic: boolean;
}

export type SplitProblem = Problem & { split: Split };

function bulkOf({ settings: { parameters } }: Problem): Pick<Split, 'centre' | 'half' | 'scale' | 'theta'> {
  const { freeEnergy, height, interaction, wells, reducedTemperature } = parameters;
  const half = (wells[1] - wells[0]) / 2;
  if (freeEnergy === 'quartic') return { centre: wells[0] + half, half, scale: 4 * height * half ** 4 };
  if (freeEnergy === 'bounded') return { centre: 0, half: 1, scale: height, theta: reducedTemperature };
  if (freeEnergy === 'logarithmic')
    return { centre: 0.5, half: 0.5, scale: (height * interaction) / 2, theta: 2 / interaction };
  const remedy = 'Choose the quartic or a logarithmic one, or another method.';
  throw new InputError('parameters.freeEnergy', 'Schur–Newton cannot split this free energy.', remedy);
}

export function splitOf(problem: Problem): Split {
  const { settings, mixture, domain } = problem;
  const bulk = bulkOf(problem);
  const anisotropy = anisotropyOf(settings.anisotropy, domain?.kind === 'surface' ? 3 : 2);
  return {
    ...bulk,
    kappa: (mixture.kappa * bulk.half ** 2) / bulk.scale,
    mobility: (mixture.mobility.scale * bulk.scale) / bulk.half ** 2,
    anisotropy,
    extremes: extremesOf(anisotropy),
    isIsotropic: settings.anisotropy.form === 'isotropic',
  };
}

export function nonsmoothChecks({ settings, mixture, domain, timeStep }: Problem, split: Split): Check[] {
  const { parameters, method } = settings;
  // Gräser's Theorem 3.11 has twice this, from an energy without the factor ½.
  const limit = (4 * split.kappa * split.extremes.softest) / split.mobility;
  return [
    convexityCheck(settings.anisotropy, split.extremes),
    constantMobilityCheck(mixture),
    [
      method.levels > 0 && domain?.kind === 'line',
      'error',
      'method.levels',
      'Only triangles can be refined.',
      'Set the levels of refinement to zero.',
    ],
    [
      method.fullyImplicit && limit > 0 && timeStep >= limit,
      'error',
      'time.step',
      `A fully implicit step has one solution only if it is shorter than ${formatNumber(limit, 2)}.`,
      advice`Shorten it to ${atMost('time.step', limit / 2)}, or take semi-implicit steps.`,
    ],
    [
      parameters.freeEnergy === 'bounded' && /\bc0\b/.test(parameters.start) && !(Math.abs(mixture.mean) < 1),
      'error',
      'parameters.mean',
      'This free energy needs a mean between −1 and 1.',
      'Give one nearer to zero.',
    ],
    [
      mixture.span === 0,
      'note',
      'parameters.reducedTemperature',
      'At or above the critical temperature the mixture does not unmix.',
      advice`For unmixing, use ${atMost('parameters.reducedTemperature', 0.8)} or less.`,
    ],
  ];
}
