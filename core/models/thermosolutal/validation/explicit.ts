import { coordinateOf, type Samples, withRange } from '#core/language/grid/grid.ts';
import { stepsTo } from '#core/simulation/sections.ts';
import { presetWith } from '#core/simulation/validation/trial.ts';
import { SECTIONS } from '../parameters.ts';
import { type Check, withinPercent } from '#core/simulation/validation/result.ts';
import type { Solver } from '#core/simulation/solver.ts';
import type { Lab, ValidationCase } from '#core/simulation/validation/case.ts';
import { recordSeries, seriesOf, withSolver } from '#core/simulation/validation/runs.ts';
import { finalSpeed, speedPlot } from '#core/physics/solidification/validation/tip-speed.ts';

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
        { name: 'speed', label: 'Steady speed', ...withinPercent(2, 0.2), measured: finalSpeed(series, 3), plot },
        { name: 'solid-u', label: 'U in the solid', ...withinPercent(0.2, 1 / 0.15), measured: U },
        { name: 'solid-theta', label: 'θ in the solid', ...withinPercent(0.2, -1.3), measured: theta },
      ];
    });
    const sharp = presetWith('thermosolutal-front', {
      'parameters.correction': 'none',
      'parameters.diffusivity': 2,
      'time.end': 4000,
    });
    return [
      ...checks,
      {
        name: 'uncorrected',
        label: 'Without the thin-interface correction the speed is far too high',
        expected: 0.3,
        tolerance: 0,
        relation: 'at-least',
        measured: finalSpeed(await seriesOf(sharp, lab, 4), 1),
      },
    ];
  },
};

/** The expected tips come from a separate program with another stencil. They are not converged in the width. */
const isothermal: ValidationCase = {
  id: 'thermosolutal-isothermal',
  title: 'Isothermal dendrite, against an independent solution',
  source: SOURCE,
  async run(lab) {
    const checks: Check[] = [];
    const wide = { 'parameters.interfaceWidth': 7.221, 'domain.cells': [130, 130], 'time.end': 24_000 };
    for (const [correction, tip] of Object.entries({ steady: 369, local: 479 })) {
      const closed = { 'domain.walls.x': 'mirror', 'domain.walls.y': 'mirror', 'parameters.correction': correction };
      const { tipPosition, meanComposition } = await seriesOf(
        presetWith('isothermal-dilute-dendrite', { ...wide, ...closed }),
        lab,
        1,
      );
      checks.push(
        {
          name: `tip-${correction}`,
          label: `Tip position at λ = 6.38, with the ${correction} composition in τ`,
          ...withinPercent(5, tip),
          measured: tipPosition[1],
        },
        {
          name: `solute-${correction}`,
          label: 'Mean composition, at the end and at the start',
          ...withinPercent(0.002, meanComposition[0]),
          measured: meanComposition[1],
        },
      );
    }
    return checks;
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
    const check: Check = {
      name: 'gibbs-thomson',
      label: 'Largest error of the frozen U against the Gibbs–Thomson relation, %',
      expected: 0,
      tolerance: 5,
      measured: 100 * Math.max(...frozen.map((value, index) => Math.abs(value / predicted[index] - 1))),
      plot: {
        xLabel: 'x/d0',
        yLabel: 'U on the axis',
        curves: [
          { label: 'Frozen in the solid', role: 'measured', x, y: frozen },
          { label: 'Gibbs–Thomson', role: 'expected', x, y: predicted },
        ],
      },
    };
    return { check, radii };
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
    return [check, { name: 'radius', label, ...withinPercent(15, 8), measured: radii[23] / Number(interfaceWidth) }];
  },
};

export const THERMOSOLUTAL_CASES: readonly ValidationCase[] = [flatFront, isothermal, lewisOne, lewisFifty];
