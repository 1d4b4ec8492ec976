/*
 * Kim, Kwak, Ham, Hwang and Kim (2025). φⱼ is 1 inside crystal j, and (X, Y) is the flat chart about its seed.
 *
 *   ε² ∂φⱼ/∂t = ∂X(ε²φ_X − εε′φ_Y) + ∂Y(ε²φ_Y + εε′φ_X) + 4[φⱼ − ½ − 2λU φⱼ(1 − φⱼ)] φⱼ(1 − φⱼ)
 *   ε = ε₀[1 + ε_k cos k(ϑ − θ̄ⱼ)],   ϑ = atan2(−φ_Y, −φ_X)
 *   ∂U/∂t = D Δ_S U + K Σⱼ ∂φⱼ/∂t,   with the Laplace–Beltrami operator Δ_S of the sphere
 *   φⱼ = ½[1 + tanh((r − dⱼ)/√2ε₀)] at the start, where dⱼ is the distance from the seed along the sphere
 *
 * The fluxes and ε/ε₀ are `foldFlux` and `foldEnergy`.
 */
import { A1, A2 } from '#core/physics/solidification/free-growth.ts';
import type { Film } from './film.ts';

/** A seed's profile ends where it has fallen to this. */
const FAINT = 1e-7;

/** The last term of the phase equation, without its factor 4. */
export function reaction(phi: number, u: number, coupling: number): number {
  const bump = phi * (1 - phi);
  return (phi - 0.5 - 2 * coupling * u * bump) * bump;
}

/** How far from its centre a seed has any φ. */
export function seedExtent({ seedRadius, width }: Film): number {
  return seedRadius - (width * Math.log(FAINT)) / Math.SQRT2;
}

export function seedProfile(film: Film, distance: number): number {
  return distance > seedExtent(film)
    ? 0
    : 0.5 + 0.5 * Math.tanh((film.seedRadius - distance) / (Math.SQRT2 * film.width));
}

/** d₀ and β of the thin-interface limit. */
export const capillaryLengthOf = ({ width, coupling }: Film): number => (A1 * width) / coupling;
export const kineticsOf = ({ width, coupling, latentHeat, diffusivity }: Film): number =>
  A1 * width * (1 / coupling - (A2 * latentHeat) / diffusivity);
