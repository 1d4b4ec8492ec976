import { ivantsovPeclet } from './ivantsov.ts';

/** Lengths are in d₀ and the speed in D/d₀. */
export interface SelectedNeedle {
  peclet: number;
  radius: number;
  speed: number;
}

/**
 * σ* = 2Dd₀/VR² of solvability theory, in 2-D and in the limit of weak anisotropy ε₄ (as quoted by Müller 2005).
 * In that limit it doubles if the field diffuses in the liquid alone.
 */
export function selectionConstant(anisotropy: number, isOneSided = false): number {
  return ((isOneSided ? 2 : 1) * (15 * anisotropy) ** 1.75) / 0.42;
}

/** The one of Ivantsov's needles that has this σ*. */
export function selectedNeedle(supersaturation: number, sigma: number, dimensions: number): SelectedNeedle {
  const peclet = ivantsovPeclet(supersaturation, dimensions);
  return { peclet, radius: 1 / (peclet * sigma), speed: 2 * peclet * peclet * sigma };
}

/** 2π√(d₀ℓ) with ℓ = 2D/V, in d₀, for a speed in D/d₀. Shorter ripples on a flat front die away. */
export function mullinsSekerkaLength(speed: number): number {
  return 2 * Math.PI * Math.sqrt(2 / speed);
}
