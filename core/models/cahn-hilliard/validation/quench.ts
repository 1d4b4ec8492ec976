import { fitPowerLaw } from '#core/numerics/measure/fit.ts';
import { importMesh } from '#core/numerics/mesh/imported.ts';
import type { Series } from '#core/simulation/solver.ts';
import type { Lab, ValidationCase } from '#core/simulation/validation/case.ts';
import { fallingEnergyCheck, levelCountsCheck, massCheck } from '#core/simulation/validation/checks.ts';
import { atMost, compare, exactly, within, withinPercent } from '#core/simulation/validation/compare.ts';
import { expectedCurve, logLogPlot, measuredCurve } from '#core/simulation/validation/plots.ts';
import type { Check } from '#core/simulation/validation/result.ts';
import { inTurn, runOnMesh } from '#core/simulation/validation/runs.ts';
import { caseOf, presetWith } from '#core/simulation/validation/trial.ts';
import { discs, DISCS, THREE_FOLD } from '../presets/quench.ts';

const source = 'Gräser 2011';
const KAPPA = 4e-4;
const CIRCLE = 'clamp(1 + 1e9 * (0.25 - x^2 - y^2), -1, 1)';
/** Gräser's level 0: four triangles that meet in the middle of (−1, 1)². */
const SQUARE_VERTICES = ['v 0 0 0', 'v -1 -1 0', 'v 1 -1 0', 'v 1 1 0', 'v -1 1 0'];
const FOUR_TRIANGLES = [...SQUARE_VERTICES, 'f 1 2 3', 'f 1 3 4', 'f 1 4 5', 'f 1 5 2'];

/** One semi-implicit step of twice the gradient coefficient. */
async function firstStep(lab: Lab, changes: Record<string, unknown>, kappa = KAPPA): Promise<Series> {
  const sections = {
    parameters: { freeEnergy: 'bounded', height: 1, gradientEnergy: kappa, start: discs(kappa, DISCS) },
    domain: { shape: 'imported', mesh: importMesh(new TextEncoder().encode(FOUR_TRIANGLES.join('\n')), 'square.obj') },
    time: { end: 2 * kappa, step: 2 * kappa },
    method: { name: 'schur-newton', uniform: true, newtonTolerance: 1e-12 },
  };
  return (await runOnMesh(caseOf('cahn-hilliard', sections, changes), lab)).series;
}

/** By level: the energies before and after, from a separate program that solves the same discrete problem directly. */
const ENERGIES: Record<number, number[]> = {
  6: [0.165159, 0.103454],
  7: [0.301698, 0.101623],
  8: [0.584429, 0.101325],
};

const circleOn = (level: number): ValidationCase => ({
  id: `quench-circle-${level}`,
  title: `The first step from a sharp circle with the obstacle potential, on level ${level}`,
  source,
  full: level > 6,
  async run(lab) {
    const series = await firstStep(lab, { 'parameters.start': CIRCLE, 'method.levels': level });
    const nodes = (2 ** level + 1) ** 2 + 4 ** level;
    return [
      compare('nodes', 'Nodes', series.nodes[0], exactly(nodes)),
      ...['before', 'after'].map((name, index) =>
        compare(name, `Energy ${name}`, series.freeEnergy[index], within(1e-5, ENERGIES[level][index])),
      ),
      massCheck(series.meanComposition, 1e-12),
    ];
  },
});

function newtonChecks(xLabel: string, x: number[], runs: Series[]): Check[] {
  const [steps, cycles] = ['newtonIterations', 'cycles'].map((name) => runs.map((run) => run[name][1]));
  return [
    levelCountsCheck('spread', 'Number of Newton steps', xLabel, x, steps),
    compare('most', 'Most Newton steps; Gräser has 3 to 7', Math.max(...steps), atMost(7)),
    compare('cycles', 'Most TNNMG cycles; Gräser has up to 51', Math.max(...cycles), atMost(51)),
  ];
}

const byLevel: ValidationCase = {
  id: 'quench-newton-by-level',
  title: 'Newton steps for anisotropic discs, from 8,321 to 131,585 nodes',
  source,
  full: true,
  async run(lab) {
    const runs = await inTurn([6, 7, 8], (level) => firstStep(lab, { 'method.levels': level, anisotropy: THREE_FOLD }));
    const nodes = runs.map((run) => run.nodes[0]);
    return newtonChecks('Nodes', nodes, runs);
  },
};

const byTemperature: ValidationCase = {
  id: 'quench-newton-by-temperature',
  title: 'Newton steps for discs, from θ = 10⁻⁹ to 100',
  source,
  full: true,
  async run(lab) {
    const temperatures = [1e-9, 1e-6, 1e-3, 0.01, 0.1, 1, 100];
    const runs = await inTurn(temperatures, (theta) =>
      firstStep(lab, { 'method.levels': 7, 'parameters.reducedTemperature': theta }),
    );
    return newtonChecks('Temperature θ', temperatures, runs);
  },
};

const estimator: ValidationCase = {
  id: 'quench-estimator',
  title: 'The hierarchical estimate falls with the square root of the nodes',
  source,
  full: true,
  async run(lab) {
    const changes = {
      'parameters.start': CIRCLE,
      'parameters.reducedTemperature': 1e-3,
      anisotropy: THREE_FOLD,
      domain: { cells: [32, 32], spacing: 1 / 16, origin: [-1, -1], crossed: true },
    };
    const runs = await inTurn([0.16, 0.08, 0.04, 0.02], (meshTolerance) =>
      firstStep(lab, { ...changes, method: { name: 'schur-newton', levels: 8, meshTolerance } }, 1e-4),
    );
    const [x, y] = ['nodes', 'estimate'].map((name) => runs.map((run) => run[name][1]));
    const ideal = x.map((nodes) => y[0] * Math.sqrt(x[0] / nodes));
    const curves = [measuredCurve(x, y), expectedCurve(x, ideal, 'Slope −½')];
    const plot = logLogPlot('Nodes', 'Estimate', curves);
    return [compare('slope', 'Exponent of the nodes', fitPowerLaw(x, y).exponent, within(0.1, -0.5), plot)];
  },
};

const adaptive: ValidationCase = {
  id: 'quench-adaptive',
  title: 'Mass and energy while the mesh is made anew for each step',
  source,
  async run(lab) {
    const { series } = await runOnMesh(presetWith('faceted-particles', { 'time.end': 0.008 }), lab, 4);
    return [massCheck(series.meanComposition), fallingEnergyCheck(series)];
  },
};

const flat: ValidationCase = {
  id: 'quench-flat',
  title: 'A flat interface of the obstacle potential',
  source,
  async run(lab) {
    const line = { domain: { cells: [200], spacing: 1e-3, origin: [-0.1] }, 'parameters.start': 'tanh(x / 0.005)' };
    const { freeEnergy } = await firstStep(lab, { ...line, time: { end: 50, step: 1 } });
    const exact = (Math.PI / 2) * Math.sqrt(KAPPA);
    return [compare('energy', 'Its energy, π√κ/2', freeEnergy[1], withinPercent(1, exact))];
  },
};

export const QUENCH_CASES = [...[6, 7, 8].map(circleOn), byLevel, byTemperature, estimator, adaptive, flat];
