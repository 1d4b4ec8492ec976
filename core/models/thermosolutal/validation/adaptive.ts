import { meanOf } from '#core/numerics/measure/fit.ts';
import { finalSpeed, speedPlot } from '#core/physics/solidification/validation/tip-speed.ts';
import { stepsTo } from '#core/simulation/sections.ts';
import type { Series } from '#core/simulation/solver.ts';
import type { Lab, ValidationCase } from '#core/simulation/validation/case.ts';
import { levelCountsCheck, orderCheck, sameEndCheck } from '#core/simulation/validation/checks.ts';
import { atLeast, compare, withinPercent, zeroWithin } from '#core/simulation/validation/compare.ts';
import { successiveDistances } from '#core/simulation/validation/measures.ts';
import { expectedCurve, measuredCurve, plotOf } from '#core/simulation/validation/plots.ts';
import type { Check } from '#core/simulation/validation/result.ts';
import { inTurn, seriesOf, withSolver } from '#core/simulation/validation/runs.ts';
import { presetWith, type Trial } from '#core/simulation/validation/trial.ts';

const SOURCE = 'Rosam, Mullis and Jimack 2007';
const EXPLICIT = { 'solver.scheme': 'explicit', 'time.step': 'auto' };

const alloy = (settings: Record<string, unknown>): Trial => presetWith('adaptive-lewis-40', settings);

async function sameTip(name: string, label: string, tried: Trial, reference: Trial, lab: Lab): Promise<Check> {
  const [measured, expected] = await inTurn([tried, reference], (settings) => seriesOf(settings, lab, 10));
  const plot = plotOf('Time', 'Tip position', [
    measuredCurve(measured.time, measured.tipPosition, 'Adaptive implicit'),
    expectedCurve(expected.time, expected.tipPosition, 'Reference'),
  ]);
  return sameEndCheck(name, label, 1, plot);
}

const agreement: ValidationCase = {
  id: 'adaptive-agreement',
  title: 'Implicit against explicit, and adaptive against uniform',
  source: SOURCE,
  async run(lab) {
    const short = { 'domain.cells': [128, 128], 'time.end': 20, 'time.step': 2 };
    const wide = { ...short, 'domain.cells': [256, 256] };
    const melt = { 'domain.cells': [192, 192], 'time.end': 150, 'time.step': 15 };
    const [pure, pureExplicit] = [melt, { ...melt, ...EXPLICIT }].map((settings) => presetWith('pfhub-3a', settings));
    const [explicit, uniform] = [alloy({ ...short, ...EXPLICIT }), alloy({ ...wide, 'solver.refinement': 0 })];
    return [
      await sameTip('explicit', 'Tip at Le = 40, against the explicit scheme', alloy(short), explicit, lab),
      await sameTip('uniform', 'Tip at Le = 40, against a uniform mesh', alloy(wide), uniform, lab),
      await sameTip('pure-melt', 'Tip in a pure melt, against the explicit scheme', pure, pureExplicit, lab),
    ];
  },
};

const conservation: ValidationCase = {
  id: 'adaptive-conservation',
  title: 'Heat in a closed box, across the levels of the mesh',
  source: SOURCE,
  async run(lab) {
    const settings = presetWith('pfhub-3a', { 'domain.cells': [128, 128], 'time.end': 100 });
    const { meanEnthalpy, solidFraction } = await seriesOf(settings, lab, 1);
    const measured = (meanEnthalpy[1] - meanEnthalpy[0]) / (solidFraction[1] - solidFraction[0]);
    return [compare('heat', 'Heat gained, over the latent heat released', measured, zeroWithin(0.002))];
  },
};

const ORDER_FIELDS = ['phi', 'composition', 'temperature'];
const FIXED = { 'solver.stepControl': false, 'solver.refinement': 0 };

/** The sudden undercooling at the start is not smooth in time, so all the runs go on from one state after it. */
const order: ValidationCase = {
  id: 'adaptive-time-order',
  title: 'Order of BDF2 in time',
  source: SOURCE,
  async run(lab) {
    const [start, end] = [1.6, 4];
    const steps = [0.08, 0.04, 0.02, 0.01];
    const common = { ...FIXED, 'domain.cells': [32, 32], 'solver.tolerance': 1e-7, 'time.end': end };
    const checkpoint = await withSolver(alloy({ ...common, 'time.step': 0.01 }), lab, async (solver) => {
      await solver.advance(stepsTo(start, 0.01));
      const { grid, read } = solver;
      return { ...(await solver.saveState()), time: start, grid, read };
    });
    const ends = await inTurn(steps, async (step) => {
      const simulation = lab.prepare(alloy({ ...common, 'time.step': step }));
      const solver = await lab.open(simulation, { ...checkpoint, step: stepsTo(start, step) });
      await solver.advance(stepsTo(end - start, step));
      return inTurn(ORDER_FIELDS, (field) => solver.read(field, solver.owned)).finally(() => solver.dispose());
    });
    return ORDER_FIELDS.map((field, at) => {
      const errors = successiveDistances(ends.map((fields) => fields[at]));
      const label = `Order of the change in ${field} as the step is halved`;
      return orderCheck(field, label, atLeast(2, 0.2), steps.slice(0, -1), errors);
    });
  },
};

const multigrid: ValidationCase = {
  id: 'adaptive-multigrid',
  title: 'V-cycles in a step, from 64² to 256² cells on one box',
  source: SOURCE,
  async run(lab) {
    const counts = [64, 128, 256];
    const cycles = await inTurn(counts, async (count) => {
      const domain = { cells: [count, count], spacing: 50 / count };
      const settings = alloy({ ...FIXED, domain, time: { end: 0.4, step: 0.05 }, 'solver.tolerance': 1e-4 });
      return meanOf((await seriesOf(settings, lab, 8)).cyclesPerStep.slice(1));
    });
    const check = levelCountsCheck('cycles', 'V-cycles in a step', 'Cells along the box', counts, cycles);
    return [{ ...check, label: 'Spread of the mean number of cycles' }];
  },
};

/** Over the last tenth of a run. */
const settled = (values: number[]): number => meanOf(values.slice(-Math.round(values.length / 10)));

function stepCheck({ innerStep }: Series, lewisNumber: number): Check {
  // The paper's explicit limit, Δx²/4α, with α = Le a₂λ for its a₂ = 0.6267 and λ = 2.
  const limit = (800 / 1024) ** 2 / (4 * lewisNumber * 1.2534);
  const label = 'Settled step over the explicit limit';
  const measured = settled(innerStep) / limit;
  return compare('step', label, measured, atLeast(20));
}

function gibbsThomsonCheck({ time, tipSupersaturation, gibbsThomsonSupersaturation }: Series): Check {
  const label = 'U frozen in behind the tip, against the Gibbs–Thomson relation';
  const target = withinPercent(5, settled(gibbsThomsonSupersaturation));
  const plot = plotOf('Time', 'U', [
    measuredCurve(time, tipSupersaturation, 'Behind the tip'),
    expectedCurve(time, gibbsThomsonSupersaturation, 'Gibbs–Thomson'),
  ]);
  return compare('gibbs-thomson', label, settled(tipSupersaturation), target, plot);
}

/** A row of Table 1, from the smaller of the paper's two seeds. The larger has not settled by t = 1000. */
function tableRow(composition: number, end: number, speed: number, radius: number): ValidationCase {
  return {
    id: `adaptive-lewis-40-mc-${composition}`,
    title: `Steady tip at Le = 40 and Mc∞ = ${composition}`,
    source: SOURCE,
    full: true,
    async run(lab) {
      const settings = alloy({ 'parameters.scaledComposition': composition, 'time.end': end });
      const series = await seriesOf(settings, lab, 50);
      const plot = speedPlot(series, 'V', 'Table 1', speed);
      return [
        compare('speed', `Tip speed near t = ${end}`, finalSpeed(series, 5), withinPercent(10, speed), plot),
        compare('radius', 'Radius of the fitted parabola', settled(series.parabolaRadius), withinPercent(10, radius)),
        stepCheck(series, 40),
        ...(composition === 0.07 ? [gibbsThomsonCheck(series)] : []),
      ];
    },
  };
}

const realAlloy: ValidationCase = {
  id: 'adaptive-lewis-1000',
  title: 'A dendrite at Le = 1000',
  source: SOURCE,
  full: true,
  async run(lab) {
    const series = await seriesOf(presetWith('adaptive-lewis-1000'), lab, 50);
    return [stepCheck(series, 1000), gibbsThomsonCheck(series)];
  },
};

export const ROSAM_CASES: readonly ValidationCase[] = [
  agreement,
  conservation,
  order,
  multigrid,
  tableRow(0.07, 1000, 0.452, 12.1),
  // This tip is faster, and stops three thermal lengths α/V short of the wall.
  tableRow(0.01, 700, 0.793, 22.05),
  realAlloy,
];
