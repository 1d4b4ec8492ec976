import { coordinateOf, type Samples, withRange } from '#core/language/grid/grid.ts';
import { finalSpeed, speedPlot } from '#core/physics/solidification/validation/tip-speed.ts';
import { stepsTo } from '#core/simulation/sections.ts';
import type { Solver } from '#core/simulation/solver.ts';
import type { Lab, ValidationCase } from '#core/simulation/validation/case.ts';
import { sameCurveCheck } from '#core/simulation/validation/checks.ts';
import { atLeast, compare, withinPercent } from '#core/simulation/validation/compare.ts';
import { expectedCurve, measuredCurve, plotOf } from '#core/simulation/validation/plots.ts';
import type { Check } from '#core/simulation/validation/result.ts';
import { checksOfEach, recordSeries, seriesOf, withSolver } from '#core/simulation/validation/runs.ts';
import { presetWith } from '#core/simulation/validation/trial.ts';
import { SECTIONS } from '../parameters.ts';

const SOURCE = 'Ramirez, Beckermann, Karma and Diepers 2004';

const onAxis = (solver: Solver, field: string): Promise<Samples> =>
  solver.read(field, withRange(solver.owned, 1, 0, 1));

/** The value between cells, at a fractional index. */
function between(values: Samples, index: number): number {
  const cell = Math.floor(index);
  return values[cell] + (index - cell) * (values[cell + 1] - values[cell]);
}

const flatFront: ValidationCase = {
  id: 'thermosolutal-front',
  title: 'Steady flat front in a hypercooled alloy',
  source: SOURCE,
  async run(lab) {
    const checks = await withSolver(presetWith('thermosolutal-front'), lab, async (solver, simulation) => {
      const series = await recordSeries(solver, simulation, 30);
      const inSolid = async (field: string): Promise<number> => (await onAxis(solver, field))[100];
      const [U, theta] = [await inSolid('supersaturation'), await inSolid('temperature')];
      const plot = speedPlot(series, 'V', 'Exact', 0.2);
      return [
        compare('speed', 'Steady speed', finalSpeed(series, 3), withinPercent(2, 0.2), plot),
        compare('solid-u', 'U in the solid', U, withinPercent(0.2, 1 / 0.15)),
        compare('solid-theta', 'θ in the solid', theta, withinPercent(0.2, -1.3)),
      ];
    });
    const sharp = presetWith('thermosolutal-front', {
      'parameters.correction': 'none',
      'parameters.diffusivity': 2,
      'time.end': 4000,
    });
    const uncorrected = finalSpeed(await seriesOf(sharp, lab, 4), 1);
    return [
      ...checks,
      compare(
        'uncorrected',
        'Without the thin-interface correction the speed is far too high',
        uncorrected,
        atLeast(0.3),
      ),
    ];
  },
};

/** The expected tips come from a separate program with another stencil. They are not converged in the width. */
const isothermal: ValidationCase = {
  id: 'thermosolutal-isothermal',
  title: 'Isothermal dendrite, against an independent solution',
  source: SOURCE,
  async run(lab) {
    const wide = { 'parameters.interfaceWidth': 7.221, 'domain.cells': [130, 130], 'time.end': 24_000 };
    return checksOfEach(Object.entries({ steady: 369, local: 479 }), async ([correction, tip]) => {
      const closed = { 'domain.walls.x': 'mirror', 'domain.walls.y': 'mirror', 'parameters.correction': correction };
      const { tipPosition, meanComposition } = await seriesOf(
        presetWith('isothermal-dilute-dendrite', { ...wide, ...closed }),
        lab,
        1,
      );
      return [
        compare(
          `tip-${correction}`,
          `Tip position at λ = 6.38, with the ${correction} composition in τ`,
          tipPosition[1],
          withinPercent(5, tip),
        ),
        compare(
          `solute-${correction}`,
          'Mean composition, at the end and at the start',
          meanComposition[1],
          withinPercent(0.002, meanComposition[0]),
        ),
      ];
    });
  },
};

/** Holds the U that is frozen into the axis against the Gibbs–Thomson relation at the time when the tip passed. */
function gibbsThomson(preset: string, lab: Lab): Promise<{ check: Check; radii: number[] }> {
  const settings = presetWith(preset);
  const { anisotropy, scaledComposition } = lab.settings(settings, SECTIONS).parameters;
  const samples = 35;
  return withSolver(settings, lab, async (solver, { endTime, timeStep, grid }) => {
    const [x, predicted, radii]: number[][] = [[], [], []];
    for (let sample = 1; sample <= samples; sample++) {
      await solver.advance(stepsTo((endTime * sample) / samples, timeStep) - solver.step);
      const { tipPosition, tipRadius } = await solver.observe();
      const [phi, temperature] = [await onAxis(solver, 'phi'), await onAxis(solver, 'temperature')];
      const cell = phi.findLastIndex((value) => value >= 0.9);
      const theta = between(temperature, cell + (phi[cell] - 0.9) / (phi[cell] - phi[cell + 1]));
      x.push(tipPosition);
      radii.push(tipRadius);
      predicted.push((-(1 - 15 * anisotropy) / tipRadius - theta) / scaledComposition);
    }
    // The last place has not frozen through yet.
    x.pop();
    predicted.pop();
    const profile = await onAxis(solver, 'supersaturation');
    const frozen = x.map((at) => between(profile, (at - coordinateOf(grid, 0, 0)) / grid.spacing[0]));
    const label = 'Largest error of the frozen U against the Gibbs–Thomson relation, %';
    const curves = [measuredCurve(x, frozen, 'Frozen in the solid'), expectedCurve(x, predicted, 'Gibbs–Thomson')];
    return { check: sameCurveCheck('gibbs-thomson', label, 5, plotOf('x/d0', 'U on the axis', curves)), radii };
  });
}

const lewisOne: ValidationCase = {
  id: 'thermosolutal-lewis-1',
  title: 'Dendrite at a Lewis number of 1',
  source: SOURCE,
  full: true,
  run: async (lab) => [(await gibbsThomson('thermosolutal-dendrite', lab)).check],
};

const lewisFifty: ValidationCase = {
  id: 'thermosolutal-lewis-50',
  title: 'Dendrite at a Lewis number of 50',
  source: SOURCE,
  full: true,
  async run(lab) {
    const { check, radii } = await gibbsThomson('thermosolutal-lewis-50', lab);
    const { interfaceWidth } = lab.settings(presetWith('thermosolutal-lewis-50'), SECTIONS).parameters;
    const label = 'Tip radius over the interface width at t·D/d0² = 2400';
    return [check, compare('radius', label, radii[23] / Number(interfaceWidth), withinPercent(15, 8))];
  },
};

export const THERMOSOLUTAL_CASES: readonly ValidationCase[] = [flatFront, isothermal, lewisOne, lewisFifty];
