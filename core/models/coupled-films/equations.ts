/*
 * Al-Musawi and Harfash (2024), for i = 1, 2 and j the other index:
 *
 *   E = ∫ Σᵢ [γ|∇φᵢ|²/2 + ψ(φᵢ) + θᵢ(1 − φᵢ²)/2] + D(φ₁ + σ₁)²(φ₂ + σ₂)²
 *   ψ(s) = (θ/2)[(1 + s) ln(1 + s) + (1 − s) ln(1 − s)],   continued by parabolas as in Eqs. 39 to 41
 *   ∂φᵢ/∂t = ∇·(M(φᵢ) ∇wᵢ),   M = M₀ or M₀(1 − φᵢ²)
 *   wᵢ = −γ∇²φᵢ + ψ′(φᵢ) − θᵢφᵢ + 2D(φᵢ + σᵢ)(φⱼ + σⱼ)²
 */
import { orAutomatic } from '#core/language/parameters/spec.ts';
import { wellOf } from '#core/physics/potentials/bounded.ts';
import { entropyTerm } from '#core/physics/potentials/potential.ts';
import type { MeshDomain } from '#core/simulation/mesh-domain.ts';
import type { Settings } from './parameters.ts';

export const FILM_FIELDS = ['phi1', 'phi2'];
/** It keeps the matrix of a step regular where a phase is pure. */
const LEAST_MOBILITY = 1e-6;

/** What follows from the parameters. Lists have one entry for each field. */
interface Scales {
  critical: number[];
  wells: number[];
  shifts: number[];
  /** The lower eigenvalue of the bulk energy's Hessian about the uniform state φ = 0. */
  curvature: number;
  width: number;
  growthTime: number;
}

/** What the method gets. */
export type Film = Settings['parameters'] & Scales & { domain: MeshDomain; timeStep: number };

/** ψ, or its first or second derivative. */
export function psi({ temperature }: Film, s: number, order: number): number {
  return temperature * ((entropyTerm(1 + s, order) + (order === 1 ? -1 : 1) * entropyTerm(1 - s, order)) / 2);
}

export const ownEnergy = (film: Film, field: number, s: number): number =>
  psi(film, s, 0) + (film.critical[field] * (1 - s * s)) / 2;

/** The coupling energy over D. */
export const overlap = ({ shifts }: Film, phi1: number, phi2: number): number =>
  ((phi1 + shifts[0]) * (phi2 + shifts[1])) ** 2;

/** M/M₀. */
export const mobilityShare = ({ degenerate }: Film, s: number): number =>
  degenerate ? Math.max(LEAST_MOBILITY, 1 - s * s) : 1;

export function scalesOf(parameters: Settings['parameters']): Scales {
  const { temperature, coupling, gradientEnergy, mobility } = parameters;
  const critical = [parameters.critical1, parameters.critical2];
  const wells = critical.map((own) => wellOf(temperature, own));
  const shifts = wells.map((well) => orAutomatic(parameters.shift, well));
  const [a, b] = critical.map((own, field) => temperature - own + 2 * coupling * shifts[1 - field] ** 2);
  const curvature = (a + b) / 2 - Math.hypot((a - b) / 2, 4 * coupling * shifts[0] * shifts[1]);
  // The floor keeps the scales finite where the uniform state is neutral.
  const scale = Math.max(Math.abs(curvature), temperature / 10);
  const [width, growthTime] = [Math.sqrt(gradientEnergy / scale), (4 * gradientEnergy) / (mobility * scale ** 2)];
  return { critical, wells, shifts, curvature, width, growthTime };
}

/** The manufactured φᵢ and wᵢ are cosines of these multiples of πx, decaying as e⁻ᵗ. */
const waves = (field: number): number[] => [(2 * field + 1) * Math.PI, (2 * field + 2) * Math.PI];

export function manufacturedField(field: number, x: number, time: number): number {
  return (Math.exp(-time) * Math.cos(waves(field)[0] * x)) / 2;
}

/** What has to be added to the equations of φᵢ and of wᵢ for that solution. */
export function manufacturedSources(film: Film, field: number, x: number, time: number): [number, number] {
  const { temperature, critical, shifts, coupling, gradientEnergy, mobility, degenerate } = film;
  const [[k, kw], decay] = [waves(field), Math.exp(-time)];
  const [phi, other] = [manufacturedField(field, x, time), manufacturedField(1 - field, x, time)];
  const w = (decay * Math.cos(kw * x)) / 4;
  const slopes = (decay ** 2 * k * kw * Math.sin(k * x) * Math.sin(kw * x)) / 8;
  const flux = degenerate ? (1 - phi ** 2) * kw ** 2 * w + 2 * phi * slopes : kw ** 2 * w;
  const bulk =
    temperature * Math.atanh(phi) -
    critical[field] * phi +
    2 * coupling * (phi + shifts[field]) * (other + shifts[1 - field]) ** 2;
  return [mobility * flux - phi, w - gradientEnergy * k ** 2 * phi - bulk];
}
