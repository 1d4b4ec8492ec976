import { Tridiagonal } from '#core/numerics/linear/tridiagonal.ts';
import { findMinimum, findRoot } from '#core/numerics/nonlinear/roots.ts';

/** The steady flat front of Ji, Dorari, Clarke and Karma (2023). All values are SI. */

/** All that the approximate solution depends on. */
export interface TrappingModel {
  /** k_e, below 1. */
  partition: number;
  /** In the liquid. */
  diffusivity: number;
  /** W = S·W₀. */
  width: number;
  /** A, which raises the diffusivity inside the interface. */
  enhancement: number;
}

export interface RapidAlloy extends TrappingModel {
  /** m_e c∞, in kelvin and positive. */
  liquidusDrop: number;
  gibbsThomson: number;
  kineticCoefficient: number;
}

export interface Trapping {
  /** k(V). */
  partition: number;
  /** m(V)/m_e. */
  slopeRatio: number;
}

export interface FlatFront extends Trapping {
  /** T − T_M. */
  temperature: number;
}

/** `approximate` keeps the profile of φ at rest; `full` solves for it too. */
export type FrontSolution = 'approximate' | 'full';

/** In units of W, with the solid at the left. */
const SPACING = 0.025;
const NODES = 881;
const RESTING = Float64Array.from(
  { length: NODES },
  (_, i) => -Math.tanh(((i - (NODES - 1) / 2) * SPACING) / Math.SQRT2),
);
const RESTING_GRADIENT_ENERGY = (2 * Math.SQRT2) / 3;

const g = (phi: number): number => (15 / 8) * phi * (1 - phi * phi * (2 / 3 - (phi * phi) / 5));
const gSlope = (phi: number): number => (15 / 8) * (1 - phi * phi) ** 2;
const q = (phi: number, A: number): number => ((1 - phi) / 2) * (A - ((A - 1) * (1 - phi)) / 2);

/** c/c∞ and exp(b(1 + g)). Their ratio y relaxes at the rate V/(Dq), stiff in the solid: hence exponential steps. */
function soluteProfile(phi: Float64Array, model: TrappingModel, speed: number): [Float64Array, Float64Array] {
  const b = Math.log(model.partition) / 2;
  const perNode = (speed * model.width * SPACING) / model.diffusivity;
  const resting = phi.map((value) => Math.exp(b * (1 + g(value))));
  const c = new Float64Array(NODES).fill(1);
  for (let i = 1, y = 1 / resting[0]; i < NODES; i++) {
    const rate = perNode / Math.max(q((phi[i - 1] + phi[i]) / 2, model.enhancement), 1e-30);
    const gain = -Math.expm1(-rate);
    const before = 1 / resting[i - 1];
    y += (before - y) * gain + (1 / resting[i] - before) * (1 - gain / rate);
    c[i] = y * resting[i];
  }
  return [c, resting];
}

function trappingOf(phi: Float64Array, model: TrappingModel, speed: number): Trapping {
  const [c] = soluteProfile(phi, model, speed);
  let peak = 1;
  let drag = 0;
  for (let i = 1; i < NODES; i++) {
    peak = Math.max(peak, c[i]);
    drag += ((c[i] + c[i - 1]) / 2) * (g(phi[i]) - g(phi[i - 1]));
  }
  return { partition: 1 / peak, slopeRatio: (Math.log(model.partition) * drag) / (2 * (1 - model.partition) * peak) };
}

export function approximateTrapping(model: TrappingModel, speed: number): Trapping {
  return trappingOf(RESTING, model, speed);
}

/** Relaxes the equation of φ in the moving frame, at each step with the temperature that keeps the front in place. */
function movingProfile(alloy: RapidAlloy, speed: number): Float64Array | undefined {
  const { partition, width, gibbsThomson } = alloy;
  const drift = (speed * width) / (gibbsThomson * alloy.kineticCoefficient);
  const coupling =
    (RESTING_GRADIENT_ENERGY * Math.log(partition) * alloy.liquidusDrop * width) / (2 * gibbsThomson * (partition - 1));
  const implicit = new Tridiagonal(NODES);
  implicit.lower.fill(-1 / SPACING ** 2);
  implicit.upper.fill(-1 / SPACING ** 2);
  implicit.diagonal.fill(2 / SPACING ** 2 + 2 + 4 * coupling + drift ** 2);
  implicit.factor();
  const phi = RESTING.slice();
  const change = new Float64Array(NODES);
  for (let round = 0; round < 3000; round++) {
    const [c, resting] = soluteProfile(phi, alloy, speed);
    let push = 0;
    let pushPerTemperature = 0;
    for (let i = 1; i < NODES - 1; i++) {
      const slope = (phi[i + 1] - phi[i - 1]) / (2 * SPACING);
      const bend = (phi[i + 1] - 2 * phi[i] + phi[i - 1]) / SPACING ** 2;
      change[i] = bend + drift * slope + phi[i] * (1 - phi[i] * phi[i]) - coupling * gSlope(phi[i]) * c[i];
      push += change[i] * slope;
      pushPerTemperature += gSlope(phi[i]) * resting[i] * slope;
    }
    for (let i = 1; i < NODES - 1; i++) change[i] -= (push / pushPerTemperature) * gSlope(phi[i]) * resting[i];
    change[0] = change[NODES - 1] = 0;
    implicit.solve(change);
    let largest = 0;
    for (let i = 1; i < NODES - 1; i++) {
      phi[i] += change[i];
      largest = Math.max(largest, Math.abs(change[i]));
    }
    if (!(largest > 1e-8)) return largest >= 0 ? phi : undefined;
  }
  return undefined;
}

/** All values are NaN where the full solution finds no steady profile. */
export function flatFront(alloy: RapidAlloy, speed: number, solution: FrontSolution): FlatFront {
  const phi = solution === 'full' ? movingProfile(alloy, speed) : RESTING;
  if (!phi) return { partition: NaN, slopeRatio: NaN, temperature: NaN };
  const { partition, slopeRatio } = trappingOf(phi, alloy, speed);
  const gradientEnergy = phi.reduce((sum, value, i) => (i ? sum + (value - phi[i - 1]) ** 2 / SPACING : 0), 0);
  const kinetic = (speed * gradientEnergy) / (alloy.kineticCoefficient * RESTING_GRADIENT_ENERGY);
  return { partition, slopeRatio, temperature: -(slopeRatio * alloy.liquidusDrop) / partition - kinetic };
}

/** The root of V = D m(V) c∞ (1 − k)/(k² Γ), above which a flat front is stable against ripples. NaN if not found. */
export function absoluteStabilitySpeed(alloy: RapidAlloy, solution: FrontSolution): number {
  const limitAt = ({ partition, slopeRatio }: Trapping): number =>
    (alloy.diffusivity * slopeRatio * alloy.liquidusDrop * (1 - partition)) / (partition ** 2 * alloy.gibbsThomson);
  const search = (kind: FrontSolution, around: number, reach: number): number => {
    const misfit = (ratio: number): number =>
      Math.log(limitAt(flatFront(alloy, ratio * around, kind)) / (ratio * around));
    return around * findRoot(misfit, 1 / reach, reach, 1e-6);
  };
  const approximate = search('approximate', limitAt({ partition: alloy.partition, slopeRatio: 1 }), 1e4);
  return solution === 'full' ? search('full', approximate, 2) : approximate;
}

/** The diffusive speed V_d and the solute drag α of the continuous growth model that matches at high speed. */
export function continuousGrowthLimit(model: TrappingModel): { diffusiveSpeed: number; drag: number } {
  // To first order in 1/V, c − 1 is proportional to q dg/dx.
  let peak = 0;
  let moment = 0;
  for (const phi of RESTING) {
    const gradient = (gSlope(phi) * (1 - phi * phi)) / Math.SQRT2;
    peak = Math.max(peak, q(phi, model.enhancement) * gradient);
    moment += q(phi, model.enhancement) * gradient ** 2 * SPACING;
  }
  const { diffusivity, width, partition } = model;
  return {
    diffusiveSpeed: ((peak / 2) * (diffusivity / width) * Math.log(1 / partition)) / (1 - partition),
    drag: moment / (2 * peak),
  };
}

/** The sharp-interface continuous growth model, with the coefficients of `continuousGrowthLimit`. */
export function continuousGrowth(model: TrappingModel, speed: number): Trapping {
  const { diffusiveSpeed, drag } = continuousGrowthLimit(model);
  const k = (model.partition + speed / diffusiveSpeed) / (1 + speed / diffusiveSpeed);
  const slopeRatio = (1 - k + (k + (1 - k) * drag) * Math.log(k / model.partition)) / (1 - model.partition);
  return { partition: k, slopeRatio };
}

/**
 * The A with which an interface S times too wide traps solute like the real one: least squares on the approximate
 * k(V) and m(V)/m_e, both relative, over V W₀/D from 0.01 to 10.
 */
export function fitEnhancement(partition: number, widthFactor: number): number {
  if (widthFactor === 1) return 1;
  const speeds = Array.from({ length: 13 }, (_, index) => 10 ** (index / 4 - 2));
  const curve = (width: number, enhancement: number): Trapping[] =>
    speeds.map((speed) => approximateTrapping({ partition, diffusivity: 1, width, enhancement }, speed));
  const real = curve(1, 1);
  const misfit = (enhancement: number): number =>
    curve(widthFactor, enhancement).reduce(
      (sum, wide, i) =>
        sum + (wide.partition / real[i].partition - 1) ** 2 + (wide.slopeRatio / real[i].slopeRatio - 1) ** 2,
      0,
    );
  return findMinimum(misfit, 0, 5 * widthFactor, 0.005);
}
