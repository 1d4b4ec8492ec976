import type { Series } from '#core/simulation/solver.ts';
import type { Lab, ValidationCase } from '#core/simulation/validation/case.ts';
import { fallingEnergyCheck, massCheck } from '#core/simulation/validation/checks.ts';
import { atLeast, compare, within, withinPercent } from '#core/simulation/validation/compare.ts';
import { DEGREE, finalRate, spanOf } from '#core/simulation/validation/measures.ts';
import { historyPlot } from '#core/simulation/validation/plots.ts';
import type { Check } from '#core/simulation/validation/result.ts';
import { runOnMesh, seriesOf } from '#core/simulation/validation/runs.ts';
import { caseOf, presetWith } from '#core/simulation/validation/trial.ts';
import { reductionFor } from './schemes/corrector.ts';

const source = 'Hoppe and Winkle 2019';

const quarterGrain = (lab: Lab, changes: Record<string, unknown>, samples: number): Promise<Series> =>
  seriesOf(caseOf('polycrystal', { solid: { seeds: [{ position: [0, 0] }] } }, changes), lab, samples);

const steps: ValidationCase = {
  id: 'polycrystal-steps',
  title: 'Steps chosen by Newton’s method keep the mass and lower the energy',
  source,
  async run(lab) {
    const hard = { 'domain.cells': [10, 10], 'parameters.smoothing': 1e-5, 'time.step': 1, 'time.end': 6 };
    const series = await quarterGrain(lab, hard, 6);
    const rule = (name: string, label: string, contraction: number, expected: number): Check =>
      compare(name, `Cut of the step at a contraction of ${label}`, reductionFor(contraction), within(1e-4, expected));
    return [
      massCheck(series.meanComposition),
      fallingEnergyCheck(series),
      rule('least-cut', '½', 0.5, 0.5658),
      rule('deep-cut', '2', 2, 0.2071),
      compare(
        'rejections',
        'Steps rejected on the way, with a nearly singular equation of Θ',
        series.rejectedSteps.at(-1)!,
        atLeast(1),
        historyPlot(series, 'stepSize', 'Time step'),
      ),
    ];
  },
};

const spinodal: ValidationCase = {
  id: 'polycrystal-spinodal',
  title: 'A ripple in the melt grows at the rate Mk²(W/4 − ε²k²)',
  source,
  async run(lab) {
    const [amplitude, end] = [1e-3, 2];
    const settings = caseOf('polycrystal', {
      parameters: { solidBias: 0, liquidBias: 0, orientationMobility: 0, phaseMobility: 0 },
      solid: { seeds: [] },
      melt: { start: `c0 + ${amplitude} * cos(x / sqrt(2))` },
      domain: { cells: [12, 4], spacing: (Math.PI * Math.SQRT2) / 12 },
      time: { end, step: 0.02 },
    });
    const { composition } = (await runOnMesh(settings, lab)).fields;
    const measured = Math.log(spanOf(composition) / (2 * amplitude)) / end;
    return [compare('rate', 'Growth rate at k = 0.7071', measured, withinPercent(2, 0.25))];
  },
};

const flatFront: ValidationCase = {
  id: 'polycrystal-front',
  title: 'A flat front has the exact energy and speed',
  source,
  async run(lab) {
    const [length, breadth, width, bias] = [32, 4, Math.SQRT2, -0.015];
    const front = (solidBias: number, end: number): Promise<Series> => {
      const sections = {
        parameters: { solidBias, liquidBias: 0, misorientation: 0, orientationMobility: 0, compositionMobility: 0 },
        anisotropy: { strength: 0 },
        domain: { cells: [length, breadth], spacing: 1 },
        time: { end, step: 0.25 },
        solver: { tolerance: 1e-6 },
        initial: { phi: '(1 + tanh((15 - x) / 2)) / 2', composition: '1' },
      };
      return seriesOf(caseOf('polycrystal', sections), lab, 4);
    };
    const [resting, moving] = [await front(0, 4), await front(bias, 8)];
    const energy = resting.freeEnergy.at(-1)! / breadth;
    const speed = length * finalRate(moving.time, moving.solidFraction, 2);
    return [
      compare('energy', 'Interface energy, against ε²/6δ', energy, withinPercent(2, 4 / (6 * width))),
      compare('speed', 'Speed, against 6δM(fL − fS)', speed, withinPercent(5, 6 * width * ((-4 * bias) / 6))),
    ];
  },
};

const rotation: ValidationCase = {
  id: 'polycrystal-rotation',
  title: 'A round grain in a crystal turns towards it at the rate 2MHω/R',
  source,
  async run(lab) {
    const [radius, start, end] = [8, 80, 1];
    const settings = caseOf('polycrystal', {
      parameters: { smoothing: 1e-5, phaseMobility: 0, compositionMobility: 0 },
      solid: { seeds: [{ position: [0, 0], radius, angle: start * DEGREE }], edge: 0.25 },
      melt: { angle: 0, scatter: 0 },
      domain: { cells: [14, 14], spacing: 1 },
      time: { end, step: 0.1 },
      initial: { phi: '1' },
    });
    const { orientation } = (await runOnMesh(settings, lab)).fields;
    // The defaults: Θ = 1 is 90°, and ω(1) = 1 − εr.
    const [degrees, mobility, misorientation, omega] = [90, 5, 0.2, 0.999];
    const expected = (degrees * 2 * mobility * misorientation * omega) / radius;
    const label = 'Turn of the grain’s centre, in degrees for each unit of time';
    return [compare('rate', label, (start - orientation[0]) / end, withinPercent(10, expected))];
  },
};

/** The expected values are those of explicit finite differences on 96² cells, with other noise and a sharp seed. */
const oneGrain: ValidationCase = {
  id: 'polycrystal-grain',
  title: 'One grain in an unmixing melt, against explicit differences',
  source,
  full: true,
  async run(lab) {
    const { series, fields } = await runOnMesh(presetWith('grain-in-unmixing-melt'), lab, 40);
    const radii = series.solidFraction.map((share) => 96 * Math.sqrt(share / Math.PI));
    return [
      compare('radius-10', 'Radius at t = 10', radii[10], withinPercent(15, 13.2)),
      compare('radius-20', 'Radius at t = 20', radii[20], withinPercent(15, 14.3)),
      compare('radius-40', 'Radius at t = 40', radii[40], withinPercent(15, 15.1)),
      compare('energy', 'Free energy at t = 40', series.freeEnergy[40], withinPercent(15, 526)),
      compare('span', 'Span of c at t = 40', spanOf(fields.composition), withinPercent(15, 1.01)),
      massCheck(series.meanComposition),
      fallingEnergyCheck(series),
    ];
  },
};

export const CASES: readonly ValidationCase[] = [steps, spinodal, flatFront, rotation, oneGrain];
