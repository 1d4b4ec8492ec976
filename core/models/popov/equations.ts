import type { Settings } from './parameters.ts';

const GAS_CONSTANT = 8.314462618;

/** The left phase is the solid or α, where φ = −1; the right one is the liquid or β. */
export interface TwoPhases {
  /** v_m/R, which turns f/T into a pure number. */
  perEnergy: number;
  /** f₁ and f₂: by how much each pure component's free energy is lower in the left phase. */
  first(temperature: number): number;
  second(temperature: number): number;
  /** The temperatures between which the two can coexist. */
  range: [number, number];
}

function lens({ components, parameters }: Settings): TwoPhases {
  const { meltingPoint1, meltingPoint2, latentHeat1, latentHeat2 } = components;
  const [entropy1, entropy2] = [latentHeat1 / meltingPoint1, latentHeat2 / meltingPoint2];
  return {
    perEnergy: parameters.molarVolume / GAS_CONSTANT,
    first: (T) => latentHeat1 - entropy1 * T,
    second: (T) => latentHeat2 - entropy2 * T,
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
    first: (T) => (T / perEnergy) * Math.log(left(T) / right(T)),
    second: (T) => (T / perEnergy) * Math.log((1 - left(T)) / (1 - right(T))),
    range: [
      temperature + Math.max(-temperature, ...ends.filter((end) => end <= 0)),
      temperature + Math.min(temperature, ...ends.filter((end) => end >= 0)),
    ],
  };
}

export function twoPhasesOf(settings: Settings): TwoPhases {
  return settings.parameters.phases === 'two-solids' ? solvusPair(settings) : lens(settings);
}

/** The compositions of the left and the right phase in equilibrium. */
export function tieLine(phases: TwoPhases, temperature: number): [number, number] {
  const ratio = (energy: number): number => Math.exp((energy * phases.perEnergy) / temperature);
  const [k1, k2] = [ratio(phases.first(temperature)), ratio(phases.second(temperature))];
  const right = (1 - k2) / (k1 - k2);
  return [k1 * right, right];
}

/** 1 − h(φ). */
export function leftShare(phi: number): number {
  return 0.5 - phi * (0.75 - 0.25 * phi * phi);
}
