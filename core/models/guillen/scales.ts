import type { Grid } from '#core/language/grid/grid.ts';
import { orAutomatic } from '#core/language/parameters/spec.ts';
import { gridOf } from '#core/simulation/sections.ts';
import type { Settings } from './parameters.ts';

/** A transport coefficient in the solid and in the liquid, with its floor. */
export type Coefficient = readonly [number, number];

export interface Scales {
  settings: Settings;
  grid: Grid;
  conductivity: Coefficient;
  diffusivity: Coefficient;
  /** θm(c₀) − θ₀. */
  undercooling: number;
  criticalRadius: number;
  timeStep: number;
  stableStep: number;
  /** See `accuracyCheck`. */
  lagTime: number;
  automatic: Record<string, number>;
}

function floored(solid: number, liquid: number, share: number): Coefficient {
  const floor = Math.min(solid, liquid) === 0 ? share * Math.max(solid, liquid) : 0;
  return [solid + floor, liquid + floor];
}

export function scalesOf(settings: Settings): Scales {
  const { parameters, transport, domain, time, solver } = settings;
  const { interfaceWidth: width, relaxation, coupling, latentHeat, heatCapacity, startComposition: c } = parameters;
  const spacing = width / (domain.cells.length === 1 ? 8 : 1);
  const grid = gridOf(domain, orAutomatic(domain.spacing, spacing));
  const suitedFloor = 1 / Math.max(...grid.cells);
  const floor = orAutomatic(transport.floor, suitedFloor);
  const conductivity = floored(transport.solidConductivity, transport.liquidConductivity, floor);
  const diffusivity = floored(transport.solidDiffusivity, transport.liquidDiffusivity, floor);
  const undercooling = parameters.meltingPointA * c + parameters.meltingPointB * (1 - c) - parameters.temperature;
  const wellTime = relaxation * width ** 2;
  const laplacian = (4 * grid.cells.length) / grid.spacing[0] ** 2;
  const fastestSpread = Math.max(...diffusivity, Math.max(...conductivity) / heatCapacity);
  // Latent heat acts on φ one step late. The implicit well of the nonlinear scheme can outweigh that.
  const heatRate = (coupling * latentHeat) / (2 * heatCapacity * wellTime);
  const { rate, lagTime } = {
    nonlinear: { rate: Math.max(0, heatRate - 2 / wellTime), lagTime: relaxation / (1 + 1 / (2 * width ** 2)) },
    linear: { rate: heatRate + 1 / wellTime, lagTime: relaxation / (1 + 1 / (5 * width ** 2)) },
    explicit: {
      rate: heatRate + Math.max(laplacian / relaxation + 1 / wellTime, laplacian * fastestSpread),
      lagTime: Infinity,
    },
  }[solver.scheme];
  // Four fifths of the limit of stability, the bound of the paper's proof, and a front that lags by 1 %.
  const suitedStep = Math.min((0.8 * 2) / rate, 0.25 / heatRate, lagTime / 100);
  return {
    settings,
    grid,
    conductivity,
    diffusivity,
    undercooling,
    criticalRadius: ((grid.cells.length - 1) * width) / (3 * coupling * undercooling),
    timeStep: orAutomatic(time.step, suitedStep),
    stableStep: 2 / rate,
    lagTime,
    automatic: { 'domain.spacing': spacing, 'time.step': suitedStep, 'transport.floor': suitedFloor },
  };
}
