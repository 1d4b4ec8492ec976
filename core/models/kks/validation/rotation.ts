import { triple } from '#core/language/grid/grid.ts';
import { samplerOf } from '#core/numerics/measure/sampling.ts';
import { findRoot } from '#core/numerics/nonlinear/roots.ts';
import { ALLOYS } from '#core/physics/alloys/index.ts';
import { leadingArm } from '#core/physics/solidification/tip.ts';
import type { Series } from '#core/simulation/solver.ts';
import type { Lab, ValidationCase } from '#core/simulation/validation/case.ts';
import { atLeast, compare, zeroWithin } from '#core/simulation/validation/compare.ts';
import { DEGREE } from '#core/simulation/validation/measures.ts';
import { expectedCurve, measuredCurve, plotOf } from '#core/simulation/validation/plots.ts';
import type { Check, ValidationPlot } from '#core/simulation/validation/result.ts';
import { inTurn, recordSeries, withSolver } from '#core/simulation/validation/runs.ts';
import { presetWith, type Trial, withChanges } from '#core/simulation/validation/trial.ts';
import { seedsOf } from '../grains.ts';
import { SECTIONS } from '../parameters.ts';
import { scalesOf } from '../scales.ts';

/* Turning a crystal must not change it. Each runs at the automatic width, spacing and step. */

const SOURCE = 'Glasner 2001';

interface Orientation {
  label: string;
  angle: number;
  tilt?: number;
  roll?: number;
  /** In D/V: the sides of the box, and how far the seed is from each lower wall. */
  sides: number[];
  inset: number;
}

interface Arm {
  label: string;
  series: Series;
  length: number;
  /** How far the interface on the arm's axis is behind its foremost point, in widths. A split tip has a groove there. */
  groove: number;
}

/** `duration` is in D/V². */
function turned(
  melt: Trial,
  duration: number,
  { angle, tilt = 0, roll = 0, sides, inset }: Orientation,
  lab: Lab,
): Trial {
  const { grid, forecast } = scalesOf(lab.settings(melt, SECTIONS));
  const diffusionLength = lab.settings(melt, SECTIONS).parameters.liquidDiffusivity / forecast.speed;
  const cellsIn = (length: number): number => Math.round((length * diffusionLength) / grid.spacing[0]);
  return withChanges(melt, {
    'domain.cells': sides.map(cellsIn),
    'solid.seeds': [{ position: grid.spacing.map((edge) => cellsIn(inset) * edge), angle, tilt, roll }],
    'time.end': (duration * diffusionLength) / forecast.speed,
  });
}

function grow(melt: Trial, duration: number, orientation: Orientation, lab: Lab): Promise<Arm> {
  const settings = turned(melt, duration, orientation, lab);
  return withSolver(settings, lab, async (solver, simulation) => {
    const series = await recordSeries(solver, simulation, 20);
    const length = series.tipPosition.at(-1)!;
    const [seed] = seedsOf(lab.settings(settings, SECTIONS), solver.grid);
    const arm = leadingArm(solver.grid, seed);
    const phi = samplerOf({ grid: solver.grid, values: await solver.read('phi', solver.owned) });
    const { width } = scalesOf(lab.settings(settings, SECTIONS));
    const onAxis = (distance: number): number => phi(...triple((axis) => seed.centre[axis] + distance * arm[axis]));
    const crossing = findRoot((distance) => onAxis(distance) - 0.5, 0, length + 3 * width);
    return { label: orientation.label, series, length, groove: (length - crossing) / width };
  });
}

function spreadOf(arms: Arm[]): number {
  const lengths = arms.map(({ length }) => length);
  return Math.max(...lengths) / Math.min(...lengths) - 1;
}

function tipsPlot(arms: Arm[]): ValidationPlot {
  const curves = arms.map(({ label, series }, index) =>
    (index === 0 ? expectedCurve : measuredCurve)(series.time, series.tipPosition, label),
  );
  return plotOf('Time (s)', 'Tip (m)', curves);
}

async function rotationChecks(
  melt: Trial,
  { duration, tolerance, orientations }: { duration: number; tolerance: number; orientations: Orientation[] },
  lab: Lab,
): Promise<Check[]> {
  const armsOf = (scheme: string, some: Orientation[]): Promise<Arm[]> =>
    inTurn(some, (one) => grow(withChanges(melt, { 'solver.scheme': scheme }), duration, one, lab));
  const [arms, plain] = [await armsOf('isotropic', orientations), await armsOf('plain', orientations.slice(0, 2))];
  const labelsOf = (some: Arm[]): string => some.map(({ label }) => label).join(', ');
  const deepest = Math.max(...arms.map(({ groove }) => groove));
  return [
    compare(
      'spread',
      `Relative spread of the tip positions: ${labelsOf(arms)}`,
      spreadOf(arms),
      zeroWithin(tolerance),
      tipsPlot(arms),
    ),
    compare('split', 'Deepest groove on the axis of an arm, in widths', deepest, zeroWithin(0.5)),
    compare(
      'plain',
      `The plain scheme fails with its spread: ${labelsOf(plain)}`,
      spreadOf(plain),
      atLeast(tolerance),
      tipsPlot(plain),
    ),
  ];
}

/** A corner will do where the walls are mirrors of the crystal. */
const IN_PLANE: Orientation[] = [0, 45, 22.5].map((degrees) => ({
  label: `${degrees}°`,
  angle: degrees * DEGREE,
  ...(degrees % 45 === 0 ? { sides: [19, 19], inset: 0 } : { sides: [38, 38], inset: 19 }),
}));

function inPlane({ id, name }: (typeof ALLOYS)[number]): ValidationCase {
  return {
    id: `kks-rotation-${id}`,
    title: `A dendrite of ${name} in three orientations`,
    source: SOURCE,
    full: id !== 'al-mg',
    async run(lab) {
      const melt = presetWith(`${id}-dendrite`, { 'parameters.noise': 0, 'parameters.interfaceWidth': 'auto' });
      return rotationChecks(melt, { duration: 10, tolerance: 0.03, orientations: IN_PLANE }, lab);
    },
  };
}

/** Only the measured arm has room. The others meet walls once it is too far off to feel that. */
const IN_SPACE: Orientation[] = [
  { label: '⟨100⟩ along an axis', angle: 0, sides: [13, 6, 6], inset: 0 },
  {
    label: 'along the body diagonal',
    angle: 45 * DEGREE,
    tilt: -Math.atan(Math.SQRT1_2),
    // Then no other arm is nearer to x, and `tipPosition` follows this one.
    roll: -15 * DEGREE,
    sides: [12.5, 12.5, 12.5],
    inset: 3.5,
  },
];

const inSpace: ValidationCase = {
  id: 'kks-rotation-3d',
  title: 'An Al–Cu dendrite along an axis of the grid and along its body diagonal',
  source: SOURCE,
  full: true,
  async run(lab) {
    // The library's weakest anisotropy. Al–Mg's would pass with either scheme.
    const melt = presetWith('al-cu-dendrite', { 'parameters.noise': 0, 'domain.cells': [64, 64, 64] });
    return rotationChecks(melt, { duration: 8, tolerance: 0.05, orientations: IN_SPACE }, lab);
  },
};

export const ROTATION_CASES: readonly ValidationCase[] = [...ALLOYS.map(inPlane), inSpace];
