import { findRoot } from '#core/numerics/nonlinear/roots.ts';

/** The positive root of θ artanh σ = θᵢσ, or zero above the critical temperature. */
export function wellOf(temperature: number, critical: number): number {
  if (temperature >= critical) return 0;
  return findRoot((s) => Math.tanh((critical * s) / temperature) / s - 1, 1e-9, 1);
}

/** The flat interface of the obstacle potential, at a distance in units of ε. It is π wide. */
export function obstacleProfile(distance: number): number {
  return Math.abs(distance) < Math.PI / 2 ? Math.sin(distance) : Math.sign(distance);
}

export const ENTROPY_LATEX = (u: string): string =>
  String.raw`\tfrac{\theta}{2}\left[(1 + ${u})\ln(1 + ${u}) + (1 - ${u})\ln(1 - ${u})\right]`;
