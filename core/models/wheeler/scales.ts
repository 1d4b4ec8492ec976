import type { Grid } from '#core/language/grid/grid.ts';
import { orAutomatic } from '#core/language/parameters/spec.ts';
import { greatestFoldStiffness } from '#core/physics/anisotropy/k-fold.ts';
import { gridOf } from '#core/simulation/sections.ts';
import type { Settings } from './parameters.ts';

/** The paper's equations with the interface width δ as the unit of length, so that its ε is 1 and times are in δ²/κ. */
export interface Scales {
  grid: Grid;
  isSphere: boolean;
  width: number;
  timeUnit: number;
  meltingPoint: number;
  /** In kelvin. */
  undercooling: number;
  /** Δ = cΔT/L. */
  stefan: number;
  /** εα. */
  coupling: number;
  /** m. */
  mobility: number;
  anisotropy: number;
  noise: number;
  seed: number;
  capillaryLength: number;
  criticalRadius: number;
  timeStep: number;
  stableStep: number;
  /** See `accuracyCheck`. */
  lagTime: number;
  automatic: Record<string, number>;
}

/**
 * Fronts are slowed by this times m Δt. In 2-D it is read from the paper's Table 2, so it is for nickel's driving
 * force. For the sphere it is half the ratio ∫φ″²/∫φ′², from the implicit half of the Laplacian.
 */
const LAG = { plane: 0.36, sphere: 0.05 };

/** The steepest slope of φ(1 − φ)(φ − ½), and about the greatest p′². */
const [WELL_SLOPE, LATENT_FEEDBACK] = [0.5, 3.5];

export function scalesOf({ parameters, domain, time, solver, seed }: Settings): Scales {
  const { interfaceWidth: width, undercooling, meltingPoint, interfaceEnergy, latentHeat, heatCapacity } = parameters;
  const isSphere = domain.cells.length === 1;
  const anisotropy = isSphere ? 0 : parameters.anisotropy;
  const timeUnit = width ** 2 / parameters.thermalDiffusivity;
  const gibbsThomson = (interfaceEnergy * meltingPoint) / latentHeat;
  const capillaryLength = (gibbsThomson * heatCapacity) / latentHeat;
  const stefan = (heatCapacity * undercooling) / latentHeat;
  const coupling = (Math.SQRT2 * width) / (12 * capillaryLength);
  const mobility = (parameters.kineticCoefficient * gibbsThomson) / parameters.thermalDiffusivity;
  const grid = gridOf(domain, orAutomatic(domain.spacing, width));
  // The greatest eigenvalue of the five-point stencil.
  const laplacian = 8 * (width / grid.spacing[0]) ** 2;
  // The fastest decay of the explicit terms: the well, and latent heat that acts back on the driving force.
  const reaction = mobility * (WELL_SLOPE + LATENT_FEEDBACK * coupling);
  const phaseRate = isSphere ? reaction : Math.max(reaction, mobility * (laplacian + WELL_SLOPE));
  const heatRate = solver.scheme === 'explicit' ? laplacian : 0;
  const lagTime = timeUnit / (mobility * (isSphere ? LAG.sphere : LAG.plane));
  // Nine tenths of the limit of stability, and short enough to slow fronts by under 2 %.
  const safeStep = (0.9 * 2 * timeUnit) / Math.max(phaseRate * greatestFoldStiffness(4, anisotropy), heatRate);
  const suitedStep = Math.min(safeStep, lagTime / 55);
  return {
    grid,
    isSphere,
    width,
    timeUnit,
    meltingPoint,
    undercooling,
    stefan,
    coupling,
    mobility,
    anisotropy,
    noise: isSphere ? 0 : parameters.noise,
    seed,
    capillaryLength,
    criticalRadius: ((isSphere ? 2 : 1) * gibbsThomson) / undercooling,
    timeStep: orAutomatic(time.step, suitedStep),
    stableStep: (2 * timeUnit) / Math.max(phaseRate, heatRate),
    lagTime,
    automatic: { 'domain.spacing': width, 'time.step': suitedStep },
  };
}

/** The share of the kinetic undercooling that the interface's width cancels. 5.97 is 15 times the thin-interface a₂. */
export const widthError = ({ coupling, mobility }: Scales): number => 5.97 * coupling * mobility;

/** T from u = (T − T_M)/ΔT. */
export function kelvinOf({ meltingPoint, undercooling }: Scales, u: number): number {
  return meltingPoint + undercooling * u;
}

/** R = φ_x/φ_yy, from derivatives in units of δ. Zero where there is no tip, or where it is flat or has split. */
export function tipRadiusOf(slope: number, bend: number, { width, grid }: Scales): number {
  const radius = (width * slope) / bend;
  return radius > 0 && radius < grid.cells[0] * grid.spacing[0] ? radius : 0;
}
