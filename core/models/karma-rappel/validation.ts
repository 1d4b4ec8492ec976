import { A1, A2, CELL } from '#core/physics/solidification/free-growth.ts';
import { finalSpeed, speedPlot } from '#core/physics/solidification/validation/tip-speed.ts';
import type { Lab, ValidationCase } from '#core/simulation/validation/case.ts';
import { sameEndCheck } from '#core/simulation/validation/checks.ts';
import { compare, within, withinPercent } from '#core/simulation/validation/compare.ts';
import { expectedCurve, levelLine, measuredCurve, plotOf } from '#core/simulation/validation/plots.ts';
import type { Check } from '#core/simulation/validation/result.ts';
import { inTurn, seriesOf } from '#core/simulation/validation/runs.ts';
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
  const label = `V·d0/D at Δ = ${undercooling}, W0/d0 = ${width.toFixed(2)}`;
  const plot = speedPlot(series, 'V·d0/D', 'Green’s function', speed);
  return compare(`speed-${undercooling}-d${diffusivity}`, label, finalSpeed(series, 4), withinPercent(5, speed), plot);
}

const dendrite: ValidationCase = {
  id: 'thermal-dendrite',
  title: 'Steady speed of a thermal dendrite',
  source: SOURCE,
  async run(lab) {
    const closed = presetWith('thermal-dendrite', { 'domain.cells': [96, 96], 'time.end': 15_000 });
    const { meanEnthalpy } = await seriesOf(closed, lab, 1);
    const label = 'Mean enthalpy in a closed box, at the end and at the start';
    return [await tableRow(TABLE[2], lab), compare('enthalpy', label, meanEnthalpy[1], within(1e-5, meanEnthalpy[0]))];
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
    return [compare('speed', 'Steady speed', finalSpeed(series, 3), withinPercent(2, exact), plot)];
  },
};

const criticalNucleus: ValidationCase = {
  id: 'thermal-critical-nucleus',
  title: 'The critical radius of a disc and of a sphere',
  source: SOURCE,
  run: (lab) =>
    inTurn([2, 3], async (dimensions) => {
      const undercooling = 0.1;
      const exact = (dimensions - 1) / undercooling;
      const rates = await inTurn([0.95, 1.05], async (share) => {
        const settings = presetWith('thermal-dendrite', {
          parameters: { undercooling, anisotropy: 0, interfaceWidth: exact / 10 },
          'domain.cells': new Array(dimensions).fill(32),
          'solid.radius': share * exact,
          'time.end': exact ** 2,
        });
        return finalSpeed(await seriesOf(settings, lab, 2), 1);
      });
      const label = `Radius that neither grows nor melts in ${dimensions}-D, in d0`;
      const measured = exact * (0.95 + (0.1 * rates[0]) / (rates[0] - rates[1]));
      return compare(`radius-${dimensions}d`, label, measured, withinPercent(2, exact));
    }),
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
    return [compare('tip', EARLY_LABEL, await earlyTip(200, lab), withinPercent(1, EARLY.tip))];
  },
};

/** Three uniform grids, each with twice the cells of the one before. */
async function gridConvergence(lab: Lab): Promise<Check[]> {
  const counts = [200, 283, 400];
  const tips = await inTurn(counts, (cells) => earlyTip(cells, lab));
  const squares = counts.map((cells) => (EARLY.box / cells) ** 2);
  const limit = tips[2] - ((tips[1] - tips[2]) * squares[2]) / (squares[1] - squares[2]);
  const curves = [measuredCurve(squares, tips), levelLine([0, squares[0]], EARLY.tip, 'Limit of the separate program')];
  const order = 2 * Math.log2((tips[0] - tips[1]) / (tips[1] - tips[2]));
  const plot = plotOf('Spacing squared', 'Tip at t = 150', curves);
  return [
    compare('order', 'Order of that tip in the spacing, on uniform grids of 0.8, 0.57 and 0.4', order, within(0.3, 2)),
    compare('limit', 'Their tip, extrapolated to no spacing', limit, withinPercent(0.3, EARLY.tip), plot),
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
    const atEnd = (name: string, observable: 'tipPosition' | 'solidFraction', quantity: string): Check => {
      const label = `${quantity} at t = 1500: the preset’s adaptive scheme against the uniform grid`;
      const plot = plotOf('Time', quantity, [
        measuredCurve(adaptive.time, adaptive[observable], 'Adaptive'),
        expectedCurve(uniform.time, uniform[observable], 'Uniform'),
        ...Object.entries(UPLOADS).map(([code, upload]) => ({
          label: `Upload: ${code}`,
          role: 'context' as const,
          x: [500, 1500],
          y: upload[observable],
        })),
      ]);
      return sameEndCheck(name, label, 1.5, plot);
    };
    return [
      compare('tip', EARLY_LABEL, adaptive.tipPosition[1], withinPercent(1.5, EARLY.tip)),
      ...(await gridConvergence(lab)),
      atEnd('late-tip', 'tipPosition', 'Tip position'),
      atEnd('solid', 'solidFraction', 'Solid fraction'),
      compare(
        'energy',
        'Free energy at the start, against quadrature',
        uniform.freeEnergy[0],
        withinPercent(0.01, startingEnergy()),
      ),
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
