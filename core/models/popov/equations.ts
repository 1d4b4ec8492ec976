/*
 * Popov, Regel and Wilcox (2000). φ is −1 in the solid and +1 in the liquid, and c is the mole fraction of component 1.
 *
 *   τ̃ ∂φ/∂t = ε² φ_xx + W(φ − φ³) − h′[c f₁ + (1 − c) f₂]                                   (10)
 *   ∂c/∂t = ∂x[D c(1 − c) ∂x m],   m = ln(c/(1 − c)) − (1 − h)(f₁ − f₂) v_m/RT              (12, 14)
 *   D = h D_L + (1 − h) D_S                                                                 (13)
 *   ∂H/∂t = αC_v T_xx,   H = C_v(T − T₀) − (1 − h)[c ΔH₁ + (1 − c) ΔH₂]                     (19)
 *   h = ½ + ¾φ − ¼φ³,   fᵢ = ΔHᵢ(1 − T/Tᵢ)
 *   c_L = (1 − k₂)/(k₁ − k₂),   c_S = k₁ c_L,   kᵢ = exp(fᵢ v_m/RT)                         (A.4)
 *
 * The signs of Eqs. 12 and A.4 are corrected. Two solids follow Eqs. 10 and 12, with fᵢ from their solvus lines.
 */
import type { Settings } from './parameters.ts';

const GAS_CONSTANT = 8.314462618;

/** The left phase is the solid or α, where φ = −1; the right one is the liquid or β. */
export interface TwoPhases {
  /** v_m/R, which turns f/T into a pure number. */
  perEnergy: number;
  /** f₁ and f₂: by how much each pure component's free energy is lower in the left phase. */
  f1(temperature: number): number;
  f2(temperature: number): number;
  /** The temperatures between which the two can coexist. */
  range: [number, number];
}

function lens({ components, parameters }: Settings): TwoPhases {
  const { meltingPoint1, meltingPoint2, latentHeat1, latentHeat2 } = components;
  const [entropy1, entropy2] = [latentHeat1 / meltingPoint1, latentHeat2 / meltingPoint2];
  return {
    perEnergy: parameters.molarVolume / GAS_CONSTANT,
    f1: (T) => latentHeat1 - entropy1 * T,
    f2: (T) => latentHeat2 - entropy2 * T,
    range: [Math.min(meltingPoint1, meltingPoint2), Math.max(meltingPoint1, meltingPoint2)],
  };
}

/** The energies that make the given solvus lines the exact equilibrium. */
function solvusPair({ solvus, parameters }: Settings): TwoPhases {
  const { alpha, beta, alphaSlope, betaSlope, temperature } = solvus;
  const perEnergy = parameters.molarVolume / GAS_CONSTANT;
  const left = (T: number): number => alpha + alphaSlope * (T - temperature);
  const right = (T: number): number => beta + betaSlope * (T - temperature);
  // The field ends where a line leaves (0, 1), or where the two meet.
  const ends = [-alpha / alphaSlope, (1 - alpha) / alphaSlope, -beta / betaSlope, (1 - beta) / betaSlope];
  ends.push(alpha === beta ? 0 : (beta - alpha) / (alphaSlope - betaSlope));
  return {
    perEnergy,
    f1: (T) => (T / perEnergy) * Math.log(left(T) / right(T)),
    f2: (T) => (T / perEnergy) * Math.log((1 - left(T)) / (1 - right(T))),
    range: [
      temperature + Math.max(-temperature, ...ends.filter((end) => end <= 0)),
      temperature + Math.min(temperature, ...ends.filter((end) => end >= 0)),
    ],
  };
}

export function twoPhasesOf(settings: Settings): TwoPhases {
  return settings.parameters.phases === 'two-solids' ? solvusPair(settings) : lens(settings);
}

/** The compositions of the left and the right phase in equilibrium (Eq. A.4). */
export function tieLine(phases: TwoPhases, temperature: number): [number, number] {
  const ratio = (energy: number): number => Math.exp((energy * phases.perEnergy) / temperature);
  const [k1, k2] = [ratio(phases.f1(temperature)), ratio(phases.f2(temperature))];
  const right = (1 - k2) / (k1 - k2);
  return [k1 * right, right];
}

/** 1 − h(φ). */
export function leftShare(phi: number): number {
  return 1 / 2 - phi * (3 / 4 - (1 / 4) * phi * phi);
}

/** share·a + (1 − share)·b. */
export const mix = (share: number, a: number, b: number): number => b + share * (a - b);

/** W(φ − φ³) − h′·drive, where the drive is c f₁ + (1 − c) f₂. */
export function phaseForce(phi: number, barrier: number, drive: number): number {
  return (1 - phi * phi) * (barrier * phi - (3 / 4) * drive);
}

/** m, where `contrast` is f₁ − f₂. */
export function solutePotential(phi: number, c: number, contrast: number, perEnergy: number, T: number): number {
  return Math.log(c / (1 - c)) - (leftShare(phi) * contrast * perEnergy) / T;
}

/** The latent heat that the solid has given off: the last term of H. */
export function releasedHeat(phi: number, c: number, { latentHeat1, latentHeat2 }: Settings['components']): number {
  return leftShare(phi) * mix(c, latentHeat1, latentHeat2);
}
