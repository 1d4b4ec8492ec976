import { meanOf } from '#core/numerics/measure/fit.ts';
import { KFold, smoothedL1 } from '#core/physics/anisotropy/forms.ts';
import { extremesOf, wulffArea } from '#core/physics/anisotropy/shapes.ts';
import type { Series } from '#core/simulation/solver.ts';
import type { Lab, ValidationCase } from '#core/simulation/validation/case.ts';
import { energyInequalityCheck, levelCountsCheck, sameEndCheck } from '#core/simulation/validation/checks.ts';
import { atLeast, atMost, compare, exactly, within, zeroWithin } from '#core/simulation/validation/compare.ts';
import { increments, rmsDifference } from '#core/simulation/validation/measures.ts';
import { expectedCurve, measuredCurve, plotOf } from '#core/simulation/validation/plots.ts';
import type { Check } from '#core/simulation/validation/result.ts';
import { endStateOf, inTurn, seriesOf } from '#core/simulation/validation/runs.ts';
import { presetWith } from '#core/simulation/validation/trial.ts';

const source = 'Gräser, Kornhuber and Sack 2013';
const [RADIUS, WIDTH, STEP] = [0.7, 0.08, 4e-4];
const COARSE = { 'domain.cells': [40, 40], 'solver.tolerance': 1e-11 };

const shrinking = (lab: Lab, changes: Record<string, unknown>, samples = 25): Promise<Series> =>
  seriesOf(presetWith('shrinking-wulff-shape', { 'time.end': 0.1, 'time.step': STEP, ...changes }), lab, samples);

function radiusCheck(name: string, label: string, { time, radius }: Series): Check {
  const exact = time.map((t) => Math.sqrt(RADIUS ** 2 - 2 * t));
  const curves = [measuredCurve(time, radius), expectedCurve(time, exact, '√(r₀² − 2t)')];
  return sameEndCheck(name, label, 1, plotOf('Time', 'Size', curves));
}

function boundCheck(runs: Series[]): Check {
  const measured = Math.max(...runs.flatMap(({ extreme }) => extreme));
  return compare('bounds', 'Greatest |φ|', measured, atMost(1));
}

const constants: ValidationCase = {
  id: 'anisotropy-constants',
  title: 'Curvatures and Wulff area of two anisotropies',
  source,
  async run() {
    const [threeFold, square] = [new KFold(3, 0.124), smoothedL1(2, 1e-3)];
    const area = Math.PI * (1 - 4 * 0.124 ** 2);
    return [
      compare('three-fold', 'L/2, three-fold', extremesOf(threeFold).stiffest, within(1e-3, 1.745)),
      compare('l1', 'L/2, smoothed ℓ¹', extremesOf(square).stiffest, within(1e-3, 32.6723)),
      compare('area', 'Area of the three-fold Wulff shape', wulffArea(threeFold), within(1e-3, area)),
    ];
  },
};

const wulff: ValidationCase = {
  id: 'wulff-shape',
  title: 'A three-fold Wulff shape shrinks by the exact law',
  source,
  async run(lab) {
    const series = await shrinking(lab, {});
    const energy = energyInequalityCheck('energy', 'Greatest rise of energy plus dissipation', [series]);
    return [radiusCheck('radius', 'Size at t = 0.1', series), energy, boundCheck([series])];
  },
};

const longSteps: ValidationCase = {
  id: 'wulff-long-steps',
  title: 'Semi-implicit steps of any length, with both potentials',
  source,
  async run(lab) {
    const step = 100 * WIDTH ** 2;
    const long = { ...COARSE, 'time.step': step, 'time.end': 4 * step };
    const variants = ['semi-implicit', 'linearised-semi-implicit'].flatMap((scheme) =>
      [0, 0.1].map((theta) => ({
        'solver.scheme': scheme,
        'parameters.temperature': theta,
        'solver.stabilisation': 1.745,
      })),
    );
    const runs = await inTurn(variants, (variant) => shrinking(lab, { ...long, ...variant }, 4));
    const [semi, full] = await inTurn([WIDTH ** 2, WIDTH ** 2 / 2], (length) => {
      const scheme = length < WIDTH ** 2 ? 'implicit' : 'semi-implicit';
      const changes = { ...COARSE, 'solver.scheme': scheme, 'time.step': length, 'time.end': 3 * length };
      return endStateOf(presetWith('shrinking-wulff-shape', changes), lab);
    });
    const difference = rmsDifference(semi.fields.phi, full.fields.phi);
    return [
      energyInequalityCheck('energy', 'Greatest rise of energy plus dissipation at τ = 100ε²', runs),
      boundCheck(runs),
      compare('equivalent', 'Difference from implicit steps of τ/(1 + τ/ε²)', difference, zeroWithin(1e-9)),
    ];
  },
};

const schemes: ValidationCase = {
  id: 'wulff-schemes',
  title: 'The four time schemes on the shrinking Wulff shape',
  source,
  full: true,
  async run(lab) {
    const by = (scheme: string, stabilisation = 0.9, others = {}): Promise<Series> =>
      shrinking(lab, { 'solver.scheme': scheme, 'solver.stabilisation': stabilisation, ...others }, 250);
    const [implicit, semi, linear, linearSemi] = await inTurn(
      ['implicit', 'semi-implicit', 'linearised', 'linearised-semi-implicit'],
      (scheme) => by(scheme),
    );
    const [soft, stiff] = await inTurn([0.7, 2], (stabilisation) => by('linearised', stabilisation));
    const faceted = await by('implicit', 1, { 'anisotropy.form': 'l1' });
    const lost = ({ radius }: Series): number => radius[0] ** 2 - radius.at(-1)! ** 2;
    const speed = (run: Series, reference: Series): number => lost(run) / lost(reference);
    const slowdown = within(0.01, 1 / (1 + STEP / WIDTH ** 2));
    const rises = increments(soft.freeEnergy).filter((change) => change > 0).length;
    return [
      compare('slowdown', 'Speed of NONLINSEMI over NONLIN', speed(semi, implicit), slowdown),
      compare('linear-slowdown', 'Speed of LINSEMI over LIN', speed(linearSemi, linear), slowdown),
      radiusCheck('linearised', 'Size by LIN(0.9)', linear),
      compare('soft', 'Steps of LIN(0.7) in which the energy rises', rises, atLeast(1)),
      compare('stiff', 'Speed of LIN(2) over NONLIN', speed(stiff, implicit), atMost(0.99)),
      radiusCheck('l1', 'Size of the smoothed ℓ¹ shape by NONLIN', faceted),
    ];
  },
};

const cycles: ValidationCase = {
  id: 'wulff-cycles',
  title: 'Multigrid cycles in a step, from 64² to 512² cells',
  source,
  full: true,
  run: (lab) =>
    inTurn(['implicit', 'linearised'], async (scheme) => {
      const counts = [64, 128, 256, 512];
      const means = await inTurn(counts, async (count) => {
        const changes = { 'domain.cells': [count, count], 'solver.scheme': scheme, 'time.end': 10 * STEP };
        return meanOf((await shrinking(lab, changes, 10)).cycles.slice(1));
      });
      return levelCountsCheck(scheme, `Mean cycles, ${scheme}`, 'Cells along the box', counts, means);
    }),
};

const dumbbell: ValidationCase = {
  id: 'dumbbell',
  title: 'A dumbbell breaks along the diagonal of the lattice, and not along an axis',
  source,
  full: true,
  run: (lab) =>
    inTurn(['axis', 'diagonal'], async (name) => {
      const changes = {
        'domain.cells': [56, 56, 56],
        'parameters.width': 0.066,
        'time.step': 1.2e-3,
        'time.end': 0.024,
      };
      const { pieces } = await seriesOf(presetWith(`dumbbell-on-${name}`, changes), lab, 20);
      const label = `Most pieces before it vanishes, on the ${name}`;
      return compare(name, label, Math.max(...pieces), exactly(name === 'axis' ? 1 : 2));
    }),
};

export const CASES = [constants, wulff, longSteps, schemes, cycles, dumbbell];
