import type { Lab, ValidationCase } from '#core/simulation/validation/case.ts';
import { orderCheck } from '#core/simulation/validation/checks.ts';
import { atLeast, atMost, compare, withinPercent } from '#core/simulation/validation/compare.ts';
import { increments, successiveDistances } from '#core/simulation/validation/measures.ts';
import { expectedCurve, measuredCurve, plotOf } from '#core/simulation/validation/plots.ts';
import type { Check } from '#core/simulation/validation/result.ts';
import { checksOfEach, endStateOf, inTurn, seriesOf } from '#core/simulation/validation/runs.ts';
import { caseOf, type Trial } from '#core/simulation/validation/trial.ts';
import { PAPER_SPACING } from '../presets.ts';
import { manufacturedErrors, PUBLISHED_SOLUTION, RIDGED_SOLUTION } from './manufactured.ts';

const source = 'Li, Qin, Xia and Kim 2023';

/** A quarter of the paper's four-fold crystal. */
const quadrant = (side: number, changes: Record<string, unknown>): Trial =>
  caseOf('li-orientation', { domain: { cells: [side, side], spacing: PAPER_SPACING } }, changes);

/** The paper's test of stability: a quarter of its disc at the melting point, with less melt around it. */
const disc = (step: number, end: number): Trial =>
  caseOf('li-orientation', {
    parameters: {
      relaxationTime: 1000,
      coupling: 200,
      diffusivity: 1e-4,
      interfaceWidth: 0.02,
      latentHeat: 10,
      anisotropy: 0,
      undercooling: 0,
    },
    domain: { cells: [144, 144], spacing: PAPER_SPACING },
    time: { end, step },
    solid: { radius: 1.5, edge: 0.02 },
  });

/** Looks at every step, or at 1000 evenly spaced ones if there are more. */
async function energyCheck(name: string, label: string, settings: Trial, lab: Lab): Promise<Check> {
  const { endTime, timeStep } = lab.prepare(settings);
  const samples = Math.min(1000, Math.round(endTime / timeStep));
  const { time, modifiedEnergy, freeEnergy } = await seriesOf(settings, lab, samples);
  const rise = Math.max(...increments(modifiedEnergy).map((change) => change / modifiedEnergy[0]));
  const curves = [measuredCurve(time, modifiedEnergy, 'Modified energy'), expectedCurve(time, freeEnergy, 'Energy')];
  const plot = plotOf('Time', 'Energy', curves);
  return compare(name, `Largest relative change of the modified energy, ${label}`, rise, atMost(0, 1e-12), plot);
}

const STEPS = [1, 0.1, 0.01, 0.001];

const stiffEnergy: ValidationCase = {
  id: 'orientation-energy',
  title: 'The modified energy falls in every step of a growing dendrite, however long the step (Theorem 1)',
  source,
  async run(lab) {
    const growing = await inTurn(STEPS, (step) =>
      energyCheck(`step-${step}`, `δt = ${step}`, quadrant(32, { time: { end: 200 * step, step } }), lab),
    );
    const grains = await inTurn([1, 0.01], (step) => {
      const seeds = [{}, { position: [0.3, 0.3], angle: 0.5 }];
      const settings = quadrant(32, {
        'orientation.stiffness': 0.01,
        'solid.seeds': seeds,
        time: { end: 100 * step, step },
      });
      return energyCheck(`grains-${step}`, `two grains with s > 0, δt = ${step}`, settings, lab);
    });
    return [...growing, ...grains];
  },
};

const publishedEnergy: ValidationCase = {
  id: 'orientation-energy-disc',
  title: 'The paper’s test of stability (Fig. 2), to t = 100, or to t = 10 at the shortest step',
  source,
  full: true,
  run: (lab) =>
    inTurn(STEPS, (step) => energyCheck(`step-${step}`, `δt = ${step}`, disc(step, Math.min(100, 1e4 * step)), lab)),
};

const orders: ValidationCase = {
  id: 'orientation-order',
  title: 'Second order in space, on a manufactured solution, and in time (Tables 1 and 2)',
  source,
  async run(lab) {
    const sides = [64, 128, 256];
    const [plain, ridged] = await inTurn([PUBLISHED_SOLUTION, RIDGED_SOLUTION], (solution) =>
      inTurn(sides, (side) => manufacturedErrors(solution, side, lab)),
    );
    const steps = [0.02, 0.01, 0.005, 0.0025];
    const states = await inTurn(steps, (step) => endStateOf(quadrant(32, { time: { end: 2, step } }), lab));
    const spacings = sides.map((side) => (2 * Math.PI) / side);
    return ['phi', 'temperature'].flatMap((field, index) => {
      const inTime = successiveDistances(states.map(({ fields }) => fields[field]));
      const inSpace = (name: string, kind: string, pairs: number[][]): Check => {
        const errors = pairs.map((pair) => pair[index]);
        return orderCheck(name, `Order of ${field} in space, ${kind}`, atLeast(2, 0.2), spacings, errors);
      };
      return [
        inSpace(`space-${field}`, 'isotropic', plain),
        inSpace(`space-anisotropic-${field}`, 'anisotropic', ridged),
        orderCheck(`time-${field}`, `Order of ${field} in time`, atLeast(2, 0.2), steps.slice(0, -1), inTime),
      ];
    });
  },
};

const tip: ValidationCase = {
  id: 'orientation-tip',
  title: 'The four-fold crystal at t = 20, against an independent solution',
  source,
  async run(lab) {
    const runs: [string, number, number][] = [
      ['quadratized', 0.3463, 0.1874],
      ['explicit', 0.3416, 0.1832],
    ];
    return checksOfEach(runs, async ([scheme, position, area]) => {
      const settings = quadrant(64, {
        'solver.scheme': scheme,
        'orientation.mobility': 0,
        time: { end: 20, step: 0.01 },
      });
      const { tipPosition, solidFraction } = (await endStateOf(settings, lab)).observables;
      const solidArea = solidFraction * (128 * PAPER_SPACING) ** 2;
      return [
        compare(`${scheme}-tip`, `Tip, ${scheme} scheme`, tipPosition, withinPercent(5, position)),
        compare(`${scheme}-area`, `Solid area, ${scheme} scheme`, solidArea, withinPercent(5, area)),
      ];
    });
  },
};

export const CASES: readonly ValidationCase[] = [stiffEnergy, publishedEnergy, orders, tip];
