import { meanOf } from '#core/numerics/measure/fit.ts';
import { growingSphere } from '#core/physics/theory/growing-sphere.ts';
import type { Lab, ValidationCase } from '#core/simulation/validation/case.ts';
import { finalValueCheck } from '#core/simulation/validation/checks.ts';
import { compare, type Target, within, withinPercent } from '#core/simulation/validation/compare.ts';
import { expectedCurve, levelLine, measuredCurve, plotOf } from '#core/simulation/validation/plots.ts';
import type { Check } from '#core/simulation/validation/result.ts';
import { checksOfEach, inTurn, seriesOf } from '#core/simulation/validation/runs.ts';
import { caseOf } from '#core/simulation/validation/trial.ts';
import { growingSphereCase, NICKEL_UNITS, nickelDendrite, SPHERE_UNITS } from './presets.ts';

const source = 'Wheeler, Murray and Schaefer 1993';
/** u, for nickel at Δ = 0.5. */
const reduced = (kelvin: number): number => (kelvin - 1728) / 216.79;
/** The tip is measured over this last stretch of a run, from samples this far apart. */
const [WINDOW, INTERVAL] = [0.04, 0.001];

interface Row {
  name: string;
  run: Parameters<typeof nickelDendrite>[0];
  scheme?: 'explicit';
  speed: Target;
  radius: Target;
  temperature?: Target;
}

async function tipChecks({ name, run, scheme, ...published }: Row, lab: Lab): Promise<Check[]> {
  const settings = caseOf('wheeler', nickelDendrite(run, [2, 1]), { 'solver.scheme': scheme ?? 'implicit' });
  const series = await seriesOf(settings, lab, Math.round(run.end / INTERVAL));
  const time = series.time.map((value) => value / NICKEL_UNITS.time);
  const tip = series.tipPosition.map((value) => value / NICKEL_UNITS.length);
  const span = Math.round(WINDOW / INTERVAL);
  const speeds = tip.slice(span).map((position, i) => (position - tip[i]) / (time[i + span] - time[i]));
  const resolution = `ε = ${run.width}, ΔX = ${run.spacing}, Δt = ${run.step}`;
  const check = (quantity: string, measured: number, target: Target): Check =>
    compare(`${name}-${quantity}`, `Tip ${quantity} at ${resolution}`, measured, target);
  const curves = [
    measuredCurve(time.slice(span), speeds),
    levelLine([WINDOW, run.end], published.speed.expected, 'Published'),
  ];
  return [
    { ...check('speed', speeds.at(-1)!, published.speed), plot: plotOf('Time', 'Tip speed', curves) },
    check('radius', meanOf(series.tipRadius.slice(-span)) / NICKEL_UNITS.length, published.radius),
    ...(published.temperature
      ? [check('temperature', reduced(meanOf(series.tipTemperature.slice(-span))), published.temperature)]
      : []),
  ];
}

function dendriteCase(id: string, title: string, full: boolean, rows: Row[]): ValidationCase {
  return { id, title, source, full, run: (lab) => checksOfEach(rows, (row) => tipChecks(row, lab)) };
}

const STANDARD = { width: 0.005, spacing: 0.005, step: 1e-4, end: 0.24 };

const sharpHistory = (mobility: number): ReturnType<typeof growingSphere> =>
  growingSphere({ undercooling: 0.5, mobility, startRadius: 1.1, endTime: 12 });

const sharpSphere: ValidationCase = {
  id: 'sharp-sphere',
  title: 'Sharp-interface sphere, against an independent solution of the same integral equation',
  source,
  run: async () =>
    [
      [1, 4.258, -0.3007],
      [0.05, 1.451, -0.9178],
    ].flatMap(([mobility, radius, temperature]) => {
      const history = sharpHistory(mobility);
      const check = (name: string, expected: number, y: number[]): Check => {
        const label = `The ${name} at t = 12, ξ = ${mobility}`;
        const plot = plotOf('Time', name, [measuredCurve(history.time, y)]);
        return finalValueCheck(`${name}-${mobility}`, label, withinPercent(0.5, expected), plot);
      };
      return [check('radius', radius, history.radius), check('temperature', temperature, history.surfaceTemperature)];
    }),
};

const diffuseSphere: ValidationCase = {
  id: 'growing-sphere',
  title: 'Phase-field sphere against the sharp one (Table 1)',
  source,
  async run(lab) {
    const sharp = sharpHistory(1);
    const everyFifth = (values: number[]): number[] => values.filter((_, index) => index % 5 === 0);
    const expected = everyFifth(sharp.surfaceTemperature);
    const published = [
      [0.1, -7.063],
      [0.075, -5.23],
      [0.05, -3.404],
    ];
    return inTurn(published, async ([width, difference]) => {
      const sections = growingSphereCase({ width, spacing: 0.02, step: 2e-4, end: 12 });
      const series = await seriesOf(caseOf('wheeler', sections), lab, 240);
      const [x, y] = [series.time.map((time) => time / SPHERE_UNITS.time), series.tipTemperature.map(reduced)];
      const label = `Mean surface temperature against the sharp solution at ε = ${width}, %`;
      const measured = 100 * (meanOf(y) / meanOf(expected) - 1);
      const curves = [measuredCurve(x, y, 'Phase field'), expectedCurve(x, expected, 'Sharp interface')];
      const plot = plotOf('Time', 'Surface temperature u', curves);
      return compare(`width-${width}`, label, measured, within(0.6, difference), plot);
    });
  },
};

export const CASES: readonly ValidationCase[] = [
  dendriteCase('nickel-dendrite', 'Nickel dendrite by the ADI scheme', false, [
    {
      name: 'tip',
      run: STANDARD,
      speed: withinPercent(3, 5.43),
      radius: withinPercent(5, 0.0679),
      temperature: withinPercent(5, -0.0386),
    },
  ]),
  dendriteCase('nickel-steps', 'Nickel dendrite at shorter steps (Table 2), and by the explicit scheme', true, [
    { name: 'half', run: { ...STANDARD, step: 5e-5 }, speed: withinPercent(3, 5.62), radius: withinPercent(5, 0.0676) },
    {
      name: 'quarter',
      run: { ...STANDARD, step: 2.5e-5 },
      speed: withinPercent(3, 5.72),
      radius: withinPercent(5, 0.0674),
    },
    // Held against the table's shortest step on the same grid.
    {
      name: 'explicit',
      run: { ...STANDARD, step: 5e-6 },
      scheme: 'explicit',
      speed: withinPercent(3, 5.72),
      radius: withinPercent(5, 0.0674),
    },
  ]),
  dendriteCase('nickel-widths', 'Nickel dendrite with thinner interfaces (Table 3)', true, [
    {
      name: 'thinner',
      run: { width: 0.00333, spacing: 0.00333, step: 5e-5, end: 0.28 },
      speed: withinPercent(5, 3.89),
      radius: withinPercent(5, 0.0794),
      temperature: withinPercent(5, -0.0432),
    },
    {
      name: 'thinnest',
      run: { width: 0.0025, spacing: 0.0025, step: 2.5e-5, end: 0.2 },
      speed: withinPercent(5, 3.32),
      radius: withinPercent(5, 0.1023),
      temperature: withinPercent(5, -0.039),
    },
  ]),
  sharpSphere,
  diffuseSphere,
];
