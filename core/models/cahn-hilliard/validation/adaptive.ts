import { recoveryErrors } from '#core/numerics/elements/recovery.ts';
import { Space } from '#core/numerics/elements/space.ts';
import { sumOf } from '#core/numerics/linear/vectors.ts';
import { atVertices } from '#core/numerics/mesh/mesh.ts';
import { boxMesh } from '#core/numerics/mesh/shapes.ts';
import type { ValidationCase } from '#core/simulation/validation/case.ts';
import { massCheck, orderCheck } from '#core/simulation/validation/checks.ts';
import { atLeast, atMost, compare, within, withinPercent } from '#core/simulation/validation/compare.ts';
import { increments } from '#core/simulation/validation/measures.ts';
import { historyPlot } from '#core/simulation/validation/plots.ts';
import { inTurn, runOnMesh } from '#core/simulation/validation/runs.ts';
import { caseOf, presetWith } from '#core/simulation/validation/trial.ts';
import { RIPPLE, unitSquare } from './ripple.ts';

const BARTELS = 'Bartels and Müller 2010';
const TIAN = 'Tian, Chen, Meng and Jia 2022';

const exactStates: ValidationCase = {
  id: 'bartels-muller-exact',
  title: 'The principal eigenvalue and coherent stress against exact solutions',
  source: BARTELS,
  async run(lab) {
    const instant = {
      parameters: { height: 4, gradientEnergy: 1 / 16, start: '0' },
      time: { end: 1e-9, step: 1e-9 },
      method: { name: 'residual' },
    };
    const uniform = await runOnMesh(caseOf('cahn-hilliard', instant, unitSquare(40)), lab);
    // In an isotropic disc with a radial field, W = modulus · (c − mean), with the modulus 4μ(λ + μ)η²/(λ + 2μ).
    const disc = {
      'domain.shape': 'disc',
      'domain.cells': [48, 48],
      'domain.spacing': 1 / 24,
      'parameters.start': 'cos(pi * sqrt(x^2 + y^2))',
    };
    const elastic = { 'method.misfit': 0.1, 'method.stiffness': [2, 1, 0.5] };
    const [free, stressed] = await inTurn([disc, { ...disc, ...elastic }], (changes) =>
      runOnMesh(caseOf('cahn-hilliard', instant, changes), lab),
    );
    const [mean, modulus] = [-4 / Math.PI ** 2, 0.015];
    const centre = stressed.fields.elasticPotential[0];
    const strainEnergy = stressed.series.freeEnergy[0] - free.series.freeEnergy[0];
    const exactEnergy = (modulus / 2) * Math.PI * (0.5 - mean ** 2);
    return [
      compare('eigenvalue', 'Λ of the uniform state', uniform.series.eigenvalue[0], withinPercent(1, 1024)),
      compare('stress', 'W at the centre of a disc', centre, withinPercent(1, modulus * (1 - mean))),
      compare('strain-energy', 'Elastic energy of the disc', strainEnergy, withinPercent(1, exactEnergy)),
    ];
  },
};

const vanishingCircle: ValidationCase = {
  id: 'bartels-muller-circle',
  title: 'Λ spikes when the inner circle vanishes',
  source: BARTELS,
  full: true,
  async run(lab) {
    const { series } = await runOnMesh(presetWith('vanishing-circle'), lab, 64);
    const { eigenvalue, time } = series;
    const peak = eigenvalue.indexOf(Math.max(...eigenvalue));
    const calm = Math.max(...[16, 64].map((sample) => Math.abs(eigenvalue[sample])));
    const plot = historyPlot(series, 'eigenvalue', 'Λ');
    return [
      compare('time', 'Time of the spike (a radial solution)', time[peak], withinPercent(10, 0.0086), plot),
      compare('height', 'Its height over |Λ| well before and after', eigenvalue[peak] / calm, atLeast(5)),
      massCheck(series.meanComposition),
    ];
  },
};

const crankNicolson: ValidationCase = {
  id: 'tian-order',
  title: 'Crank–Nicolson is of second order, and recovery estimates the true error',
  source: TIAN,
  async run(lab) {
    const energies = await inTurn([10, 20, 40], async (steps) => {
      const settings = caseOf('cahn-hilliard', RIPPLE, {
        'method.name': 'recovery',
        'method.tolerance': 0.5,
        'time.step': 0.002 / steps,
      });
      return (await runOnMesh(settings, lab)).series.freeEnergy[1];
    });
    const space = new Space(boxMesh({ cells: [32, 32], spacing: [1 / 32, 1 / 32], origin: [0, 0] }));
    const errors = recoveryErrors(
      space,
      atVertices(space.mesh, (x, y) => Math.cos(Math.PI * x) * Math.cos(Math.PI * y)),
    );
    const estimate = Math.sqrt(sumOf(errors));
    return [
      orderCheck('time', 'Order in time', atLeast(2, 0.2), [2e-4, 1e-4], increments(energies).map(Math.abs)),
      compare('energy', 'E(T) with 40 steps (an independent code)', energies[2], within(1e-7, 2.30469455)),
      compare('recovery', 'Estimated error of a gradient, against the true one', estimate, withinPercent(1, 0.10899)),
    ];
  },
};

const adaptiveDiscs: ValidationCase = {
  id: 'tian-adaptive',
  title: 'The adaptive mesh gives the uniform mesh’s energy with a fraction of its nodes',
  source: TIAN,
  full: true,
  async run(lab) {
    const early = { 'time.end': 0.01 };
    const { series } = await runOnMesh(presetWith('adaptive-discs', early), lab, 10);
    const finest = { 'method.levels': 0, 'domain.cells': [192, 192], 'domain.spacing': 2 / 192 };
    const uniform = await runOnMesh(presetWith('adaptive-discs', { ...early, ...finest }), lab);
    const plot = historyPlot(series, 'nodes', 'Nodes');
    const share = Math.max(...series.nodes) / uniform.series.nodes[0];
    return [
      compare(
        'energy',
        'Energy at t = 0.01',
        series.freeEnergy[10],
        withinPercent(1, uniform.series.freeEnergy[1]),
        plot,
      ),
      compare('nodes', 'Most nodes, as a share of the uniform mesh’s', share, atMost(0.25)),
      massCheck(series.meanComposition),
    ];
  },
};

export const UNMIXING_ADAPTIVE_CASES: readonly ValidationCase[] = [
  exactStates,
  vanishingCircle,
  crankNicolson,
  adaptiveDiscs,
];
