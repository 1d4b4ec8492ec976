import { atVertices } from '#core/numerics/mesh/mesh.ts';
import type { Lab, ValidationCase } from '#core/simulation/validation/case.ts';
import { fallingEnergyCheck, finalValueCheck, massCheck, orderCheck } from '#core/simulation/validation/checks.ts';
import { atLeast, compare, exactly, within, withinPercent, zeroWithin } from '#core/simulation/validation/compare.ts';
import { rmsDifference, successiveDistances } from '#core/simulation/validation/measures.ts';
import { historyPlot } from '#core/simulation/validation/plots.ts';
import { checksOfEach, inTurn, runOnMesh } from '#core/simulation/validation/runs.ts';
import { caseOf, presetWith, type Trial } from '#core/simulation/validation/trial.ts';
import { SECTIONS } from '../parameters.ts';
import { problemOf } from '../problem.ts';
import { Strip } from '../schemes/strip.ts';
import { stripPlans } from '../schemes/substructuring.ts';
import { RIPPLE, unitSquare } from './ripple.ts';

const furihata: ValidationCase = {
  id: 'furihata',
  title: 'The discrete variational derivative keeps mass and balances energy',
  source: 'Furihata 2001',
  async run(lab) {
    const { series } = await runOnMesh(presetWith('unmixing-line', { 'time.end': 0.1 }), lab, 120);
    const { freeEnergy, dissipated } = series;
    const imbalance = Math.max(
      ...freeEnergy.map((energy, index) => Math.abs(energy + dissipated[index] - freeEnergy[0])),
    );
    const plot = historyPlot(series, 'freeEnergy', 'Energy');
    return [
      compare('energy', 'E(0.1) (an independent code)', freeEnergy[120], within(1e-6, -0.1015087), plot),
      compare('balance', 'Energy lost less energy dissipated', imbalance, zeroWithin(1e-12)),
      massCheck(series.meanComposition, 1e-13),
    ];
  },
};

const fengProhl: ValidationCase = {
  id: 'feng-prohl',
  title: 'Mixed elements converge at the proved orders',
  source: 'Feng and Prohl 2004',
  async run(lab) {
    const mixed = (changes: Record<string, unknown>): Trial =>
      caseOf('cahn-hilliard', RIPPLE, { 'method.name': 'mixed', ...changes });
    const inSpace = await inTurn([8, 16, 32, 64], (cells) =>
      runOnMesh(mixed({ ...unitSquare(cells), 'time.step': 4e-4 }), lab),
    );
    const onCoarsest = inSpace.map(({ fields }, level) =>
      fields.composition.filter((_, i) =>
        [i % (8 * 2 ** level + 1), Math.floor(i / (8 * 2 ** level + 1))].every((k) => k % 2 ** level === 0),
      ),
    );
    const inTime = async (changes: Record<string, unknown>): Promise<number[]> => {
      const ends = await inTurn(
        [10, 20, 40],
        async (steps) => (await runOnMesh(mixed({ ...changes, 'time.step': 0.002 / steps }), lab)).fields.composition,
      );
      return successiveDistances(ends);
    };
    const { series } = await runOnMesh(mixed({}), lab, 20);
    const inSpaceErrors = successiveDistances(onCoarsest.slice(1));
    const rough = { 'parameters.start': '0.5 * abs(x - 0.4) - 0.3 * abs(y - 0.5)', 'method.gradedUntil': 0.001 };
    const stretched = 'Order in time on the stretched grid, from a rough start';
    return [
      compare('energy', 'J(T) (an independent code)', series.freeEnergy[20], within(1e-6, 2.3041968)),
      fallingEnergyCheck(series),
      massCheck(series.meanComposition, 1e-12),
      orderCheck('space', 'Order in space', atLeast(2, 0.2), [1 / 16, 1 / 32], inSpaceErrors),
      orderCheck('time', 'Order in time', atLeast(1, 0.1), [2e-4, 1e-4], await inTime({})),
      orderCheck('stretched', stretched, atLeast(1, 0.15), [2e-4, 1e-4], await inTime(rough)),
    ];
  },
};

const wellsGarikipati: ValidationCase = {
  id: 'wells-garikipati',
  title: 'Interior penalty elements: binodal, growth rate and order',
  source: 'Wells and Garikipati 2007',
  async run(lab) {
    const strip = (cells: number, length: number, changes: Record<string, unknown>): Trial =>
      presetWith('regular-solution', { 'domain.cells': [cells, 4], 'domain.spacing': length / cells, ...changes });
    const flat = await runOnMesh(
      strip(80, 0.25, {
        'parameters.start': '0.5 + 0.42 * tanh((x - 0.125) / 0.02)',
        'time.end': 8e-5,
        'time.step': 2e-6,
        'method.implicitness': 1,
      }),
      lab,
    );
    const [wavenumber, end] = [50.65, 1e-6];
    const ripple = await runOnMesh(
      strip(8, Math.PI / wavenumber, {
        'parameters.start': `0.63 + 1e-5 * cos(${wavenumber} * x)`,
        'time.end': end,
        'time.step': 1e-8,
      }),
      lab,
    );
    // −Mk²(f″ + k²), with M = c(1 − c) and f″ = A(1/(c(1 − c)) − 2χ).
    const [mean, rest, height, interaction] = [0.63, 0.37, 3000, 3];
    const curvature = height * (1 / (mean * rest) - 2 * interaction);
    const rate = -mean * rest * wavenumber ** 2 * (curvature + wavenumber ** 2);
    // With next to no bulk energy, a step of backward Euler divides this mode by 1 + 4π⁴Δt.
    const errors = await inTurn([8, 16, 32], async (cells) => {
      const parameters = { height: 1e-12, start: 'cos(pi * x) * cos(pi * y)' };
      const step = 0.002;
      const sections = { parameters, time: { end: step, step }, method: { name: 'penalty' } };
      const { mesh, fields } = await runOnMesh(caseOf('cahn-hilliard', sections, unitSquare(cells)), lab);
      const decay = 1 + 4 * step * Math.PI ** 4;
      const exact = atVertices(mesh, (x, y) => (Math.cos(Math.PI * x) * Math.cos(Math.PI * y)) / decay);
      return rmsDifference(fields.composition, exact);
    });
    const growth = Math.log((ripple.fields.composition[0] - 0.63) / 1e-5) / end;
    return [
      compare('poor', 'Binodal, poor side', flat.fields.composition[0], within(1e-3, 0.07072)),
      compare('rich', 'Binodal, rich side', flat.fields.composition[80], within(1e-3, 0.92928)),
      massCheck(flat.series.meanComposition, 1e-12),
      compare('growth', 'Rate of the fastest ripple', growth, withinPercent(3, rate)),
      orderCheck('order', 'Order in L²', atLeast(2, 0.25), [1 / 16, 1 / 32], errors.slice(1)),
    ];
  },
};

const garaiMandal: ValidationCase = {
  id: 'garai-mandal',
  title: 'Strips agree in two iterations, and with one domain',
  source: 'Garai and Mandal 2021',
  async run(lab) {
    const line = (length: number, changes: Record<string, unknown>): Trial =>
      presetWith('unmixing-strips', {
        'domain.cells': [64 * length],
        'domain.spacing': 1 / 64,
        'time.end': 1e-3,
        'time.step': 1e-3,
        ...changes,
      });
    const mirrored = {
      'parameters.start': '0.8 + 0.1 * cos(4 * pi * x)',
      'method.strips': 2,
      'method.coupling': 'dirichlet',
    };
    const exact = await runOnMesh(line(1, mirrored), lab);
    const damped = await runOnMesh(line(1, { ...mirrored, 'method.relaxation': 0.3 }), lab);
    const many = await runOnMesh(
      line(20, { 'parameters.start': '0.8 + 0.1 * cos(1.6 * pi * x)', 'method.strips': 16 }),
      lab,
    );
    const noisy = presetWith('unmixing-strips', { 'domain.cells': [48, 8], 'time.end': 5e-4 });
    const { fields, series } = await runOnMesh(noisy, lab.on({ threads: 2 }), 5);
    const distance = rmsDifference(fields.composition, onOneDomain(noisy, lab, 5));
    return [
      compare('dirichlet', 'Dirichlet–Neumann iterations at θ = ½', exact.series.iterations[1], exactly(2)),
      compare('factor', 'Its error factor at θ = 0.3', damped.series.contraction[1], within(1e-4, 0.4)),
      compare('neumann', 'Neumann–Neumann iterations at θ = ¼ on 16 strips', many.series.iterations[1], exactly(2)),
      compare('one-domain', 'Distance from the solution on one domain', distance, zeroWithin(1e-9)),
      massCheck(series.meanComposition),
    ];
  },
};

/** The strips’ scheme with no cut. */
function onOneDomain(settings: Trial, lab: Lab, steps: number): Float64Array {
  const simulation = lab.prepare(settings);
  const problem = problemOf(lab.settings(settings, SECTIONS));
  const whole = new Strip(stripPlans(problem, [0, problem.settings.domain.cells[0]])[0]);
  let u = atVertices(problem.domain!.mesh(), simulation.initial('composition'));
  for (let step = 0; step < steps; step++) {
    whole.begin(u);
    whole.dirichlet([]);
    u = whole.result().slice(0, u.length);
  }
  return u;
}

const VAN_DER_ZEE = 'van der Zee, Oden, Prudhomme and Hawkins-Daarud 2011';
/** Steps, Q and its estimated error. */
const TABLE_III = [
  [16, -0.0854, -0.03654],
  [32, -0.11169, -0.02857],
  [64, -0.11829, 0.02218],
  [128, -0.00008, 0.22182],
  [256, 0.06385, 0.03368],
  [512, 0.07792, 0.01178],
  [1024, 0.0834, 0.00517],
  [2048, 0.08587, 0.00247],
];

const goalOnLine: ValidationCase = {
  id: 'van-der-zee-line',
  title: 'Goal-oriented estimates in 1-D: Table III',
  source: VAN_DER_ZEE,
  async run(lab) {
    const s = 'abs(x - 0.625) / 0.25';
    const line = {
      parameters: { freeEnergy: 'tails', gradientEnergy: 1 / 256, start: '0.3 * (1 - 2 * x)' },
      domain: { cells: [128], spacing: 1 / 128 },
      method: { name: 'goal', goal: `if(${s} <= 0.5, 1 - 2 * (${s})^2, 2 * max(0, 1 - ${s})^2)` },
    };
    return checksOfEach(TABLE_III, async ([steps, goal, estimate]) => {
      const trial = caseOf('cahn-hilliard', { ...line, time: { end: 0.2, step: 0.2 / steps } });
      const { series } = await runOnMesh(trial, lab, 16);
      const plot = historyPlot(series, 'estimate', 'Estimate so far');
      return [
        compare(`goal-${steps}`, `Q with ${steps} steps`, series.goal[16], within(2e-5, goal)),
        finalValueCheck(`estimate-${steps}`, `Its estimate with ${steps} steps`, withinPercent(0.5, estimate), plot),
      ];
    });
  },
};

function bubbles(steps: number, error: number, estimate: number): ValidationCase {
  return {
    id: `van-der-zee-bubbles-${steps}`,
    title: `Merging bubbles on 4096 elements with ${steps} steps: Table IV`,
    source: VAN_DER_ZEE,
    full: steps > 64,
    async run(lab) {
      const { series } = await runOnMesh(presetWith('merging-bubbles', { 'time.step': 2 / steps }), lab, 16);
      return [
        compare('error', 'Error of Q against the paper’s reference', -0.02407 - series.goal[16], within(1e-4, error)),
        compare('estimate', 'Its estimate', series.estimate[16], within(1e-4, estimate)),
        fallingEnergyCheck(series),
      ];
    },
  };
}

export const UNMIXING_SCHEME_CASES: readonly ValidationCase[] = [
  furihata,
  fengProhl,
  wellsGarikipati,
  garaiMandal,
  goalOnLine,
  bubbles(64, 0.00165, 0.00173),
  bubbles(256, 0.00049, 0.00077),
  bubbles(1024, 0.00012, 0.00021),
];
