import type { Grid } from '#core/language/grid/grid.ts';
import { orAutomatic } from '#core/language/parameters/spec.ts';
import { toSignificant } from '#core/language/text/numbers.ts';
import { remember } from '#core/physics/calphad/remember.ts';
import { LAPLACIAN_RATE, phaseRate, STEP_SAFETY } from '#core/physics/solidification/phase-field.ts';
import { fitEnhancement, type FlatFront, flatFront, type RapidAlloy } from '#core/physics/theory/rapid-front.ts';
import { gridOf } from '#core/simulation/sections.ts';
import type { Settings } from './parameters.ts';

/** The automatic spacing in interface widths. The peak of solute is narrower than the interface. */
const CELL = 0.6;

/** A case in numbers, in SI. */
export interface Scales {
  alloy: RapidAlloy;
  /** The steady flat front at the starting speed, in the approximate solution. */
  steady: FlatFront;
  width: number;
  relaxationTime: number;
  /** λc∞. */
  coupling: number;
  grid: Grid;
  /** Where the front starts, and how hot it is there. */
  start: { position: number; temperature: number };
  rampTime: number;
  stableStep: number;
  timeStep: number;
  automatic: Record<string, number>;
}

const fittedEnhancement = remember((key: string) => {
  const [partition, widthFactor] = key.split(' ').map(Number);
  return Math.max(1, toSignificant(fitEnhancement(partition, widthFactor), 3));
}, 16);

/** T − T_M about the peak of T(V), where a burst of growth ends. NaN if there is no steady front there. */
const afterBurst = remember((key: string) => {
  const [alloy, realWidth] = JSON.parse(key) as [RapidAlloy, number];
  return flatFront(alloy, (2 * alloy.diffusivity) / realWidth, 'full').temperature;
}, 16);

export function scalesOf({ parameters, thermal, domain, time, front }: Settings): Scales {
  const { partition, gibbsThomson, kineticCoefficient, liquidDiffusivity, widthFactor } = parameters;
  const width = widthFactor * parameters.realWidth;
  const fitted = fittedEnhancement(`${partition} ${widthFactor}`);
  const enhancement = orAutomatic(parameters.enhancement, fitted);
  const liquidusDrop = parameters.liquidusSlope * parameters.soluteFraction;
  const diffusivity = liquidDiffusivity;
  const alloy = { partition, diffusivity, width, enhancement, liquidusDrop, gibbsThomson, kineticCoefficient };
  const steady = flatFront(alloy, thermal.pullingSpeed, 'approximate');
  const relaxationTime = width ** 2 / (gibbsThomson * kineticCoefficient);
  // λc∞ = a₁ b m_e c∞ W/(Γ (k_e − 1)), with a₁ = 2√2/3 and b = ½ ln k_e.
  const coupling = (Math.SQRT2 * Math.log(partition) * liquidusDrop * width) / (3 * gibbsThomson * (partition - 1));
  const grid = gridOf(domain, orAutomatic(domain.spacing, CELL * width));
  const dimensions = grid.cells.length;
  // Cells grow much warmer than a flat front, which would start with a burst longer than any that follows.
  const warmest = dimensions > 1 ? afterBurst(JSON.stringify([alloy, parameters.realWidth])) : NaN;
  const suited = parameters.meltingPoint + (warmest > steady.temperature ? warmest : steady.temperature);
  const temperature = orAutomatic(front.temperature, suited);
  // In units of m_e c∞: a banding front gets somewhat colder than the solidus.
  const coldest = Math.max(1.2 / partition, (parameters.meltingPoint - temperature) / liquidusDrop);
  const mobility = 1 + (dimensions > 1 ? Math.abs(parameters.kineticAnisotropy) : 0);
  const phase =
    mobility * phaseRate(dimensions, grid.spacing[0] / width, parameters.anisotropy, 3 * coupling * coldest);
  // The greatest q(φ).
  const peak = enhancement > 2 ? enhancement ** 2 / (4 * (enhancement - 1)) : 1;
  // A link to a richer cell conducts more than the leaner cell alone would.
  const contrast = Math.cosh((Math.log(partition) * 2 * grid.spacing[0]) / (3 * width));
  const solute = (LAPLACIAN_RATE[dimensions - 1] * peak * contrast * diffusivity) / grid.spacing[0] ** 2;
  const stableStep = 2 / Math.max(phase / relaxationTime, solute);
  const automatic = {
    'parameters.enhancement': fitted,
    'domain.spacing': CELL * width,
    'time.step': STEP_SAFETY * stableStep,
    'thermal.rampTime': time.end,
    'front.temperature': suited,
  };
  return {
    alloy,
    steady,
    width,
    relaxationTime,
    coupling,
    grid,
    start: { position: front.holdAt * grid.cells[0] * grid.spacing[0], temperature },
    rampTime: orAutomatic(thermal.rampTime, time.end),
    stableStep,
    timeStep: orAutomatic(time.step, automatic['time.step']),
    automatic,
  };
}

/** Where the isotherm that the front started on has got to. */
export function isothermAt({ thermal }: Settings, { start, rampTime }: Scales, time: number): number {
  const ramping = Math.min(time, rampTime);
  const gain = thermal.ramp ? thermal.finalSpeed - thermal.pullingSpeed : 0;
  return start.position + thermal.pullingSpeed * time + gain * (ramping ** 2 / (2 * rampTime) + time - ramping);
}
