import { A1, A2, CELL } from '#core/physics/solidification/free-growth.ts';
import { type Check, type ValidationPlot, withinPercent } from '#core/simulation/validation/result.ts';
import type { Lab, ValidationCase } from '#core/simulation/validation/case.ts';
import { inTurn, seriesOf } from '#core/simulation/validation/runs.ts';
import { finalSpeed, speedPlot } from '#core/physics/solidification/validation/tip-speed.ts';
import { presetWith, type Trial } from '#core/simulation/validation/trial.ts';

const SOURCE = 'Karma and Rappel 1996';

/** Table I: Δ, the scaled diffusivity that gives each d0/W0, and V·d0/D from the Green's function. */
const TABLE = [
  [0.55, 2, 0.017],
  [0.55, 3, 0.017],
  [0.55, 4, 0.017],
  [0.45, 3, 0.00545],
  [0.45, 4, 0.00545],
];

/** A window 10 diffusion lengths long and 3.6 wide follows the tip for 15 of them, by when its speed is steady. */
async function tableRow([undercooling, diffusivity, speed]: number[], lab: Lab): Promise<Check> {
  const width = diffusivity / (A1 * A2);
  const diffusionLength = 2 / speed;
  const settings = presetWith('thermal-dendrite', {
    'parameters.undercooling': undercooling,
    'parameters.interfaceWidth': width,
    'domain.cells': [10, 3.6].map((lengths) => Math.round((lengths * diffusionLength) / (CELL * width))),
    'window.moving': true,
    'window.holdAt': 0.55,
    'time.end': (15 * diffusionLength) / speed,
  });
  const series = await seriesOf(settings, lab, 30);
  return {
    name: `speed-${undercooling}-d${diffusivity}`,
    label: `V·d0/D at Δ = ${undercooling}, W0/d0 = ${width.toFixed(2)}`,
    ...withinPercent(5, speed),
    measured: finalSpeed(series, 4),
    plot: speedPlot(series, 'V·d0/D', 'Green’s function', speed),
  };
}

const dendrite: ValidationCase = {
  id: 'thermal-dendrite',
  title: 'Steady speed of a thermal dendrite',
  source: SOURCE,
  async run(lab) {
    const closed = presetWith('thermal-dendrite', { 'domain.cells': [96, 96], 'time.end': 15_000 });
    const { meanEnthalpy } = await seriesOf(closed, lab, 1);
    const label = 'Mean enthalpy in a closed box, at the end and at the start';
    return [
      await tableRow(TABLE[2], lab),
      { name: 'enthalpy', label, expected: meanEnthalpy[0], tolerance: 1e-5, measured: meanEnthalpy[1] },
    ];
  },
};

const table: ValidationCase = {
  id: 'thermal-dendrite-table',
  title: 'Steady speeds at five undercoolings and interface widths',
  source: SOURCE,
  full: true,
  run: (lab) => inTurn(TABLE, (row) => tableRow(row, lab)),
};

/** The term in a₂ is a fifth of τ here, so the classical relation between τ and β would miss by far. */
const kineticFront: ValidationCase = {
  id: 'thermal-kinetic-front',
  title: 'Flat front in a hypercooled melt',
  source: SOURCE,
  async run(lab) {
    const [undercooling, beta] = [1.1, 2];
    const exact = (undercooling - 1) / beta;
    const settings = presetWith('thermal-dendrite', {
      parameters: { undercooling, kineticCoefficient: beta, interfaceWidth: 1, capillaryLength: 2 },
      'domain.cells': [512],
      'window.moving': true,
      'time.end': 60_000,
    });
    const series = await seriesOf(settings, lab, 30);
    const plot = speedPlot(series, 'V', '(Δ − 1)/β', exact);
    return [
      { name: 'speed', label: 'Steady speed', ...withinPercent(2, exact), measured: finalSpeed(series, 3), plot },
    ];
  },
};

const criticalNucleus: ValidationCase = {
  id: 'thermal-critical-nucleus',
  title: 'The critical radius of a disc and of a sphere',
  source: SOURCE,
  async run(lab) {
    const checks: Check[] = [];
    for (const dimensions of [2, 3]) {
      const undercooling = 0.1;
      const exact = (dimensions - 1) / undercooling;
      const rates: number[] = [];
      for (const share of [0.95, 1.05]) {
        const settings = presetWith('thermal-dendrite', {
          parameters: { undercooling, anisotropy: 0, interfaceWidth: exact / 10 },
          'domain.cells': new Array(dimensions).fill(32),
          'solid.radius': share * exact,
          'time.end': exact ** 2,
        });
        rates.push(finalSpeed(await seriesOf(settings, lab, 2), 1));
      }
      checks.push({
        name: `radius-${dimensions}d`,
        label: `Radius that neither grows nor melts in ${dimensions}-D, in d0`,
        ...withinPercent(2, exact),
        measured: exact * (0.95 + (0.1 * rates[0]) / (rates[0] - rates[1])),
      });
    }
    return checks;
  },
};

const PFHUB = 'Jokisaari et al. 2018';

/** The preset itself takes the adaptive scheme, which has its own cases. */
function onUniformGrid(cells: number, box: number, end: number): Trial {
  return presetWith('pfhub-3a', {
    solver: { scheme: 'explicit' },
    domain: { cells: [cells, cells], spacing: box / cells },
    time: { end },
  });
}

/**
 * The tip at t = 150. A separate explicit program, which steps φ itself on a five-point stencil, gives 44.53, 45.16 and
 * 45.53 at Δx = 0.64, 0.5 and 0.4. This is their limit, which is itself uncertain by 0.1 %.
 */
const EARLY = { time: 150, tip: 46.18, box: 160 };
const EARLY_LABEL = 'Tip at t = 150, against a separate program extrapolated to no spacing';

async function earlyTip(cells: number, lab: Lab): Promise<number> {
  return (await seriesOf(onUniformGrid(cells, EARLY.box, EARLY.time), lab, 1)).tipPosition[1];
}

const benchmarkStart: ValidationCase = {
  id: 'pfhub-3a-start',
  title: 'PFHub 3a up to t = 150, against an independent solution',
  source: PFHUB,
  async run(lab) {
    return [{ name: 'tip', label: EARLY_LABEL, ...withinPercent(1, EARLY.tip), measured: await earlyTip(200, lab) }];
  },
};

/** Three uniform grids, each with twice the cells of the one before. */
async function gridConvergence(lab: Lab): Promise<Check[]> {
  const counts = [200, 283, 400];
  const tips = await inTurn(counts, (cells) => earlyTip(cells, lab));
  const squares = counts.map((cells) => (EARLY.box / cells) ** 2);
  const limit = tips[2] - ((tips[1] - tips[2]) * squares[2]) / (squares[1] - squares[2]);
  const curves: ValidationPlot['curves'] = [
    { label: 'Liquidus', role: 'measured', x: squares, y: tips },
    { label: 'Limit of the separate program', role: 'expected', x: [0, squares[0]], y: [EARLY.tip, EARLY.tip] },
  ];
  return [
    {
      name: 'order',
      label: 'Order of that tip in the spacing, on uniform grids of 0.8, 0.57 and 0.4',
      expected: 2,
      tolerance: 0.3,
      measured: 2 * Math.log2((tips[0] - tips[1]) / (tips[1] - tips[2])),
    },
    {
      name: 'limit',
      label: 'Their tip, extrapolated to no spacing',
      ...withinPercent(0.3, EARLY.tip),
      measured: limit,
      plot: { xLabel: 'Spacing squared', yLabel: 'Tip at t = 150', curves },
    },
  ];
}

/** The stated free energy of the stated seed, by quadrature over the radius. The mean of a² is 1 + ε²/2. */
function startingEnergy(): number {
  const density = (phi: number): number =>
    ((1 + 0.05 ** 2 / 2) * (1 - phi ** 2) ** 2) / 4 -
    phi ** 2 / 2 +
    phi ** 4 / 4 -
    (10 / 0.6267) * 0.3 * phi * (1 - (2 * phi ** 2) / 3 + phi ** 4 / 5);
  const step = 0.01;
  let energy = 960 ** 2 * density(-1);
  for (let radius = step / 2; radius < 30; radius += step) {
    energy += (Math.PI / 2) * radius * step * (density(Math.tanh((8 - radius) / Math.SQRT2)) - density(-1));
  }
  return energy;
}

/** At t = 500 and 1500. They spread by a quarter, and the first two do not solve the stated problem: so they are no target. */
const UPLOADS = {
  AMPE: { tipPosition: [122.4, 285.2], solidFraction: [0.0049, 0.01874] },
  'MOOSE (Schwen)': { tipPosition: [125, 280.9], solidFraction: [0.00499, 0.01878] },
  'MOOSE (Greenquist)': { tipPosition: [109.9, 264], solidFraction: [0.00432, 0.01698] },
  MEMPHIS: { tipPosition: [95.8, 216.8], solidFraction: [0.00407, 0.01466] },
};

const benchmark: ValidationCase = {
  id: 'pfhub-3a',
  title: 'PFHub 3a against an independent solution, and its convergence in the grid',
  source: PFHUB,
  full: true,
  async run(lab) {
    const adaptive = await seriesOf(presetWith('pfhub-3a'), lab, 10);
    const uniform = await seriesOf(onUniformGrid(1200, 960, 1500), lab, 10);
    const atEnd = (name: string, observable: 'tipPosition' | 'solidFraction', label: string): Check => ({
      name,
      label: `${label} at t = 1500: the preset’s adaptive scheme against the uniform grid`,
      ...withinPercent(1.5, uniform[observable].at(-1)!),
      measured: adaptive[observable].at(-1)!,
      plot: {
        xLabel: 'Time',
        yLabel: label,
        curves: [
          { label: 'Adaptive', role: 'measured', x: adaptive.time, y: adaptive[observable] },
          { label: 'Uniform', role: 'expected', x: uniform.time, y: uniform[observable] },
          ...Object.entries(UPLOADS).map(([code, upload]) => ({
            label: `Upload: ${code}`,
            role: 'context' as const,
            x: [500, 1500],
            y: upload[observable],
          })),
        ],
      },
    });
    return [
      { name: 'tip', label: EARLY_LABEL, ...withinPercent(1.5, EARLY.tip), measured: adaptive.tipPosition[1] },
      ...(await gridConvergence(lab)),
      atEnd('late-tip', 'tipPosition', 'Tip position'),
      atEnd('solid', 'solidFraction', 'Solid fraction'),
      {
        name: 'energy',
        label: 'Free energy at the start, against quadrature',
        ...withinPercent(0.01, startingEnergy()),
        measured: uniform.freeEnergy[0],
      },
    ];
  },
};

export const CASES: readonly ValidationCase[] = [
  dendrite,
  table,
  kineticFront,
  criticalNucleus,
  benchmarkStart,
  benchmark,
];
