/**
 * Crystal growth on a surface, after Garcke and Nürnberg 2025, with their a = μ = 1. ∇ is the surface gradient, w the
 * temperature or the chemical potential, and the crystal is φ = −1.
 *
 *   ϑ w_t + λ ϱ(φ) φ_t = ∇·(K∇w),   K = ½(1 + φ) K₊ + ½(1 − φ) K₋
 *   cΨ ϱ(φ) w = ρε φ_t − αε ∇·(γ∇γ)(z, ∇φ) + (α/ε) Ψ′(φ)
 *   γ(z, p) = Σ γₗ,   γₗ = √(p·Gₗ(z) p);   their prism is (22), and their hexagon (25)
 *   F = (ϑ/2) ‖w − w_D‖² + (λα/cΨ) ∫ (εγ²/2 + Ψ/ε) − λ w_D ∫ Π(φ),   Π(φ) = ∫ϱ from −1 to φ
 *
 * ϑ is `heatCapacity`, λ `latentHeat`, ρ `kinetics`, α `tension`, ε `width` and w_D `ambient`.
 */
import type { Triple } from '#core/language/grid/grid.ts';
import { orAutomatic } from '#core/language/parameters/spec.ts';
import type { NodalElements } from '#core/numerics/elements/nodal.ts';
import { obstacleProfile } from '#core/physics/potentials/bounded.ts';
import type { Settings } from './parameters.ts';

/** The parameters as the chosen problem has them. */
export type Coefficients = Omit<Settings['parameters'], 'crystalConductivity'> & {
  crystalConductivity: number;
  /** cΨ, the energy of a flat interface. */
  profileEnergy: number;
};

type Law = (phi: number) => number;

/** Ψ, cΨ, and the flat interface at a distance in units of ε. */
export const POTENTIALS: Record<Coefficients['potential'], { psi: Law; cPsi: number; profile: Law }> = {
  obstacle: { psi: (phi) => (1 - phi * phi) / 2, cPsi: Math.PI / 2, profile: obstacleProfile },
  quartic: {
    psi: (phi) => (1 - phi * phi) ** 2 / 4,
    cPsi: (2 * Math.SQRT2) / 3,
    profile: (distance) => Math.tanh(distance / Math.SQRT2),
  },
};

/** ϱ and Π, for their choices (i) to (iii). */
export const RELEASES: Record<Coefficients['release'], Record<'rate' | 'total', Law>> = {
  even: { rate: () => 0.5, total: (phi) => (1 + phi) / 2 },
  linear: { rate: (phi) => (1 - phi) / 2, total: (phi) => 1 - (1 - phi) ** 2 / 4 },
  peaked: {
    rate: (phi) => (15 / 16) * (1 - phi * phi) ** 2,
    total: (phi) => 0.5 + (15 / 16) * (phi - (2 * phi ** 3) / 3 + phi ** 5 / 5),
  },
};

export function coefficientsOf({ parameters }: Settings): Coefficients {
  const { problem, potential, conductivity, crystalConductivity } = parameters;
  return {
    ...parameters,
    ...(problem !== 'stefan' && { ambient: 0, heldRim: false, heatCapacity: 0, release: 'even' }),
    ...(problem === 'allen-cahn' && { latentHeat: 1 }),
    crystalConductivity: orAutomatic(crystalConductivity, conductivity),
    profileEnergy: POTENTIALS[potential].cPsi,
  };
}

/** K. The quartic potential lets φ pass ±1, where K must not turn negative. */
export function conductivityAt({ conductivity, crystalConductivity }: Coefficients, phi: number): number {
  return conductivity + ((crystalConductivity - conductivity) * (1 - Math.max(-1, Math.min(1, phi)))) / 2;
}

/** The solver's w is the model's w − w_D times this, with the phase equation divided by α/ε. */
export const unitOfW = ({ profileEnergy, width, tension }: Coefficients): number => (profileEnergy * width) / tension;

/** F and its parts, and the enthalpy ∫ ϑw + λΠ. `gradientEnergy` is ∫γ²/2, and `w` is the solver's. */
export function energiesOf(
  coefficients: Coefficients,
  elements: NodalElements,
  { phi, w, gradientEnergy }: { phi: Float64Array; w: Float64Array; gradientEnergy: number },
): Record<'freeEnergy' | 'interfaceEnergy' | 'enthalpy', number> {
  const { potential, width, tension, latentHeat, heatCapacity, ambient, release, profileEnergy } = coefficients;
  const unit = unitOfW(coefficients);
  const thermal = (heatCapacity / 2) * elements.lumped(w, (own) => (own / unit) ** 2);
  const interfaceEnergy =
    (width * gradientEnergy + elements.lumped(phi, POTENTIALS[potential].psi) / width) / profileEnergy;
  const latent = latentHeat * elements.lumped(phi, RELEASES[release].total);
  return {
    freeEnergy: thermal + latentHeat * tension * interfaceEnergy - ambient * latent,
    interfaceEnergy,
    enthalpy: heatCapacity * elements.lumped(w, (own) => ambient + own / unit) + latent,
  };
}

/** Qᵀ(z): a vector at the north pole of the unit sphere, carried along the meridian to the place z without turning. */
export function parallelTransport([a, b, c]: Triple, [x, y, z]: readonly number[]): Triple {
  const along = (a * x + b * y) / (1 + z);
  return [a - along * x + c * x, b - along * y + c * y, c * z - along * (1 + z)];
}
