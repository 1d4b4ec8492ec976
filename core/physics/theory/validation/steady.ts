import {
  absoluteStabilitySpeed,
  approximateTrapping,
  continuousGrowthLimit,
  fitEnhancement,
  flatFront,
  type RapidAlloy,
} from '../rapid-front.ts';
import { steadyDendrite } from '../steady-dendrite.ts';
import { type Check, withinPercent } from '#core/simulation/validation/result.ts';
import type { ValidationCase } from '#core/simulation/validation/case.ts';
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
      return {
        name: `speed-${undercooling}`,
        label: `V·d0/D at Δ = ${undercooling}`,
        ...withinPercent(1, published),
        measured: dendrite.speed,
        plot: {
          xLabel: 'x/d0',
          yLabel: 'y/d0',
          curves: [
            { label: 'Green’s function', role: 'measured', x, y },
            { label: 'Ivantsov’s parabola', role: 'expected', x: y.map((side) => -(side ** 2) / (2 * radius)), y },
          ],
        },
      };
    }),
};

function fluxCheck(dimensions: number): Check {
  const problem = { supersaturation: 0.55, anisotropy: 0.02, partition: 0.15, dimensions };
  const { x, y } = fluxBalance(steadyDendrite(problem.supersaturation, problem.anisotropy, problem)!, problem);
  const errors = y.map((ratio) => 100 * (ratio - 1));
  return {
    name: `flux-${dimensions}d`,
    label: `Solute balance on the ${dimensions}-D needle, by fitted point sources: largest error, %`,
    expected: 0,
    tolerance: 0.05,
    measured: Math.max(...errors.map(Math.abs)),
    plot: {
      xLabel: 'Distance from the axis, in Ivantsov radii',
      yLabel: 'Error of the flux, %',
      curves: [{ label: 'Green’s function', role: 'measured', x, y: errors }],
    },
  };
}

/** The melt is that of the paper's isothermal dendrite. */
const oneSided: ValidationCase = {
  id: 'one-sided-needle',
  title: 'Steady needle of an alloy from the Green’s function',
  source: 'Ramirez, Beckermann, Karma and Diepers 2004',
  run: async () => [
    fluxCheck(2),
    fluxCheck(3),
    {
      name: 'doubling',
      label: 'σ* over that of the symmetric model at Ω = 0.05 and ε₄ = 0.005, against the limit of weak anisotropy',
      ...withinPercent(3, 2),
      measured: steadyDendrite(0.05, 0.005, { partition: 1 })!.sigma / steadyDendrite(0.05, 0.005)!.sigma,
    },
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
  const measured = SPEEDS.map(at);
  return {
    name,
    label: `${label}: largest error against an independent solution, %`,
    expected: 0,
    tolerance: percent,
    measured: 100 * Math.max(...measured.map((value, index) => Math.abs(value / y[index] - 1))),
    plot: {
      xLabel: 'V (m/s)',
      yLabel: label,
      logX: true,
      curves: [
        { label: 'Liquidus', role: 'measured', x: SPEEDS, y: measured },
        { label: 'Independent solution', role: 'expected', x: SPEEDS, y },
      ],
    },
  };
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
      {
        name: 'diffusive-speed',
        label: 'V_d W0 (1 − kₑ)/(D ln(1/kₑ))',
        ...withinPercent(0.5, 0.356),
        measured: diffusiveSpeed / speedUnit,
      },
      { name: 'drag', label: 'Solute drag α', ...withinPercent(0.5, 0.645), measured: drag },
      { name: 'fit-s3', label: 'Fitted A for S = 3', ...withinPercent(20, 6), measured: fitEnhancement(0.14, 3) },
      { name: 'fit-s5', label: 'Fitted A for S = 5', ...withinPercent(20, 12), measured: fitEnhancement(0.14, 5) },
      {
        name: 'absolute-stability',
        label: 'Absolute stability speed with reconstructed alloy data, m/s',
        ...withinPercent(10, 0.86),
        measured: absoluteStabilitySpeed(WIDE, 'full'),
      },
    ];
  },
};

export const STEADY_THEORY_CASES: readonly ValidationCase[] = [greensFunction, oneSided, rapidFront];
