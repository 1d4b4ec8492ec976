import type { ValidationCase } from '#core/simulation/validation/case.ts';
import { sameCurveCheck } from '#core/simulation/validation/checks.ts';
import { compare, withinPercent, zeroWithin } from '#core/simulation/validation/compare.ts';
import { expectedCurve, measuredCurve, plotOf } from '#core/simulation/validation/plots.ts';
import type { Check } from '#core/simulation/validation/result.ts';
import {
  absoluteStabilitySpeed,
  approximateTrapping,
  continuousGrowthLimit,
  fitEnhancement,
  flatFront,
  type RapidAlloy,
} from '../rapid-front.ts';
import { steadyDendrite } from '../steady-dendrite.ts';
import { fluxBalance } from './needle-flux.ts';

const greensFunction: ValidationCase = {
  id: 'steady-dendrite',
  title: 'Steady dendrite from the Green’s function',
  source: 'Karma and Rappel 1996',
  run: async () =>
    [
      [0.55, 0.017],
      [0.45, 0.00545],
    ].map(([undercooling, published]) => {
      const dendrite = steadyDendrite(undercooling, 0.05)!;
      const radius = dendrite.ivantsovRadius;
      const [x, y] = [dendrite.outline.x.slice(0, 70), dendrite.outline.y.slice(0, 70)];
      const parabola = y.map((side) => -(side ** 2) / (2 * radius));
      const curves = [measuredCurve(x, y, 'Green’s function'), expectedCurve(parabola, y, 'Ivantsov’s parabola')];
      const label = `V·d0/D at Δ = ${undercooling}`;
      const plot = plotOf('x/d0', 'y/d0', curves);
      return compare(`speed-${undercooling}`, label, dendrite.speed, withinPercent(1, published), plot);
    }),
};

function fluxCheck(dimensions: number): Check {
  const problem = { supersaturation: 0.55, anisotropy: 0.02, partition: 0.15, dimensions };
  const { x, y } = fluxBalance(steadyDendrite(problem.supersaturation, problem.anisotropy, problem)!, problem);
  const errors = y.map((ratio) => 100 * (ratio - 1));
  const label = `Solute balance on the ${dimensions}-D needle, by fitted point sources: largest error, %`;
  const curves = [measuredCurve(x, errors, 'Green’s function')];
  const plot = plotOf('Distance from the axis, in Ivantsov radii', 'Error of the flux, %', curves);
  return compare(`flux-${dimensions}d`, label, Math.max(...errors.map(Math.abs)), zeroWithin(0.05), plot);
}

/** The melt is that of the paper's isothermal dendrite. */
const oneSided: ValidationCase = {
  id: 'one-sided-needle',
  title: 'Steady needle of an alloy from the Green’s function',
  source: 'Ramirez, Beckermann, Karma and Diepers 2004',
  run: async () => [
    fluxCheck(2),
    fluxCheck(3),
    compare(
      'doubling',
      'σ* over that of the symmetric model at Ω = 0.05 and ε₄ = 0.005, against the limit of weak anisotropy',
      steadyDendrite(0.05, 0.005, { partition: 1 })!.sigma / steadyDendrite(0.05, 0.005)!.sigma,
      withinPercent(3, 2),
    ),
  ],
};

/** Al–3 wt% Cu, with values from the literature, since the paper's own are in a supplement. */
const aluminiumCopper = (widthFactor: number, enhancement: number): RapidAlloy => ({
  partition: 0.14,
  diffusivity: 2.4e-9,
  width: widthFactor * 1e-9,
  enhancement,
  liquidusDrop: 2.6 * 3,
  gibbsThomson: 0.196e-6,
  kineticCoefficient: 0.5,
});
const [REAL, WIDE] = [aluminiumCopper(1, 1), aluminiumCopper(5, 12)];
const SPEEDS = [0.024, 0.24, 1, 2.4, 5];

/** The largest relative distance, in per cent, from values that a separate program computed from the same equations. */
function curveCheck(name: string, label: string, percent: number, at: (speed: number) => number, y: number[]): Check {
  const curves = [measuredCurve(SPEEDS, SPEEDS.map(at)), expectedCurve(SPEEDS, y, 'Independent solution')];
  const plot = { ...plotOf('V (m/s)', label, curves), logX: true };
  return sameCurveCheck(name, `${label}: largest error against an independent solution, %`, percent, plot);
}

function trappingChecks(alloy: RapidAlloy, widthFactor: number, [k, m, fullK, fullT]: number[][]): Check[] {
  const check = (name: string, label: string, percent: number, at: (speed: number) => number, y: number[]): Check =>
    curveCheck(`${name}-s${widthFactor}`, `${label}, S = ${widthFactor}`, percent, at, y);
  return [
    check('k', 'Approximate k(V)', 0.5, (speed) => approximateTrapping(alloy, speed).partition, k),
    check('m', 'Approximate m(V)/mₑ', 0.5, (speed) => approximateTrapping(alloy, speed).slopeRatio, m),
    check('full-k', 'Full k(V)', 1, (speed) => flatFront(alloy, speed, 'full').partition, fullK),
    check('full-t', 'Full T(V) − T_M', 1, (speed) => flatFront(alloy, speed, 'full').temperature, fullT),
  ];
}

const rapidFront: ValidationCase = {
  id: 'steady-rapid-front',
  title: 'Solute trapping at a steady flat front',
  source: 'Ji, Dorari, Clarke and Karma 2023',
  async run() {
    const { diffusiveSpeed, drag } = continuousGrowthLimit(REAL);
    const speedUnit = ((REAL.diffusivity / REAL.width) * Math.log(1 / REAL.partition)) / (1 - REAL.partition);
    return [
      ...trappingChecks(REAL, 1, [
        [0.1452, 0.1859, 0.3194, 0.5111, 0.7018],
        [1.021, 1.153, 1.47, 1.786, 2.014],
        [0.1452, 0.1864, 0.3249, 0.5245, 0.7173],
        [-54.89, -48.78, -37.54, -31.48, -31.61],
      ]),
      ...trappingChecks(WIDE, 5, [
        [0.1462, 0.1856, 0.3022, 0.4717, 0.6581],
        [1.032, 1.187, 1.49, 1.768, 1.981],
        [0.1463, 0.189, 0.3449, 0.5686, 0.7625],
        [-55.1, -50.03, -37.66, -29.8, -28.74],
      ]),
      compare('diffusive-speed', 'V_d W0 (1 − kₑ)/(D ln(1/kₑ))', diffusiveSpeed / speedUnit, withinPercent(0.5, 0.356)),
      compare('drag', 'Solute drag α', drag, withinPercent(0.5, 0.645)),
      compare('fit-s3', 'Fitted A for S = 3', fitEnhancement(0.14, 3), withinPercent(20, 6)),
      compare('fit-s5', 'Fitted A for S = 5', fitEnhancement(0.14, 5), withinPercent(20, 12)),
      compare(
        'absolute-stability',
        'Absolute stability speed with reconstructed alloy data, m/s',
        absoluteStabilitySpeed(WIDE, 'full'),
        withinPercent(10, 0.86),
      ),
    ];
  },
};

export const STEADY_THEORY_CASES: readonly ValidationCase[] = [greensFunction, oneSided, rapidFront];
