/*
 * The phase equation that the thin-interface models share, with φ = 1 in the solid and −1 in the liquid, lengths in
 * interface widths, and J = ∂(½a²|∇φ|²)/∂∇φ:
 *
 *   τ ∂φ/∂t = ∇·J(∇φ) + φ − φ³ − (1 − φ²)² drive
 *
 * It is stepped for ψ = √2 artanh φ (Glasner 2001), which is nearly the distance to the interface. Differences of a
 * straight line are exact, so the grid can be coarser than φ itself would allow.
 *
 *   τ ∂ψ/∂t = ∇·J(∇ψ) + √2 [ φ (1 − a²|∇ψ|²) − (1 − φ²) drive ]
 */
import { formula } from '#core/language/expression/parse.ts';
import { type Expr, variable } from '#core/language/expression/tree.ts';
import type { Sampler, Triple } from '#core/language/grid/grid.ts';
import type { GridProgram, QuietRegions } from '#core/language/stencil/program.ts';
import { crystalAxes } from '../anisotropy/crystal.ts';
import { cubicAnisotropy, type CubicAnisotropy } from '../anisotropy/cubic-formulas.ts';

/** ψ is cut off here. φ is then within 1e-4 of ±1, and the error in the speed is the square of that. */
export const DEPTH = 7;
/** A cap on |∇ψ|², which is about 1. Without it a sharp step in ψ would run away at one cell for each time step. */
export const STEEPEST = 9;
/** In W/τ. Beyond this speed the cap holds a front back. */
export const FASTEST_FRONT = 3;
/** Stretches φ so that it is ±1 exactly at the cut, and quiet tiles lose no heat or solute. */
const STRETCH = 1 / Math.tanh((DEPTH - 0.05) * Math.SQRT1_2);

/** The automatic step, as a share of the stable one. */
export const STEP_SAFETY = 0.9;

/** By dimension: the greatest eigenvalue of −lap, times the spacing squared. */
export const LAPLACIAN_RATE = [4, 16 / 3, 92 / 15];

/** What anisotropy adds to that, for each dimension and unit of ε. The value is empirical. */
export const ANISOTROPY_RATE = 24;

/** Mirrored on fixed walls too, so that solid can reach one. */
export const PHASE_STATE: GridProgram['state'] = { phi: {}, psi: {} };
export const FRESH_LIQUID = { phi: -1, psi: -DEPTH };
/** The first pass, given the definitions of `phaseEquation`. */
export const PHASE_PASS = { psi: variable('newPsi'), phi: variable('newPhi') };

/** ∇ψ, smoothed across each direction so that its leading error is isotropic. */
export const SLOPE = formula`grad(psi) + spacing^2 / 6
  * vec(dx(dyy(psi) + dzz(psi)), dy(dxx(psi) + dzz(psi)), dz(dxx(psi) + dyy(psi)))`;

/** |∇ψ|, to divide by. It is kept from zero, since ψ has no slope on the ridge between two fronts that meet. */
export const SLOPE_LENGTH = formula`max(1 / 4, sqrt(slopeSquared))`;

export const phaseOfDepth = (psi: Expr): Expr => formula`clamp(${STRETCH} * tanh(sqrt(1 / 2) * ${psi}), -1, 1)`;

interface PhaseEquation {
  dimensions: number;
  anisotropy: number;
  rotation: Triple;
  relaxation: (anisotropy: CubicAnisotropy) => Expr;
  drive: Expr;
  /** The strength of white noise on ψ. */
  noise: number;
}

/** Defines `newPsi`, `newPhi`, `well` = 1 − φ², `slopeSquared` = |∇ψ|² and `steepness` = a²|∇ψ|². */
export function phaseEquation(equation: PhaseEquation): Record<string, Expr> {
  const { dimensions, drive, noise } = equation;
  const crystal = cubicAnisotropy(variable('psi'), equation.anisotropy, dimensions, crystalAxes(equation.rotation));
  const local = formula`phi * (1 - min(${STEEPEST}, steepness)) - well * ${drive}`;
  const force = formula`lap(psi) + div(${crystal.flux}) + sqrt(2) * ${local}`;
  // noise() is uniform, with a variance of 1/12.
  const kick = formula`${noise} * sqrt(12 * dt / spacing^${dimensions}) * well * noise()`;
  return {
    well: formula`1 - phi^2`,
    steepness: formula`${crystal.a}^2 * slopeSquared`,
    slopeSquared: formula`dot(${SLOPE}, ${SLOPE})`,
    newPsi: formula`clamp(psi + dt * ${force} / ${equation.relaxation(crystal)} + ${kick}, ${-DEPTH}, ${DEPTH})`,
    newPhi: phaseOfDepth(variable('newPsi')),
  };
}

export function quietBulk(skipTiles: boolean, vanishing: readonly string[] = []): QuietRegions | undefined {
  return skipTiles ? { field: 'phi', values: [-1, 1], tolerance: 0, resting: ['psi'], vanishing } : undefined;
}

/** A bound on the fastest rate of the equation, times τ. Euler's method needs a step below 2 over the rate. */
export function phaseRate(dimensions: number, spacing: number, anisotropy: number, greatestDrive: number): number {
  const strength = dimensions > 1 ? anisotropy : 0;
  const diffusion = (LAPLACIAN_RATE[dimensions - 1] + ANISOTROPY_RATE * dimensions * strength) / spacing ** 2;
  // The slope of √2 (1 − φ²) in ψ is 4/√27 at the most, which is just under 0.8.
  const reaction = 0.8 * Math.abs(greatestDrive);
  // The term in |∇ψ|² carries ripples away from the interface at the speed 2√2. This is its square, with a margin.
  const ripples = 9;
  // τ falls with a², which stays above 1 − 4ε.
  return Math.max(diffusion + reaction, ripples) / (1 - 4 * strength);
}

const within = (limit: number, value: number): number => Math.min(limit, Math.max(-limit, value));

export const phaseAtDepth = (psi: number): number => within(1, STRETCH * Math.tanh(Math.SQRT1_2 * psi));

export function depthAtPhase(phi: number): number {
  return Math.abs(phi) >= 1 ? DEPTH * Math.sign(phi) : Math.SQRT2 * Math.atanh(phi / STRETCH);
}

/** The interface at rest. `depth` is the distance inside the solid, in widths. */
export function restingPhase(depth: Sampler): Record<'phi' | 'psi', Sampler> {
  return {
    psi: (x, y, z) => within(DEPTH, depth(x, y, z)),
    phi: (x, y, z) => phaseAtDepth(depth(x, y, z)),
  };
}

/** ψ for a phase field that the case gives. */
export function followPhase(field: string, given: ReadonlyMap<string, Sampler>): Sampler | undefined {
  const phi = given.get('phi');
  if (field !== 'psi' || !phi) return undefined;
  return (x, y, z) => depthAtPhase(phi(x, y, z));
}
